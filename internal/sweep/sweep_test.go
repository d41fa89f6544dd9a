package sweep

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cubicgl/cubicgl/internal/par"
)

type trialFunc func(ctx context.Context, t Trial) ([]Field, error)

func (f trialFunc) Run(ctx context.Context, t Trial) ([]Field, error) { return f(ctx, t) }
func (trialFunc) Close() error                                        { return nil }

func parity(_ context.Context, t Trial) ([]Field, error) {
	return []Field{{"even", Scalar(t.Seed%2 == 0)}}, nil
}

func smallPlan() Plan {
	return Plan{Seed: 1, Trials: 3, Grid: map[string][]Value{"n": {"16", "32"}, "kind": {`"a"`, `"b"`}}}
}

func tryRun(ctx context.Context, p Plan, s Settings, f trialFunc) (Report, error) {
	if s.Note == nil {
		s.Note = func(string) {}
	}
	s.Progress = func(int, int) {}
	return Run(ctx, p, s, func() Worker { return f })
}

func mustRun(t testing.TB, p Plan, s Settings) Report {
	t.Helper()
	r, err := tryRun(t.Context(), p, s, parity)
	must(t, err)
	return r
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got %v, want an error with %q", err, part)
	}
}

func newPath(t testing.TB) string { return filepath.Join(t.TempDir(), "runs.jsonl") }

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	must(t, err)
	return string(text)
}

func write(t *testing.T, path, text string) {
	t.Helper()
	must(t, os.WriteFile(path, []byte(text), 0o666))
}

func sortedLines(text string) []string { return slices.Sorted(strings.Lines(text)) }

// wantWhole checks that path has the rows of an uninterrupted run on one thread.
func wantWhole(t *testing.T, path string, p Plan) {
	t.Helper()
	whole := newPath(t)
	_, err := tryRun(par.WithThreads(t.Context(), 1), p, Settings{Out: whole}, parity)
	must(t, err)
	if got, want := sortedLines(read(t, path)), sortedLines(read(t, whole)); !slices.Equal(got, want) {
		t.Fatalf("got %q, want %q", got, want)
	}
}

// The fixture was computed from the manual's account of the format, by another program.
func TestVersion1(t *testing.T) {
	out := newPath(t)
	write(t, out, read(t, "testdata/v1.jsonl"))
	write(t, out+metaSuffix, read(t, "testdata/v1.jsonl.meta"))
	p := Plan{Name: "first", Seed: 7, Trials: 2, Grid: map[string][]Value{"kind": {Scalar("a"), Scalar(`é"<`)}, "rate": {Scalar(0.25), Scalar(1e-7)}}}
	if r := mustRun(t, p, Settings{Out: out}); r.Resumed != 8 || r.Ran != 0 || r.Failed != 1 {
		t.Errorf("got %+v", r)
	}
	if r := mustRun(t, p, Settings{Out: out, Retry: true}); r.Resumed != 7 || r.Ran != 1 || r.Failed != 0 {
		t.Errorf("retrying gave %+v", r)
	}
	wantWhole(t, out, p)
	if got := read(t, out+metaSuffix); got != read(t, "testdata/v1.jsonl.meta") {
		t.Errorf("got %s", got)
	}
	l, err := newLayout(p)
	must(t, err)
	for i, want := range []int{1, 2, 2, 1, 2, 0, 0, 2} {
		if got := shardIndex(l.trial(i), 3); got != want {
			t.Errorf("%v is in shard %d, not %d", l.trial(i), got, want)
		}
	}
}

func TestResumeFromAnyCut(t *testing.T) {
	p, out := smallPlan(), newPath(t)
	p.Trials = 1
	mustRun(t, p, Settings{Out: out})
	whole := read(t, out)
	second := strings.Index(whole, "\n") + 1
	for _, cut := range []int{0, 1, 5, second - 2, second - 1, second, second + 1, second + 30, len(whole) - 1, len(whole)} {
		for _, described := range []bool{true, false} {
			if write(t, out, whole[:cut]); !described {
				must(t, os.Remove(out+metaSuffix))
			}
			r := mustRun(t, p, Settings{Out: out})
			if r.Resumed != strings.Count(whole[:cut], "}") || !slices.Equal(sortedLines(read(t, out)), sortedLines(whole)) {
				t.Errorf("cut at %d: got %+v, %q", cut, r, read(t, out))
			}
		}
	}
}

