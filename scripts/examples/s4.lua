-- Why the U^4 inverse theorem over F_2 needs non-classical polynomials.
-- S_4, the sum of all products of four variables, is bit 2 of the Hamming weight.
local n = 32
local function weight(x)
  local w = 0
  for i = 1, n do w = w + x[i] end
  return w
end
local S4 = gl.oracle.new{n = n, fn = function(x) return math.floor(weight(x) / 4) end}

-- Its U^4 norm stays large as n grows: the 16th power tends to 1/8.
print(("U^4 norm to the 16th power: %.3f"):format(gl.gowers(S4, 4, {seed = 1, max_queries = 2 ^ 17}).power))

-- Yet its correlation with every classical cubic tends to 0, if very slowly.
local classical = gl.find(S4, {degree = 3, classical = true, seed = 1, max_queries = 2 ^ 18})
print("classical cubic: " .. (classical.found and ("correlation %.3f"):format(classical.correlation) or "none found"))

-- The norm is explained by a cubic such as (x1 + ... + xn)/8, whose values are eighth roots of unity.
local best = gl.find(S4, {degree = 3, seed = 1})
assert(best.found and not best.poly.classical)
print(("non-classical cubic: correlation %.3f"):format(best.correlation))
