-- Real values, in the user's own units.
local check = require "check"

local P = gl.poly.parse("x1*x2 + x3*x4 + x5*x6 + x7*x8 + x9", {n = 20})
local function box(scale, bound)
  return gl.oracle.new{n = 20, values = "real", bound = bound, fn = function(x)
    return scale * (1 - 2 * ((x[1] * x[2] + x[3] * x[4] + x[5] * x[6] + x[7] * x[8] + x[9]) % 2))
  end}
end

for _, scale in ipairs{1e-9, 250, 1e15} do
  local found = gl.find(box(scale), {degree = 2, seed = 1})
  check.equal(found.poly, P)
  check.near(found.correlation / scale, 1)
  check.contains(found.message, ("largest seen, %.6g"):format(scale))

  local norm = gl.gowers(box(scale), 3, {seed = 1, max_queries = 4000})
  check.near(norm.norm / scale, 1)
  check.contains(norm.message, "largest seen")
  norm = gl.gowers(box(scale, 1.1 * scale), 3, {seed = 1, max_queries = 4000})
  assert(norm.norm_interval[1] < scale and scale < norm.norm_interval[2] and not norm.message)
end

local prices = gl.oracle.table({30, 10, -20, 4}, {values = "real"})
check.equal(prices.values, "real")
check.equal(prices.bound, 30)
check.equal(gl.json(prices:list()), "[30,10,-20,4]")
check.equal(gl.json{prices{0, 1}}, "[-20]")
local exact = gl.spectrum(prices, {threshold = 12})
check.equal(#exact.coefficients, 1)
check.equal(exact.coefficients[1].re, 14)
check.equal(exact.message, nil)

check.raises("entry 3: the value is NaN", gl.oracle.table, {1, 2, 0 / 0, 4}, {values = "real"})
check.raises("imaginary part 2", gl.oracle.table, {1, {1, 2}}, {values = "real"})
local pole = gl.oracle.new{n = 2, values = "real", fn = function(x) return 1 / (1 - x[2]) end}
check.raises("at x = 01 (x1 first): the value is infinite", pole.tabulate, pole)
check.raises("above the bound of 2", gl.gowers, box(3, 2), 2)
check.raises("not to values in F_p", gl.oracle.new, {n = 2, bound = 3, fn = math.abs})
