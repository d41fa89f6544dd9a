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

-- A formula means what its text would on the command line, where it counts from x0 if f does. JSON goes by the places
-- of the variables, and gl.correlate itself matches the names of a SOURCE that has its own.
local function as_meant(poly, reading)
  if reading.format == "json" or cmd.input.reading.text:find("x1, x2, ... are ", 1, true) then return poly end
  return poly.named or tostring(poly)
end

local entries -- of the file of --with, which may be a pipe and so is read once

-- Returns the polynomials of --with. What looks like a file's name is never taken for text.
local function polynomials(with, f)
  local file = not entries and io.open(with)
  if file or not entries and with:match "%.%a+$" then entries = gl.file.read(with, {p = f.p}) end
  if file then file:close() end
  if not entries then return {with} end
  local found = {}
  for _, entry in ipairs(entries) do
    if #entry.polys == 0 then error(("%s must hold polynomials, as --out writes them"):format(with), 0) end
    for _, poly in ipairs(entry.polys) do found[#found + 1] = as_meant(poly, entry:reading()) end
  end
  return found
end

cmd:each(function(f)
  local polys, result = polynomials(cmd.flags.with, f), nil
  for i, poly in ipairs(polys) do
    if result then cmd:report(result) end
    if #polys > 1 and not cmd.flags.json then print(("\nPolynomial %d of %d"):format(i, #polys)) end
    result = gl.correlate(f, poly, cmd:options("confidence"))
  end
  return result
end)
