package sweep

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"reflect"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/gofrs/flock"
)

// onFileSystem makes locking fail with what refuse returns.
func onFileSystem(t *testing.T, refuse func(writable bool) error) {
	local := tryLock
	t.Cleanup(func() { tryLock = local })
	tryLock = func(name string, flag int) (*flock.Flock, bool, error) {
		if err := refuse(flag&os.O_RDWR != 0); err != nil {
			return nil, false, err
		}
		return local(name, flag)
	}
}

func TestLocksOfOtherFileSystems(t *testing.T) {
	for name, c := range map[string]struct {
		writable, readOnly error
		note, failure      string
	}{
		"NFS":                     {readOnly: syscall.EBADF},
		"no lock service":         {writable: syscall.ENOLCK, note: "has no locks"},
		"another user's file":     {writable: fs.ErrPermission},
		"another user's, and NFS": {writable: fs.ErrPermission, readOnly: syscall.EBADF, failure: "if no sweep is running, delete it"},
	} {
		t.Run(name, func(t *testing.T) {
			onFileSystem(t, func(writable bool) error {
				if writable {
					return c.writable
				}
				return c.readOnly
			})
			out, notes := newPath(t), ""
			note := func(text string) { notes += text }
			_, err := tryRun(t.Context(), smallPlan(), Settings{Out: out, Note: note}, parity)
			if c.failure != "" {
				wantError(t, err, c.failure)
				return
			}
			must(t, err)
			_, err = Merge(t.Context(), newPath(t), []string{out}, false, note)
			if must(t, err); !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
				t.Errorf("the warnings are %q", notes)
			}
		})
	}
}

func TestTwoWritersCountOnce(t *testing.T) {
	onFileSystem(t, func(bool) error { return syscall.ENOLCK })
	p, out, whole, notes := smallPlan(), newPath(t), newPath(t), ""
	note := func(text string) { notes += text + "\n" }
	_, err := tryRun(t.Context(), p, Settings{Out: out, Note: note}, func(ctx context.Context, trial Trial) ([]Field, error) {
		if trial.String() == `kind = "a", n = 16, trial 1` {
			mustRun(t, p, Settings{Out: out})
		}
		return parity(ctx, trial)
	})
	if must(t, err); len(sortedLines(read(t, out))) <= 12 || !strings.Contains(notes, "another process has been writing") {
		t.Fatalf("got %q after %q", read(t, out), notes)
	}
	mustRun(t, p, Settings{Out: whole})
	rows := read(t, whole)
	failures := strings.NewReplacer(`"even":true`, `"error":"x"`, `"even":false`, `"error":"y"`).Replace(rows)
	settings := SummarySettings{Confidence: 0.95, Note: note}
	want, err := Summarise(t.Context(), whole, settings)
	must(t, err)
	for _, text := range []string{read(t, out), rows + rows + rows, failures + rows, rows + failures + `{"kind":`, rows + strings.ReplaceAll(rows, ":16,", ": 1.6e1,")} {
		write(t, out, text)
		notes = ""
		if got, err := Summarise(t.Context(), out, settings); err != nil || !reflect.DeepEqual(got.Rows, want.Rows) {
			t.Errorf("the summary of %s is %v, %v", text, got, err)
		}
		if r := mustRun(t, p, Settings{Out: out, Note: note}); r.Resumed != 12 || r.Failed != 0 || r.Ran != 0 {
			t.Errorf("resuming %s gave %+v", text, r)
		}
		if strings.Count(notes, fmt.Sprintf("has %d rows that repeat", strings.Count(text, "\n")-12)) != 2 {
			t.Errorf("the warnings are %q", notes)
		}
	}
}

func TestCopiesThatDisagreeAreRefused(t *testing.T) {
	for _, shard := range []*Shard{nil, {Index: 1, Count: 2}} {
		settings := Settings{Out: newPath(t), Shard: shard}
		path := mustRun(t, smallPlan(), settings).Path
		rows := read(t, path)
		write(t, path, rows+strings.Replace(rows, "even", "odd", 1))
		lines := fmt.Sprintf("disagree, on lines 1 and %d", 1+strings.Count(rows, "\n"))
		_, err := Summarise(t.Context(), path, SummarySettings{})
		wantError(t, err, lines)
		_, err = tryRun(t.Context(), smallPlan(), settings, parity)
		wantError(t, err, lines)
		m, err := Merge(t.Context(), path, []string{path}, true, nil) // as the message advises
		if d, _ := readMeta(path); err != nil || m.Missing != 0 || read(t, path) != rows || !reflect.DeepEqual(d.Shard, shard) {
			t.Errorf("the repair gave %+v, %v", m, err)
		}
	}
}

func TestSweepsWithOtherSeedsAreNoCopies(t *testing.T) {
	p, first, second, count := smallPlan(), newPath(t), newPath(t), 0
	mustRun(t, p, Settings{Out: first})
	p.Seed++
	mustRun(t, p, Settings{Out: second})
	write(t, first, read(t, first)+read(t, second)+"{\"seed\":1}\n{\"seed\":1}\n")
	if must(t, Each(t.Context(), first, nil, func(Row) error { count++; return nil })); count != 26 {
		t.Errorf("got %d rows", count)
	}
}

