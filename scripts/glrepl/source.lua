-- SOURCE: the function that a command works on.
local flags = require "glrepl.flags"

local source = {}

---The flags that say how to read a file.
---@type glrepl.Flag[]
source.file_flags = {
  {"p", "integer", "P", "the prime (default 2)"},
  {"n", "integer", "N", "the number of variables"},
  {"format", "string", "F", "bits, hex, csv, npy, anf and more, listed after a wrong one (default: found from the file)"},
  {"order", "string", "O", "lsb or msb: whether x1 is the lowest digit of an index or the highest (default lsb)"},
  {"base", "integer", "B", "the base in which the file's entries are written"},
  {"outputs", "integer", "M", "the number of outputs (default: found from the largest entry)"},
  {"values", {"field", "real", "complex"}, "KIND", "what the values are; if absent, field for --exec, and found from a file"},
  {"name", "string", "NAME", "of a file with several tables, the one of this name, or at this place from 1", repeated = "refused"},
  {"modulus", "string", "M", "of GF(2^n) for a univariate polynomial, as in x^6+x+1 (default: the Conway polynomial)"},
  {"component", "integer", "MASK", "of a function with several outputs, the sum of those in the mask"},
}

---The flags that name a source other than a file.
---@type glrepl.Flag[]
source.box_flags = {
  {"poly", "string", "TEXT", "a polynomial such as 'x1*x2 + x3', with --n and --p"},
  {"lua", "string", "FILE", "a Lua script that returns an oracle"},
  {"exec", "string", "COMMAND", "a program that reads a point a line and writes its value, with --n and --p"},
  {"timeout", "number", "SECONDS", "how long the program may stay silent"},
  {"value-bound", "number", "B", "the largest modulus of the program's real values (default: the largest seen)"},
  {"processes", "integer", "K", "how many copies of the program share the queries (default 1)"},
}

-- The flags that go with each kind of source.
local companions = {
  poly = {p = true, n = true},
  lua = {p = true, n = true, values = true}, -- they must agree with the oracle
  exec = {p = true, n = true, values = true, timeout = true, processes = true, value_bound = true},
  file = {},
}
for _, flag in ipairs(source.file_flags) do companions.file[flags.key(flag)] = true end

---Tells which kind of source a command line names.
---@param values table the flags
---@param operands string[]
---@return "file"|"poly"|"lua"|"exec"|nil kind nil after a mistake
---@return string? complaint
function source.kind(values, operands)
  local kind, named = "file", {unpack(operands)}
  for _, name in ipairs{"poly", "lua", "exec"} do
    if values[name] then kind, named[#named + 1] = name, "--" .. name end
  end
  if #named == 0 then return nil, "a SOURCE is needed: FILE, -, --poly TEXT, --lua FILE or --exec COMMAND" end
  if #named > 1 then return nil, "give one SOURCE, not " .. table.concat(named, " and ") end
  if kind == "exec" and not values.n then return nil, "--exec needs --n N, the number of variables" end
  for _, group in ipairs{source.file_flags, source.box_flags} do
    for _, flag in ipairs(group) do
      local key = flags.key(flag)
      if values[key] ~= nil and key ~= kind and not companions[kind][key] then
        return nil, ("--%s does not go with %s"):format(flag[1], kind == "file" and "a file" or "--" .. kind)
      end
    end
  end
  return kind
end

---Picks the options of gl.file.read out of the flags.
---@param values table
---@return table
function source.file_options(values)
  local options = {}
  for key in pairs(companions.file) do options[key] = values[key] end
  options.component = nil
  return options
end

local boxes = {}

function boxes.poly(values)
  return gl.oracle.poly(gl.poly.parse(values.poly, {p = values.p, n = values.n})), "a polynomial"
end

function boxes.exec(values)
  local options = {p = values.p, n = values.n, values = values.values, timeout = values.timeout, processes = values.processes}
  options.bound = values.value_bound
  return gl.oracle.exec(values.exec, options), "the program " .. values.exec
end

function boxes.lua(values)
  local chunk, failure = loadfile(values.lua)
  if not chunk then error(failure, 0) end
  local f = chunk()
  if gl.type(f) ~= "Oracle" then
    error(("%s must return an oracle, as in `return gl.oracle.new{n = 8, fn = f}`; got %s"):format(values.lua, gl.type(f)), 0)
  end
  for _, key in ipairs{"p", "n", "values"} do
    if values[key] and values[key] ~= f[key] then
      error(("--%s is %s, but the oracle of %s has %s = %s"):format(key, values[key], values.lua, key, f[key]), 0)
    end
  end
  return f, "the oracle of " .. values.lua
end

local function load_file(values, path, words)
  local inputs, options = {}, source.file_options(values)
  options.tables = words
  local entries = (words and gl.file.words or gl.file.read)(path, options)
  local reading = gl.type(entries[1]) == "Word" and entries[1]:reading() -- all words are read alike
  if reading and (values.component or 1) ~= 1 then error("--component does not go with log-likelihood ratios", 0) end
  for i, entry in ipairs(entries) do
    inputs[i] = reading and {oracle = entry, name = entry.name, reading = reading}
      or {oracle = entry:component(values.component), name = entry.name, reading = entry:reading(values.component)}
  end
  return inputs
end

---Loads the functions of a source, each with a record of how it was read.
---@param kind "file"|"poly"|"lua"|"exec"
---@param values table the flags
---@param path string? the file
---@param words boolean? whether the file may hold words of log-likelihood ratios
---@return {oracle: gl.Oracle|gl.Word, name: string?, reading: table}[]
function source.load(kind, values, path, words)
  if kind == "file" and path:match "%.lua$" then
    local ok, inputs = pcall(load_file, values, path, words)
    return ok and inputs or error(("%s\nTo run a script that returns an oracle, write --lua %s"):format(tostring(inputs), path), 0)
  end
  if kind == "file" then return load_file(values, path, words) end
  local f, what = boxes[kind](values)
  local text = ("%s, p = %d, n = %d, %s values"):format(what, f.p, f.n, f.values)
  return {{oracle = f, reading = {format = kind, p = f.p, n = f.n, text = text}}}
end

return source
