-- A sum of polynomial phases, plus a rest of small Gowers norm.
local cli = require "glrepl.cli"
local engine = require "glrepl.engine"

local cmd = cli.command{
  name = "decompose",
  usage = "--degree D --epsilon E SOURCE",
  about = [[
Writes f as a sum of weighted phases of degree at most D, plus a rest whose U^(D+1) norm
should be at most E (Theorem 1.3 of "Cubic Goldreich-Levin"). The status says whether
that bound is certified, or only that no further phase was found.]],
  source = true,
  flags = {
    {"degree", "integer", "D", "the highest degree of a phase: 1 to 3", required = true},
    {"epsilon", "number", "E", "the norm that the rest should not pass", required = true},
    {"method", {"greedy", "weak", "truncated"}, "M", "least squares (default), Weak-regularity, or Tulsiani-Wolf"},
    {"classical", "switch", nil, "use only classical polynomials"},
    {"max-phases", "integer", "R", "the most phases to take in (default 32)"},
    {"min-correlation", "number", "C", "the weakest phase to look for"},
    {"bound", "number", "B", "where --method truncated cuts off the rest (default 2)"},
    {"effort", "number", "F", "trade time for tolerance of noise (default 1)"},
    {"confidence", "number", "C", "the least probability that sampled bounds hold (default 0.999)"},
    engine.flag,
    engine.tune_flag,
    cli.out_flag,
  },
}

local with_engine = engine.options(cmd)

cmd:each(function(f)
  return gl.decompose(f, with_engine(cmd:options(
    "degree", "epsilon", "method", "classical", "max_phases", "min_correlation", "bound", "effort", "confidence")))
end)
