-- Times a cipher under LuaJIT: luajit time.lua CIPHER.lua. A cipher's query takes its
-- input as one number, so LuaJIT is spared the packing of x, which the oracle's fn has to do.
-- luacheck: globals bit64
local uint64 = require("ffi").typeof "uint64_t"
bit64 = setmetatable({new = uint64, join = function(high, low) return uint64(high) * 2 ^ 32 + low end}, {__index = bit})

local query = dofile(arg[1]).query
local best, count, sum, start = math.huge, 64, 0, os.clock()
while os.clock() - start < 0.3 do
  local before = os.clock()
  for i = 1, count do sum = sum + query(i) end
  local took = os.clock() - before
  if took < 2e-3 then count = 2 * count else best = math.min(best, took / count) end
end
print(("seconds %g sum %d"):format(best, sum % 2))
