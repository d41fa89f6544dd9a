local check = require "check"
local gives, raises = check.gives, check.raises

local function message(source) return select(2, pcall(assert(loadstring(source, "=s")))) end

gives("s:2: boom", message "\nerror('boom')")
gives("s:2: boom", message "local function f() error('boom', 2) end\nf()")
gives("100% s:1: 100%d", message "error('100%', 0)", message "assert(false, '100%d')")
gives("s:1: attempt to call global 'f' (a nil value)", message "f()")
gives("s:1: attempt to call field 'g' (a nil value)", message "return math.g(1)")
gives("s:1: attempt to call method 'm' (a nil value)", message "local t = {} t:m()")
gives("s:1: attempt to index local 't' (a number value)", message "local t = 1 t.x = 2")
gives("s:1: attempt to index field 'a' (a nil value)", message "local t = {} return t.a.b")
gives("s:1: attempt to perform arithmetic on field '?' (a nil value)", message "local x = {1} return x[1] * x[2]")
gives("s:1: attempt to perform arithmetic on global 'p' (a nil value)", message "return 1 % p")
gives("s:1: attempt to concatenate global 'v' (a nil value)", message "return 'a' .. v .. 'b'")
gives("s:1: attempt to get length of global 'v' (a nil value)", message "return #v")
gives("s:1: 'for' limit must be a number", message "for i = 1, n do end")
gives("s:1: bad argument #1 to 'floor' (number expected, got nil)", message "math.floor(nil)")
gives("s:1: bad argument #1 to 'rep' (number expected, got no value)", message "local s = 'x' s:rep()")

local value = {}
assert(select(2, pcall(error, value)) == value)
gives("false nil", pcall(error))
gives("false plain", pcall(error, "plain"))
gives("true 1 2", pcall(function(...) return ... end, 1, 2))
gives("false <x>", xpcall(function() error("x", 0) end, function(e) return "<" .. e .. ">" end))
gives("false", (xpcall(error, error)))
local trace = select(2, xpcall(assert(loadstring("local function inner() error() end\ninner()", "=s")), function()
  return debug.traceback("why")
end))
assert(trace:find("^why\nstack traceback:") and trace:find("s:1: in function 'inner'"), trace)

for _, source in ipairs {"x = = 1", "break", "return 1e", "function f() return ... end", "x = 'a\nb'",
  [[x = '\256']], "(f())"} do
  local fn, problem = loadstring(source, "=s")
  assert(fn == nil and problem:find("^s:1:"), problem)
end
gives("3 ]]\\256--", loadstring("--[=x '\nreturn 1\f+\v2, --[[ ' ]] [=[]]\\256--]=]")())
gives("@testdata/errors.lua true", debug.getinfo(1, "S").source, debug.getfenv(print) == _G)
raises('[string "error(1)"]:1: 1', loadstring("error(1)"))

local function down() down() end
trace = select(2, xpcall(down, debug.traceback))
assert(trace:find("stack overflow") and select(2, trace:gsub("in function 'down'", "")) > 5, trace)
assert(not debug.traceback():find("'down'"))
