-- Prints every name that a script can reach from the globals, and the methods of a file.
local function list(prefix, names)
  for key, value in pairs(names) do
    if type(key) == "string" then
      local name = prefix .. key
      print("lua " .. name)
      if type(value) == "table" and value ~= _G and name ~= "package.loaded" and name ~= "package.preload" then
        list(name .. ".", value)
      end
    end
  end
end

list("", _G)
for method in pairs(getmetatable(io.stdout).__index) do
  if not method:find "^__" then print("lua file:" .. method) end
end
