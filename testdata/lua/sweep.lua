local check = require "check"

local function sorted_lines(path)
  local lines = {}
  for line in io.lines(path) do lines[#lines + 1] = line end
  table.sort(lines)
  return table.concat(lines, "\n")
end

-- Everything random in a trial follows from its seed, and oracles made outside it work in every worker.
local outside = gl.oracle.new{n = 8, fn = function(x) return x[1] * x[2] end}:noisy{rate = 0.1, seed = 1}:cache()
local assigned = false
for threads = 1, 3, 2 do
  local runs = gl.sweep{grid = {n = {4, 5}, kind = "a"}, trials = 10, seed = 1, threads = threads, out = threads .. ".jsonl",
    run = function(point)
      assigned = true
      local x = gl.sampler.points{n = 8}:next()
      return {coin = math.random(), poly = gl.poly.random{n = point.n, degree = 2}, value = outside(x)}
    end}
  check.equal(runs.ran .. " " .. runs.failed, "20 0")
end
check.equal(sorted_lines("1.jsonl"), sorted_lines("3.jsonl"))
check.equal(assigned, false)

-- A trial that goes wrong is recorded, and the rest go on.
local shared = gl.sampler.points{n = 3}
local ways = {
  raises = function() error("boom") end,
  forgets = function() end,
  code = function() return {f = print} end,
  sampler = function() return {x = shared:next()} end,
  fine = function(point) return {way = point.way, seed = -1, ratio = 0 / 0, error = 0.5} end,
}
local runs = gl.sweep{grid = {way = {"raises", "forgets", "code", "sampler", "fine"}}, out = "ways.jsonl",
  run = function(point) return ways[point.way](point) end}
check.equal(runs.failed, 4)
local rows = {}
for row in gl.trials(runs) do rows[row.way] = row end
check.contains(rows.raises.error, "boom")
check.contains(rows.forgets.error, "want a table of named results")
check.contains(rows.code.error, "field 'f'")
check.contains(rows.sampler.error, "make the sampler inside run")
assert(rows.fine.seed >= 0 and rows.fine.result_seed == -1 and rows.fine.ratio == nil and rows.fine.error == 0.5)
runs = gl.sweep{out = "slow.jsonl", time_limit = 0.02, run = function() while true do pcall(next, {}) end end}
check.contains(gl.trials(runs)().error, "time limit of 20ms")

for complaint, grid in pairs{
  ["has no values"] = {n = {}}, ["the value 1 twice"] = {n = {1, 1.0}}, ["needs a name"] = {1, 2},
  ["writes that field itself"] = {seed = {1}}, ["want finite numbers"] = {n = {print}}, ["is not a list"] = {n = {a = 1}},
  ["the most that a sweep may have"] = {n = {1, 2}},
} do
  check.raises(complaint, gl.sweep, {grid = grid, trials = 2 ^ 30, out = "bad.jsonl", run = print})
end
assert(not io.open("bad.jsonl"))

-- Summaries, against values worked out by hand and tables of the distributions.
runs = gl.sweep{grid = {label = {'=1+1', 'a,"b"', "007"}}, trials = 10, out = "known.jsonl", run = function(point)
  assert(point.label ~= "007" or point.trial < 10)
  return {x = point.trial, success = point.trial > 2}
end}
local summary = gl.summary(runs, {quantiles = {0.25}})
local lost, row = unpack(summary:rows())
check.equal(row.label, "=1+1")
for name, want in pairs{x_mean = 5.5, x_sd = 3.027650, x_low = 3.334149, x_high = 7.665851, x_q25 = 3.25, x_min = 1, x_max = 10,
  success_rate = 0.8, success_low = 0.443905, success_high = 0.974789, trials = 10, failed = 0} do
  check.near(row[name], want, 1e-6)
end
check.equal(("%g %g %g %g"):format(lost.failed, lost.success_rate, lost.x_count, lost.x_mean), "1 0.7 9 5")
check.contains(tostring(summary), "0.800 [0.444, 0.975]")
local csv = gl.summary(runs, {fields = "success"}):csv("summary.csv")
check.equal(io.open("summary.csv"):read("*a"), csv)
check.equal(csv:gsub(",[%d.,]+\n", "\n"),
  '"label","trials","failed","success_count","success_rate","success_low","success_high"\n"007"\n"\'=1+1"\n"a,""b"""\n')
check.equal(gl.summary("known.jsonl", {by = {}}):rows()[1].trials, 30)
check.raises("did you mean 'label'", gl.summary, runs, {by = "labl"})
check.raises("cannot read none.jsonl", gl.summary, "none.jsonl")
