-- The engine paper: its three theorems, finders of the user's own, and budgets.
local check = require "check"
local knockout = require "knockout"
local structured = require "structured"
local S = gl.stage

local function noisy(p, n, rate, degree)
  local P = gl.poly.random{p = p, n = n, degree = degree or 3, seed = 1}
  return gl.oracle.poly(P):noisy{rate = rate, seed = 2}, P
end

-- Theorem 1.1 with ties: a function whose Bohr set has a form and two cells.
do
  local result = S.chain(structured.quadric(8, 2), {seed = 1})
  local stages = result.stages
  check.near(result.correlation, 0.5, 0.07)
  assert(stages.phi.report.ties == 2 and stages.bohr_decomp.report.forms == 1 and stages.bohr_decomp.report.cells == 2)
  local w, h = stages.choose_cell:shapes():sample{seed = 2}
  check.equal(stages.vote:ties(w, h).rows, 2)
  local S4 = gl.find(structured.s4(8, 1), {engine = "paper", seed = 1})
  assert(S4.correlation > 0.68 and not S4.poly.classical)
end

-- Each middle stage has an input that needs it.
for _, stage in ipairs(knockout.stages) do
  assert(knockout.run(stage, 1, true), stage)
  assert(not knockout.run(stage, 1, false), stage)
end

-- The cubic part comes through the middle stages: spoil one, and it is lost.
do
  local function zero(psi) return S.pair_map{n = psi.n, fn = function(w) return w - w end} end
  assert(not gl.find(noisy(2, 20, 0.02), {engine = "paper", seed = 1, seed_dim = 11, replace = {vote = zero}}).found)
end

-- Real values are taken in their own units.
for _, unit in ipairs{1e-9, 1e9} do
  for degree, n in pairs{[2] = 19, [3] = 5} do
    local P = gl.poly.random{n = n, degree = degree, seed = 1}
    local f = degree == 2 and gl.oracle.poly(P):scale(unit)
      or gl.oracle.new{n = n, values = "real", fn = function(x) return unit * (1 - 2 * P(x)) end}
    local found = gl.find(f, {engine = "paper", degree = degree, seed = 1})
    check.equal(found.poly, P)
    check.near(found.correlation / unit, 1, 1e-6)
  end
end

-- Theorem 1.2. A small function is asked at most once about each point.
for _, case in ipairs{{2, 16, 0.15, 3}, {5, 5, 0.2, 3}, {3, 7, 0.1, 2}} do
  local p, n, rate, degree = unpack(case)
  local f, P = noisy(p, n, rate, degree)
  local r = gl.decode(f, {engine = "paper", degree = degree, seed = 3})
  check.equal(r.poly, P)
  check.equal(r.queries, f:queries())
  check.near(r.agreement, 1 - rate, 0.03)
  assert(r.queries <= p ^ n and r.significant and r.interval[1] <= r.correlation and r.correlation <= r.interval[2])
end

-- On a table the distance is exact, and optimal is claimed up to half the minimum distance of 16.
for flips, optimal in pairs{[8] = true, [9] = false} do
  local P = gl.poly.random{n = 6, degree = 2, seed = 1}
  local values = P:table()
  for i = 1, flips do values[i * i % 61 + 1] = 1 - values[i * i % 61 + 1] end
  local r = gl.decode(gl.oracle.table(values), {engine = "paper", degree = 2, seed = 1})
  assert(r.poly == P and r.distance == flips and r.optimal == optimal and r.queries == 64)
end

