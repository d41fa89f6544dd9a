local check = require "check"
local gives, raises = check.gives, check.raises

local path = os.tmpname()
local function save(text)
  local f = assert(io.open(path, "wb"))
  assert(f:write(text))
  f:close()
end

local f = assert(io.open(path, "w+"))
f:write(0.1 + 0.2, " 010 0x1F -2e3,\r\n\nlast")
gives("0", f:seek("set"))
gives("0.3 10 31 -2000 nil", f:read("*n", "*n", "*n", "*n", "*n"))
gives(",\r  la  st  nil", f:read("*l", "*l", 2, 0, "*a", "*a", "*l"))
f:seek("set")
gives("0. 2", f:read(2), f:seek())
f:write("4")
f:close()
gives("closed file file nil", io.type(f), io.type(io.stdout), io.type(1))
raises("closed file", f.read, f)
local lines = {}
for line in io.lines(path) do lines[#lines + 1] = line:sub(1, 3) end
gives("0.4  las", unpack(lines))
gives("nil " .. path .. ".none: No such file or directory 2", io.open(path .. ".none"))

-- Every way to load code gives the same language.
local source = "local a, b = 1, 010; a, b = b, a; return a .. b"
save("#!/usr/bin/env glrepl\n" .. source)
package.path = path
local pieces = {source:sub(1, 9), source:sub(10)}
gives("101 101 101 101 101", loadstring(source)(), load(function() return table.remove(pieces, 1) end)(),
  loadfile(path)(), dofile(path), (require "anything"))
assert(os.remove(path))

gives("1970-02-01 00:00:05 Sun 032 02/01/70 %", os.date("!%Y-%m-%d %X %a %j %x %%", 31 * 86400 + 5))
gives("32 1", os.date("!*t", 31 * 86400).yday, os.date("!*t", 31 * 86400).wday)
gives("86400", os.time {year = 2001, month = 1, day = 2} - os.time {year = 2001, month = 1, day = 1})

if package.config:sub(1, 1) == "/" then
  gives("0 768", os.execute("true"), os.execute("exit 3"))
  local pipe = io.popen("echo piped")
  gives("piped", pipe:read())
  pipe:close()
end
