-- Compares a compiled oracle with an interpreted one.
local compare = {}

-- Writes a value with every digit, the sign of a zero, and the contents of tables.
local function show(v, depth)
  if type(v) == "number" then return v ~= v and "nan" or ("%.17g"):format(v) end
  if type(v) == "function" or type(v) == "table" and depth == 4 then return type(v) end
  if type(v) ~= "table" then return tostring(v) end
  local entries = {}
  for key, value in pairs(v) do entries[#entries + 1] = show(key, 4) .. "=" .. show(value, (depth or 0) + 1) end
  table.sort(entries)
  return "{" .. table.concat(entries, " ") .. "}"
end

-- Runs the source in globals of its own. It returns the function, and then a function that lists its other variables.
local function instance(source, options, compile)
  local globals = setmetatable({}, {__index = _G})
  local fn, state = setfenv(assert(loadstring(source, "=case")), globals)()
  local f = gl.oracle.new{p = options.p, n = options.n, values = options.values, fn = fn, compile = compile}
  return f, function(...) return show{results = {pcall(...)}, globals = globals, state = state and {state()}} end
end

local function check(what, compiled, plain)
  if compiled ~= plain then
    local at = 1
    while compiled:byte(at) == plain:byte(at) do at = at + 1 end
    at = math.max(at - 150, 1)
    error(("%s:\ncompiled    %s\ninterpreted %s"):format(what, compiled:sub(at, at + 300), plain:sub(at, at + 300)), 0)
  end
end

---Checks values, errors and side effects, at every point or at 200 of a large space. Returns how the oracle printed.
---@param source string
---@param options {p: integer?, n: integer, values: string?}
---@return string
function compare.run(source, options)
  local f, outcome = instance(source, options, nil)
  local printed, size = tostring(f), f.p ^ f.n
  if printed:find "compiled$" then f, outcome = instance(source, options, true) end
  local g, expected = instance(source, options, false)
  local points = {}
  for i = 1, math.min(size, 1024) do
    if size > 1024 and i > 200 then break end
    points[i] = size <= 1024 and gl.vector.at(i - 1, {p = f.p, n = f.n}) or gl.vector.random{p = f.p, n = f.n, seed = i}
  end
  local function isOutdated() return printed:find "compiled$" and not tostring(f):find "compiled$" end -- so that compile = true refuses
  local whole = expected(g.batch, g, points)
  check("the whole batch", outcome(f.batch, f, points), whole)
  if whole:find "results={1=false" then -- an error hides the later points
    for _, x in ipairs(points) do
      if isOutdated() then return printed end
      check(tostring(x), outcome(f.query, f, x), expected(g.query, g, x))
    end
  end
  -- The state is no longer the first, and the last point is another.
  local some = {}
  for i = 1, 40 do some[i] = points[i * i * 7 % #points + 1] end
  if isOutdated() then return printed end
  check("a second batch", outcome(f.batch, f, some), expected(g.batch, g, some))
  return printed
end

return compare
