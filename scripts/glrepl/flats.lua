-- Chooses the dimensions of the flats on which the paper's engine makes its attempts.
local S = gl.stage
local flats = {}

local ATTEMPTS = 3 -- each with a seed of its own
local TABULATED = 1024 -- the stages tabulate G x G for a space of so many points
local FIRST, LAST = 350, 2 ^ 17 -- the most points of the first flat for a cubic, and of the last
local QUADRATIC_FIRST, QUADRATIC_LAST = 2 ^ 13, 2 ^ 20
local SAMPLING_WINS = 4096 -- sampling so many points is cheaper than tabulating more than FIRST

-- Noise alone gives a share of about 0.01, and a margin near 1. Below the margin, much of phi is junk.
local LEAST_SHARE, LEAST_MARGIN = 0.05, 1.15

-- The largest dimension, at least 1, of a space with no more than so many points.
local function dimension(p, points)
  local k = 1
  while p ^ (k + 1) <= points do k = k + 1 end
  return k
end

-- Whether a point fits the machine word in which the stages hold it.
local function fits(f)
  return (pcall(S.vector_map, {p = f.p, n = f.n, fn = print}))
end

-- The dimensions that are worth a try for a cubic, in rising order.
local function ladder(f)
  local p, dims = f.p, {dimension(f.p, FIRST)}
  local last = math.min(f.n, dimension(p, LAST / math.max(1, p / 8))) -- a transform costs p steps a point
  for k = dims[1] + 1, last do
    if p ^ k > TABULATED or p ^ (k + 1) > SAMPLING_WINS then dims[#dims + 1] = k end
  end
  return dims
end

-- The attempts from one place of a list on. The last dimension is tried again.
local function from(dims, place)
  local chosen = {}
  for i = 1, ATTEMPTS do chosen[i] = dims[math.min(place + i - 1, #dims)] end
  return chosen
end

-- Climbs until the peaks stand clear of noise, and their ties leave room.
local function surveyed(f, o, restriction)
  local dims, survey = ladder(f), nil
  for place, k in ipairs(dims) do
    survey = S.survey(restriction(k), {seed = o.seed})
    local clear = survey.share >= LEAST_SHARE and survey.margin >= LEAST_MARGIN
    local plain = survey.share >= 0.75 and survey.ties == 0 -- the first flat is too small for structure
    if clear and (plain or place > 1) then
      o.log(("%-16s dimension %d: share %.3g, height %.3g, margin %.3g, ties %d")
        :format("survey", k, survey.share, survey.height, survey.margin, survey.ties))
      -- A parallelogram has about three times the ties of a corner, and must still say something.
      local roomy = place
      while roomy < #dims and dims[roomy] < 3 * survey.ties + 2 and survey.ties > 0 do roomy = roomy + 1 end
      return from(dims, roomy)
    end
  end
  if survey.share >= LEAST_SHARE then return {dims[#dims]} end
  if (o.tune or {}).phi then return from(dims, 1) end -- the user may know better
  return {}, {
    stage = "phi", tune = "set seed_dim, or try the engine lift",
    reason = ("on flats of up to %d dimensions, the second derivatives have no peaks above noise"):format(dims[#dims]),
  }
end

---@param f gl.Oracle
---@param o table the engine's options
---@param restriction fun(k: integer): gl.Oracle gives f on the first attempt's flat of that dimension
---@return integer[] dimensions of the attempts; f.n stands for the whole space
---@return table? failure why there is none
function flats.plan(f, o, restriction)
  if o.seed_dim then return from({math.min(o.seed_dim, f.n)}, 1) end
  if f.n == 1 or f.p ^ f.n <= TABULATED or o.degree < 3 and fits(f) then return from({f.n}, 1) end
  if o.degree < 3 then
    local first = dimension(f.p, QUADRATIC_FIRST)
    return from({first, first, math.min(dimension(f.p, QUADRATIC_LAST), f.n)}, 1)
  end
  if (o.replace or {}).phi then return from(ladder(f), 1) end -- a survey says nothing of another phi
  return surveyed(f, o, restriction)
end

return flats
