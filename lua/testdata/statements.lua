-- luacheck: ignore (the odd code is the point)
local check = require "check"
local gives = check.gives
local function three() return 1, 2, 3 end

-- Assignment evaluates everything before it stores anything.
do
  local a, b, c = "a", "b", "c"
  a, b, c = c, a, b
  gives("c a b", a, b, c)
  local t, i = {10, 20}, 1
  t[i], i = 11, 2
  i, t[i] = 1, 22
  gives("11 22 1", t[1], t[2], i)
  t[1], t[2] = t[2], t[1]
  gives("22 11", t[1], t[2])
  local old = t
  t.x, t = 5, {}
  gives("5 nil", old.x, t.x)
  a, b, c = three(), three()
  gives("1 1 2", a, b, c)
  a, b = 7
  gives("7 nil", a, b)
  a = 8, three()
  gives("8", a)
end

-- A call may read the parameter that receives its result.
do
  local function pair(x, y) return x .. y end
  local function f(u, v) local w = "w"; v = pair(u, v); v = pair(w, v); return u, v, w end
  gives("u wuv w", f("u", "v"))
end

-- Logical operators leave their destination alone until the end.
do
  local a, b = 1, false
  a = b or a
  gives("1", a)
  a = (a and b) or (nil and 1) or a + 1
  gives("2", a)
  a = {a}
  gives("2", a[1])
  gives("nil false 3 x", nil and 1, 1 > 2 or false, false or nil or 3, 1 < 2 and "x")
end

-- "local f = function" does not see itself; "local function" does.
do
  local f = "outer"
  local f = function() return f end
  gives("outer", f())
  local function g() return g end
  assert(g() == g)
end

-- Generic loops take exactly three values.
do
  do local a, b, c, d, e = 9, 9, 9, 9, 9 end
  local sum = 0
  for _, v in next, {1, 2, 3} do sum = sum + v end
  for k in pairs({4}) do sum = sum + k end
  for a, b, c, d, e in function(_, i) if not i then return 1, 2, 3, 4, 5 end end do sum = sum + e end
  gives("12", sum)
  for i = "1", "2" do sum = sum + i end
  for i = 3, 1, -1 do i = i * 10; sum = sum + i end
  gives("75", sum)
end

-- Constructors, at the sizes where items are stored in batches.
for _, n in ipairs {0, 1, 49, 50, 51, 100, 25550, 25551, 30000} do
  local items = {}
  for i = 1, n do items[i] = i + 0.5 .. "," end
  local t = assert(loadstring("local f = ... return {" .. table.concat(items) .. " k = f(), f()}"))(three)
  gives(n + 3 .. " 1 1 3", #t, t.k, t[n + 1], t[n + 3])
  for i = 1, n do assert(t[i] == i + 0.5) end
end
gives("1 7", #{7, k = three()}, ({7, k = three()})[1])

-- More names and constants than an operand can number.
do
  local lines = {"local t, n = {}, 0", "local function up() n = n + 1 end"}
  for i = 1, 400 do lines[#lines + 1] = ("t.k%d = %d.25; G%d = t.k%d + 1; up()"):format(i, i, i, i) end
  lines[#lines + 1] = "function t:m() return self.k400 end; return G400, t:m(), n, ('x'):rep(2)"
  gives("401.25 400.25 400 xx", setfenv(assert(loadstring(table.concat(lines, "\n"))), {})())
end

-- A long sum, such as a pasted polynomial.
gives("20000", loadstring("local x = 1 return x" .. ("+x*x"):rep(19999))())

-- Variable arguments.
do
  local function count(...) return select("#", ...), ... end
  gives("2 nil nil", count(nil, nil))
  gives("1 1", count((three())))
  gives("3", select(-1, three()))
  local function old(...) return arg.n, arg[2] end
  gives("3 2", old(three()))
  local function tail(a, b, ...) if a == 0 then return b, ... end return tail(a - 1, b, a, ...) end
  gives("b 1 2 3", tail(3, "b"))
  gives("5000", select("#", unpack({}, 1, 5000)))
end

-- Depth.
do
  local function depth(n) return n == 0 and 0 or 1 + depth(n - 1) end
  gives("15000", depth(15000))
  local function loop(n) if n == 0 then error("bottom") end return loop(n - 1) end
  check.raises("bottom", loop, 1e5)
  check.raises("stack overflow", depth, -1)
  gives("false handled", xpcall(function() return depth(-1) end, function() return "handled" end))
end
