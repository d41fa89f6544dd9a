local check = require "check"

local function phase(text) return gl.oracle.poly(gl.poly.parse(text, {n = 8})) end
local A, B = "x1*x2 + x3*x4 + x5*x6 + x7*x8", "x1*x3 + x2*x5 + x4*x7 + x6*x8"
local f = gl.oracle.sum{phase(A):scale(0.6), phase(B):scale{0, -0.3}}

for _, method in ipairs{"greedy", "weak", "truncated"} do
  local r = gl.decompose(f, {degree = 2, epsilon = 0.05, method = method, seed = 1})
  check.equal(r.status, "certified")
  check.equal(r.certified, true)
  check.equal(r.queries, 256)
  check.equal(r.residual.k, 3)
  check.equal(#r.terms, 2)
  check.equal(r.terms[1].poly, gl.poly.parse(A))
  check.near(r.terms[1].re, 0.6, 0.05)
  check.near(r.terms[2].im, -0.3, 0.05)
  check.equal(r.excess ~= nil, method == "truncated")
  -- A script can go on with the parts.
  check.near(gl.gowers(r.rest, 3).norm, r.residual.norm, 1e-9)
  check.near(gl.find(r.structured, {degree = 2, seed = 1}).correlation, 0.6, 0.05)
end

local short = gl.decompose(f, {degree = 2, epsilon = 0.05, max_phases = 1, seed = 1})
check.equal(short.status, "phase_limit")
check.equal(short.certified, false)
assert(short.message:find("above epsilon", 1, true))

-- A function written in Lua is asked exactly as often as the result says.
local asked = 0
local g = gl.oracle.new{p = 3, n = 12, fn = function(x)
  asked = asked + 1
  return x[1] + 2 * x[12]
end}
local r = gl.decompose(g, {degree = 1, epsilon = 0.5, max_queries = 40000, seed = 1})
check.equal(r.queries, asked)
check.equal(tostring(r.terms[1].poly), "x1 + 2*x12")

check.raises("degree 4 is out of range", gl.decompose, f, {degree = 4})
check.raises("epsilon", gl.decompose, f, {epsilon = 0})
check.raises("applies only to the method truncated", gl.decompose, f, {bound = 3})
