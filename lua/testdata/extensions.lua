-- What the reference interpreter does not have.
-- luacheck: read globals bit
local check = require "check"
local gives, raises = check.gives, check.raises

assert(require "bit" == bit)
gives("-1 5 -1 2", bit.tobit(0xffffffff), bit.tobit(2 ^ 40 + 5), bit.bnot(0), bit.tobit(2.5))
gives("8 15 6", bit.band(12, 10, 9), bit.bor(1, 2, 4, 8), bit.bxor(5, 3))
gives("-2147483648 2 16777215 -1", bit.lshift(1, 31), bit.lshift(1, 33), bit.rshift(-256, 8), bit.arshift(-256, 8))
gives("45678123 67812345 78563412 00FF", bit.tohex(bit.rol(0x12345678, 12)), bit.tohex(bit.ror(0x12345678, 12)),
  bit.tohex(bit.bswap(0x12345678)), bit.tohex(255, -4))
gives("32 53 1", bit.popcount(-1), bit.popcount(2 ^ 53 - 1), bit.parity(7))
gives("13 3 1011", bit.pack {1, 0, 1, 1}, bit.pack({1, 0, 1, 1}, 3, 4), table.concat(bit.unpack(13, 4)))
assert(bit.pack(bit.unpack(2 ^ 53 - 1, 53)) == 2 ^ 53 - 1)
raises("64 bits do not fit", bit.pack, {}, 1, 64)
raises("entry 2 is 2, not 0 or 1", bit.pack, {1, 2})
raises("lost its low bits", bit.band, 2 ^ 60, 1)
raises("number expected, got nil", bit.bxor, 1, nil)

gives("4", loadstring [[
  local sum = 0
  for i = 1, 3 do
    if i == 2 then goto continue end
    local x = i
    sum = sum + x
    ::continue::
  end
  return sum]]())
gives("nil s:1: no visible label 'out' for goto", loadstring("goto out", "=s"))
gives("nil s:1: goto on jumps into the scope of a local", loadstring("goto on; local x; ::on:: print(x)", "=s"))

local through = coroutine.wrap(function() return pcall(function() return coroutine.yield(1) + 1 end) end)
gives("1 true 8", through(), through(7))
local function guarded() return assert(select(2, assert(pcall(guarded)))) end
raises("stack overflow", coroutine.wrap(guarded))

gives("1", loadstring("\239\187\191return 1")())
gives("1", loadstring("\255\254" .. ("return 1"):gsub(".", "%0\0"))())
gives("nil true", ("%s %s"):format(nil, true):match("(%a+) (%a+)"))
raises("use bit.band", assert, loadstring("return 1 & 2"))
raises("takes no base", math.log, 8, 2)
raises("no integer representation", string.format, "%d", 1 / 0)
raises("not enough memory", string.rep, "x", 1e12)
raises("too many results", unpack, {}, 1, 1e9)
raises("syntax levels", assert, loadstring("return " .. ("not "):rep(250000) .. "x"))
raises("local variables and temporaries", assert, loadstring("return " .. ("{"):rep(1000) .. ("}"):rep(1000)))
