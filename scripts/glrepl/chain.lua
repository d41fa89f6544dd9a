-- The algorithmic U^4 inverse theorem, as in "Putting everything together" of
-- "Cubic Goldreich-Levin". Each run.NAME is gl.stage.NAME, tuned, replaced and logged
-- as the options of gl.stage.chain say.
local steps = require "glrepl.steps"

---@param f gl.Oracle
---@param options glrepl.ChainOptions
---@return gl.StagePhase
return function(f, options)
  local run, values = steps(f, options)

  -- 1% structure: where a second derivative of f has a Fourier peak, phi is that peak,
  -- or the coset that several tied peaks fill.
  local phi = run.phi(f)

  -- From 1% to 99%: keep the points where phi is affine along rows, then those where
  -- it respects most 4-arrangements. psi is phi on their parallelograms; mu counts them.
  local A_tilde = run.a_tilde(phi)
  local A_prime = run.a_prime(phi, A_tilde)
  local psi = run.psi(phi, A_prime)
  local mu = run.box(A_prime)

  -- Structure in the domain: bilinear Bogolyubov, then one Bohr set of high rank.
  local cover = run.bogolyubov(A_prime)
  local beta = run.bohr_forms(cover)
  local cells = run.bohr_decomp(beta)
  local B = run.choose_cell(psi, mu, cells)

  -- From 99% to 100%: vote, repair, and extend to a bilinear map on all of G x G.
  local psi_tilde = run.vote(psi, B)
  local repaired = run.repair(psi_tilde, B)
  local T = run.bi_affine(repaired, B)

  -- Symmetrise, integrate, and add the quadratic part.
  local make_integrable = options.classical and run.find_csm or run.find_ncsm
  local sigma = run.solve_sym(T, psi) or make_integrable(run.find_sym(T))
  local result = run.find_cubic(f, sigma)

  result.stages = values
  return result
end
