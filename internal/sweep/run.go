package sweep

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/cubicgl/cubicgl/internal/limit"
	"github.com/cubicgl/cubicgl/internal/par"
)

// Settings say how to run a plan.
type Settings struct {
	Out       string               // the results file of the whole sweep
	Shard     *Shard               // nil for the whole sweep
	TimeLimit time.Duration        // for one trial; 0 for none
	Retry     bool                 // run again the trials that failed before
	Code      string               // a fingerprint of what the trials do
	Note      func(string)         // takes warnings
	Progress  func(ran, toRun int) // called after each trial, from any worker
}

// A Worker runs trials, one at a time.
type Worker interface {
	// Run returns a trial's results. An error is recorded in its row, unless it is an Abort.
	Run(ctx context.Context, t Trial) ([]Field, error)
	Close() error
}

// An Abort is an error that stops the sweep and leaves its trial to be run again.
type Abort struct{ Err error }

func (a Abort) Error() string { return a.Err.Error() }
func (a Abort) Unwrap() error { return a.Err }

// A Report counts the trials of a sweep or shard.
type Report struct {
	Path         string // the file written
	Trials       int
	Resumed      int // found in the file
	Ran          int
	Failed       int    // of those resumed and run
	FirstFailure string // with its trial
}

// A runner is one run of a sweep.
type runner struct {
	*layout
	Settings
	done []uint64 // a bit for each trial that need not be run
	out  *appender
	next atomic.Int64

	mu     sync.Mutex
	report Report
}

// Run runs the trials that the file lacks, on as many workers as ctx has threads, and
// appends each row as its trial ends. It holds one bit for each trial.
func Run(ctx context.Context, p Plan, s Settings, newWorker func() Worker) (Report, error) {
	l, err := newLayout(p)
	if err != nil {
		return Report{}, err
	}
	r := &runner{layout: l, Settings: s, done: make([]uint64, l.size()/64+1), report: Report{Path: s.Shard.path(s.Out)}}
	path := r.report.Path
	if err := r.markOtherShards(ctx); err != nil {
		return r.report, err
	}
	if isStream(path) {
		r.out, err = newAppender(path, nil)
	} else {
		_ = os.MkdirAll(filepath.Dir(path), 0o777) // a failure shows in the next step
		unlock, lockErr := lock(path, s.Note)
		if lockErr != nil {
			return r.report, lockErr
		}
		defer unlock()
		err = r.resume(ctx)
	}
	if err != nil {
		return r.report, err
	}
	err = r.runAll(ctx, newWorker)
	if r.out.hasCompany() {
		s.Note(fmt.Sprintf("another process has been writing to %s, whose locks do not reach from node to node; trials may be in it twice", path))
	}
	if closeErr := r.out.close(); err == nil {
		err = closeErr
	}
	return r.report, err
}

func (r *runner) isDone(i int) bool { return r.done[i/64]>>(i%64)&1 == 1 }
func (r *runner) mark(i int)        { r.done[i/64] |= 1 << (i % 64) }

func (r *runner) markOtherShards(ctx context.Context) error {
	r.report.Trials = r.size()
	for i := 0; r.Shard != nil && i < r.size() && ctx.Err() == nil; i++ {
		if !r.Shard.has(r.trial(i)) {
			r.mark(i)
			r.report.Trials--
		}
	}
	return ctx.Err()
}

// resume checks that the file is of this sweep, notes what it holds, and opens it for more.
func (r *runner) resume(ctx context.Context) (err error) {
	path, end := r.report.Path, new(Reader)
	m := meta{Plan: r.Plan, Shard: r.Shard, Code: r.Code}
	if hasContent(path) {
		old, err := readMeta(path)
		if err != nil {
			return err
		}
		if old != nil && r.differs(old.Plan) != nil {
			return fmt.Errorf("%s is from a different sweep: %w; choose another file, or delete that one", path, r.differs(old.Plan))
		}
		if old != nil && old.Shard != nil && r.Shard != nil && !r.Shard.fromSlurm() {
			m.Shard = &Shard{r.Shard.Index, r.Shard.Count, old.Shard.FirstTask, old.Shard.TaskStep} // --shard keeps the array's numbering
		}
		if end, err = r.readRows(ctx, old != nil); err != nil {
			return err
		}
		if old != nil && codeDiffers(old.Code, r.Code) && r.report.Resumed > 0 {
			m.Code = old.Code
			r.Note(fmt.Sprintf("the %d trials kept from %s were run by other code; delete the file to run them again", r.report.Resumed, path))
		}
	}
	if err := writeMeta(path, m); err != nil {
		return err
	}
	r.out, err = newAppender(path, end)
	return err
}

