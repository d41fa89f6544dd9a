-- Vectors, matrices, flats, subspaces and words.
local check = require "check"

local u, v = gl.vector.new({1, 2, -1}, {p = 5}), gl.vector.new({4, 4, 3}, {p = 5})
check.equal(tostring(u + v), "012")
check.equal(u - {1, 2, 4}, gl.vector.zero{p = 5, n = 3})
check.equal(2 * u, u + u)
check.equal(u:dot(v), 4)
check.equal(u:index(), 1 + 2 * 5 + 4 * 25)
check.equal(gl.vector.at(u:index(), {p = 5, n = 3}), u)
check.equal(gl.json(u), "[1,2,4]")
check.equal(u[4], nil)
check.equal(gl.vector.unit(2, {n = 70}):weight(), 1)
check.raises("want a point of F_5^3, got a list of 2", u.dot, u, {1, 2})
check.raises("coordinate 2: want an integer, got 0.5", u.dot, u, {1, 0.5, 2})
check.raises("count from 1", u.dot, u, {[0] = 1, 1, 1, 1})
check.raises("from 0 to 124, got 125", gl.vector.at, 125, {p = 5, n = 3})
check.raises("do not fit a Lua number", function() return gl.vector.zero{n = 54}:index() end)
check.raises("cannot be changed", function() u[1] = 0 end)
check.raises("before the colon", u.weight)

local words = gl.vector.from_words{0xdeadbeef, -2}
check.equal(gl.vector.to_word(words, 1, 32), 0xdeadbeef)
check.equal(gl.vector.to_word(words:list(), 33), 0xfffffffe)
check.raises("at most 32", gl.vector.to_word, words)
check.raises("coordinate 65 was asked for", gl.vector.to_word, words, 34, 32)
check.raises("want 0 or 1, got 2", gl.vector.to_word, {1, 2})
check.raises("does not fit 4 bits", gl.vector.from_words, {16}, 4)

for _, p in ipairs{2, 3, 251} do
  local m = gl.matrix.random{p = p, n = 65, independent = true, seed = 1}
  local x = gl.vector.random{p = p, n = 65, seed = 1}
  check.equal(m * m:inverse(), gl.matrix.identity{p = p, n = 65})
  check.equal(m:solve(m * x), x)
  check.equal(x * m, m:transpose() * x)
  check.equal((m * x)[7], m[7]:dot(x))
  check.equal(m + m - m * 2, 0 * m)
  check.equal(gl.matrix.new(m:list(), {p = p}), m)

  local wide = gl.matrix.random{p = p, n = 9, rows = 4, independent = true, seed = 2}
  check.equal(wide:inverse(), nil)
  check.equal(wide:kernel(), gl.subspace.span(wide):orthogonal())
  check.raises("the shapes do not fit", function() return wide * wide end)

  local U, W = gl.subspace.random{p = p, n = 9, dim = 6, seed = 3}, gl.subspace.span(wide)
  check.equal((U + W).dim + U:intersect(W).dim, 10)
  local y = gl.vector.random{p = p, n = 9, seed = 4}
  assert(U:contains(y - U:reduce(y)))
end
check.raises("past the limit", gl.matrix.identity, {n = 2 ^ 20})
check.raises("no 3 independent vectors", gl.matrix.random, {n = 2, rows = 3, independent = true})
check.raises("row 2: want a point of F_2^2", gl.matrix.new, {{1, 0}, {1}})

local F = gl.flat.new({{1, 0, 2}, {0, 1, 1}}, {p = 3, offset = {0, 0, 1}})
check.equal(tostring(F:point{2, 1}), "210")
check.equal(F:points()[1 + 2 + 3], F:point{2, 1})
assert(F:contains{2, 1, 0} and not F:contains{2, 1, 1})
local change = gl.flat.random{p = 3, n = 3, dim = 3, seed = 5}
check.equal(tostring(change:inverse():point(change:point{1, 2, 0})), "120")
check.raises("want at most n = 3", gl.flat.random, {n = 3, dim = 4})
check.raises("past the limit", function() return gl.flat.random{n = 64, dim = 40}:points() end)
