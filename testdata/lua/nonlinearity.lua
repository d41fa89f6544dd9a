-- Trace functions, exact decoding and S-boxes.
local check = require "check"
local trace = gl.oracle.trace

local function same(f, g, n)
  for seed = 1, 64 do
    local x = gl.vector.random{n = n, seed = seed}
    if f(x) ~= g(x) then return false end
  end
  return true
end

check.contains(trace{n = 8, d = -1}, "Tr(x^-1) modulo t^8 + t^4 + t^3 + t^2 + 1")
check.contains(trace{n = 64, d = 3, a = "0xffffffffffffffff"}, "Tr(0xffffffffffffffff*x^3) modulo t^64 + t^4 + t^3 + t + 1")
assert(same(trace{n = 64, d = -1}, trace{n = 64, d = "18446744073709551614"}, 64))
assert(same(trace{n = 64, d = 3}, trace{n = 64, d = "0x8000000000000001"}, 64))
assert(not same(trace{n = 64, d = 3}, trace{n = 64, d = 5}, 64))
assert(same(trace{n = 8, d = 7, a = 6, modulus = 0x11b}, trace{n = 8, d = "007", a = "t^2 + t", modulus = "x^8+x^4+x^3+x+1"}, 8))
check.raises("in a string", trace, {n = 64, d = 2 ^ 60 + 1})
check.raises("an integer", trace, {n = 8, d = "seven"})
check.raises("a polynomial over F_2", trace, {n = 2, d = 3, modulus = "x^2 + y + 1"})
check.raises("not irreducible", trace, {n = 8, d = 3, modulus = 0x101})
check.raises("not in GF(2^4)", trace, {n = 4, d = 3, a = -1})

local r = gl.decode(trace{n = 9, d = 73}, {degree = 2, exact = true})
assert(r.optimal and r.distance == 196 and r.lower_bound == 196)

local present = {12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2}
r = gl.sbox(present, {degree = 2, exact = true})
assert(r.inputs == 4 and r.outputs == 4 and r.bijective and r.degree == 3 and r.min_degree == 2)
assert(r.distance == 0 and r.optimal and #r.components == 15 and r.status == "found")
check.equal(r.components[1].poly, gl.poly.parse("x2*x3 + x1 + x3 + x4"))

r = gl.sbox({0, 0, 0, 1, 0, 0, 1, 3}, {degree = 1})
assert(r.inputs == 3 and r.outputs == 2 and not r.bijective and #r.components == 3)
check.equal(#gl.sbox({0, 0, 0, 1}, {degree = 1, outputs = 3}).components, 7)
check.equal(gl.sbox({0, 0}, {degree = 1}).outputs, 1)
check.equal(gl.sbox({0, 1, 4, 4, 1}, {p = 5, degree = 1}).distance, 3)
check.raises("power of 2", gl.sbox, {1, 2, 3}, {degree = 1})
check.raises("power of 2", gl.sbox, {}, {degree = 1})
check.raises("the entry 12 at input 0", gl.sbox, present, {degree = 1, outputs = 3})
check.raises("decode single components", gl.sbox, {0, 2 ^ 40}, {degree = 1})
check.raises("unless the search is exact", gl.sbox, present, {degree = 5})
check.raises("all 16 entries", gl.sbox, present, {degree = 1, max_queries = 10})
