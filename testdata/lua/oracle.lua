-- Oracles, their combinators, and samplers.
local check = require "check"

for _, p in ipairs{2, 5} do
  local P, Q = gl.poly.random{p = p, n = 4, degree = 3, seed = 1}, gl.poly.random{p = p, n = 4, degree = 2, seed = 2}
  local f, g = gl.oracle.poly(P), gl.oracle.new{p = p, n = 4, fn = function(x) return Q(x) - 3 * p end}
  local a, flat = gl.vector.random{p = p, n = 4, seed = 3}, gl.flat.random{p = p, n = 4, dim = 2, seed = 4}
  check.equal(g:poly(), Q)
  check.equal(g:queries(), p ^ 4)
  check.equal(f:sum(g):poly(), P + Q)
  check.equal(gl.oracle.product{f, g, g}:poly(), P * Q * Q)
  check.equal(f:conjugate():poly(), -P)
  check.equal(f:multiple(3):poly(), 3 * P)
  check.equal(g:derivative(a):poly(), Q:derivative(a))
  check.equal(g:restrict(flat):poly(), Q:restrict(flat))
  check.equal(gl.oracle.table(f:list(), {p = p}):poly(), P)
  check.equal(f:batch{a, a}[2], P(a))
  assert(g:tabulate().tabulated and not g.tabulated)

  local angle = 2 * math.pi * P(a) / p
  local re, im = gl.oracle.sum{f:scale{0, 0.5}, f:scale(0.25)}(a)
  check.near(re, 0.25 * math.cos(angle) - 0.5 * math.sin(angle))
  check.near(im, 0.25 * math.sin(angle) + 0.5 * math.cos(angle))
  check.near(gl.oracle.table(f:complex():list(), {p = p, values = "complex"}):phase(a), math.cos(angle))

  local before, cached = g:queries(), g:cache()
  cached:batch{a, a}
  cached:query(a)
  check.equal(g:queries() - before, 1)
  local limited = f:budget(1)
  limited:query(a)
  check.raises("budget", limited.query, limited, a)
end

local noisy, changed = gl.oracle.poly(gl.poly.parse("0", {p = 3, n = 8})):noisy{rate = 0.25, seed = 1}, 0
for _, v in ipairs(noisy:list()) do changed = changed + math.min(v, 1) end
check.near(changed / 3 ^ 8, 0.25, 0.02)
check.equal(noisy:poly(), noisy:poly())
assert(gl.oracle.random{n = 6, seed = 1}:poly() ~= gl.oracle.random{n = 6, seed = 2}:poly())

-- A function may scribble on x, query other oracles, and be asked from a coroutine.
local inner = gl.oracle.new{n = 3, fn = function(x) local v = x[1] * x[2]; x[1], x[3] = nil, 7; return v end}
local outer = gl.oracle.new{n = 3, fn = function(x) return inner:query(x) + x[3] end}
check.equal(coroutine.wrap(function() return outer:poly() end)(), gl.poly.parse "x1*x2 + x3")

-- A bad answer is refused with its cause and its point.
local function refused(cause, values, answer)
  local f = gl.oracle.new{n = 4, values = values, fn = function(x)
    if x[1] + x[3] == 2 then return answer() end
    return 0
  end}
  check.raises(cause, f.tabulate, f)
  check.raises("x = 1010", f.tabulate, f)
  check.equal(f:query{0, 0, 0, 0}, 0)
end
refused("boom", "field", function() error "boom" end)
refused("returned nil", "field", function() end)
refused("returned NaN", "field", function() return 0 / 0 end)
refused("returned 0.5, not an integer", "field", function() return 0.5 end)
refused("returned true", "field", function() return true end)
refused('returned the string "1"', "field", function() return "1" end)
refused("low digits are lost", "field", function() return 2 ^ 60 end)
refused("returned nil", "complex", function() end)
refused("NaN", "complex", function() return 0, 0 / 0 end)
refused("modulus", "complex", function() return 0.8, 0.8 end)
refused("as the imaginary part", "complex", function() return 0, "i" end)
local endless
endless = gl.oracle.new{n = 1, fn = function(x) return endless(x) end}
check.raises("does an oracle query itself?", endless, {0})
local signs = gl.oracle.new{n = 8, fn = function(x) return (-1) ^ x[1] end}
check.raises("only 1 and -1", signs.tabulate, signs)