func TestGrownGrid(t *testing.T) {
	p, out := smallPlan(), newPath(t)
	mustRun(t, p, Settings{Out: out})
	p.Grid["n"], p.Trials = []Value{"8", "32", "16"}, 4
	if r := mustRun(t, p, Settings{Out: out}); r.Resumed != 12 || r.Ran != 12 {
		t.Errorf("got %+v", r)
	}
	if r := mustRun(t, smallPlan(), Settings{Out: out}); r.Resumed != 12 || r.Ran != 0 {
		t.Errorf("shrinking gave %+v", r)
	}
	wantWhole(t, out, p)
}

func TestOtherSweepIsRefused(t *testing.T) {
	out := newPath(t)
	mustRun(t, smallPlan(), Settings{Out: out})
	before := read(t, out)
	refuse := func(why string, change func(*Plan)) {
		p := smallPlan()
		change(&p)
		_, err := tryRun(t.Context(), p, Settings{Out: out}, parity)
		if wantError(t, err, why); read(t, out) != before {
			t.Errorf("%s: the file was changed", why)
		}
	}
	refuse("its seed is 1, not 2", func(p *Plan) { p.Seed = 2 })
	refuse(`its name is "", not "x"`, func(p *Plan) { p.Name = "x" })
	refuse("axes {kind, n}, not {n}", func(p *Plan) { delete(p.Grid, "kind") })
	write(t, out+metaSuffix, `{"format":"cubicgl sweep","version":2,"grid":5}`)
	refuse("has version 2 of the format", func(*Plan) {})
	must(t, os.Remove(out+metaSuffix))
	refuse("does not follow from the sweep's seed 2", func(p *Plan) { p.Seed = 2 })
	refuse("axes {kind, n}, not {kind, m, n}", func(p *Plan) { p.Grid["m"] = []Value{"1"} })
	for text, why := range map[string]string{"notes": "holds no sweep", `{"a":1}`: "no trial number", "x\n" + before: "line 1 is not"} {
		before = text
		write(t, out, text)
		refuse(why, func(*Plan) {})
	}
}

func TestChangedCodeIsNoted(t *testing.T) {
	out, notes := newPath(t), 0
	for _, code := range []string{"a", "a", "b", "b"} {
		mustRun(t, smallPlan(), Settings{Out: out, Code: code, Note: func(string) { notes++ }})
	}
	if notes != 2 {
		t.Errorf("got %d warnings", notes)
	}
}

func TestSecondWriterIsRefused(t *testing.T) {
	out := newPath(t)
	_, err := tryRun(t.Context(), smallPlan(), Settings{Out: out}, func(ctx context.Context, trial Trial) ([]Field, error) {
		_, err := tryRun(ctx, smallPlan(), Settings{Out: out}, parity)
		wantError(t, err, "another sweep or merge is writing")
		return parity(ctx, trial)
	})
	must(t, err)
	wantWhole(t, out, smallPlan())
	if _, err := os.Stat(out + lockSuffix); err == nil {
		t.Error("the lock file was left")
	}
}

func TestFailuresAndInterruption(t *testing.T) {
	out := newPath(t)
	ctx, cancel := context.WithCancel(par.WithThreads(t.Context(), 1))
	defer cancel()
	calls := 0
	r, err := tryRun(ctx, smallPlan(), Settings{Out: out, TimeLimit: 100 * time.Millisecond}, func(ctx context.Context, _ Trial) ([]Field, error) {
		if calls++; calls == 1 {
			<-ctx.Done()
		} else if calls == 3 {
			cancel()
		}
		return nil, errors.Join(ctx.Err(), errors.New("boom"))
	})
	if err != context.Canceled || r.Ran != 2 || r.Failed != 2 || !strings.HasSuffix(r.FirstFailure, "trial 1: the trial passed its time limit of 100ms") {
		t.Errorf("got %+v, %v", r, err)
	}
	mustRun(t, smallPlan(), Settings{Out: out, Retry: true})
	wantWhole(t, out, smallPlan())
}

func runShards(t *testing.T, p Plan, out string, count int) (parts []string) {
	for i := range count {
		parts = append(parts, mustRun(t, p, Settings{Out: out, Shard: &Shard{Index: i, Count: count}}).Path)
	}
	return parts
}

