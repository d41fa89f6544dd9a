-- The flag parser of the commands.
local suggest = require "glrepl.suggest"

local flags = {}

---A flag is {name, kind, placeholder, help}. Its kind is "switch", "integer", "number", "string" or a list of choices.
---@class glrepl.Flag
---@field [1] string
---@field [2] string|string[]
---@field [3] string?
---@field [4] string
---@field default? string|number
---@field required? boolean
---@field min? number
---@field repeated? "adds"|"refused" what a second value does, where replacing the first would answer another question
---@field key? string what flags.key gave

-- Reads 12, 0.25, 1e6, 0x1f, 0b101 and 2^20.
local function to_number(text)
  local base, exponent = text:match "^(%d+)%^(%d+)$"
  if base then return tonumber(base) ^ tonumber(exponent) end
  local binary = text:match "^0[bB]([01]+)$"
  if binary then return tonumber(binary, 2) end
  if text:match "^[+-]?[%d.]+$" or text:match "^[+-]?[%d.]+[eE][+-]?%d+$" or text:match "^0[xX]%x+$" then
    return tonumber(text)
  end
end

-- Returns the value of a flag, or nil and what was wanted.
local function convert(kind, text)
  if kind == "string" then return text end
  if type(kind) == "table" then
    for _, choice in ipairs(kind) do
      if choice == text then return text end
    end
    return nil, "one of " .. table.concat(kind, ", ")
  end
  local value = to_number(text)
  if kind == "number" then return value, "a number" end
  if value and math.abs(value) >= 2 ^ 53 then return nil, "an integer below 2^53" end
  return value and value == math.floor(value) and value or nil, "an integer"
end

local function unknown(word, declared)
  local names = {}
  for i, flag in ipairs(declared) do names[i] = flag[1] end
  local near = suggest((word:gsub("^%-+", "")), unpack(names))
  return ("unknown flag %s%s"):format(word, near and ("; did you mean --%s?"):format(near) or "")
end

---The key of a flag's value: max_queries for --max-queries.
---@param flag glrepl.Flag
---@return string
function flags.key(flag)
  flag.key = flag.key or flag[1]:gsub("%-", "_")
  return flag.key
end

-- Reads the flag at args[i] into values. Returns the place of the next word, or nil and a complaint.
local function read_flag(declared, args, i, values)
  local word, text = args[i]:match "^([^=]*)=(.*)$"
  word = word or args[i]
  local flag
  for _, candidate in ipairs(declared) do
    if "--" .. candidate[1] == word then flag = candidate end
  end
  if not flag then return nil, unknown(word, declared) end
  if flag[2] == "switch" then
    if text and text ~= "true" and text ~= "false" then return nil, word .. " takes no value" end
    values[flags.key(flag)] = text ~= "false"
    return i + 1
  end
  if not text then
    i = i + 1
    text = args[i]
    if not text or text:match "^%-%-%a" then return nil, ("%s needs a value: %s %s"):format(word, word, flag[3]) end
  end
  local value, want = convert(flag[2], text)
  if value == nil then return nil, ("%s: want %s, got '%s'"):format(word, want, text) end
  if flag.min and value < flag.min then return nil, ("%s: want at least %d, got %s"):format(word, flag.min, text) end
  local earlier = values[flags.key(flag)]
  if earlier and flag.repeated == "refused" then return nil, ("give one %s, not '%s' and '%s'"):format(word, earlier, text) end
  values[flags.key(flag)] = earlier and flag.repeated == "adds" and earlier .. "," .. value or value
  return i + 1
end

---Splits a command line into flags and operands, which may come in any order. After `--` all is an operand.
---@param declared glrepl.Flag[]
---@param args string[]
---@return table<string, string|number|boolean>? values nil after a mistake
---@return string[]|string operands or else the complaint
function flags.parse(declared, args)
  local values, operands = {}, {}
  local i, ended = 1, false
  while args[i] do
    if ended or not args[i]:match "^%-." then
      operands[#operands + 1], i = args[i], i + 1
    elseif args[i] == "--" then
      ended, i = true, i + 1
    else
      local after, complaint = read_flag(declared, args, i, values)
      if not after then return nil, complaint end
      i = after
    end
  end
  for _, flag in ipairs(declared) do
    local key = flags.key(flag)
    if values[key] == nil then values[key] = flag.default end
    if values[key] == nil and flag.required then return nil, ("--%s %s is needed: %s"):format(flag[1], flag[3], flag[4]) end
  end
  return values, operands
end

---Whether the command line asks for help, whatever else is wrong with it.
---@param args string[]
---@return boolean
function flags.wants_help(args)
  for _, word in ipairs(args) do
    if word == "--" then break end
    if word == "--help" or word == "-h" then return true end
  end
  return false
end

---Lists flags for --help, a line each.
---@param declared glrepl.Flag[]
---@return string
function flags.describe(declared)
  local lines = {}
  for i, flag in ipairs(declared) do
    local help = flag[4]
    if type(flag[2]) == "table" then help = ("%s [%s]"):format(help, table.concat(flag[2], "|")) end
    if flag.default ~= nil then help = ("%s (default %s)"):format(help, tostring(flag.default)) end
    lines[i] = ("  %-22s %s"):format(("--%s %s"):format(flag[1], flag[3] or ""), help)
  end
  return table.concat(lines, "\n")
end

return flags
