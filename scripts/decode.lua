-- The nearest polynomial of a given degree: Reed-Muller decoding.
local cmd = require("glrepl.cli").command{
  name = "decode",
  usage = "--degree D SOURCE",
  about = [[
Finds the polynomial over F_p of degree at most D that agrees with f on the most points
(Theorem 1.2 of "Cubic Goldreich-Levin"). On a table it gives the distance too, and
--exact proves that no polynomial is nearer.]],
  source = true,
  flags = {
    {"degree", "integer", "D", "the highest degree", required = true},
    {"exact", "switch", nil, "prove the answer nearest; Ctrl-C prints the best so far"},
    {"time-limit", "number", "SECONDS", "with --exact, stop then with the best so far"},
    {"effort", "number", "E", "trade time for tolerance of noise (default 1)"},
    {"out", "string", "FILE", "save the polynomial, in the format that the extension names"},
  },
}

cmd:each(function(f)
  return gl.decode(f, cmd:options("degree", "exact", "time_limit", "effort"))
end)
