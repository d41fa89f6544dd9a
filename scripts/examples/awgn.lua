-- Block error of RM(3,7) under Gaussian noise, against Eb/N0, with the maximum-likelihood bound.
--   glrepl awgn.lua [full] [FIGURE]
-- It can be stopped and run again, or run in shards. Without "full" it takes a second.
local full = arg[1] == "full"
local n, degree = 7, 3

local runs = gl.sweep{
  grid = {ebn0 = full and {0, 0.5, 1, 1.5, 2, 2.5, 3} or {0, 1, 2}},
  trials = full and 50000 or 200,
  seed = 1,
  out = ("awgn-%d-%d.jsonl"):format(degree, n),
  run = function(point)
    local sent = gl.poly.random{n = n, degree = degree}
    local word = gl.channel.gaussian(sent, {ebn0 = point.ebn0, degree = degree})
    local r = gl.decode(word, {degree = degree})
    local wrong = r.poly ~= sent
    -- If the answer is likelier than what was sent, the best possible decoder errs too.
    return {wrong = wrong, bound = wrong and r.discrepancy < gl.channel.discrepancy(word, sent)}
  end,
}
assert(runs.failed == 0)

if not runs.shard then
  local summary, points = gl.summary(runs), {}
  print(summary)
  for _, row in ipairs(summary:rows()) do
    for _, curve in ipairs{{"wrong", "gl.decode"}, {"bound", "maximum-likelihood bound"}} do
      local field = curve[1]
      if row[field .. "_rate"] > 0 then -- a logarithmic axis has no zero
        points[#points + 1] = {curve = curve[2], x = row.ebn0,
          y = row[field .. "_rate"], y_low = row[field .. "_low"], y_high = row[field .. "_high"]}
      end
    end
  end
  gl.plot.curves(points, {by = "curve", logy = true, out = arg[full and 2 or 1] or "awgn.png",
    title = ("RM(%d,%d) under Gaussian noise"):format(degree, n), xlabel = "Eb/N0 (dB)", ylabel = "block error rate"})
end
