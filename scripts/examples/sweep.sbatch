#!/bin/sh
# Runs a script's sweeps in shards, one for each task of a Slurm job array:
#
#   sbatch --array=0-15 sweep.sbatch FILE.lua [ARG...]
#   glrepl merge runs.jsonl runs.*-of-16.jsonl
#
# If a task is cancelled or runs out of time, submit the same array again, or the tasks
# that merge names: each goes on where it stopped. GLREPL names the program, if it is not on the PATH.
#SBATCH --job-name=sweep
#SBATCH --array=0-15
#SBATCH --cpus-per-task=1
#SBATCH --time=04:00:00
#SBATCH --output=sweep-%A_%a.log
#SBATCH --requeue
: "${1:?name the Lua script}"
exec "${GLREPL:-glrepl}" "$@"
