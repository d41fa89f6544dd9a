-- Replace a stage of the paper's chain by a Lua function.
-- This phi is choosier than the built-in one: it answers only where the second
-- derivative of f has one large Fourier coefficient, and no rival.
local P = gl.poly.random{p = 3, n = 4, degree = 3, seed = 1}
local f = gl.oracle.poly(P):noisy{rate = 0.08, seed = 2}:tabulate()

-- A replacement takes the stage's arguments. It may return a plain function,
-- which is then asked once about each point that a later stage needs.
local function lone_peak(g)
  return function(a, b)
    local peaks = gl.spectrum(g:derivative(a):derivative(b):tabulate(), 0.2).coefficients
    if #peaks == 1 then return peaks[1].frequency end
  end
end

local result = gl.stage.chain(f, {seed = 3, log = print, replace = {phi = lone_peak}})
print(("phi answers on %.3f of G x G"):format(result.stages.phi:domain():density()))
print(result.poly)
assert(result.poly == P)
