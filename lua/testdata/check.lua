-- Assertions for the language tests, which also run under the reference interpreter.
local check = {}

local function show(...)
  local parts = {}
  for i = 1, select("#", ...) do parts[i] = tostring((select(i, ...))) end
  return table.concat(parts, " ")
end

---Asserts that the values, joined by spaces, read as want.
---@param want string
function check.gives(want, ...)
  local got = show(...)
  if got ~= want then error("got <" .. got .. ">, want <" .. want .. ">", 2) end
end

---Asserts that fn raises an error which contains want.
---@param want string
---@param fn function
function check.raises(want, fn, ...)
  local ok, message = pcall(fn, ...)
  if ok or not tostring(message):find(want, 1, true) then
    error("got <" .. (ok and "no error" or tostring(message)) .. ">, want an error with <" .. want .. ">", 2)
  end
end

return check
