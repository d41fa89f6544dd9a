-- The large Fourier coefficients, by the Goldreich-Levin algorithm.
local cmd = require("glrepl.cli").command{
  name = "spectrum",
  usage = "--threshold T SOURCE",
  about = [[
Lists every Fourier coefficient E f(x) e(-r.x/p) of modulus at least T, largest first.
On this scale none is above 1, or for real values above the largest; a Walsh value is 2^n
times as large. A table is transformed exactly, and a black box is sampled.]],
  source = true,
  flags = {
    {"threshold", "number", "T", "the least modulus", required = true},
    {"confidence", "number", "C", "the least probability that a sampled list is complete (default 0.999)"},
    {"accuracy", "number", "A", "a bound on the error of each sampled coefficient"},
    {"noisy", "switch", nil, "the answers are random, and only their mean is the function"},
  },
}

cmd:each(function(f)
  return gl.spectrum(f, cmd:options("threshold", "confidence", "accuracy", "noisy"))
end)
