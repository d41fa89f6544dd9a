package sweep

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

const maxShards = 1 << 20

// A Shard is part Index, from 0, of Count parts of a sweep.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
	// FirstTask is the number of the task that has part 0, in a Slurm job array.
	FirstTask int `json:"first_task,omitempty"`
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

// ParseShard reads "I/N".
func ParseShard(text string) (Shard, error) {
	i, n, _ := strings.Cut(text, "/")
	index, indexErr := strconv.Atoi(i)
	count, countErr := strconv.Atoi(n)
	if indexErr != nil || countErr != nil || index < 0 || index >= count || count > maxShards {
		return Shard{}, fmt.Errorf("want I/N, with I from 0 to N - 1 and N at most %d, got '%s'", maxShards, text)
	}
	return Shard{Index: index, Count: count}, nil
}

// shardIndex returns which of count shards has a trial. A point's trials are
// dealt out in turn, from a start that depends on the point alone, so a trial
// keeps its shard when the grid grows. It is part of the format.
func shardIndex(t Trial, count int) int {
	return int((digest(t.Point.json())>>1 + uint64(t.Number)) % uint64(count))
}

func splitExtension(path string) (stem, extension string) {
	extension = filepath.Ext(path)
	return strings.TrimSuffix(path, extension), extension
}

// path returns the shard's file: runs.jsonl becomes runs.I-of-N.jsonl.
func (s *Shard) path(out string) string {
	if s == nil {
		return out
	}
	stem, extension := splitExtension(out)
	return fmt.Sprintf("%s.%d-of-%d%s", stem, s.Index, s.Count, extension)
}

type shardKey struct{}

// WithShard returns a context under which ShardOf gives s.
func WithShard(ctx context.Context, s Shard) context.Context {
	return context.WithValue(ctx, shardKey{}, s)
}

// ShardOf returns the part of the sweep into out that this process is to run:
// that of ctx, or else that of a Slurm job array's task, or nil for the whole.
func ShardOf(ctx context.Context, out string, getenv func(string) string) (*Shard, error) {
	if s, ok := ctx.Value(shardKey{}).(Shard); ok {
		return &s, nil
	}
	if getenv("SLURM_ARRAY_TASK_ID") == "" {
		return nil, nil
	}
	number := func(name string, fallback int) int {
		if n, err := strconv.Atoi(getenv("SLURM_ARRAY_TASK_" + name)); err == nil {
			return n
		}
		return fallback
	}
	task, first, step := number("ID", -1), number("MIN", 0), max(number("STEP", 1), 1)
	count := number("COUNT", (number("MAX", first-step)-first)/step+1)
	last := number("MAX", first+(count-1)*step)
	// An array that lies within an earlier, larger one is running some of its tasks again.
	if s := largestShard(out); s.Count > count && s.FirstTask <= first && first <= task && task <= last && last < s.FirstTask+s.Count {
		return &Shard{task - s.FirstTask, s.Count, s.FirstTask}, nil
	}
	if count > maxShards || task < first || task > last || last-first != (count-1)*step {
		return nil, fmt.Errorf("the tasks of this Slurm job array are not a plain range, so task %s has no shard: "+
			"give glrepl --shard I/N", getenv("SLURM_ARRAY_TASK_ID"))
	}
	return &Shard{(task - first) / step, count, first}, nil
}

// largestShard returns one of the largest Count among the parts that lie beside out.
func largestShard(out string) (largest Shard) {
	stem, extension := splitExtension(filepath.Base(out))
	entries, _ := os.ReadDir(filepath.Dir(out)) // an unreadable directory has no parts
	for _, e := range entries {
		middle := strings.TrimSuffix(strings.TrimPrefix(e.Name(), stem+"."), extension)
		s, err := ParseShard(strings.Replace(middle, "-of-", "/", 1))
		if path := s.path(out); err == nil && s.Count > largest.Count && filepath.Base(path) == e.Name() {
			if m, _ := readMeta(path); m != nil && m.Shard != nil {
				largest = *m.Shard
			}
		}
	}
	return largest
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
