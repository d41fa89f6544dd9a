local check = require "check"
local gives, raises = check.gives, check.raises

local co
co = coroutine.create(function(a, b)
  gives("running true", coroutine.status(co), coroutine.running() == co)
  gives("normal", coroutine.wrap(function() return coroutine.status(co) end)())
  gives("false", (coroutine.resume(co)))
  local c, d = coroutine.yield(a + b)
  gives("nil nil", c, d)
  return coroutine.yield()
end)
gives("suspended nil", coroutine.status(co), coroutine.running())
gives("true 3", coroutine.resume(co, 1, 2))
gives("true", coroutine.resume(co))
gives("true x y", coroutine.resume(co, "x", "y"))
gives("dead false cannot resume dead coroutine", coroutine.status(co), coroutine.resume(co))

local value = {}
assert(select(2, coroutine.resume(coroutine.create(function() error(value) end))) == value)
local failing = coroutine.wrap(function() error("inside") end)
raises("inside", failing)
raises("cannot resume dead coroutine", failing)
gives("nil", coroutine.running())
raises("attempt to yield", coroutine.yield)

local function walk(n)
  if n > 0 then walk(n - 1); coroutine.yield(n) end
end
local sum = 0
for n in coroutine.wrap(function() walk(3000) end) do sum = sum + n end
gives("4501500", sum)

local function forever() return 1 + forever() end
raises("stack overflow", coroutine.wrap(forever))
local function nest() return coroutine.wrap(nest)() end
raises("stack overflow", nest)
