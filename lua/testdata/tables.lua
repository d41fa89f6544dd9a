local check = require "check"
local gives, raises = check.gives, check.raises

local t = {1, 2, 3}
table.insert(t, 4)
table.insert(t, 1, 0)
gives("4 0 1 2 3", table.remove(t), table.remove(t, 1), unpack(t))
gives("0 0", select("#", table.remove({})), select("#", table.remove(t, 9)))
t[3] = nil
gives("2 1", table.remove(t), #t)
gives("3 1 0", #{1, nil, 3}, #{1, nil, 3, nil}, #setmetatable({}, {__len = function() return 5 end}))
gives("z 1", unpack({[0] = "z", 1}, 0, 1))
gives("2.5", table.maxn({1, [2.5] = true}))
raises("invalid value", table.concat, {1, {}, 3})
raises("table expected", setmetatable, 1, {})
assert(rawset(t, 1, 1) == t and pairs(t) ~= nil)

-- Entries may be removed during a traversal.
local mixed, visits = {1, 2, 3, a = 1, b = 2, [0] = 0}, 0
for k in pairs(mixed) do
  visits = visits + 1
  if k == 3 then table.remove(mixed) else mixed[k] = nil end
end
gives("6 nil", visits, next(mixed))

-- Sorting leaves ties in the order that the reference does.
local items = {}
for i = 1, 12 do items[i] = i end
table.sort(items, function(a, b) return a % 3 < b % 3 end)
gives("12 9 3 6 1 4 7 10 2 8 11 5", unpack(items))
raises("invalid order function", table.sort, {1, 2, 3, 4, 5}, function() return true end)
raises("attempt to compare", table.sort, {1, "a"})

-- Long lists, and large sparse keys.
local long, n = {}, 2 ^ 20 + 50
for i = 1, n - 1 do long[i] = i end
table.insert(long, n)
gives(n .. " " .. n, #long, table.remove(long))
local last
for i in (ipairs(long)), long, n - 100 do last = i end
gives(n - 1 .. " " .. n - 1, last, unpack(long, n - 1))
local sparse = {[6e7] = 1, [2 ^ 40] = 2}
gives("0 1 2", #sparse, sparse[6e7], sparse[2 ^ 40])

local object = setmetatable({}, {
  __mod = function() return "mod" end, __pow = function() return "pow" end, __add = function() return "add" end,
  __concat = function(a, b) return type(a) .. type(b) end, __call = function(_, x) return x end,
})
gives("mod pow add 1numbertable 4", 1 % object, object ^ 2, "1" + object, 1 .. 2 .. object, object(4))
