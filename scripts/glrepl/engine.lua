-- The flags with which a command chooses its engine, and tunes the paper's.
local engine = {}

---@type glrepl.Flag
engine.flag = {"engine", {"lift", "paper"}, "E", "the algorithm", default = "lift"}
---@type glrepl.Flag
engine.tune_flag = {"tune", "string", "LIST", "options for the paper's stages, as in phi.threshold=0.5,vote.order=1", repeated = "adds"}

local function tuning(cmd, list)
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

---Reads the two flags, and returns a function that adds what they say to a table of options.
---@param cmd glrepl.Command
---@return fun(options: table): table
function engine.options(cmd)
  local tune = cmd.flags.tune and tuning(cmd, cmd.flags.tune)
  -- The paper's chain tells of each stage; beside JSON, on standard error.
  local function log(line) (cmd.flags.json and io.stderr or io.stdout):write(line, "\n") end
  return function(options)
    options.engine, options.tune, options.log = cmd.flags.engine, tune, log
    return options
  end
end

return engine
