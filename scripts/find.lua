-- The polynomial phase that correlates best.
local cli = require "glrepl.cli"
local engine = require "glrepl.engine"

local cmd = cli.command{
  name = "find",
  usage = "--degree D SOURCE",
  about = [[
Finds a polynomial P of degree at most D with a large correlation |E f(x) e(-P(x))|
(Theorem 1.1 of "Cubic Goldreich-Levin"). f may have complex values. Over F_2, P is
non-classical if that correlates better.]],
  source = true,
  lift = true,
  flags = {
    {"degree", "integer", "D", "the highest degree", required = true},
    {"classical", "switch", nil, "find only classical polynomials"},
    {"threshold", "number", "T", "list every phase found whose correlation is at least T"},
    {"limit", "integer", "L", "the most phases to list"},
    {"time-limit", "number", "SECONDS", "stop then, with the best answer so far; so does Ctrl-C"},
    engine.flag,
    engine.tune_flag,
    cli.out_flag,
  },
}

local with_engine = engine.options(cmd)

cmd:each(function(f)
  return gl.find(f, with_engine(cmd:options("degree", "classical", "threshold", "limit", "time_limit")))
end)
