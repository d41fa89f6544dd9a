-- Reading and saving files.
local check = require "check"

local function write(path, text)
  local file = assert(io.open(path, "wb"))
  file:write(text)
  file:close()
  return path
end

local function joined(list) return table.concat(list, ",") end

do -- one function
  local f = gl.oracle.file(write("f.txt", "43\n"))
  check.equal(joined(f:list()), "1,1,0,0,0,0,1,0")
  check.equal(f:poly(), gl.poly.parse("x1*x2*x3 + x2 + x3 + 1"))
  check.equal(joined(gl.oracle.file("f.txt", {format = "vbf", order = "lsb"}):list()), "0,1,0,0,0,0,1,1")
  check.raises("did you mean", gl.oracle.file, "f.txt", {formats = "hex"})
  check.raises("cannot read absent.txt", gl.oracle.file, "absent.txt")
  check.raises("holds a table", gl.poly.load, "f.txt")
end

do -- S-boxes, by name and by component
  local boxes = gl.file.read(write("boxes.txt", "PRESENT,0c05060b09000a0d030e0f0804070102\nswap,00020103\n"))
  check.equal(#boxes, 2)
  check.equal(boxes[1].name, "PRESENT")
  check.equal(boxes[1].outputs, 4)
  check.equal(joined(boxes[2]:entries()), "0,2,1,3")
  check.equal(joined(boxes[2]:component(3):list()), "0,1,1,0")
  local reading = boxes[1]:reading(5)
  check.equal(joined{reading.format, reading.p, reading.n, reading.outputs, reading.order, reading.component}, "peigen,2,4,4,lsb,5")
  check.equal(joined(gl.oracle.file("boxes.txt", {index = "swap", component = 1}):list()), "0,0,1,1")
  check.raises("holds 2 functions", gl.oracle.file, "boxes.txt")
  check.raises("no function 3", gl.oracle.file, "boxes.txt", {index = 3})
  check.raises("--component", gl.oracle.file, "boxes.txt", {index = 1})
  check.raises("past the outputs", gl.oracle.file, "boxes.txt", {index = 1, component = 16})
end

do -- a polynomial in many variables stays one, and keeps its names
  local f = gl.oracle.file(write("wide.anf", "a0 a63 + a5"))
  check.equal(f.n, 64)
  check.equal(f.tabulated, false)
  check.equal(tostring(gl.poly.load("wide.anf")), "a0*a63 + a5")
end

do -- what is saved is read back
  local P, Q = gl.poly.random{p = 3, n = 4, degree = 3, seed = 1}, gl.poly.parse("x1/8 + x1*x2/4", {n = 5})
  for _, path in ipairs{"P.txt", "P.sage", "P.tex", "P.json"} do
    gl.file.save(path, {P, Q})
    check.equal(gl.poly.load(path, {index = 1}), P)
    check.equal(gl.poly.load(path, {index = 2}), Q)
  end
  for _, path in ipairs{"t.bits", "t.csv", "t.npy"} do
    gl.file.save(path, gl.oracle.poly(P))
    check.equal(gl.oracle.file(path, {p = 3}):poly(), P)
  end
  check.raises("needs p = 2", gl.file.save, "t.hex", gl.oracle.poly(P))
  check.raises("cannot hold complex values", gl.file.save, "t.bits", gl.oracle.poly(Q))
  check.equal(gl.oracle.file("t.bits", {p = 3}):poly(), P)
  check.raises("nothing to write", gl.file.save, "P.txt", {})
end
