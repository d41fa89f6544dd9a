-- Assertions for the tests in testdata/lua.
local check = {}

---Fails unless got == want.
---@param got any
---@param want any
function check.equal(got, want)
  if got ~= want then error(("got %s, want %s"):format(tostring(got), tostring(want)), 2) end
end

---Fails unless got lies within the tolerance of want.
---@param got number
---@param want number
---@param tolerance number? 1e-9 if absent
function check.near(got, want, tolerance)
  tolerance = tolerance or 1e-9
  local close = math.abs(got - want) <= tolerance -- false for NaN
  if not close then error(("got %.17g, want %.17g within %g"):format(got, want, tolerance), 2) end
end

---Fails unless text holds part, as plain text.
---@param text any
---@param part string
function check.contains(text, part)
  if not tostring(text):find(part, 1, true) then error(("%q does not hold %q"):format(tostring(text), part), 2) end
end

---Fails unless fn(...) raises an error that holds part, as plain text.
---@param part string
---@param fn function
function check.raises(part, fn, ...)
  local ok, message = pcall(fn, ...)
  if ok then error(("no error, want one with %q"):format(part), 2) end
  if not tostring(message):find(part, 1, true) then error(("got the error %q, want one with %q"):format(tostring(message), part), 2) end
end

return check
