-- The nearest polynomial of a given degree: Reed-Muller decoding.
local cli = require "glrepl.cli"
local engine = require "glrepl.engine"

local cmd = cli.command{
  name = "decode",
  usage = "--degree D SOURCE",
  about = [[
Finds the polynomial over F_p of degree at most D that agrees with f on the most points
(Theorem 1.2 of "Cubic Goldreich-Levin"). On a table it gives the distance too, and
--exact proves that no polynomial is nearer.

Real values are log-likelihood ratios: positive speaks for 0, and 0 or ? is an erasure.
With --n, a file holds one such word a line.]],
  source = true,
  words = true,
  lift = true,
  flags = {
    {"degree", "integer", "D", "the highest degree", required = true},
    {"exact", "switch", nil, "prove the answer nearest"},
    {"time-limit", "number", "SECONDS", "stop then, with the best answer so far; so does Ctrl-C"},
    engine.flag,
    engine.tune_flag,
    cli.out_flag,
  },
}

local with_engine = engine.options(cmd)

cmd:each(function(f)
  return gl.decode(f, with_engine(cmd:options("degree", "exact", "time_limit")))
end)
