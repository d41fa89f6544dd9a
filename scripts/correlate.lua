-- How well a given polynomial correlates.
local cli = require "glrepl.cli"

local cmd = cli.command{
  name = "correlate",
  usage = "--with POLY SOURCE",
  about = [[
Measures the correlation |E f(x) e(-P(x))| of a given polynomial P, and its agreement
with f. It is exact on a table, and wherever --max-queries covers the domain.]],
  source = true,
  flags = {
    {"with", "string", "POLY", "the polynomial P, or a file of polynomials such as --out writes", required = true, repeated = "refused"},
    {"confidence", "number", "C", "that of the interval (default 0.999)"},
  },
}

-- Returns the polynomials of --with. What looks like a file's name is never taken for text.
local function polynomials(with, f)
  local file = io.open(with)
  if file then file:close() end
  if not file and not with:match "%.%a+$" then return {with} end
  local found = {}
  for _, entry in ipairs(gl.file.read(with, {p = f.p})) do
    if #entry.polys ~= 1 then error(("%s must hold polynomials, as --out writes them"):format(with), 0) end
    found[#found + 1] = entry.polys[1]
  end
  return found
end

cmd:each(function(f)
  local results = {}
  for i, poly in ipairs(polynomials(cmd.flags.with, f)) do results[i] = gl.correlate(f, poly, cmd:options("confidence")) end
  for i = 1, #results - 1 do cmd:report(results[i]) end
  return results[#results]
end)
