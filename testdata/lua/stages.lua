-- gl.stage: values, supplied functions, the chain and the engine. Each stage is tested alone in Go.
local check = require "check"
local feasibility = require "feasibility"
local S = gl.stage

-- Every input that gives a part of the chain work to do, and the evidence that it did.
local reports = {}
for _, row in ipairs(feasibility.rows) do
  local result, reached = feasibility.run(row, 1)
  assert(reached, row.name)
  reports[row.name .. row.p] = result.stages
end
check.near(reports.junk2.a_tilde.report.density, 0.51, 0.03)
assert(reports.two2.a_prime.report.initially < 0.2 and reports.two2.a_prime.report.respected > 0.95)
check.equal(#reports.bohr5.bogolyubov:maps(), 5)
check.equal(reports.bohr3.bi_affine.report.rank, 15)
check.equal(reports.low3.bohr_decomp.report.cells, 9)
check.equal(reports.soft2.bohr_forms.k, 1)
check.equal(reports.plane2.find_sym.report.codimension, 1)

-- Values can be queried, sampled, listed and printed.
do
  local v = reports.bohr3
  local x, y = v.a_prime:sample{seed = 1}
  assert(v.a_prime(x, y) and v.phi:domain()(x, y) and v.a_prime:table()[x:index() + 1][y:index() + 1])
  check.equal(v.phi:table()[x:index() + 1][y:index() + 1], v.phi(x, y))
  local w, h = v.choose_cell:shapes():sample{seed = 2}
  check.equal(v.psi:law(w, h)[1].value, v.psi(w, h, 7))
  check.equal(v.vote(w, h), v.bi_affine(w, h))
  check.equal(S.psi_prime(v.psi, v.choose_cell)(w, h), v.repair(w, h))
  check.equal(v.solve_sym(w, h, x), v.vote(w, h):dot(x))
  check.near(v.box:table()[w:index() + 1][h:index() + 1], (v.box(w, h)))
  check.near(S.box_product(v.a_prime, v.a_prime), S.box_product(v.a_tilde, v.a_prime))
  assert(S.tester(v.vote, v.choose_cell):cell_good(w, h) and S.certify(v.phi, v.a_prime, {order = 2}))
  assert(not S.certify(v.phi, v.phi:domain()))
  check.equal(S.collision(v.psi, v.psi), 1)
  check.equal(S.low_rank(v.bohr_forms, 3), nil)
  check.equal(S.bogolyubov(v.a_prime, {maps = {}}).report.uncovered, 1)
  check.contains(v.a_prime, "tabulated set in G × G, G = F_3^4: density 0.2")
end

-- A supplied function is asked once about a point, so even a random one is consistent.
do
  local calls = 0
  local phi = S.pair_map{n = 20, fn = function() calls = calls + 1; return gl.vector.random{n = 20} end}
  local x = gl.vector.random{n = 20}
  assert(phi(x, x) == phi(x, x) and calls == 1 and phi.queries == 1 and not phi.tabulated)
end

-- Without tabulating, the chain asks a small share of the 2^24 values.
do
  local P = gl.poly.random{n = 12, degree = 3, seed = 1}
  local phi = S.planted(P, {junk = 0.3, seed = 2})
  check.equal(S.chain(gl.oracle.poly(P), {seed = 3, replace = {phi = function() return phi end}}).poly, P)
  assert(not phi.tabulated and phi.queries < 2 ^ 19)
end

-- The paper's own variants, and plain functions in place of stages.
do
  local P = gl.poly.random{n = 6, degree = 3, seed = 4}
  local f, sigma = gl.oracle.poly(P), S.derivative(P)
  local phi = S.planted(P, {junk = 0.2, seed = 5}):restrict(function(x, y) return x:dot(y) == 0 end)
  local tune = {a_prime = {method = "riesz", order = 2}, bohr_forms = {original = true}, choose_cell = {strict = true},
    bi_affine = {method = "arrangements"}, find_cubic = {method = "bsg"}}
  check.equal(S.chain(f, {seed = 1, tune = tune, replace = {phi = function() return phi end}}).poly, P)
  local replace = {
    a_tilde = function() return function() return true end end,
    psi = function(map) return function(w, h) return map(w, h) end end,
    box = function() return function() return 1 end end,
    bohr_forms = function() return function(x, y) return x:dot(y) end end,
    solve_sym = function() return function(x, y, z) return sigma(x, y, z) end end,
  }
  check.equal(S.chain(f, {seed = 1, replace = replace}).poly, P)
  check.raises("unknown stage 'vot'; did you mean 'vote'?", S.chain, f, {tune = {vot = {}}})
  check.raises("unknown option 'ordr'", S.chain, f, {tune = {vote = {ordr = 1}}})
  check.raises("returned nothing", S.chain, f, {replace = {psi = function() end}})
end

-- Self-correction, and a non-classical cubic that it must not return.
do
  for _, space in ipairs{{2, 7}, {5, 3}} do
    local P = gl.poly.random{p = space[1], n = space[2], degree = 3, seed = 6}
    check.equal(S.self_correct(gl.oracle.poly(P):noisy{rate = 0.03, seed = 7}, {seed = 8}).poly, P)
  end
  local eighth = gl.poly.parse("x1*x2*x3/2 + x4*x5/4 + x6/8 + x7/8")
  check.equal(S.chain(gl.oracle.poly(eighth), {seed = 1}).poly, eighth)
  assert(S.chain(gl.oracle.poly(eighth), {seed = 1, classical = true}).poly.classical)
end

-- The engine.
for _, case in ipairs{{2, 6, 3}, {3, 4, 3}, {5, 3, 3}, {2, 24, 3}, {2, 32, 2}, {2, 80, 2}, {3, 9, 1}, {2, 1, 3}, {7, 1, 3}} do
  local P = gl.poly.random{p = case[1], n = case[2], degree = case[3], seed = 1}
  local f = gl.oracle.poly(P):noisy{rate = case[2] > 1 and 0.02 or 0, seed = 2}
  local found = gl.find(f, {degree = case[3], engine = "paper", seed = 3})
  check.equal(found.poly, P)
  check.equal(found.queries, f:queries())
  assert(found.interval[1] <= found.correlation and found.correlation <= found.interval[2])
end
do
  local none = gl.find(gl.oracle.random{n = 30, seed = 1}, {engine = "paper", seed = 1, seed_dim = 8})
  assert(not none.found and none.poly == nil and none.status == "not_found" and none.stage and none.reason and none.tune)
  local cubic = gl.oracle.poly(gl.poly.random{n = 30, degree = 3, seed = 1})
  check.equal(gl.find(cubic, {engine = "paper", seed = 1, max_queries = 100}).status, "budget_exhausted")
  check.raises("degrees 1 to 3", gl.find, cubic, {engine = "paper", degree = 4})
end

-- Procedures that other parts of gl serve.
do
  local f = gl.oracle.poly(gl.poly.parse("x1*x2", {n = 4}))
  check.equal(#S.goldreich_levin(f, 0.4).coefficients, 4)
  check.equal(#S.noisy_gl(f, 0.4, {seed = 1}).coefficients, 4)
  assert(S.uk(f, 0.8, 2) and not S.uk(f, 0.7, 2))
  check.near(S.inner_product(f, gl.oracle.poly(gl.poly.parse("x1", {n = 4}))), 0.5)
  check.equal(S.find_poly(f, 2, {seed = 1}).correlation, 1)
  assert(#S.weak_regularity(f, 0.1, {degree = 2, seed = 1}).terms > 0 and #S.tulsiani_wolf(f, 0.1, {degree = 2, seed = 1}).terms > 0)
end

-- Bad input.
do
  local function map(fn) return S.pair_map{n = 3, fn = fn} end
  local small = S.planted(gl.poly.parse("x1*x2*x3"))
  check.raises("at (000, 000): the Lua function raised an error", S.a_tilde, map(function() error("boom") end))
  check.raises("want a point of F_2^3, got a list of 2", S.a_tilde, map(function() return {1, 0} end))
  check.raises("want true or false, got 0", S.psi, small, function() return 0 end)
  check.raises("different spaces", S.psi, small, reports.junk2.a_prime)
  check.raises("n from 1 to 64", S.phi, gl.oracle.random{n = 65})
  check.raises("not integrable", S.integrate, S.trilinear{p = 5, n = 2, fn = function(x, y, z) return x[1] * y[1] * z[2] end})
  local loop
  loop = map(function(x, y) return loop(x, y) end)
  check.raises("does one ask itself?", S.a_tilde, loop)
  check.raises("boom", S.try, function() error("boom") end)
  local _, failure = S.try(function() return S.psi(small, function() return false end) end)
  check.equal(failure.stage, "psi")
end