func TestMerge(t *testing.T) {
	p, out := smallPlan(), newPath(t)
	parts := runShards(t, p, out, 3)
	if filepath.Base(parts[1]) != "runs.1-of-3.jsonl" {
		t.Errorf("got %s", parts[1])
	}
	merge := func(out string, keepFirst bool, parts ...string) (Merged, error) {
		return Merge(t.Context(), out, parts, keepFirst, func(string) {})
	}
	m, err := merge(out, false, parts[0], parts[2])
	if err != nil || !m.Written || m.Trials != 8 || m.Missing != 4 || !slices.Equal(m.UnfinishedShards, []string{"1/3"}) {
		t.Errorf("without a part: got %+v, %v", m, err)
	}
	if m, err = merge(out, false, parts[1], parts[2]); err != nil || m.Trials != 12 || m.Missing != 0 || m.Duplicates != 4 {
		t.Errorf("with it: got %+v, %v", m, err)
	}
	wantWhole(t, out, p)
	if r := mustRun(t, p, Settings{Out: out}); r.Ran != 0 {
		t.Errorf("resuming the merged file gave %+v", r)
	}

	failed, other, fresh := newPath(t), newPath(t), newPath(t)
	write(t, failed, strings.NewReplacer(`"even":true`, `"error":"x"`, `"even":false`, `"error":"x"`).Replace(read(t, parts[0])))
	write(t, other, strings.Replace(read(t, parts[0]), `"even"`, `"odd"`, 1))
	if m, err = merge(fresh, false, failed, out, other); err != nil || m.Written || m.Conflicts != 1 || m.Failed != 0 {
		t.Errorf("with a conflict: got %+v, %v", m, err)
	}
	_, err = merge(fresh, true, failed, out, other)
	must(t, err)
	wantWhole(t, fresh, p)

	_, err = merge(parts[0], false, parts[1:]...)
	wantError(t, err, "is itself a shard")
	p.Seed++
	_, err = merge(newPath(t), false, parts[0], runShards(t, p, newPath(t), 3)[1])
	wantError(t, err, "its seed is 2, not 1")

	must(t, errors.Join(os.Remove(parts[0]+metaSuffix), os.Remove(parts[1]+metaSuffix)))
	if m, err = merge(newPath(t), false, parts[:2]...); err != nil || m.Trials != 8 || m.Missing != 4 {
		t.Errorf("without descriptions: got %+v, %v", m, err)
	}
}

func TestParseShard(t *testing.T) {
	for _, text := range []string{"", "1", "3/3", "-1/3", "0/0", "a/2", "1/2/3"} {
		_, err := ParseShard(text)
		wantError(t, err, "want I/N")
	}
}

func TestParseRow(t *testing.T) {
	row, ok := ParseRow([]byte(` { "a\"," : [1, {"b": "}"}], "": "\\", "c":-1e3 }` + "\r\n"))
	if want := (Row{{`a",`, `[1, {"b": "}"}]`}, {"", `"\\"`}, {"c", "-1e3"}}); !ok || !reflect.DeepEqual(row, want) {
		t.Errorf("got %q", row)
	}
}

func FuzzParseRow(f *testing.F) {
	f.Add([]byte(`{"a":[1,{"b":"\""}],"c":null}`))
	f.Fuzz(func(t *testing.T, line []byte) {
		var want map[string]json.RawMessage
		valid := json.Unmarshal(line, &want) == nil && want != nil
		row, ok := ParseRow(line)
		got := map[string]json.RawMessage{}
		for _, f := range row {
			got[f.Name] = json.RawMessage(f.Value)
		}
		if valid && (!ok || !reflect.DeepEqual(got, want)) {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}

// BenchmarkMemory reports the live heap near the end of sweeps of two sizes, and after resuming them.
func BenchmarkMemory(b *testing.B) {
	for _, trials := range []int{10_000, 1_000_000} {
		b.Run(fmt.Sprint(trials), func(b *testing.B) {
			for b.Loop() {
				p, out := Plan{Trials: trials - 1}, newPath(b)
				for _, metric := range []string{"run-MB", "resumed-MB"} {
					_, err := tryRun(b.Context(), p, Settings{Out: out}, func(ctx context.Context, t Trial) ([]Field, error) {
						if t.Number == p.Trials {
							var m runtime.MemStats
							runtime.GC()
							runtime.ReadMemStats(&m)
							b.ReportMetric(float64(m.HeapAlloc)/1e6, metric)
						}
						return parity(ctx, t)
					})
					must(b, err)
					p.Trials++
				}
			}
		})
	}
}

func TestRewrittenFilesAreRefusedNotMisread(t *testing.T) {
	const row = `{"n":4,"trial":1,"seed":7,"ok":true}`
	for want, text := range map[string]string{
		"carriage returns": row + "\r" + row + "\r",
		"reordered":        `{"n":4,"ok":true,"seed":7,"trial":1}` + "\n",
	} {
		path := filepath.Join(t.TempDir(), "runs.jsonl")
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		if err := Each(t.Context(), path, nil, func(Row) error { return nil }); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