// errRepeated stops the quick way of reading a file, which knows only a bit for each trial.
var errRepeated = errors.New("a trial has two rows")

// readRows marks the trials that the file holds.
func (r *runner) readRows(ctx context.Context, described bool) (*Reader, error) {
	path, rows, retries := r.report.Path, 0, 0
	before, otherShards := r.report, slices.Clone(r.done)
	visit := func(in *Reader, row Row) error {
		t, err := r.recognise(row)
		if rows++; err != nil {
			return in.foreign(err)
		}
		message, failed := row.failure()
		switch i, planned := r.index(t); {
		case !planned || !r.Shard.has(t):
		case r.isDone(i):
			return errRepeated
		case failed && r.Retry:
			retries++
		default:
			r.mark(i)
			if r.report.Resumed++; failed {
				r.countFailure(t, message)
			}
		}
		return nil
	}
	end, err := scan(ctx, path, visit)
	if err == errRepeated {
		r.report, r.done = before, otherShards
		if end, err = OpenTrials(ctx, path, r.Note); err == nil {
			err = errors.Join(end.each(ctx, visit), end.Close())
		}
	}
	if err != nil {
		return nil, err
	}
	// Only a file known to be ours may lose its last line.
	if isOurs := described || rows > 0 || r.startsARow(end.torn); !isOurs {
		return nil, fmt.Errorf("%s holds no sweep; choose another file, or delete that one", path)
	}
	if retries > 0 {
		if err := dropFailures(ctx, path, r.layout); err != nil {
			return nil, err
		}
		return scan(ctx, path, func(*Reader, Row) error { return nil })
	}
	return end, nil
}

// startsARow reports whether text agrees with the sweep's rows as far as their first colon.
func (l *layout) startsARow(text []byte) bool {
	start, _, _ := bytes.Cut(l.trial(0).head(), []byte(":"))
	return bytes.HasPrefix(text, start) || bytes.HasPrefix(start, text)
}

func (r *runner) countFailure(t Trial, message string) {
	if r.report.Failed++; r.report.Failed == 1 {
		r.report.FirstFailure = fmt.Sprintf("%v: %s", t, message)
	}
}

func (r *runner) runAll(ctx context.Context, newWorker func() Worker) error {
	todo := r.report.Trials - r.report.Resumed
	workers := min(par.Threads(ctx), todo)
	group, ctx := errgroup.WithContext(ctx)
	for range workers {
		group.Go(func() (err error) {
			w := newWorker()
			defer func() { err = cmp.Or(err, w.Close()) }()
			trialCtx := par.WithThreads(ctx, par.Threads(ctx)/workers)
			for i := int(r.next.Add(1) - 1); i < r.size() && ctx.Err() == nil; i = int(r.next.Add(1) - 1) {
				if r.isDone(i) {
					continue
				}
				ran, err := r.runOne(trialCtx, w, r.trial(i))
				if err != nil {
					return err
				}
				r.Progress(ran, todo)
			}
			return ctx.Err()
		})
	}
	return group.Wait()
}

// runOne runs and records a trial, and returns how many have now been run.
func (r *runner) runOne(ctx context.Context, w Worker, t Trial) (int, error) {
	t.Seed = t.seedUnder(r.Seed)
	limited, cancel := limit.Time(ctx, r.TimeLimit)
	defer cancel()
	results, err := w.Run(limited, t)
	if _, abort := errors.AsType[Abort](err); abort {
		return 0, err
	} else if ctx.Err() != nil && err != nil {
		return 0, ctx.Err()
	} else if ctx.Err() == nil && limited.Err() != nil {
		err = fmt.Errorf("the trial passed its time limit of %v", r.TimeLimit)
	}
	line := t.line(results)
	if err == nil && len(line) > maxLine {
		err = fmt.Errorf("the trial's results take more than %d bytes", maxLine)
	}
	if err != nil {
		results = []Field{{errorField, Scalar(fmt.Sprintf("%.2000s", err))}}
		line = t.line(results)
	}
	if err := r.out.add(line); err != nil {
		return 0, err
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if message, failed := Row(results).failure(); failed {
		r.countFailure(t, message)
	}
	r.report.Ran++
	return r.report.Ran, nil
}
