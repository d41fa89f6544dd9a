-- Join the parts of a sharded sweep.
local cmd = require("glrepl.cli").command{
  name = "merge",
  usage = "OUT PART...",
  about = [[
Writes each trial of the PARTs to OUT once, and keeps any rows that OUT has.
The status is 1 if trials are missing; OUT then holds the others. It is also 1 if
two parts give different results for one trial; nothing is written then.]],
  operands = {min = 2},
  flags = {
    {"keep-first", "switch", nil, "settle a conflict for the part named first"},
  },
}

local r = gl.merge(cmd.operands[1], {unpack(cmd.operands, 2)}, {keep_first = cmd.flags.keep_first})

local function complain(heading, count, examples)
  if count == 0 then return end
  io.stderr:write(("glrepl merge: %s trials: %d\n  %s\n"):format(heading, count, table.concat(examples, "\n  ")))
  if count > #examples then io.stderr:write(("  and %d more\n"):format(count - #examples)) end
end

function cmd.render()
  if not r.written then return r.out .. " was not written; --keep-first settles the conflicts" end
  return ("%s: %d trials, %d of them failed; %d repeated rows left out"):format(r.out, r.trials, r.failed, r.duplicates)
end

cmd:report(r)
complain("conflicting", r.conflicts, r.conflicting_trials)
complain("missing", r.missing, r.missing_trials)
if #r.unfinished_shards > 0 then io.stderr:write("Shards to run again: ", table.concat(r.unfinished_shards, " "), "\n") end
if #r.unfinished_tasks > 0 then
  io.stderr:write("Slurm tasks to submit again: --array=", table.concat(r.unfinished_tasks, ","), "\n")
end
os.exit(r.written and r.missing == 0)
