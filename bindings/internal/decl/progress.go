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

const (
	patience = 500 * time.Millisecond // how long a call runs before its progress is shown
	refresh  = 100 * time.Millisecond
)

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
	m := startMeter(out, c.fn.title())
	c.cleanups = append(c.cleanups, m.stop)
	return run.WithProgress(ctx, m.report)
}

// A meter draws one bar at a time, for the stage that reported last. It draws on
// a timer, so that a stage which reports only once is shown too.
type meter struct {
	mu            sync.Mutex
	out           io.Writer
	timer         *time.Timer
	bar           *progressbar.ProgressBar
	latest, shown run.Progress
	stopped       bool
}

// startMeter returns a meter that shows the title until a stage reports.
func startMeter(out io.Writer, title string) *meter {
	m := &meter{out: out, latest: run.Progress{Stage: title}}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.timer = time.AfterFunc(patience, m.draw)
	return m
}

func (m *meter) report(p run.Progress) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.latest = p
}

func (m *meter) draw() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.stopped {
		return
	}
	p := m.latest
	if m.bar == nil || p.Stage != m.shown.Stage || p.Total != m.shown.Total || p.Done < m.shown.Done {
		m.clear()
		m.bar = newBar(m.out, p)
	}
	m.shown = p
	// Progress that cannot be drawn is no reason to stop.
	if p.Total > 0 {
		_ = m.bar.Set64(min(p.Done, p.Total-1)) // a full bar would finish, and stay on the screen
	} else {
		m.bar.Describe(p.Stage) // a spinner has no count to set, and this redraws it
	}
	_, _ = io.WriteString(m.out, "\r") // other output, and the echo of Ctrl-C, replace the bar
	m.timer.Reset(refresh)
}

// newBar returns a bar with the time left or, if there is no total, a spinner.
func newBar(out io.Writer, p run.Progress) *progressbar.ProgressBar {
	options := []progressbar.Option{progressbar.OptionSetWriter(out), progressbar.OptionSetDescription(p.Stage),
		progressbar.OptionSetWidth(20), progressbar.OptionSetSpinnerChangeInterval(0)}
	if p.Total <= 0 {
		return progressbar.NewOptions64(-1, options...)
	}
	return progressbar.NewOptions64(p.Total, append(options, progressbar.OptionShowCount())...)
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
	m.timer.Stop()
	m.stopped = true
}
