-- What the commands on S-boxes share.
local boxes = {}

---Runs compute on each box of the command's file, with all its outputs, and reports what it returns.
---@param cmd glrepl.Command
---@param compute fun(box: gl.FileFunction, count: integer): table count is the number of boxes in the file
function boxes.each(cmd, compute)
  local options = cmd:file_options()
  options.sbox = true
  local all = gl.file.read(cmd.operands[1], options)
  for i, box in ipairs(all) do
    cmd.input = {name = box.name, reading = box:reading()}
    if not cmd.flags.json then
      print(("%sRead%s: %s"):format(i > 1 and "\n" or "", box.name and " " .. box.name or "", cmd.input.reading.text))
    end
    cmd:report(compute(box, #all))
  end
end

return boxes
