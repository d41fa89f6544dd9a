-- Draws what each stage of the paper's chain keeps of G x G, for a noisy cubic phase on a quadric.
--   glrepl chain-picture.lua [FIGURE.svg]
local S = gl.stage
local n, side = 8, 32 -- the picture shows a corner of G x G: the first 32 points, each way

-- f is e(P) where Q = 0, and 0 elsewhere, with 3% of its signs flipped.
local P = gl.poly.random{n = n, degree = 3, seed = 1}
local Q = gl.poly.parse("x1*x2 + x3*x4 + x5*x6 + x7*x8")
local signs = gl.oracle.poly(P):noisy{rate = 0.03, seed = 1}
local f = gl.oracle.new{n = n, values = "complex", fn = function(x) return (1 - Q(x)) * (1 - 2 * signs(x)) end}

local result = S.chain(f, {seed = 1, log = print})
local stages, sigma = result.stages, S.derivative(result.poly)

local RIGHT, WRONG, OUTSIDE = "#0072b2", "#d55e00", "#ffffff"

-- Compares a value with the third derivative of the answer, along the z that are orthogonal to its ties.
local function judge(value, ties, x, y)
  if not value then return OUTSIDE end
  local certain = ties and ties:kernel().basis or gl.matrix.identity{n = n}
  for i = 1, certain.rows do
    if value:dot(certain[i]) ~= sigma(x, y, certain[i]) then return WRONG end
  end
  return RIGHT
end

local function map_on(map, set)
  return function(x, y) return set and not set(x, y) and OUTSIDE or judge(map(x, y), map:ties(x, y), x, y) end
end

local function grey(share)
  return "#" .. ("%02x"):format(255 - 50 * math.floor(4 * math.min(share, 1) + 0.5)):rep(3)
end

local shapes = stages.choose_cell:shapes()
local panels = {
  {"one peak of each derivative", function(x, y) return judge(stages.phi(x, y), nil, x, y) end},
  {"φ on A, as cosets", map_on(stages.phi)},
  {"φ on Ã", map_on(stages.phi, stages.a_tilde)},
  {"φ on A'", map_on(stages.phi, stages.a_prime)},
  {"μ", function(w, h) return grey(stages.box(w, h) / stages.choose_cell.report.mu) end},
  {"B''", function(w, h) return grey(shapes(w, h) and 1 or 0) end},
  {"the vote on B'', repaired", map_on(stages.repair)},
  {"T, made symmetric", function(w, h)
    local value = {}
    for i = 1, n do value[i] = stages.solve_sym(w, h, gl.vector.unit(i, {n = n})) end
    return judge(gl.vector.new(value), nil, w, h)
  end},
}

-- One path a colour, with a stroke for each point. x runs to the right, and y downwards.
local function paths(colour_at)
  local colours, strokes = {}, {}
  for j = 0, side - 1 do
    for i = 0, side - 1 do
      local colour = colour_at(gl.vector.at(i, {n = n}), gl.vector.at(j, {n = n}))
      if not strokes[colour] then colours[#colours + 1], strokes[colour] = colour, {} end
      table.insert(strokes[colour], ("M%d %d.5h1"):format(i, j))
    end
  end
  local lines = {}
  for _, colour in ipairs(colours) do
    if colour ~= OUTSIDE then lines[#lines + 1] = ('<path stroke="%s" d="%s"/>'):format(colour, table.concat(strokes[colour])) end
  end
  return table.concat(lines, "\n")
end

local columns, across, down = 4, side + 3, side + 6
local out = assert(io.open(arg[1] or "chain.svg", "w"))
out:write(('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" width="860" shape-rendering="crispEdges"'
  .. ' font-family="sans-serif" font-size="2.3">\n'):format(columns * across + 1, 2 * down + 1))
out:write('<rect width="100%" height="100%" fill="white"/>\n')
for i, panel in ipairs(panels) do
  out:write(('<g transform="translate(%d %d)">\n'):format(2 + (i - 1) % columns * across, 5 + math.floor((i - 1) / columns) * down))
  out:write(('<text y="-1.2">%d. %s</text>\n%s\n'):format(i, panel[1], paths(panel[2])))
  out:write(('<rect width="%d" height="%d" fill="none" stroke="grey" stroke-width="0.15"/>\n</g>\n'):format(side, side))
end
out:write("</svg>\n")
assert(out:close())
