-- What the commands share: their flags, their SOURCE, and how they report.
local flags = require "glrepl.flags"
local path = require "glrepl.path"
local source = require "glrepl.source"

local cli = {}

local common_flags = {
  {"seed", "integer", "S", "fixes the result (default: drawn, and reported)", min = 0},
  {"threads", "integer", "T", "how many cores to use (default all)", min = 1},
  {"max-queries", "integer", "Q", "the most points that may be asked", min = 1},
  {"json", "switch", nil, "print one JSON object a line"},
  {"help", "switch", nil, "print this page"},
}

local lift_flags = {
  {"effort", "number", "E", "trade time for tolerance of noise (default 1)"},
  {"confidence", "number", "C", "that of the interval (default 0.999)"},
  {"min-correlation", "number", "C", "look for nothing weaker, which makes finding nothing much cheaper"},
  {"correlation", "number", "C", "the correlation to expect"},
  {"rate", "number", "R", "the share of noise to expect"},
  {"seed-dim", "integer", "K", "the dimension at which the seed flat starts"},
  {"slice-dim", "integer", "K", "the dimension at which the seed of each slice starts"},
  {"block-dim", "integer", "K", "the most coefficients that one transform decodes"},
}

local fix_flag = {"fix", "string", "LIST", "hold variables, as in x3=1,x9..x16=0; answers keep the numbering", repeated = "adds"}

---The flag of a command that can save its polynomials.
---@type glrepl.Flag
cli.out_flag = {"out", "string", "FILE", "save the polynomials: as .json, .sage, .tex, or else text"}

---@class glrepl.Spec
---@field name string
---@field usage string what follows the name in the usage line
---@field about string
---@field flags? glrepl.Flag[]
---@field source? true|"file" whether it takes any SOURCE, or one file that it reads itself
---@field words? boolean whether a file may hold words of log-likelihood ratios
---@field lift? boolean whether it takes the flags that tune the engine lift
---@field refuses? table<string, string> shared flags that it does not take, each with what it "does not go with"
---@field operands? {min: integer, max: integer?} how many operands it takes, if it has no source

---@class glrepl.Command
---@field spec glrepl.Spec
---@field flags table the flags' values: flags.max_queries is --max-queries
---@field operands string[]
---@field polynomials gl.Poly[] those that have been reported
---@field render fun(result: table): string the readable form of a result
local Command = {render = tostring}
Command.__index = Command

local running -- the command, for cli.interrupted

