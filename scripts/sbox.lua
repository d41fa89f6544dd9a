-- The nearest polynomial to every component of an S-box.
local cli = require "glrepl.cli"

local cmd = cli.command{
  name = "sbox",
  usage = "--degree D FILE",
  about = [[
Gives an S-box's widths, bijectivity and algebraic degree, and for each non-zero linear
combination of its outputs the nearest polynomial of degree at most D, with its distance.
The least of these distances is the box's nonlinearity of order D.]],
  source = "file",
  refuses = {component = "sbox, which decodes every component; for one, use decode --component"},
  flags = {
    {"degree", "integer", "D", "the highest degree of the polynomials", required = true},
    {"exact", "switch", nil, "prove every distance; Ctrl-C prints what is done"},
    {"time-limit", "number", "SECONDS", "stop each box then, with the best so far"},
    {"effort", "number", "E", "scale the time of the heuristic search (default 1)"},
    {"summary", "switch", nil, "leave out the table of components"},
  },
}

local function range(low, high)
  return low == high and ("%d"):format(low) or ("%d to %d"):format(low, high)
end

local function distance_of(r)
  return r.lower_bound == 0 and r.distance > 0 and ("at most %d"):format(r.distance) or range(r.lower_bound, r.distance)
end

local function counted(count, noun)
  return ("%d %s%s"):format(count, noun, count == 1 and "" or "s")
end

local function add_table(lines, components)
  local row = "%6s  %6s  %12s  %s"
  lines[#lines + 1] = row:format("mask", "degree", "distance", "nearest polynomial found")
  for _, c in ipairs(components) do
    local figures = row:format(c.mask, c.degree, distance_of(c), "")
    lines[#lines + 1] = figures .. cli.brief(c.poly, #figures)
  end
  lines[#lines + 1] = ""
end

-- Says how many components lie at each distance, and names one of each.
local function add_counts(lines, components)
  local groups, distances = {}, {}
  for _, c in ipairs(components) do
    if not groups[c.distance] then
      groups[c.distance], distances[#distances + 1] = {count = 0, mask = c.mask}, c.distance
    end
    groups[c.distance].count = groups[c.distance].count + 1
  end
  table.sort(distances)
  for _, distance in ipairs(distances) do
    local group = groups[distance]
    lines[#lines + 1] = ("  distance %d: %s, such as mask %d"):format(distance, counted(group.count, "component"), group.mask)
  end
end

local function verdict(r)
  if not r.distance then return "unknown" end
  local proof = r.lower_bound == r.distance and "proved" or "not proved"
  if r.status == "found" and not r.optimal then proof = proof .. "; --exact proves every distance" end
  return ("%s of %d points (%s)"):format(distance_of(r), r.queries, proof)
end

local stops = {time_limit = "Stopped at the time limit", interrupted = "Interrupted"}

function cmd.render(r)
  local lines = {}
  if not cmd.flags.summary then add_table(lines, r.components) end
  lines[#lines + 1] = ("S-box over F_%d: %s, %s, %s"):format(
    r.p, counted(r.inputs, "input"), counted(r.outputs, "output"), r.bijective and "bijective" or "not bijective")
  lines[#lines + 1] = ("Algebraic degree: %d (of the components: %s)"):format(r.degree, range(r.min_degree, r.degree))
  lines[#lines + 1] = ("Least distance to degree %d: %s"):format(cmd.flags.degree, verdict(r))
  add_counts(lines, r.components)
  if stops[r.status] then
    lines[#lines + 1] = stops[r.status] .. (r.missing and ": " .. counted(r.missing, "component") .. " not reached" or "")
  end
  lines[#lines + 1] = ("Seed: %d"):format(r.seed)
  return table.concat(lines, "\n")
end

require("glrepl.files").each(cmd, {sbox = true}, function(box)
  return gl.sbox(box, cmd:options("degree", "exact", "time_limit", "effort"))
end)
