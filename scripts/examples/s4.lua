-- Why the U^4 inverse theorem over F_2 needs non-classical polynomials.
-- S_4, the sum of all products of four variables, is bit 2 of the Hamming weight.
local function S4(x)
  local weight = 0
  for i = 1, #x do weight = weight + x[i] end
  return math.floor(weight / 4) % 2
end

print " n   (U^4 norm)^16   correlation found: classical cubic   any cubic"
for _, n in ipairs{10, 13, 16} do
  local f = gl.oracle.new{n = n, fn = S4}:tabulate()
  local power = gl.gowers(f, 4, {exact = false, max_queries = 2 ^ 20, seed = 1}).power
  local classical = gl.find(f, {degree = 3, classical = true, seed = 1})
  local any = gl.find(f, {degree = 3, seed = 1})
  print(("%2d %15.3f %36.3f %11.3f"):format(n, power, classical.correlation, any.correlation))
  assert(any.correlation > 0.68 and not any.poly.classical)
end
print [[
The norm's 16th power tends to 1/8, yet the correlation with every classical cubic tends to 0.
What explains the norm is a non-classical cubic such as (x1 + ... + xn)/8.]]
