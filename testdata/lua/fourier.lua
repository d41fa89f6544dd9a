-- gl.spectrum, gl.walsh, gl.fourier and gl.gowers.
local check = require "check"
local function oracle(text, options) return gl.oracle.poly(gl.poly.parse(text, options)) end

local table43 = gl.oracle.table{1, 1, 0, 0, 0, 0, 1, 0}
check.equal(gl.json(gl.walsh(table43)), "[2,-2,-2,2,-2,2,-6,-2]")
check.equal(gl.json(gl.walsh(gl.oracle.table{0, 0})), "[2,0]")
check.equal(gl.json(gl.spectrum(table43, 0.5).coefficients), '[{"frequency":[0,1,1],"re":-0.75,"im":0,"walsh":-6}]')
check.equal(#gl.spectrum(table43, {threshold = 0}).coefficients, 8)
check.equal(gl.json(gl.spectrum(table43, 0.9).coefficients), "[]")

-- The sign of the exponent: e((2 x1 + 1)/5) has the coefficient e(1/5) at r = 2.
local coefficient = gl.fourier(oracle("2*x1 + 1", {p = 5}))[3]
check.near(coefficient[1], math.cos(2 * math.pi / 5))
check.near(coefficient[2], math.sin(2 * math.pi / 5))
local box = oracle("2*x1 + x30 + 1", {p = 5}):noisy{rate = 0.2, seed = 1}
local r = gl.spectrum(box, {threshold = 0.5, seed = 1})
assert(r.status == "complete" and #r.coefficients == 1 and r.queries == box:queries())
check.equal(r.coefficients[1].form, gl.poly.parse("2*x1 + x30", {p = 5}))
check.near(r.coefficients[1].im, 0.75 * math.sin(2 * math.pi / 5), r.radius)
check.contains(gl.json(gl.spectrum(box, {threshold = 0.1, max_queries = 100})), "budget ran out")

-- The fourth power of the U^2 norm is the sum of the fourth powers of the coefficients.
r = gl.gowers(table43, 2)
assert(r.exact and r.status == "exact" and r.fraction == "11/32")
check.near(r.power, 0.75 ^ 4 + 7 * 0.25 ^ 4)
check.near(r.norm ^ 4, r.power)
r = gl.gowers(oracle("x1*x2*x3", {n = 50}), {k = 3, precision = 0.1, seed = 1})
assert(not r.exact and r.interval[1] <= 11 / 32 and 11 / 32 <= r.interval[2])
r = gl.gowers(gl.oracle.random{n = 50, seed = 1}, 3, {max_queries = 50000, seed = 1})
assert(r.status == "upper_bound" and r.interval[1] == 0)
check.contains(r, "only an upper bound is known")

check.raises("argument 2 (k): want an integer from 1 to 16, got nothing", gl.gowers, table43)
check.raises("did you mean 'threshold'?", gl.spectrum, table43, {treshold = 0.5})
check.raises("between 0 and 1", gl.gowers, table43, 2, {confidence = 95})
