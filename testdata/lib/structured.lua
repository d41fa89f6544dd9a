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

return structured
