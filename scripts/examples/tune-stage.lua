-- Tune a parameter of a stage: the threshold from which a Fourier peak counts for phi.
-- f follows a cubic, but is damped off a quadric. Its second derivatives then have
-- high peaks only on a bilinear Bohr set, and the threshold decides whether A is that set.
local P = gl.poly.random{n = 6, degree = 3, seed = 1}
local quadric = gl.poly.parse("x1*x2 + x3*x4 + x5*x6")
local f = gl.oracle.new{n = 6, values = "complex", fn = function(x)
  return (quadric(x) == 0 and 1 or 0.2) * (1 - 2 * P(x))
end}

print("threshold  density of A  forms  correlation")
for _, threshold in ipairs{0.03, 0.13, 0.3} do
  local result, failure = gl.stage.try(function()
    return gl.stage.chain(f, {seed = 2, tune = {phi = {threshold = threshold}}})
  end)
  if result then
    local stages = result.stages
    print(("%-10g %-13.3f %-6d %.3f"):format(threshold, stages.phi.report.density, stages.bohr_forms.k, result.correlation))
  else
    print(("%-10g stage %s failed: %s"):format(threshold, failure.stage, failure.reason))
  end
end
