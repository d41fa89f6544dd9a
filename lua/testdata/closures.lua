-- luacheck: ignore (the odd code is the point)
local check = require "check"
local gives = check.gives

-- A caught error does not part a closure from its variable.
for _, catch in ipairs {
  function() pcall(error, "text") end,
  function() pcall(error, {}) end,
  function() pcall(function() return nil + 1 end) end,
  function() xpcall(error, function() pcall(error) end) end,
  function() coroutine.resume(coroutine.create(function() error() end)) end,
} do
  local n = 0
  local function add() n = n + 1 end
  local function get() return n end
  catch()
  add()
  n = n + 10
  gives("11 11", n, get())
end

-- A closure outlives the failed call that made it.
do
  local get, set
  xpcall(function() local v = "kept"; get, set = function() return v end, function(w) v = w end; error() end, type)
  local a, b, c = 1, 2, 3
  gives("kept", get())
  set("new")
  gives("new 1 2 3", get(), a, b, c)
end

-- Each pass of a loop has its own variables, however it is left.
do
  local fs = {}
  for i = 1, 2 do fs[#fs + 1] = function() i = i + 10; return i end end
  local k = 0
  repeat local j = k; k = k + 1; fs[#fs + 1] = function() return j end until j == 1
  while true do
    if k then local inner = "in"; fs[#fs + 1] = function() return inner end; break end
  end
  local x, y, z = "x", "y", "z"
  gives("11 21 12 0 1 in", fs[1](), fs[1](), fs[2](), fs[3](), fs[4](), fs[5]())
end

-- A local is read when its operator runs.
do
  local n, t = 1, {}
  local function step() n = n + 1; return 100 end
  gives("102", n + step())
  t[n] = step()
  gives("100 4", t[3], n % step())
end

-- Environments.
do
  local f = setfenv(function() y = x % 3 .. #"ab"; return y end, {x = 5})
  gives("22 nil", f(), y)
end
