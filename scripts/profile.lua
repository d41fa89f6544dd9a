-- The standard criteria of a Boolean function or S-box.
local cli = require "glrepl.cli"

local cmd = cli.command{
  name = "profile",
  usage = "SOURCE",
  about = [[
Gives the normal form, degree, balance, nonlinearity of each order within quick reach,
and correlation and algebraic immunity; for several outputs also the differential and
boomerang uniformity and the branch numbers. A figure that would cost too much is left
out, with the reason.]],
  source = true,
  flags = {
    {"table", {"ddt", "lat", "bct"}, "T", "also print the difference, linear or boomerang table", repeated = "refused"},
    {"out", "string", "FILE", "save that table instead: as .csv, or as a heat map in .png, .svg or .pdf"},
    {"effort", "number", "E", "scale the cost beyond which a figure is left out (default 1)"},
  },
}
if cmd.flags.out and not cmd.flags.table then cmd:usage_error("--out saves a table: name it with --table") end

local options = cmd:options("table", "out", "effort")
cmd.flags.out = nil -- it is not for polynomials, as in other commands

local MARGIN = 29 -- the width of the labels

local function add(lines, label, text)
  lines[#lines + 1] = label .. (" "):rep(math.max(1, MARGIN - #label)) .. text
end

local function yes_or_no(holds)
  return holds and "yes" or "no"
end

local function add_nonlinearities(lines, r, omission)
  local function label(order) return order == 1 and "nonlinearity" or "  of order " .. order end
  for _, nl in ipairs(r.nonlinearities) do
    local bounds = nl.lower_bound == 0 and "at most %d" or nl.lower_bound .. " to %d"
    add(lines, label(nl.order), (nl.optimal and "%d (proved)" or bounds .. " (not proved)"):format(nl.distance))
  end
  if omission then add(lines, label(omission.order), "left out: " .. omission.reason) end
end

local headings = {
  ddt = "Difference table: row a, column b counts the x with S(x + a) - S(x) = b",
  lat = "Linear table: row a, column b counts the x with a.x = b.S(x), less half of all x",
  bct = "Boomerang table: row a, column b counts the x with S^-1(S(x + a) + b) - S^-1(S(x) + b) = a",
}

local function add_table(lines, rows)
  local width, columns = #tostring(#rows[1] - 1), {}
  for _, row in ipairs(rows) do
    for b, count in ipairs(row) do width, columns[b] = math.max(width, #tostring(count)), b - 1 end
  end
  local cell, margin = "%" .. width .. "d", "%" .. #tostring(#rows - 1) .. "s | "
  local function line(name, row)
    local cells = {}
    for b, count in ipairs(row) do cells[b] = cell:format(count) end
    return margin:format(name) .. table.concat(cells, " ")
  end
  local top = line("", columns)
  lines[#lines + 1] = ("\n%s\n%s\n%s"):format(headings[options.table], top, (top:gsub("[^|]", "-"):gsub("|", "+")))
  for a, row in ipairs(rows) do lines[#lines + 1] = line(tostring(a - 1), row) end
end

function cmd.render(r)
  local lines, omitted, several = {}, {}, r.outputs > 1
  for _, omission in ipairs(r.omitted) do omitted[omission.figure] = omission end
  local function figure(name, remark)
    add(lines, (name:gsub("_", " ")), r[name] and r[name] .. (remark or "") or "left out: " .. omitted[name].reason)
  end
  local of_components = several and " (the least of any component)" or nil

  add(lines, "inputs, outputs", ("%d, %d over F_%d"):format(r.inputs, r.outputs, r.p))
  add(lines, "balanced", yes_or_no(r.balanced) .. (r.weight and (" (weight %d of %d)"):format(r.weight, r.queries) or ""))
  if several then add(lines, "bijective", yes_or_no(r.bijective)) end
  figure("degree", several and r.degree and (" (the least of any component is %d)"):format(r.min_degree) or nil)
  add_nonlinearities(lines, r, omitted.nonlinearities)
  figure("correlation_immunity")
  figure("algebraic_immunity", of_components)
  if several then
    figure("graph_immunity", r.graph_equations and (" (independent equations of that degree: %d)"):format(r.graph_equations))
    for _, name in ipairs{"differential_uniformity", "boomerang_uniformity", "linear_branch_number", "differential_branch_number"} do
      figure(name)
    end
  end
  for j, poly in ipairs(r.anf or {}) do
    local text, abridged = cli.brief(poly, MARGIN)
    add(lines, several and "normal form of output " .. j or "normal form", not abridged and poly.named or text)
  end
  add(lines, "seed", ("%d"):format(r.seed))
  if r.status ~= "found" then add(lines, "status", r.status) end
  if r.table then add_table(lines, r.table) end
  if options.out then add(lines, "table", "saved as " .. options.out) end
  return table.concat(lines, "\n")
end

local done = 0
local function profile(box, count)
  done = done + 1
  if options.out and (count or done) > 1 then
    error("--out holds one table, but the file has several functions: --name picks one", 0)
  end
  return gl.profile(box, options)
end

if cmd.kind == "file" and not cmd.flags.component then
  require("glrepl.files").each(cmd, {sbox = true}, profile)
else
  cmd:each(function(f) return profile(f) end)
end
