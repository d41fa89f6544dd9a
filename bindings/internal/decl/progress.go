package decl

import (
	"context"
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/cubicgl/cubicgl/core/run"
	host "github.com/cubicgl/cubicgl/lua"
)

// patience is how long a call runs before its progress is shown.
const patience = 500 * time.Millisecond

// insideKey marks the context of a call, so that the calls which it makes in
// turn, such as the trials of a sweep, leave the bar to it.
type insideKey struct{}

// withProgress shows the progress reported under ctx until the call ends, if
// standard error is a terminal.
func (c *Call) withProgress(ctx context.Context) context.Context {
	if ctx.Value(insideKey{}) != nil {
		return run.WithProgress(ctx, nil)
	}
	ctx = context.WithValue(ctx, insideKey{}, true)
	out, ok := host.Stderr(c.L).(*os.File)
	if !ok || !term.IsTerminal(int(out.Fd())) {
		return ctx
	}
	m := &meter{out: out, start: time.Now()}
	c.cleanups = append(c.cleanups, m.stop)
	return run.WithProgress(ctx, m.report)
}

// A meter draws one bar at a time, for the stage that reported last.
type meter struct {
	mu      sync.Mutex
	out     io.Writer
	start   time.Time
	bar     *progressbar.ProgressBar
	last    run.Progress
	drawn   time.Time
	stopped bool
}

func (m *meter) report(p run.Progress) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.stopped || time.Since(m.start) < patience || time.Since(m.drawn) < 100*time.Millisecond {
		return
	}
	if m.bar == nil || p.Stage != m.last.Stage || p.Total != m.last.Total {
		m.clear()
		m.bar = newBar(m.out, p)
	}
	m.last, m.drawn = p, time.Now()
	if p.Total <= 0 || p.Done < p.Total { // a full bar would finish, and stay on the screen
		_ = m.bar.Set64(p.Done) // progress that cannot be drawn is no reason to stop
	}
}

func newBar(out io.Writer, p run.Progress) *progressbar.ProgressBar {
	total := p.Total
	if total <= 0 {
		total = -1
	}
	return progressbar.NewOptions64(total, progressbar.OptionSetWriter(out), progressbar.OptionSetDescription(p.Stage),
		progressbar.OptionShowCount(), progressbar.OptionSetWidth(20), progressbar.OptionSetSpinnerChangeInterval(0))
}

func (m *meter) clear() {
	if m.bar != nil {
		_ = m.bar.Clear()
	}
}

func (m *meter) stop() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.clear()
	m.stopped = true
}