-- Finding nothing is a result, and no budget is passed.
do
  local none = gl.decode(gl.oracle.random{n = 12, seed = 1}, {engine = "paper", seed = 1})
  assert(not none.found and none.status == "not_found" and none.stage == "phi")
  check.equal(gl.decode(noisy(2, 24, 0.2), {engine = "paper", seed = 1, time_limit = 1e-3}).status, "time_limit")
  for _, budget in ipairs{1, 300, 30000} do
    for _, run in ipairs{gl.decode, gl.find, gl.decompose} do
      local f = noisy(2, 22, 0)
      local r = run(f, {engine = "paper", seed = 1, max_queries = budget})
      assert(r.queries == f:queries() and r.queries <= budget)
      assert(budget > 300 or r.status == "budget_exhausted", r.status)
    end
  end
  local _, failure = S.try(function() return S.self_correct(noisy(2, 22, 0), {max_queries = 10}) end)
  check.equal(failure.stage, "budget")
  check.raises("the query budget is used up!", S.try, function() error("the query budget is used up!") end)
end

-- Theorem 1.3, and the functions that bear the paper's names.
local mixture, terms = structured.mixture(16, 1)
local A, B = terms[1].poly, terms[2].poly
local function is_mixture(split) assert(structured.has_terms(split, terms)) end
do
  local votes, cells = 0, 0
  local options = {engine = "paper", seed = 1, tune = {vote = {lead = 3}},
    log = function(line) if line:find "^choose_cell" then cells = cells + 1 end end,
    replace = {vote = function(psi, cell, o) votes = votes + 1; check.equal(o.lead, 3); return S.vote(psi, cell, o) end}}
  is_mixture(gl.decompose(mixture, options))
  assert(votes == 2 and cells == 2)
  local cubic = gl.oracle.poly(gl.poly.random{n = 6, degree = 3, seed = 1})
  assert(S.weak_regularity(cubic, 0.1, options).certified and S.tulsiani_wolf(cubic, 0.1, options).certified)
  assert(S.find_poly(cubic, 3, options).found and S.self_correct(cubic, {seed = 1, tune = options.tune, replace = options.replace}))
  check.equal(votes, 6)
end

-- Finders of the user's own. Their answers are measured, not trusted.
do
  local function listing(...)
    local list = {...}
    return function() return table.remove(list, 1) end
  end
  is_mixture(gl.decompose(mixture, {seed = 1, find = gl.find}))
  is_mixture(gl.decompose(mixture, {seed = 1, find = listing(B, {poly = A})}))
  local wide, P = noisy(2, 30, 0.1)
  local liar = listing({poly = gl.poly.random{n = 30, degree = 3, seed = 9}, correlation = 1, significant = true})
  local r = gl.decompose(wide, {seed = 1, find = liar, max_queries = 1e5})
  assert(#r.terms == 0 and r.status == "no_further_phase")
  check.equal(S.self_correct(wide, {find = listing(P + gl.poly.parse("1", {n = 30}))}).poly, P)
  check.equal(S.self_correct(wide, {find = function(f) return gl.find(f, {classical = true, seed = 1}) end}).poly, P)
  check.equal(select(2, S.try(function() return S.self_correct(wide, {find = listing()}) end)).stage, "find")

  check.raises("not a Poly", gl.decompose, mixture, {find = listing(3)})
  check.raises("on F_2^30, but f is on F_2^16", gl.decompose, mixture, {find = listing(P)})
  check.raises("degree 3, above 2", gl.decompose, mixture, {degree = 2, find = listing(A)})
  check.raises("boom", gl.decompose, mixture, {find = function() error("boom") end})
  check.raises("takes the place of an engine", gl.decompose, mixture, {find = gl.find, engine = "paper"})
  check.raises("belongs to the engine paper", gl.decompose, mixture, {tune = {}})
  check.raises("unknown stage 'vot'", gl.decode, wide, {engine = "paper", tune = {vot = {}}})
  check.raises("proves nothing", gl.decode, wide, {engine = "paper", exact = true})
end

-- Thinning is a_prime's fault, whichever stage it starves.
do
  local _, failure = S.try(function() return S.chain(structured.majority(7, 1), {seed = 1, tune = {phi = {pick = "largest"}}}) end)
  check.equal(failure.stage, "a_prime")
  check.contains(failure.reason, "too little for repair")
end
