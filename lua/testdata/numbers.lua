local check = require "check"
local gives = check.gives

gives("77 8 0.5 255 1.844674407371e+19 inf", 0077, 008, 00.5, 0xFF, 0xFFFFFFFFFFFFFFFF, 1e999)
gives("0.3 0.33333333333333 1e+15 99999999999999 9.007199254741e+15 1e-05", 0.1 + 0.2, 1 / 3, 1e15, 1e14 - 1, 2 ^ 53, 1e-5)
gives("x0.3 1e+100 0.1,inf", "x" .. 0.1 + 0.2, 1e100 .. "", table.concat({0.1, math.huge}, ","))

gives("0.001 16 10 5 -0.5", tonumber("1E-3"), tonumber(" 0x10 "), tonumber("010"), tonumber("5."), tonumber("-.5"))
for _, text in ipairs {"", " ", "1_0", "0b1", "0o7", "1e", "0x", "1 2", "--1"} do gives("nil", tonumber(text)) end
gives("5 255 35 nil 4294967295", tonumber("101", 2), tonumber("fF", 16), tonumber("z", 36), tonumber("2", 2),
  tonumber("ffffffff", 16))
gives("10 -10 3 1 8", "010" + 0, -"010", "0x6" / "2", "7" % "3", "2" ^ "3")
check.raises("attempt to perform arithmetic on a string value", function() return "0b1" + 1 end)

gives("2 -2 0.5 0", -7 % 3, 7 % -3, 5.5 % 1, -4 % 2)
local big = 1103515245 * 2147483646 + 12345 -- beyond 2^53, where % is not C's fmod
assert(big % 1000003 == big - math.floor(big / 1000003) * 1000003)

for k = 0, 22 do
  assert(10 ^ k == tonumber("1e" .. k) and 10 ^ -k == tonumber("1e-" .. k))
  assert(math.log10(10 ^ k) == k)
end
assert(10 ^ 308 == 1e308 and 27 ^ (1 / 3) == 3 and (-2) ^ 3 == -8 and 2 ^ -1074 > 0 and 3 ^ 33 == 5559060566555523)
assert(math.exp(1) == 2.718281828459045 and math.log(2) == 0.6931471805599453 and math.log(1) == 0)
gives("inf -inf 3 -3 -0.75", math.huge, -math.huge, math.max(1, "3", 2), math.modf(-3.75))

math.randomseed(12)
local first, second = math.random(), math.random(1000000)
math.randomseed(12)
assert(math.random() == first and math.random(1000000) == second)
math.randomseed(13)
assert(math.random() ~= first)
local seen = {}
for _ = 1, 200 do seen[math.random(-1, 1)] = true end
assert(seen[-1] and seen[0] and seen[1] and not seen[2] and not seen[-2])
check.raises("interval is empty", math.random, 0)