local function flag_groups(spec)
  local groups = {{"Flags", spec.flags or {}}}
  if spec.source == true then
    groups[#groups + 1] = {"SOURCE is a file, - for standard input, or one of the first three of these", source.box_flags}
    groups[#groups + 1] = {"Part of the SOURCE", {fix_flag}}
  end
  if spec.source then groups[#groups + 1] = {"How to read the input", source.file_flags} end
  if spec.lift then groups[#groups + 1] = {"Tuning (the search tunes itself without these)", lift_flags} end
  groups[#groups + 1] = {"Every command", common_flags}
  return groups
end

local function print_help(spec)
  print(("Usage: glrepl %s %s\n\n%s"):format(spec.name, spec.usage, (spec.about:gsub("%s+$", ""))))
  for _, group in ipairs(flag_groups(spec)) do
    local shown = {}
    for i, flag in ipairs(group[2]) do
      local reason = (spec.refuses or {})[flag[1]]
      shown[i] = reason and {flag[1], flag[2], flag[3], "does not go with " .. reason} or flag
    end
    if #shown > 0 then print(("\n%s:\n%s"):format(group[1], flags.describe(shown))) end
  end
end

---Ends the program with a complaint about its command line, and status 2.
---@param complaint string
function Command:usage_error(complaint)
  local name = self.spec.name
  io.stderr:write(("glrepl %s: %s\nUsage: glrepl %s %s (--help tells more)\n"):format(name, complaint, name, self.spec.usage))
  os.exit(2)
end

local function check_operands(cmd)
  local spec, operands = cmd.spec, cmd.operands
  if spec.source == true then
    local complaint
    cmd.kind, complaint = source.kind(cmd.flags, operands)
    if complaint then cmd:usage_error(complaint) end
    local out, file = cmd.flags.out, operands[1] or cmd.flags.lua
    if out and file and (out == file or path.same(out, file)) then cmd:usage_error("--out would replace the SOURCE " .. file) end
    return
  end
  local range = spec.source and {min = 1, max = 1} or spec.operands or {min = 0, max = 0}
  if #operands < range.min then cmd:usage_error("a file name is missing") end
  if range.max and #operands > range.max then cmd:usage_error(("'%s' was not expected"):format(operands[range.max + 1])) end
end

---Reads the command line. After --help or a mistake in it, the program ends here.
---@param spec glrepl.Spec
---@return glrepl.Command
function cli.command(spec)
  if flags.wants_help(arg) then
    print_help(spec)
    os.exit(0)
  end
  local declared = {}
  for _, group in ipairs(flag_groups(spec)) do
    for _, flag in ipairs(group[2]) do declared[#declared + 1] = flag end
  end
  local cmd = setmetatable({spec = spec, polynomials = {}}, Command)
  cmd.flags, cmd.operands = flags.parse(declared, arg)
  if not cmd.flags then cmd:usage_error(cmd.operands) end
  check_operands(cmd)
  for _, flag in ipairs(declared) do
    local reason = (spec.refuses or {})[flag[1]]
    if reason and cmd.flags[flags.key(flag)] then cmd:usage_error(("--%s does not go with %s"):format(flag[1], reason)) end
  end
  cmd.flags.seed = cmd.flags.seed or gl.seed()
  running = cmd
  return cmd
end

---Makes a table of options from the named flags, those of the engine lift if the command has them,
---and seed, threads, max_queries and fix.
---@param ... string
---@return table
function Command:options(...)
  local options = {}
  for _, key in ipairs{"seed", "threads", "max_queries", "fix", ...} do options[key] = self.flags[key] end
  for _, flag in ipairs(self.spec.lift and lift_flags or {}) do options[flags.key(flag)] = self.flags[flags.key(flag)] end
  return options
end

---Makes the options of gl.file.read from the flags.
---@return table
function Command:file_options()
  return source.file_options(self.flags)
end

-- Writes each polynomial of a result again, as `named`, if its file has names of its own for the variables.
local function add_names(result)
  for _, part in ipairs(result.phases or result.terms or result.coefficients or {result}) do
    local poly = part.poly or part.form
    part.named = poly and poly.named
  end
  for j, poly in ipairs(result.anf or {}) do
    local named = poly.named -- which is written anew each time
    if named then
      result.named = result.named or {}
      result.named[j] = named
    end
  end
end

---Writes a polynomial for a readable report, abridged if it is huge.
---@param poly gl.Poly
---@param indent integer the column at which it starts
---@return string text
---@return boolean abridged
function cli.brief(poly, indent)
  local text, breaks = getmetatable(poly).__brief(poly):gsub("\n", "\n" .. (" "):rep(indent))
  return text, breaks > 0
end

---Prints a result, readably or as JSON.
---@param result table
function Command:report(result)
  add_names(result)
  if self.flags.json and self.input then result.name, result.reading = self.input.name, self.input.reading end
  print(self.flags.json and gl.json(result) or self.render(result))
  local found = self.polynomials
  for _, part in ipairs(result.phases or result.terms or {result}) do found[#found + 1] = part.poly end
end

---Writes the polynomials reported so far to the file of --out, if there is one.
function Command:save()
  if not self.flags.out then return end
  if #self.polynomials > 0 then
    gl.file.save(self.flags.out, self.polynomials)
  else
    io.stderr:write(("glrepl %s: nothing was found, so %s was not written\n"):format(self.spec.name, self.flags.out))
  end
end

---Says what --fix holds, if anything.
function Command:print_held()
  if self.flags.fix then print(("Held: %s; the figures are over the other variables"):format(self.flags.fix)) end
end

---Runs compute on each function of the SOURCE, and reports what it returns after how the function was read.
---@param compute fun(f: gl.Oracle): table
function Command:each(compute)
  local unwritable = self.flags.out and path.check_out(self.flags.out) -- now, and not after a long search
  if unwritable then error(unwritable, 0) end
  local inputs = source.load(self.kind, self.flags, self.operands[1], self.spec.words)
  for i, input in ipairs(inputs) do
    self.input = input
    if not self.flags.json then
      if i == 1 then
        print("Read: " .. input.reading.text)
        self:print_held()
      end
      if #inputs > 1 then
        print(("\nFunction %d of %d%s"):format(i, #inputs, input.name and ": " .. input.name or ""))
        if input.reading.text ~= inputs[1].reading.text then print("Read: " .. input.reading.text) end
      end
    end
    self:report(compute(input.oracle))
  end
  self:save()
end

---Reports the best result so far. glrepl calls it after Ctrl-C.
---@param best table
function cli.interrupted(best)
  running:report(best)
  running:save()
end

return cli
