-- How often is a hidden cubic recovered, against the noise and the query budget?
--   glrepl success.lua [full] [FIGURE]
-- It can be stopped and run again, or run in shards. Without "full" it takes a second.
local full = arg[1] == "full"
local n = full and 32 or 12

local runs = gl.sweep{
  grid = full and {noise = {0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35}, budget = {4e4, 6e4, 1e5, 2e5}}
    or {noise = {0.05, 0.2, 0.45}, budget = {2e3, 2e4}},
  trials = full and 20 or 2,
  seed = 1,
  out = "success-" .. n .. ".jsonl",
  run = function(point)
    local P = gl.poly.random{n = n, degree = 3}
    local r = gl.decode(gl.oracle.poly(P):noisy{rate = point.noise}, {degree = 3, max_queries = point.budget})
    return {success = r.poly == P, queries = r.queries}
  end,
}
assert(runs.failed == 0)

if not runs.shard then
  print(gl.summary(runs))
  gl.plot.curves(runs, {x = "noise", y = "success", out = arg[full and 2 or 1] or "success.png",
    title = "A dense cubic in " .. n .. " variables over F2", xlabel = "share of values flipped",
    ylabel = "share recovered exactly"})
end
