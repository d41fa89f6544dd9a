-- Compiled oracles among the rest of gl. Package trace compares single functions with the interpreter.
local check = require "check"

local function compiled(f) return tostring(f):find(", compiled$") ~= nil end
local function poly(text, n) return gl.poly.parse(text, {n = n}) end

-- Upvalues, globals, entries and library functions may change between two calls of gl.
local key, S = 1, {[0] = 0, 1}
local f = gl.oracle.new{n = 8, fn = function(x) return S[x[key]] + (rawget(_G, "flip") or 0) + math.abs(x[8]) end}
assert(compiled(f) and f:poly() == poly("x1 + x8", 8))
key = 2
assert(f:poly() == poly("x2 + x8", 8) and f {0, 1, 0, 0, 0, 0, 0, 0} == 1)
S[0], S[1] = 1, 0
assert(f:poly() == poly("x2 + x8 + 1", 8))
rawset(_G, "flip", 1)
assert(f:poly() == poly("x2 + x8", 8))
local abs, calls = math.abs, 0
rawset(math, "abs", function() calls = calls + 1 return 0 end)
assert(f:poly() == poly("x2", 8) and calls == 256 and not compiled(f))
rawset(math, "abs", abs)
assert(compiled(f) and compiled(f:noisy{rate = 0.1}))

-- The option forces either way.
local function counted(x) calls = calls + 1 return x[1] end
check.raises("compile.lua:24: 'calls' keeps state", gl.oracle.new, {n = 3, fn = counted, compile = true})
assert(tostring(gl.oracle.new{n = 3, fn = function(x) return x[1] end, compile = false}):find "interpreted")
local noisy = false
local strict = gl.oracle.new{n = 3, compile = true, fn = function(x) return noisy and math.random(2) or x[1] end}
noisy = true
check.raises("it calls math.random", strict.list, strict)

-- A table that the first call builds does not stand in the way.
local lazy
local late = gl.oracle.new{n = 18, fn = function(x) lazy = lazy or {[0] = 1, 0} return lazy[x[18]] end}
assert(not compiled(late) and late:poly() == poly("x18 + 1", 18) and compiled(late))

-- Whoever runs Lua next sees what a compiled function wrote, even within one call of gl.
local function written(compile)
  local last, seen = nil, {}
  local writer = gl.oracle.new{n = 18, compile = compile, fn = function(x) last = bit.pack(x) return x[1] end}
  local reader = gl.oracle.new{n = 18, compile = compile, fn = function(x) return bit.rshift(last or 0, 12) + x[2] end}
  local spy = gl.oracle.new{n = 18, fn = function() seen[last] = true return 0 end}
  local points = gl.matrix.random{n = 18, rows = 9000, seed = 1}
  local values = table.concat(writer:sum(reader):batch(points))
  writer:sum(spy):batch(points)
  gl.gowers(writer, 2, {exact = false, seed = 1, max_queries = 20000, threads = 4})
  return values, last, next(seen, next(seen))
end
assert(gl.json{written(true)} == gl.json{written(false)})

-- The copies of parallel = true keep the state as it was, and their writes.
local scratch = {}
key = 3
local copied = gl.oracle.new{n = 16, parallel = true, fn = function(x) scratch[1] = x[key] return scratch[1] end}
key = 4
assert(compiled(copied) and copied:poly() == poly("x3", 16) and scratch[1] == nil)

-- Each worker of a sweep compiles its own copy of the function.
local shared = gl.oracle.new{n = 10, fn = function(x) scratch[1] = x[key] return scratch[1] end}
local runs = gl.sweep{grid = {key = {1, 2, 3}}, trials = 4, seed = 1, threads = 3, out = "keys.jsonl", run = function(point)
  key = point.key
  assert(shared:poly() == poly("x" .. key, 10) and scratch[1] == 1)
  return {}
end}
assert(runs.ran == 12 and runs.failed == 0 and scratch[1] == nil)

-- The last write under each condition is found, whichever thread answered its point.
local function marks()
  local at = {}
  gl.oracle.new{n = 17, compile = true, fn = function(x)
    local w = bit.pack(x)
    if w % 1000 < 3 and w < 70000 then at[w % 1000] = w end
    if w < 5 then at.early = w end
    return w
  end}:tabulate{threads = 4}
  return table.concat({at[0], at[1], at[2], at.early}, " ")
end
check.equal(marks(), "69000 69001 69002 4")
