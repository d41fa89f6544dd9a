-- The polynomial phase that correlates best.
local cli = require "glrepl.cli"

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
    {"engine", {"lift", "paper"}, "E", "the algorithm", default = "lift"},
    {"tune", "string", "LIST", "options for the paper's stages, as in phi.threshold=0.5,vote.order=1"},
    cli.out_flag,
  },
}

local function tuning(list)
  local tune, words = {}, {["true"] = true, ["false"] = false}
  for setting in list:gmatch "[^,%s]+" do
    local stage, option, text = setting:match "^([%w_]+)%.([%w_]+)=(.+)$"
    if not stage then cmd:usage_error(("--tune: want STAGE.OPTION=VALUE, got '%s'"):format(setting)) end
    local value = words[text]
    if value == nil then value = tonumber(text) or text end
    tune[stage] = tune[stage] or {}
    tune[stage][option] = value
  end
  return tune
end
local tune = cmd.flags.tune and tuning(cmd.flags.tune)

cmd:each(function(f)
  local options = cmd:options("degree", "classical", "threshold", "limit", "engine")
  options.tune = tune
  -- The paper's chain tells of each stage; beside JSON, on standard error.
  options.log = function(line) (cmd.flags.json and io.stderr or io.stdout):write(line, "\n") end
  return gl.find(f, options)
end)
