-- gl.decode on log-likelihood ratios, and gl.channel.
local check = require "check"

-- A list, and a table of reals within or beyond the unit disc, are the same word.
local ratios = {1.3, -0.8, 0.9, -1.6, -1.1, "?", 0.2, 1.2}
local r = gl.decode(ratios, {degree = 1})
check.equal(r.poly, gl.poly.parse("x1 + x3"))
assert(r.found and r.status == "found" and r.optimal and r.determined and r.erasures == 1 and r.distance == 1 and r.queries == 8)
check.near(r.discrepancy, 0.2, 1e-12)
check.near(r.correlation, 6.7 / 8, 1e-12)
check.near(r.agreement, 6 / 7, 1e-12)
check.near(gl.channel.discrepancy(ratios, gl.poly.parse("x1", {n = 3})), 2.3, 1e-12)
ratios[6] = 0
check.equal(gl.decode(gl.oracle.table(ratios, {values = "real"}), {degree = 1}).poly, r.poly)
local box = gl.oracle.new{n = 3, values = "real", fn = function(x) return ratios[1 + x[1] + 2 * x[2] + 4 * x[3]] end}
check.equal(gl.decode(box, {degree = 1}).poly, r.poly)
check.equal(gl.decode(gl.oracle.table(ratios, {values = "real"}):scale(0.1), {degree = 1}).poly, r.poly)

-- Each channel, and two in a row. A seed fixes the noise.
local P = gl.poly.random{n = 8, degree = 3, seed = 1}
local noisy = gl.channel.gaussian(P, {ebn0 = 5, degree = 3, seed = 2})
for _, word in ipairs{noisy, gl.channel.gaussian(P, {sigma = 0.7, seed = 2}), gl.channel.flips(P, {rate = 0.08, seed = 2}),
  gl.channel.flips(P, {rate = 0}), gl.channel.erasures(P, {rate = 0.5, seed = 2}), gl.channel.erasures(noisy, {rate = 0.2, seed = 2})} do
  r = gl.decode(word, {degree = 3, seed = 3})
  assert(word.n == 8 and r.poly == P and r.determined and r.discrepancy == gl.channel.discrepancy(word, P))
end
check.equal(table.concat(noisy:values(), " "), table.concat(gl.channel.gaussian(P, {ebn0 = 5, degree = 3, seed = 2}):values(), " "))

-- Too many erasures, and certain bits that contradict each other.
r = gl.decode(gl.channel.erasures(P, {rate = 0.7, seed = 1}), {degree = 3})
assert(r.status == "ambiguous" and r.determined == false and not r.optimal and r.free >= 93 - (256 - r.erasures) and r.distance == 0)
check.contains(r.message, "does not determine")
r = gl.decode({math.huge, math.huge, math.huge, -math.huge}, {degree = 1})
assert(not r.found and r.status == "not_found" and r.poly == nil)

r = gl.decode(gl.channel.gaussian(gl.poly.random{n = 11, degree = 3}, {sigma = 50}), {degree = 3, effort = 1e9, time_limit = 0.05})
check.equal(r.status, "time_limit")

check.raises("entry 2 is", gl.decode, {1, 0 / 0}, {degree = 1})
check.raises('entry 1 is the string "x"', gl.decode, {"x", 1}, {degree = 1})
check.raises("got 3 entries", gl.decode, {1, 2, 3}, {degree = 1})
check.raises("looks like bits", gl.decode, {0, 1, 1, 0}, {degree = 1})
check.raises("exact search takes values in F_p", gl.decode, noisy, {exact = true})
check.raises("only values in F_p", gl.decode, noisy, {engine = "paper"})
check.raises("at most 6", gl.decode, noisy, {degree = 7})
check.raises("use find", gl.decode, gl.oracle.new{n = 40, values = "real", fn = function() return 2 end})
check.raises("ebn0 and the degree", gl.channel.gaussian, P, {ebn0 = 1})
check.raises("not in a code of degree 2", gl.channel.gaussian, P, {ebn0 = 1, degree = 2})
check.raises("over F_2", gl.channel.flips, gl.poly.random{p = 3, n = 2, degree = 1}, {rate = 0.1})
check.raises("past the limit", gl.channel.erasures, gl.poly.random{n = 40, degree = 1}, {rate = 0.1})
check.raises("the word is on", gl.channel.discrepancy, ratios, P)