// slurmTask returns the environment of one task of an array. Slurm gives a list the step 1.
func slurmTask(task int, tasks []int, step int) func(string) string {
	values := map[string]int{"ID": task, "MIN": tasks[0], "MAX": tasks[len(tasks)-1], "COUNT": len(tasks), "STEP": step}
	return func(name string) string { return fmt.Sprint(values[strings.TrimPrefix(name, "SLURM_ARRAY_TASK_")]) }
}

// Whichever tasks of an array are lost, merge names them, and submitted again they run their own shards.
func TestAnyTasksOfAnArrayRunAgain(t *testing.T) {
	for _, tasks := range [][]int{{0, 1, 2, 3}, {1, 2, 3, 4}, {0, 4, 8, 12}, {1, 3, 5, 7}} {
		p, out := smallPlan(), newPath(t)
		p.Trials = 4
		var parts []string
		for _, task := range tasks {
			s, err := ShardOf(t.Context(), out, slurmTask(task, tasks, tasks[1]-tasks[0]))
			must(t, err)
			parts = append(parts, mustRun(t, p, Settings{Out: out, Shard: s}).Path)
			mustRun(t, p, Settings{Out: out, Shard: &Shard{Index: s.Index, Count: 4}}) // by hand, which must not hide the numbering
		}
		empty := newPath(t)
		write(t, empty, "")
		write(t, empty+metaSuffix, read(t, parts[0]+metaSuffix))
		for subset := 1; subset < 16; subset++ {
			lost, kept := []int{}, []string{empty}
			for i, task := range tasks {
				if subset>>i&1 == 1 {
					lost = append(lost, task)
				} else {
					kept = append(kept, parts[i])
				}
			}
			if m, err := Merge(t.Context(), newPath(t), kept, false, nil); err != nil || !slices.Equal(m.UnfinishedTasks, lost) {
				t.Errorf("%v without %v: merge gave %+v, %v", tasks, lost, m, err)
			}
			for _, task := range lost {
				if s, err := ShardOf(t.Context(), out, slurmTask(task, lost, 1)); err != nil || s.path(out) != parts[slices.Index(tasks, task)] {
					t.Errorf("task %d of %v, after %v: got %v, %v", task, lost, tasks, s, err)
				}
			}
		}
	}
}

func TestSlurmShards(t *testing.T) {
	after := func(shard string) string {
		out := newPath(t)
		part := mustRun(t, smallPlan(), Settings{Out: out, Shard: &Shard{Count: 4}}).Path
		write(t, part+metaSuffix, strings.Replace(read(t, part+metaSuffix), `"count":4`, `"count":4,`+shard, 1))
		return out
	}
	fresh, withoutStep, stepped := newPath(t), after(`"first_task":1`), after(`"task_step":4`)
	for _, c := range []struct{ out, env, want string }{
		{fresh, "", "<nil>"},
		{fresh, "ID=2 COUNT=3 MIN=0 MAX=2 STEP=1", "2/3"},
		{fresh, "ID=2 COUNT=3", "2/3"},
		{fresh, "ID=1 COUNT=4 MIN=1 MAX=4", "0/4"},
		{fresh, "ID=4 COUNT=3 MIN=0 MAX=4 STEP=2", "2/3"},
		{fresh, "ID=8 COUNT=4 MIN=0 MAX=15 STEP=4", "2/4"},
		{fresh, "ID=4 COUNT=3 MIN=1 MAX=9", "not a plain range"},
		{fresh, "ID=0", "not a plain range"},
		{withoutStep, "ID=3 COUNT=1 MIN=3 MAX=3", "2/4"},
		{withoutStep, "ID=4 COUNT=2 MIN=2 MAX=4", "3/4"},
		{withoutStep, "ID=4 COUNT=8 MIN=0 MAX=7", "4/8"},
		{withoutStep, "ID=3 COUNT=4 MIN=1 MAX=7 STEP=2", "1/4"},
		{withoutStep, "ID=7 COUNT=1 MIN=7 MAX=7", "submit the first array again"},
		{stepped, "ID=12 COUNT=2 MIN=4 MAX=12 STEP=8", "3/4"},
		{stepped, "ID=1 COUNT=1 MIN=1 MAX=1", "Slurm tasks 0-12:4"},
		{stepped, "ID=0 COUNT=3 MIN=0 MAX=12 STEP=6", "0/3"},
		{stepped, "ID=0 COUNT=2 MIN=0 MAX=1", "0/2"},
	} {
		env := map[string]string{}
		for pair := range strings.FieldsSeq(c.env) {
			name, value, _ := strings.Cut(pair, "=")
			env["SLURM_ARRAY_TASK_"+name] = value
		}
		s, err := ShardOf(t.Context(), c.out, func(name string) string { return env[name] })
		if err != nil && !strings.Contains(err.Error(), c.want) || err == nil && fmt.Sprint(s) != c.want {
			t.Errorf("%s: got %v, %v", c.env, s, err)
		}
	}
}
