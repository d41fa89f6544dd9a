-- The nearest stabilizer state to a quantum state.
local cmd = require("glrepl.cli").command{
  name = "fidelity",
  usage = "SOURCE",
  about = [[
Reads the 2^n amplitudes of a state of qubits, and normalises them. Gives the nearest
stabilizer state found, of any support, its fidelity (the squared overlap), and the
stabilizer Rényi entropy. With --poly P the state has the amplitudes e(P(x)).]],
  source = true,
  refuses = {component = "a state", outputs = "a state", fix = "a state"},
  flags = {
    {"exact", "switch", nil, "prove the answer nearest; Ctrl-C prints the best so far"},
    {"time-limit", "number", "SECONDS", "stop then with the best so far"},
    {"effort", "number", "E", "scale the time of the heuristic search (default 1)"},
    {"renyi2", "switch", nil, "compute the entropy, however long it takes; --renyi2=false never does"},
  },
}

local function fidelity(state)
  return gl.fidelity(state, cmd:options("exact", "time_limit", "effort", "renyi2"))
end

if cmd.kind == "file" then
  if cmd.flags.values ~= "field" then cmd.flags.values = nil end -- real or complex, they are amplitudes
  require("glrepl.files").each(cmd, {values = "amplitudes"}, fidelity)
else
  cmd:each(fidelity)
end
