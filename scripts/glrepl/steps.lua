-- Runs stages on behalf of a chain: it tunes, replaces, remembers and logs them.

---@class glrepl.ChainOptions
---@field seed integer
---@field classical? boolean
---@field tune? table<string, table>
---@field replace? table<string, function>
---@field log? fun(line: string)

-- What makes a value of the plain function that a replacement may return.
local constructors = {
  derivative_peaks = "vector_map", find_affine_map = "affine_map",
  phi = "pair_map", a_tilde = "pair_set", a_prime = "pair_set", psi = "distribution", box = "pair_function",
  bohr_forms = "forms", vote = "pair_map", repair = "pair_map", bi_affine = "bi_affine_map",
  solve_sym = "trilinear", find_sym = "trilinear", find_csm = "trilinear", find_ncsm = "trilinear",
}
local lazy = {pair_map = true, pair_set = true, pair_function = true, distribution = true}
local takes_classical = {solve_sym = true, find_cubic = true, integrate_affine = true}

-- Where a chain departs from the default of a stage on its own.
local defaults = {phi = {pick = "coset"}}

local function describe(value)
  if type(value) == "table" and value.correlation then return ("correlation %.4g"):format(value.correlation) end
  if value == nil then return "no solution" end
  return tostring(value):match(": (.*)") or "supplied"
end

local function check_names(given, names)
  local list = table.concat(names, ", ")
  for name in pairs(given or {}) do
    if not (", " .. list .. ","):find(", " .. tostring(name) .. ",", 1, true) then
      error(("unknown stage '%s'; the stages are %s"):format(tostring(name), list), 0)
    end
  end
end

---@param f gl.Oracle
---@param options glrepl.ChainOptions
---@param names? string[] the stages that may be tuned or replaced, unless that has been checked
---@return table<string, function> run calls a stage by name
---@return table<string, any> values holds what each has returned
return function(f, options, names)
  if names then
    check_names(options.tune, names)
    check_names(options.replace, names)
  end
  local values = {}

  local function step(name, ...)
    local settings = {seed = options.seed, classical = takes_classical[name] and options.classical or nil}
    for key, value in pairs(defaults[name] or {}) do settings[key] = value end
    for key, value in pairs((options.tune or {})[name] or {}) do settings[key] = value end
    local arguments = {...}
    arguments[select("#", ...) + 1] = settings
    local value = ((options.replace or {})[name] or gl.stage[name])(unpack(arguments, 1, select("#", ...) + 1))
    if type(value) == "function" and constructors[name] then
      local spec = {p = f.p, n = f.n, fn = value}
      if lazy[constructors[name]] and values.phi then spec.tabulate = values.phi.tabulated end
      value = gl.stage[constructors[name]](spec)
    end
    if value == nil and name ~= "solve_sym" then error(("the replacement of %s returned nothing"):format(name), 0) end
    if name ~= "find_cubic" then values[name] = value end -- that one is the result, which holds the others
    if options.log then options.log(("%-16s %s"):format(name, describe(value))) end
    return value
  end

  local run = setmetatable({}, {__index = function(_, name) return function(...) return step(name, ...) end end})
  return run, values
end
