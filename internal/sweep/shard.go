package sweep

import (
	"cmp"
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
	// In a Slurm job array, task FirstTask + i·TaskStep has part i. TaskStep is 0
	// outside one, and in files that did not record it.
	FirstTask int `json:"first_task,omitempty"`
	TaskStep  int `json:"task_step,omitempty"`
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

// ParseShard reads "I/N".
func ParseShard(text string) (Shard, error) {
	i, n, _ := strings.Cut(text, "/")
	index, indexErr := strconv.Atoi(i)
	count, countErr := strconv.Atoi(n)
	s := Shard{Index: index, Count: count}
	if indexErr != nil || countErr != nil || !s.isValid() {
		return Shard{}, fmt.Errorf("want I/N, with I from 0 to N - 1 and N at most %d, got '%s'", maxShards, text)
	}
	return s, nil
}

func (s *Shard) isValid() bool {
	return s == nil || s.Index >= 0 && s.Index < s.Count && s.Count <= maxShards
}

// shardIndex returns which of count shards has a trial. A point's trials are
// dealt out in turn, from a start that depends on the point alone, so a trial
// keeps its shard when the grid grows. It is part of the format.
func shardIndex(t Trial, count int) int {
	return int((digest(t.Point.json())>>1 + uint64(t.Number)) % uint64(count))
}

// has reports whether a trial is the shard's. A nil Shard is the whole sweep.
func (s *Shard) has(t Trial) bool { return s == nil || shardIndex(t, s.Count) == s.Index }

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
	return readJobArray(getenv).shard(largestSplit(partsBeside(out)))
}

// partsBeside returns the descriptions of the shards of out.
func partsBeside(out string) (parts []*meta) {
	stem, extension := splitExtension(filepath.Base(out))
	entries, _ := os.ReadDir(filepath.Dir(out)) // an unreadable directory has no parts
	for _, e := range entries {
		middle := strings.TrimSuffix(strings.TrimPrefix(e.Name(), stem+"."), extension)
		s, err := ParseShard(strings.Replace(middle, "-of-", "/", 1))
		if path := s.path(out); err == nil && filepath.Base(path) == e.Name() {
			if m, _ := readMeta(path); m != nil {
				parts = append(parts, m)
			}
		}
	}
	return parts
}

// largestSplit returns a shard of the largest Count, or the zero Shard. Of those
// it prefers one that tells how Slurm numbered its tasks, and then the newest.
func largestSplit(parts []*meta) Shard {
	best := &meta{Shard: new(Shard)}
	for _, m := range parts {
		if m.Shard != nil && cmp.Or(m.Shard.Count-best.Shard.Count, m.Shard.detail()-best.Shard.detail(), m.written.Compare(best.written)) > 0 {
			best = m
		}
	}
	return *best.Shard
}