check.raises("got 3 values", gl.oracle.table, {0, 1, 1})
check.raises("not n = 3", gl.oracle.table, {0, 1, 1, 0}, {n = 3})
check.raises("entry 2: want an integer from 0 to 1, got -1", gl.oracle.table, {1, -1})
check.raises("modulus", gl.oracle.table, {1, 2}, {values = "complex"})
check.raises("want a number from 0 to 1, got 25", noisy.noisy, noisy, {rate = 25})
check.raises("F_3^8 and F_2^3", noisy.sum, noisy, inner)
check.raises("F_2^64", function() return gl.oracle.random{n = 64}:tabulate() end)

local cube = gl.sampler.cubes{p = 3, n = 9, k = 2, seed = 1}:next()
check.equal(cube[1] + cube[4], cube[2] + cube[3])
local flat = gl.sampler.flats{n = 30, dim = 3, seed = 1}:next()
assert(flat.dim == 3 and flat:contains(gl.sampler.on(flat, {seed = 1}):next()))
local corner = gl.sampler.members{n = 40, seed = 1, test = function(x) return x[1] + x[40] == 2 end}
for _, x in ipairs(corner:take(400)) do check.equal(x[1] * x[40], 1) end
check.near(corner.drawn / corner.tested, 0.25, 0.05)
local empty = gl.sampler.members{n = 4, max_tries = 50, test = function() return false end}
check.raises("too sparse", empty.next, empty)
local sloppy = gl.sampler.members{n = 4, test = function() return 0 end}
check.raises("returned 0, not true or false", sloppy.next, sloppy)

-- Worker states give the same function, and keep their writes to themselves.
local calls, hidden = 0, gl.poly.random{n = 14, degree = 2, seed = 1}
local parity = gl.oracle.new{n = 14, fn = function(x) return x[1] + x[14] end}
local parallel = gl.oracle.new{n = 14, parallel = true, fn = function(x)
  calls = calls + 1
  return x[2] == 1 and x[3] * parity(x) or 0
end}
local points = gl.matrix.random{n = 14, rows = 9000, seed = 2}
check.equal(gl.json(parallel:batch(points)), gl.json(gl.oracle.poly(gl.poly.parse "x2*x3*(x1 + x14)"):batch(points)))
check.equal(calls, 0)
local failing = gl.oracle.new{n = 14, parallel = true, fn = function(x) return hidden(x) / 2 end}
check.raises("returned 0.5", failing.batch, failing, points)

-- What a function does to x does not reach the next call.
for _, spoil in ipairs{
  function(x) table.insert(x, 1) end, function(x) x[#x + 1] = 1 end, function(x) x[0], x.scratch = 1, 1 end,
  function(x) table.remove(x) end, function(x) x[2] = nil end, function(x) setmetatable(x, {__index = {scratch = 1}}) end,
} do
  local register = gl.oracle.new{n = 4, fn = function(x)
    local value = (#x == 4 and not x[0] and not x.scratch) and x[2] * x[4] or 1
    spoil(x)
    return value
  end}
  check.equal(tostring(register:poly()), "x2*x4")
end

check.raises("it read x[0], but the coordinates are x[1] to x[4]", gl.decode, gl.oracle.new{n = 4, fn = function(x) return x[0] end})
check.raises("it read x[5], but", gl.decode, gl.oracle.new{n = 4, fn = function(x) return x[1] * x[5] end})
check.raises("got a Poly; gl.oracle.poly makes one of it", gl.decode, gl.poly.parse "x1")
check.raises("got a function; gl.oracle.new makes one of it", gl.gowers, print, 2)
