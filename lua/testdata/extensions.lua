-- What the reference interpreter does not have.
-- luacheck: read globals bit bit64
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

local word, top = bit64.new "0x0123456789ABCDEF", bit64.lshift(1, 63)
gives("0x0123456789abcdefULL 0x8000000000000000ULL 255 0", word, top, bit64.new "0xff", bit64.add(top, top))
assert(bit64.join(0x01234567, -0x76543211) == word and bit64.new(word) == word and bit64.pack(bit64.unpack(word)) == word)
assert(bit64.new "0x1fffffffffffff" == 2 ^ 53 - 1 and bit64.add(2 ^ 53 - 1, 1) == "0x0020000000000000ULL")
gives("ef0123456789abcd 23456789abcdef01 efcdab8967452301 fedcba9876543210", bit64.tohex(bit64.ror(word, 8)),
  bit64.tohex(bit64.rol(word, 72)), bit64.tohex(bit64.bswap(word)), bit64.tohex(bit64.bnot(word)))
gives("ffffffffffffffff f800000000000000 dca5e20890f2a521", bit64.tohex(bit64.sub(0, 1)), bit64.tohex(bit64.arshift(top, 4)),
  bit64.tohex(bit64.mul(word, word)))
gives("15 8 1 32 0 true 19088743 2309737967", bit64.band(word, 15), bit64.rshift(top, 60), bit64.bxor(word, bit64.bor(word, top), top, 1),
  bit64.popcount(word), bit64.parity(word), bit64.less(5, top), bit64.split(word))
raises("write the word as a string", bit64.band, 0x8000000000008082, 1)
raises("not negative", bit64.band, -1, 1)
raises("up to 16 hexadecimal digits", bit64.new, "0x10000000000000000")
raises("65 bits do not fit", bit64.pack, {}, 1, 65)
raises("arithmetic on", function() return word + 1 end)
raises("number expected", bit.band, word, 1)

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
