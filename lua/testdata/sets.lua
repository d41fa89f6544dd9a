-- Tables whose whole keys are scattered, against a model that keeps them as strings.
local check = require "check"
local gives, raises = check.gives, check.raises

local state = 1
local function random(n)
  state = state * 16807 % 2147483647
  return state % n + 1
end

local function agree(t, model)
  local count = 0
  for k, v in pairs(t) do
    assert(model[type(k) .. k] == v and t[k] == v and rawget(t, k) == v)
    count = count + 1
  end
  for _ in pairs(model) do count = count - 1 end
  assert(count == 0)
  assert((#t == 0 or rawget(t, #t) ~= nil) and rawget(t, #t + 1) == nil)
end

for _, range in ipairs{40, 600, 3000, 50000, 2 ^ 27} do
  for _, meta in ipairs{false, {__index = function() return "none" end}} do
    local t, model = setmetatable({}, meta or nil), {}
    local function put(k, v)
      if random(4) == 1 then rawset(t, k, v) else t[k] = v end
      model[type(k) .. k] = v
    end
    for round = 1, 24 do
      local way, from = random(7), random(range)
      if way == 1 then
        for _ = 1, 900 do put(random(range), round) end
      elseif way == 2 then
        for i = math.min(from, 2500), 1, -1 do t[i], model["number" .. i] = round, round end
      elseif way == 3 then
        for i = from, from + 1500, random(12) do t[i], model["number" .. i] = false, false end
      elseif way == 4 then -- a traversal that deletes, and starts others
        local before, visits, share = 0, 0, random(2) == 1 and 2 or 100
        for _ in pairs(model) do before = before + 1 end
        for k in pairs(t) do
          visits = visits + 1
          if random(share) > 1 then put(k, nil) else put(k, -round) end
          assert((next(t) == nil) == (next(model) == nil))
        end
        assert(visits == before)
      elseif way == 5 then
        for _ = 1, 50 do
          put("k" .. random(90), round); put(random(9) - 8.5, round); put(0, round); put(random(range), nil)
        end
      elseif way == 6 then
        for _ = 1, 300 do
          local k = #t + 1
          if random(2) == 1 then table.insert(t, k) else t[#t + 1] = k end
          model["number" .. k] = k
        end
      else
        for _ = 1, 400 do if next(t) then put(next(t), nil) end end
      end
      agree(t, model)
      assert(getmetatable(t) == (meta or nil) and t[from + 0.25] == (meta and "none" or nil))
    end
  end
end

-- Changing a key that the list has nearly reached does not disturb a traversal.
local near, seen = {first = 0, [2305] = 0}, 0
for i = 1, 2300 do near[i] = 0 end
for k in pairs(near) do near[k], seen = 1, seen + 1 end
gives("2302", seen)

-- A list is whole in whatever order it was filled.
local inverse = {}
for i = 1, 4096 do inverse[i * 1237 % 4096 + 1] = i end
gives("4096 4096", #inverse, select("#", unpack(inverse)))

-- A constructor's list replaces the keys that it reaches.
local long = {}
for i = 1, 2000 do long[i] = i end
local both = {[1500] = "old", [2001] = "next", [5000] = "far", unpack(long)}
gives("1500 next far 2001", both[1500], both[2001], both[5000], #both)
both[1500] = nil
gives("nil 5000", both[1500], table.maxn(both))

-- A set has all its metamethods, even those that come later, and only those.
local Set = {__eq = function() return true end, __tostring = function() return "set" end}
local a, b, log = setmetatable({[1e6] = 1}, Set), setmetatable({}, Set), {}
gives("true set nil", a == b, a, a.size)
Set.__index, Set.size = Set, 3
function Set.__add() return "sum" end
rawset(Set, "__call", function(_, x) return x end)
Set.__newindex = log
a[1e6], a[2e6], a.name = 2, 3, 4
gives("3 sum 7 2 nil 3 4", a.size, a + 1, a(7), a[1e6], a[2e6], log[2e6], log.name)
Set.__add = nil
raises("attempt to perform arithmetic", function() return a + 1 end)
Set.__metatable = "mine"
assert(getmetatable(a) == "mine" and debug.getmetatable(a) == Set)
debug.setmetatable(a, nil)
gives("nil 2 nil", getmetatable(a), a[1e6], a.size)
gives("2", setmetatable({}, {__index = a})[1e6])

local function message(source) return select(2, pcall(assert(loadstring(source, "=s")))) end
gives("s:1: attempt to index local 't' (a nil value)", message "local t, k t[k] = 1")
gives("s:1: attempt to index global 'u' (a nil value)", message "for i = 2000, 2000 do u[i] = 1 end")
gives("s:1: table index is nil", message "local t, k = {} t[k] = 1")
gives("s:1: table index is NaN", message "local t = {} for i = 0, 0 do t[i / i] = 1 end")
gives("s:2: no", message "local t, k = setmetatable({}, {__newindex = function() error('no', 2) end}), 1\nt[k] = 1")
gives("s:2: no", message "local t = setmetatable({[1e6] = 1}, {__index = function() error('no', 2) end})\nreturn t.x")
gives("1", message "local t = {} for i = 1, 1 do i = 'a' t[i] = 1 end return t.a")
