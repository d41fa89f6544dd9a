-- Polynomials.
local check = require "check"
local parse = gl.poly.parse

-- Known normal forms.
check.equal(gl.poly.interpolate{1, 1, 0, 0, 0, 0, 1, 0}, parse "x1*x2*x3 + x2 + x3 + 1")
check.equal(gl.poly.interpolate({1, 2, 0, 0, 2, 1, 1, 1, 1}, {p = 3}), parse("x1*x2 + x2^2 + x1 + x2 + 1", {p = 3}))
check.equal(gl.poly.interpolate({0, 1, 1, 2}, {den = 8}), parse "x1/8 + x2/8")
check.raises("such as 4 or 8", gl.poly.interpolate, {0, 1, 0, 1, 1})

local eighth = parse "x1*x2*x3/2 + x1/8 + 1/2"
check.equal(gl.json(eighth), '{"p":2,"n":3,"degree":3,"terms":[{"vars":[1,2,3],"num":1,"den":2},'
  .. '{"vars":[1],"num":1,"den":8},{"vars":[],"num":1,"den":2}]}')
check.equal(gl.json(parse("0", {n = 1})), '{"p":2,"n":1,"degree":0,"terms":[]}')
check.equal(eighth:turns{1, 0, 0}, 5 / 8)
check.equal(4 * eighth, parse("x1", {n = 3}))
check.equal(select(2, eighth:table()), 8)
check.raises("non-classical", eighth, {1, 0, 0})
check.equal("P = " .. parse "x0*x1", "P = x0*x1")

for _, p in ipairs{2, 3, 11} do
  local P, Q = gl.poly.random{p = p, n = 6, degree = 3, seed = 1}, gl.poly.random{p = p, n = 6, degree = 2, seed = 2}
  check.equal(P, gl.poly.random{p = p, n = 6, degree = 3, seed = 1})
  assert(P ~= Q and P.degree == 3 and P.classical and #P.terms == P.size)
  check.equal(parse(tostring(P), {p = p, n = 6}), P)
  check.equal(gl.poly.from_json(gl.json(P)), P)
  check.equal(gl.poly.new{p = p, n = 6, terms = P.terms}, P)
  check.equal(Q ^ p, Q)

  local flat = gl.flat.random{p = p, n = 6, dim = 3, seed = 3}
  local basis = gl.matrix.random{p = p, n = 6, independent = true, seed = 4}
  local mixed, a = 1 - P * Q + 3 * Q ^ 2 + -P, gl.vector.random{p = p, n = 6, seed = 5}
  local slope, turned = P:derivative(a), P:change_basis(basis)
  for _, x in ipairs(gl.sampler.points{p = p, n = 6, seed = 6}:take(10)) do
    check.equal(mixed(x), (1 - P(x) * Q(x) + 3 * Q(x) ^ 2 - P(x)) % p)
    check.equal(slope(x), (P(x + a) - P(x)) % p)
    check.equal(turned(x), P(x * basis))
    check.equal(P:restrict(flat){x[1], x[2], x[3]}, P(flat:point{x[1], x[2], x[3]}))
  end
end
assert(not gl.poly.random{n = 8, degree = 3, classical = false, seed = 1}.classical)

check.raises("prime", gl.poly.random, {p = 6, n = 3, degree = 2})
check.raises("251", gl.poly.random, {p = 257, n = 3, degree = 2})
check.raises("option 'n': want an integer from 0 to 1048576, got 2.7", gl.poly.random, {n = 2.7, degree = 2})
check.raises("did you mean 'degree'?", gl.poly.random, {n = 3, degre = 2})
check.raises("terms", gl.poly.random, {n = 100000, degree = 4})
check.raises("the spaces differ: F_2^1 and F_2^2", function() return parse "x1" + parse "x2" end)
check.raises("got 0.5", function() return parse "x1" * 0.5 end)
check.raises("term 1: vars: want a list", gl.poly.new, {n = 2, terms = {{vars = {0}}}})
check.raises("of rank 1", function() return parse "x1*x2":change_basis{{1, 1}, {1, 1}} end)
check.raises("too many points for a list", function() return parse "x64":table() end)
check.raises("did you mean 'degree'?", function() return eighth.degre end)
