-- For each middle stage, a planted phi from which the chain recovers the cubic only with that stage.
local S = gl.stage

-- A seeded function of a vector that is true with the given probability.
local function coin(P, rate, seed)
  local marks = gl.oracle.poly(P - P):noisy{rate = rate, seed = seed}:tabulate():list()
  return function(x) return marks[x:index() + 1] == 1 end
end

-- A seeded random function from vectors to vectors.
local function scatter(P, seed)
  return function(y) return gl.vector.random{n = P.n, seed = seed * 100000 + y:index()} end
end

-- A share of the rows is shifted, each by a vector of its own. They stay affine, so a_tilde keeps them.
local function shifted_rows(share)
  return function(P, seed)
    local phi, shifted, shift = S.planted(P, {seed = seed}), coin(P, share, seed), scatter(P, seed)
    return function(x, y) return shifted(y) and phi(x, y) + shift(y) or phi(x, y) end
  end
end

-- Right where x.y = 0. A share of the other points has a value too, with an error that depends on the row.
local function leaky(share, make_error)
  return function(P, seed)
    local phi, leaks, turn = S.planted(P, {seed = seed}), coin(P, share, seed), scatter(P, seed + 100)
    local wrong = make_error(P, seed)
    return function(x, y)
      if x:dot(y) == 0 then return phi(x, y) end
      if leaks(x + turn(y)) then return phi(x, y) + wrong(y) end
    end
  end
end

local function constant(P)
  return function() return gl.vector.unit(1, {n = P.n}) end
end

-- On the zeros of a form of rank 2, and wrong by a bilinear map that vanishes where x1 does.
local function low_rank(P, seed)
  local phi, last = S.planted(P, {seed = seed}), gl.vector.unit(P.n, {n = P.n})
  return function(x, y)
    if x[1] * y[1] == x[2] * y[2] then return x[1] * y[3] == 1 and phi(x, y) + last or phi(x, y) end
  end
end

-- `without` takes the stage's place, and does nothing. At its default target a_prime leaves vote and repair
-- no errors, so their cases lower it.
local cases = {
  a_prime = {n = 6, phi = shifted_rows(0.3), without = function(_, A) return A end},
  bogolyubov = {n = 6, phi = leaky(0.1, constant), without = function(A, o) return S.bogolyubov(A, {maps = {}, seed = o.seed}) end},
  bohr_decomp = {n = 6, phi = low_rank, without = function(beta) return S.bohr_decomp(beta, {rank = 1}) end},
  choose_cell = {n = 7, phi = leaky(0.02, scatter), without = function(_, _, cells)
    local other = gl.vector.unit(1, {n = cells.n})
    return cells:cell(other, other)
  end},
  vote = {n = 6, phi = shifted_rows(0.22), tune = {a_prime = {target = 0.01}, vote = {order = 1}},
    without = function(psi) return function(w, h) return psi(w, h) end end},
  repair = {n = 6, phi = shifted_rows(0.27), tune = {a_prime = {target = 0.01}, vote = {order = 1, lead = 2}},
    without = function(votes) return votes end},
}

---Runs the chain on a stage's input.
---@param stage string
---@param seed integer
---@param present boolean whether the stage takes part
---@return boolean recovered whether the answer is the planted cubic
local function run(stage, seed, present)
  local case = cases[stage]
  local P = gl.poly.random{n = case.n, degree = 3, seed = seed}
  local replace = {phi = function() return case.phi(P, seed) end, [stage] = not present and case.without or nil}
  local result = S.try(function() return S.chain(gl.oracle.poly(P), {seed = seed, tune = case.tune, replace = replace}) end)
  return result ~= nil and result.poly == P
end

return {stages = {"a_prime", "bogolyubov", "bohr_decomp", "choose_cell", "vote", "repair"}, run = run}
