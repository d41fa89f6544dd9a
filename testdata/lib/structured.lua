-- Structured functions on F_2^n. A, B and C are random cubics, and Q and R random quadratics.
local structured = {}

local function random(n, degree, seed, which)
  return gl.oracle.poly(gl.poly.random{n = n, degree = degree, seed = seed + 1000 * which})
end

local sum, product = gl.oracle.sum, gl.oracle.product

---A + Q·R: correlation 1/2, with 16 tied peaks on a Bohr set of two forms.
---@param n integer
---@param seed integer
---@return gl.Oracle
function structured.product(n, seed)
  return sum{random(n, 3, seed, 0), product{random(n, 2, seed, 1), random(n, 2, seed, 2)}}
end

---e(A/2) where Q = 0, and 0 elsewhere: correlation 1/2, with 4 tied peaks on a Bohr set of one form.
---@param n integer
---@param seed integer
---@return gl.Oracle
function structured.quadric(n, seed)
  local A = random(n, 3, seed, 0)
  return sum{A:scale(0.5), sum{A, random(n, 2, seed, 1)}:scale(0.5)}
end

---S_4 + A: correlation 0.707, with a non-classical cubic only.
---@param n integer
---@param seed integer
---@return gl.Oracle
function structured.s4(n, seed)
  local terms = {}
  for i = 1, n do
    for j = 1, i - 1 do
      for k = 1, j - 1 do
        for l = 1, k - 1 do terms[#terms + 1] = ("x%d*x%d*x%d*x%d"):format(l, k, j, i) end
      end
    end
  end
  return sum{random(n, 3, seed, 0), gl.oracle.poly(gl.poly.parse(table.concat(terms, "+"), {n = n}))}
end

---The majority of A, B and C: correlation 1/2, with 4 tied peaks of height 1/16.
---@param n integer
---@param seed integer
---@return gl.Oracle
function structured.majority(n, seed)
  local A, B, C = random(n, 3, seed, 0), random(n, 3, seed, 1), random(n, 3, seed, 2)
  return sum{product{A, B}, product{C, sum{A, B}}}
end

---0.7 e(A/2) - 0.3 e(B/2).
---@param n integer
---@param seed integer
---@return gl.Oracle
---@return {poly: gl.Poly, weight: number}[] terms
function structured.mixture(n, seed)
  local terms, parts = {}, {}
  for i, weight in ipairs{0.7, -0.3} do
    terms[i] = {poly = gl.poly.random{n = n, degree = 3, seed = seed + 1000 * i}, weight = weight}
    parts[i] = gl.oracle.poly(terms[i].poly):scale(weight)
  end
  return sum(parts), terms
end

---Tells whether a decomposition has just these terms, with weights within 0.03.
---@param split gl.DecomposeResult
---@param terms {poly: gl.Poly, weight: number}[]
---@return boolean
function structured.has_terms(split, terms)
  if #split.terms ~= #terms then return false end
  for i, got in ipairs(split.terms) do
    local constant = terms[i].poly - got.poly
    local sign = 1 - 2 * constant(gl.vector.random{n = constant.n, seed = 1})
    if constant.degree > 0 or math.abs(sign * got.re - terms[i].weight) + math.abs(got.im) > 0.03 then return false end
  end
  return true
end

return structured
