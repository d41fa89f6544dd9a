-- luacheck: read globals gcinfo
local check = require "check"
local gives = check.gives

gives("main C Lua", debug.getinfo(1, "S").what, debug.getinfo(print, "S").what, debug.getinfo(gives, "S").what)
local function named() return debug.getinfo(1, "nl") end
local info = named()
gives("named local 6 nil", info.name, info.namewhat, info.currentline, debug.getinfo(500))
check.raises("invalid option", debug.getinfo, 1, "?")
local lines = debug.getinfo(assert(loadstring "return function()\nprint()\n\nend")(), "L").activelines
gives("nil true nil true", lines[1], lines[2], lines[3], lines[4])

-- A module that guards the globals asks who is assigning.
local guarded, key = setmetatable({}, {__newindex = function(t, k) rawset(t, k, debug.getinfo(2, "S").what) end}), "b"
guarded.a, guarded[key] = 1, 1
gives("main main", guarded.a, guarded.b)

local env = {}
local co = coroutine.create(function() coroutine.yield(getfenv(0)) end)
assert(debug.setfenv(co, env) == co and select(2, coroutine.resume(co)) == env and debug.getfenv(co) == env)
gives("19", debug.getinfo(co, 1, "l").currentline)

debug.sethook()
gives("nil  0", debug.gethook())
assert(gcinfo() > 0 and debug.getregistry()._LOADED == package.loaded and package.loadlib("none.so", "f") == nil)
