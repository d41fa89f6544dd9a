-- For the commands that take a file's functions whole, as S-boxes or states, and not as oracles.
local files = {}

---Runs compute on each function of the command's file, and reports what it returns after how it was read.
---@param cmd glrepl.Command
---@param defaults table options of gl.file.read, where the flags give none
---@param compute fun(f: gl.FileFunction, count: integer): table count is the number of functions in the file
function files.each(cmd, defaults, compute)
  local options = cmd:file_options()
  for key, value in pairs(defaults) do options[key] = options[key] or value end
  local all = gl.file.read(cmd.operands[1], options)
  for i, f in ipairs(all) do
    cmd.input = {name = f.name, reading = f:reading()}
    if not cmd.flags.json then
      print(("%sRead%s: %s"):format(i > 1 and "\n" or "", f.name and " " .. f.name or "", cmd.input.reading.text))
      cmd:print_held()
    end
    cmd:report(compute(f, #all))
  end
end

return files
