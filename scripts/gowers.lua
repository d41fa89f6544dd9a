-- The Gowers U^K norm.
local cmd = require("glrepl.cli").command{
  name = "gowers",
  usage = "--k K SOURCE",
  about = [[
The U^K norm of f, and its 2^K-th power. It is exact on a table that is small enough.
Otherwise the power is estimated from random cubes, with a confidence interval.]],
  source = true,
  flags = {
    {"k", "integer", "K", "the order of the norm", required = true},
    {"exact", "switch", nil, "count every cube, however long it takes; --exact=false always samples"},
    {"confidence", "number", "C", "that of the interval (default 0.999)"},
    {"precision", "number", "R", "stop when the interval lies within this share of the power (default 0.01)"},
  },
}

cmd:each(function(f)
  return gl.gowers(f, cmd.flags.k, cmd:options("exact", "confidence", "precision"))
end)
