package sweep

import (
	"fmt"
	"strconv"
)

func (s Shard) fromSlurm() bool { return s.detail() > 0 }

// detail says how much a shard tells of its job array: nothing, its start, or its step too.
func (s Shard) detail() int {
	switch {
	case s.TaskStep > 0:
		return 2
	case s.FirstTask > 0:
		return 1
	}
	return 0
}

func (s Shard) step() int { return max(s.TaskStep, 1) }

// task returns the number of the Slurm task that runs the shard.
func (s Shard) task() int { return s.FirstTask + s.Index*s.step() }

// ofTask returns the shard of another task of the same job array, if there is one.
func (s Shard) ofTask(task int) (Shard, bool) {
	s.Index = (task - s.FirstTask) / s.step()
	return s, s.Index >= 0 && s.Index < s.Count && s.task() == task
}

// A jobArray is what Slurm tells one task of its array. The tasks of a list such
// as 3,7,8 do not learn the numbers between the first and the last.
type jobArray struct{ task, first, last, step, count int }

func readJobArray(getenv func(string) string) (a jobArray) {
	number := func(name string, fallback int) int {
		if n, err := strconv.ParseInt(getenv("SLURM_ARRAY_TASK_"+name), 10, 32); err == nil {
			return int(n)
		}
		return fallback
	}
	a.task, a.first, a.step = number("ID", -1), number("MIN", 0), max(number("STEP", 1), 1)
	a.count = number("COUNT", (number("MAX", a.first-a.step)-a.first)/a.step+1)
	a.last = number("MAX", a.first+(a.count-1)*a.step)
	a.last -= (a.last - a.first) % a.step // 0-15:4 ends at 12
	return a
}

// isRange reports whether the tasks are evenly spaced, with this one among them.
func (a jobArray) isRange() bool {
	_, isMember := a.asSplit().ofTask(a.task)
	return isMember && a.count <= maxShards && a.last == a.first+(a.count-1)*a.step
}

func (a jobArray) asSplit() Shard { return Shard{Count: a.count, FirstTask: a.first, TaskStep: a.step} }

// repeats reports whether the array consists of tasks of an earlier one. It uses
// only what all the tasks are told, so that they agree.
func (a jobArray) repeats(earlier Shard) bool {
	first, hasFirst := earlier.ofTask(a.first)
	last, hasLast := earlier.ofTask(a.last)
	if !hasFirst || !hasLast || a.count > last.Index-first.Index+1 {
		return false
	}
	return !a.isRange() || a.count == 1 || a.step%earlier.step() == 0
}

// shard returns the task's part, given the largest split of the sweep so far.
func (a jobArray) shard(earlier Shard) (*Shard, error) {
	// A new array starts at 0 or 1. A few other tasks are meant to finish an old one.
	meantToRepeat := a.count < earlier.Count && (a.count == 1 || a.first > 1)
	s, known := earlier.ofTask(a.task)
	switch isWhole := a.isRange() && a.count == earlier.Count; {
	case a.repeats(earlier) && known && !isWhole:
		return &s, nil
	case meantToRepeat:
		return nil, fmt.Errorf("the sweep has %d shards, which are recorded as the Slurm tasks %d-%d:%d, and this job array has other tasks: "+
			"submit the first array again, give glrepl --shard I/%[1]d, or move the old parts away",
			earlier.Count, earlier.FirstTask, earlier.FirstTask+(earlier.Count-1)*earlier.step(), earlier.step())
	case !a.isRange():
		return nil, fmt.Errorf("the tasks of this Slurm job array are not a plain range, so task %d has no shard: give glrepl --shard I/N", a.task)
	}
	s, _ = a.asSplit().ofTask(a.task)
	return &s, nil
}

// SlurmThreads returns the number of cores that Slurm has allotted, or 0 outside Slurm.
func SlurmThreads(getenv func(string) string) int {
	for _, name := range []string{"SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"} {
		if n, err := strconv.Atoi(getenv(name)); err == nil && n > 0 {
			return n
		}
	}
	return 0
}
