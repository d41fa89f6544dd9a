-- The engine "paper" of gl.find. It runs the paper's stages on the whole space or, where that
-- is too large, on a random flat, lifts what they found, and verifies it.
local flats = require "glrepl.flats"
local steps = require "glrepl.steps"
local S = gl.stage

local TINY = 512 -- on so few points hardly any function beats chance
local READ_WHOLE = 2 ^ 18 -- the stages read a function of so many points anyway
local CACHED = 2 ^ 20 -- a function of so many points is asked at most once about each

local function linear(f, o)
  local zero = S.affine_map{p = f.p, n = f.n, fn = function(x) return x - x end}
  return steps(f, o, {"integrate_affine"}).integrate_affine(f, zero)
end

-- Tulsiani and Wolf: derivative spectra, an affine fit, then symmetrise and integrate.
local function quadratic(f, o)
  local run = steps(f, o, {"derivative_peaks", "find_affine_map", "integrate_affine"})
  return run.integrate_affine(f, run.find_affine_map(run.derivative_peaks(f)))
end

local function cubic(f, o)
  return S.chain(f, {seed = o.seed, classical = o.classical, tune = o.tune, replace = o.replace, log = o.log})
end

local routes = {linear, quadratic, cubic}

-- Runs the route for the degree. Stages that sample look for peaks from 0.04 to 1, so f is brought to about
-- that size, unless the user has set thresholds for a small one.
local function route(f, o)
  if not f.tabulated and f.values ~= "field" then
    local size = math.sqrt((S.inner_product(f, f, {samples = 256, seed = o.seed})))
    if size > 1.5 or size > 0 and size < 0.5 and not o.tune then f = f:scale(1 / size) end
  end
  return routes[o.degree](f, o)
end

local function failure(stage, reason, tune)
  return nil, {stage = stage, reason = reason, tune = tune}
end

-- Whether a polynomial fits a table better than one would fit a random table.
local function significant(g, P, o)
  local whole = gl.flat.new(gl.matrix.identity{p = g.p, n = g.n})
  return S.lift(g, whole, P, {degree = o.degree, seed = o.seed}).found
end

local function on_whole(f, o, lenient)
  if f.p ^ f.n <= READ_WHOLE then
    o.table = o.table or f:tabulate() -- once for all attempts
    f = o.table
  end
  local P = route(f, o).poly
  local re, im, radius = S.inner_product(f, gl.oracle.poly(P),
    {seed = o.seed, confidence = o.confidence, samples = o.table and f.p ^ f.n})
  local c = math.min(math.sqrt(re * re + im * im), f.bound)
  local clear = radius > 0 and c > radius or radius == 0 and significant(f, P, o)
  if not clear and not (lenient and radius == 0) then
    return failure("verify", ("a correlation of %.3g may be chance"):format(c), "try the engine lift, or tune the stages")
  end
  return {
    found = true, status = "found", poly = P, correlation = c, significant = clear,
    interval = {math.max(c - radius, 0), math.min(c + radius, f.bound)},
    confidence = radius > 0 and (o.confidence or 0.999) or nil,
    message = not clear and "a random table would be likely to come as near to some polynomial" or nil,
  }
end

-- The attempt's random flat of dimension k, and f on it. A survey may have read it already.
local function restricted(f, o, k)
  local last = o.last_flat
  if not (last and last.k == k and last.seed == o.seed) then
    local flat = gl.flat.random{p = f.p, n = f.n, dim = k, seed = o.seed}
    local g = f:restrict(flat)
    last = {k = k, seed = o.seed, flat = flat, g = f.p ^ k <= CACHED and g:tabulate() or g}
    o.last_flat = last
  end
  return last.g, last.flat
end

local function on_flat(f, o, k)
  o.log(("%-16s F_%d^%d is too large for the stages: they run on a random flat of dimension %d, and their result is lifted")
    :format("flat", f.p, f.n, k))
  local g, flat = restricted(f, o, k)
  local seed = route(g, o)
  -- Lifting a wrong seed would spend the budget that a larger flat needs.
  if g.tabulated and not significant(g, seed.poly, o) then
    return failure("lift", ("a correlation of %.3g on the flat may be chance"):format(seed.correlation), "raise seed_dim")
  end
  local result = S.lift(f, flat, seed.poly, {degree = o.degree, classical = o.classical, seed = o.seed, threads = o.threads,
    confidence = o.confidence, max_queries = math.max(o.max_queries - o.counted:queries(), 1)})
  if result.status == "budget_exhausted" then return failure("budget", "the query budget is used up", "raise max_queries") end
  if not result.found then
    return failure("lift", "the polynomial on the flat does not extend", "raise seed_dim, or try the engine lift")
  end
  o.log(("%-16s correlation %.4g on the whole space"):format("lift", result.correlation))
  result.seed_dim = k
  return result
end

-- Returns the two results of fn, or nil and the failure of a stage within it.
local function try(fn)
  local result, failed
  local _, raised = S.try(function() result, failed = fn() end)
  return result, failed or raised
end

---@param f gl.Oracle
---@param options table those of gl.find
---@return table result with the fields of gl.FindResult; if nothing was found, also stage, reason and tune
return function(f, options)
  local o = {log = function() end}
  for key, value in pairs(options) do o[key] = value end
  if not routes[o.degree] then error(("the engine paper takes degrees 1 to 3, not %d"):format(o.degree), 0) end
  if f.n == 0 then error("the engine paper needs at least one variable", 0) end
  o.max_queries = o.max_queries or 2 ^ 25 + 11 * f.n ^ o.degree + (f.tabulated and 2 * f.p ^ f.n or 0)
  o.counted = f:budget(o.max_queries)
  local box = not f.tabulated and f.p ^ f.n <= CACHED and o.counted:cache() or o.counted
  local dims, failed = try(function() return flats.plan(box, o, function(k) return (restricted(box, o, k)) end) end)
  local best
  for i, k in ipairs(dims or {}) do
    o.seed = (options.seed + (i - 1) * 2 ^ 32) % 2 ^ 53
    local result
    result, failed = try(function()
      if k < f.n then return on_flat(box, o, k) end
      return on_whole(box, o, f.tabulated or f.p ^ f.n <= TINY)
    end)
    if result and (not best or result.correlation > best.correlation) then best = result end
    if failed then o.log(("%-16s failed: %s"):format(failed.stage, failed.reason)) end
    if result and result.significant or failed and failed.stage == "budget" then break end
  end
  best = best or {
    found = false, status = failed.stage == "budget" and "budget_exhausted" or "not_found",
    stage = failed.stage, reason = failed.reason, tune = failed.tune,
    message = ("%s%s; %s"):format(failed.stage == "budget" and "" or "stage " .. failed.stage .. " failed: ", failed.reason, failed.tune),
  }
  best.queries, best.seed = o.counted:queries(), options.seed
  return best
end
