-- Inputs on which each part of the paper's chain has work to do.
local S = gl.stage

-- The phi of a random cubic, with junk, on the set where x.My = 0 for a matrix of the given rank.
local function on_bohr_set(rank)
  return function(P, seed)
    local U = gl.flat.random{p = P.p, n = P.n, dim = rank or P.n, seed = seed}.basis
    local V = gl.flat.random{p = P.p, n = P.n, dim = rank or P.n, seed = seed + 100}.basis
    local M = U:transpose() * V
    return S.planted(P, {junk = 0.3, seed = seed}):restrict(function(x, y) return x:dot(M * y) == 0 end)
  end
end

local function junk(P, seed)
  return S.planted(P, {junk = 0.5, seed = seed})
end

-- Three rows in ten follow a second map.
local function two(P, seed)
  local first = S.planted(P, {seed = seed})
  local second = S.planted(gl.poly.random{p = P.p, n = P.n, degree = 3, seed = seed + 100}, {seed = seed + 100})
  local marked = gl.oracle.poly(P - P):noisy{rate = 0.3, seed = seed}
  return function(x, y) return (marked(y) == 0 and first or second)(x, y) end
end

-- e(P) where q = 0, and a multiple of it elsewhere.
local function damped(q, elsewhere)
  return function(P)
    local phase, where = gl.oracle.poly(P), gl.poly.parse(q, {p = P.p, n = P.n})
    return gl.oracle.new{p = P.p, n = P.n, values = "complex", fn = function(x)
      return (where(x) == 0 and 1 or elsewhere) * phase:phase(x)
    end}
  end
end

local rows = {
  {name = "junk", p = 2, n = 6, phi = junk, correlation = 1},
  {name = "two", p = 2, n = 6, phi = two, correlation = 1},
  {name = "bohr", p = 2, n = 6, phi = on_bohr_set(), correlation = 1},
  {name = "bohr", p = 3, n = 4, phi = on_bohr_set(), correlation = 1},
  {name = "bohr", p = 5, n = 3, phi = on_bohr_set(), correlation = 1},
  {name = "low", p = 3, n = 4, phi = on_bohr_set(1), correlation = 1},
  {name = "soft", p = 2, n = 6, f = damped("x1*x2 + x3*x4 + x5*x6", 0.2), tune = {phi = {threshold = 0.13}}, correlation = 0.65},
  -- Ties are broken at random, so that selection has to undo them.
  {name = "plane", p = 2, n = 6, f = damped("x1 + x3 + x6", 0), tune = {phi = {threshold = 0.1, pick = "random"}}, correlation = 0.5},
}

---Runs the chain on a row's input.
---@param row table
---@param seed integer
---@param log? fun(line: string)
---@return gl.StagePhase? result
---@return boolean reached whether it has the row's correlation
local function run(row, seed, log)
  local P = gl.poly.random{p = row.p, n = row.n, degree = 3, seed = seed}
  local f = row.f and row.f(P) or gl.oracle.poly(P)
  local replace = row.phi and {phi = function() return row.phi(P, seed) end}
  local result = S.try(function() return S.chain(f, {seed = seed, tune = row.tune, replace = replace, log = log}) end)
  return result, result ~= nil and result.correlation >= row.correlation - 1e-4
end

return {rows = rows, run = run}
