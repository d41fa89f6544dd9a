local check = require "check"
local gives, raises = check.gives, check.raises

gives("  3|-0003|+3|ff|0XFF|010|3|A|%", ("%3d|%05i|%+d|%x|%#X|%#o|%u|%c|%%"):format(3.9, -3, "3", 255, 255, 8, 3, 65))
gives("0.10|1.0e+03|0.1|1e+20|0.333333|  inf", ("%.2f|%.1e|%g|%g|%g|%5f"):format(0.1, 1000, 0.1, 1e20, 1 / 3, 1 / 0))
gives("ab   |   ab|a|0.3|  \195\169", ("%-5s|%5s|%.1s|%s|%4s"):format("ab", "ab", "ab", 0.1 + 0.2, "\195\169"))
gives('"a\\"\\\n\\000\200"', ("%q"):format('a"\n\0\200'))
gives("9007199254740992", ("%d"):format(2 ^ 53))
raises("bad argument #3", string.format, "%d %d", 1)
raises("number expected, got string", string.format, "%d", "x")
raises("invalid option '%y'", string.format, "%y", 1)

gives("ell lo hello  97 98", ("hello"):sub(2, -2), ("hello"):sub(-2), ("hello"):sub(0, 99), ("x"):sub(2), ("ab"):byte(1, 9))
gives("97 0", ("ab"):byte(), select("#", ("ab"):byte(0)))
gives("A\233 a\201 321 3", ("a\233"):upper(), ("A\201"):lower(), string.reverse(123), string.len(1.5))
raises("invalid value", string.char, 256)

gives("3 4", ("hello"):find("l+"))
gives("2 2", ("a.b"):find(".", 1, true))
gives("4 3", ("abc"):find("", 10))
gives("1 7 key 4 val", ("key=val"):find("(%w+)()=(%w+)"))
gives("nil", ("abc"):match("^b"))
gives("(a(b)) THE ' x", ("f(a(b))c"):match("%b()"), ("aTo THE"):match("%f[%a]%u+%f[%A]"), ([['x']]):match("(['\"])(.-)%1"))
gives("]-a ^", ("]-a"):match("[]a-]+"), ("^"):match("[%^]"))
gives("-a-b- 3", ("ab"):gsub("", "-"))
gives("-- 2", ("abc"):gsub("%a*", "-"))
gives("b a% 1", ("a b"):gsub("(%a) (%a)", "%2 %1%%"))
gives("1 b 2", ("a b"):gsub("%a", {a = 1}))
gives("xaa 1", ("aaa"):gsub("^a", function() return "x" end))
local words = {}
for word, at in ("ab,,c"):gmatch("([^,]*)()") do words[#words + 1] = word .. at end
gives("ab3 3 4 c6 6", unpack(words))
gives("100000", #("x"):rep(100000):match(".-$"))
raises("malformed pattern", string.find, "a", "[a")
raises("unfinished capture", string.find, "a", "(a")
raises("invalid capture index", string.gsub, "a", "a", "%2")
