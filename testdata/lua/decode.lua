-- gl.decode and gl.find.
local check = require "check"

-- The opening example of the interface.
local P = gl.poly.random{p = 2, n = 32, degree = 3, seed = 1}
local f = gl.oracle.poly(P):noisy{rate = 0.2, seed = 2}
local r = gl.decode(f, {degree = 3, seed = 3, threads = 1})
assert(r.found and r.poly == P and r.status == "found" and r.distance == nil)
assert(r.interval[1] < 0.6 and 0.6 < r.interval[2])
check.near(r.agreement, 0.8, 0.02)
check.equal(r.queries, f:queries())
check.equal(gl.json(gl.decode(f, {degree = 3, seed = 3, threads = 2})), gl.json(r))
check.contains(r, "abridged: " .. P.size .. " terms")
check.contains(r, "|E f(x) e(-P(x))|")
check.contains(gl.json(r), '{"found":true,"poly":' .. gl.json(P) .. ',"correlation":')

-- A drawn seed repeats the result, even after tostring.
local calls = 0
local g = gl.oracle.new{p = 3, n = 12, fn = function(x)
  calls = calls + 1
  return x[1] * x[2] * x[3] + x[4]
end}
r = gl.find(g, {degree = 3})
check.equal(r.poly, gl.poly.parse("x1*x2*x3 + x4", {p = 3, n = 12}))
check.equal(r.queries, calls)
check.equal(gl.json(gl.find(g, {degree = 3, seed = tonumber(tostring(r.seed))})), gl.json(r))

-- Nothing found is an answer.
local noise = gl.oracle.random{n = 40, seed = 1}
r = gl.decode(noise, {degree = 2, max_queries = 20000, seed = 1})
assert(r.found == false and r.poly == nil and r.queries <= 20000)
check.contains(r.message, "max_queries")
check.contains(gl.json(r), '{"found":false,"poly":null,')
check.contains(gl.json(gl.find(noise, {degree = 1, threshold = 0.3, seed = 1})), '"phases":[]')

-- Complex values, non-classical phases, and lists.
local eighth = gl.poly.parse("x1/8 + x2*x3/4 + x4*x5*x16/2")
r = gl.find(gl.oracle.poly(eighth):scale(0.5), {degree = 3, seed = 1})
check.equal(r.poly, eighth)
check.near(r.correlation, 0.5)
assert(gl.find(gl.oracle.poly(eighth), {degree = 3, classical = true, seed = 1}).poly.classical)
local A, B = gl.poly.parse("x1*x2 + x3*x4 + x5*x6 + x7*x8 + x9*x10 + x11*x12"), gl.poly.parse("x3", {n = 12})
r = gl.find(gl.oracle.sum{gl.oracle.poly(A):scale(0.6), gl.oracle.poly(B):scale(0.4)}, {degree = 2, threshold = 0.39, seed = 1})
assert(r.poly == A and r.phases[1].poly == A and r.phases[#r.phases].correlation >= 0.39)

-- Exact decoding over F_3, against every affine function.
local table3 = gl.oracle.random{p = 3, n = 3, seed = 5}:tabulate()
local values, least = table3:list(), 27
for code = 0, 80 do
  local a, distance = gl.vector.at(code % 27, {p = 3, n = 3}), 0
  for i, v in ipairs(values) do
    if (a:dot(gl.vector.at(i - 1, {p = 3, n = 3})) + math.floor(code / 27)) % 3 ~= v then distance = distance + 1 end
  end
  least = math.min(least, distance)
end
r = gl.decode(table3, {degree = 1, exact = true})
assert(r.distance == least and r.lower_bound == least and r.optimal and r.queries == 27)
check.near(r.agreement, 1 - least / 27)
check.near(r.correlation, gl.gowers(table3:sum(gl.oracle.poly(-r.poly)), 1).norm)

r = gl.decode(gl.oracle.random{n = 11, seed = 1}, {degree = 2, exact = true, time_limit = 0.05})
assert(r.found and r.optimal == false and r.lower_bound < r.distance and r.status == "time_limit")

check.raises("degree 5 is out of range", gl.decode, f, {degree = 5})
check.raises("option 'degree': want an integer, got 2.5", gl.decode, f, {degree = 2.5})
check.raises("did you mean 'max_queries'?", gl.decode, f, {maxqueries = 10})
check.raises("argument 1 (f): want an Oracle or a Word or a list of log-likelihood ratios, got a Poly", gl.decode, P)
check.raises("complex", gl.decode, f:complex())
check.raises("complex", gl.decode, table3:complex(), {exact = true})
check.raises("reads every point", gl.decode, gl.oracle.random{n = 64}, {exact = true})
check.raises("limit of 2^26", gl.decode, gl.oracle.new{n = 30, fn = error}, {degree = 3, exact = true})
check.raises("above 0", gl.decode, f, {time_limit = 0})
check.raises("only noise is left", gl.decode, f, {rate = 0.5})
check.raises("needs a threshold", gl.find, f, {limit = 3})
check.raises("belongs to the engine lift", gl.find, f, {engine = "paper", effort = 2})
