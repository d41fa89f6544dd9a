local check = require "check"

-- Returns the words and numbers of a plot, joined by |.
local function words(plot, data, options)
  options.out = "plot.svg"
  plot(data, options)
  local found = {}
  for text in io.open("plot.svg"):read("*a"):gmatch(">([^<>]+)</text>") do found[#found + 1] = text end
  return "|" .. table.concat(found, "|") .. "|"
end

local runs = gl.sweep{grid = {n = {8, 16}, rate = {0.1, 0.2, 0.3}, fixed = 1}, trials = 4, out = "runs.jsonl",
  run = function(point) return {success = point.trial > 10 * point.rate, cost = point.n * point.trial} end}

for _, data in ipairs{runs, "runs.jsonl", gl.summary(runs)} do
  local text = words(gl.plot.curves, data, {x = "rate", y = "success"})
  check.contains(text, "|rate|")
  check.contains(text, "|success rate|")
  check.contains(text, "|n = 8|n = 16|")
end
assert(not words(gl.plot.curves, runs, {x = "rate", y = "cost", by = {}}):find("n ="))
check.contains(words(gl.plot.curves, {{x = "b", y = 1}, {x = "a", y = 2}}, {title = "<T>"}), "|&lt;T&gt;|x|a|b|")
check.contains(words(gl.plot.heatmap, runs, {x = "rate", y = "n", z = "success"}), "|0.75|0.5|0.25|0.75|0.5|0.25|")
check.contains(words(gl.plot.histogram, runs, {x = "cost", ylabel = "trials"}), "|trials|")
check.contains(words(gl.plot.spectrum, {coefficients = {{re = 0.3, im = -0.4}}}, {}), "|0.4|0.5|")

check.raises("did you mean 'success'", gl.plot.curves, runs, {x = "rate", y = "sucess"})
check.raises("did you mean 'rate'", gl.plot.curves, runs, {x = "rat", y = "success"})
check.raises("did you mean 'cost'", gl.plot.histogram, runs, {x = "cots"})
check.raises("nothing to plot", gl.plot.histogram, {})
check.raises("nothing to plot", gl.plot.curves, {0 / 0})
check.raises("logarithmic", gl.plot.curves, {1, 0}, {logy = true})
check.raises("want a number", gl.plot.curves, {{x = 1, y = "a"}})
check.raises("as a second argument", gl.plot.curves, {1, 2, out = "a.png"})
check.raises("two rows have", gl.plot.heatmap, {{x = 1, y = 1, z = 1}, {x = 1, y = 1, z = 2}})
check.raises(".png, .svg or .pdf", gl.plot.curves, {1}, {out = "a.jpg"})
check.raises("cannot write none/a.svg", gl.plot.curves, {1}, {out = "none/a.svg"})
