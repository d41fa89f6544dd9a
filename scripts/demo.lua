-- Hide a cubic in 64 variables under 25% noise, and recover it.
local cmd = require("glrepl.cli").command{
  name = "demo",
  usage = "[FLAG...]",
  about = [[
Draws a dense random polynomial, replaces a share of its values, and recovers it from
queries. The decoder is told neither the polynomial nor the share.]],
  flags = {
    {"p", "integer", "P", "the prime", default = 2},
    {"n", "integer", "N", "the number of variables", default = 64},
    {"degree", "integer", "D", "the degree", default = 3},
    {"rate", "number", "R", "the share of values replaced", default = 0.25},
  },
}
local flags = cmd.flags

local hidden = gl.poly.random{p = flags.p, n = flags.n, degree = flags.degree, seed = flags.seed}
local f = gl.oracle.poly(hidden):noisy{rate = flags.rate, seed = flags.seed}
if not flags.json then
  print(("Hidden: a polynomial of degree %d on F_%d^%d with %d terms, and %g%% of its values replaced.\n"):format(
    flags.degree, flags.p, flags.n, hidden.size, 100 * flags.rate))
end

local result = gl.decode(f, cmd:options("degree"))
local recovered = result.found and result.poly == hidden
if flags.json then result.recovered = recovered end
cmd:report(result)
if not flags.json then
  print(recovered and ("\nRecovered exactly: all %d terms are right."):format(hidden.size) or "\nThe hidden polynomial was not recovered.")
end
