-- Replace a stage of the paper's chain by a Lua function.
-- In place of the row fits that make A-tilde, keep a point if phi is additive there
-- along its row for at least two of six fixed steps.
local P = gl.poly.random{n = 7, degree = 3, seed = 1}
local f = gl.oracle.poly(P):noisy{rate = 0.06, seed = 2}

local function additive_points(phi)
  local steps = gl.sampler.points{n = phi.n, seed = 3}:take(6)
  return function(a, b)
    local here, held = phi(a, b), 0
    for _, step in ipairs(steps) do
      local u, v = phi(step, b), phi(a - step, b)
      if here and u and v and u + v == here then held = held + 1 end
    end
    return held >= 2
  end
end

local result = gl.stage.chain(f, {seed = 4, log = print, replace = {a_tilde = additive_points}})
print(("A-tilde has density %.3f"):format(result.stages.a_tilde:density()))
print(result.poly)
assert(result.poly == P)
