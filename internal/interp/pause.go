package interp

import (
	"context"
	"sync"
	"sync/atomic"
)

// A Pause is the time for which Lua waits on one call of Go. Until Lua runs
// again nothing in its state changes, and nothing can see the state. So a compiled
// function checks what it depends on once, and leaves its writes until then.
//
// Hold the lock to use a Pause, or to touch the state from several goroutines.
type Pause struct {
	sync.Mutex
	runs  int
	debts Debtor
	ended atomic.Bool // an object may keep the context for longer
}

// A Debtor has left writes to the Lua state undone.
type Debtor interface {
	// Settle does them.
	Settle()
}

// A Moment is a part of a Pause in which no Lua ran.
type Moment struct {
	pause *Pause
	runs  int
}

type pauseKey struct{}

// WithPause starts a pause. Call end before returning to Lua.
func WithPause(ctx context.Context) (_ context.Context, end func()) {
	p := new(Pause)
	ctx = p.Context(ctx)
	return ctx, func() {
		Resume(ctx)
		p.ended.Store(true)
	}
}

// Context returns ctx with p as its pause.
func (p *Pause) Context(ctx context.Context) context.Context {
	return context.WithValue(ctx, pauseKey{}, p)
}

// PauseOf returns the pause of a context, or nil.
func PauseOf(ctx context.Context) *Pause {
	if p, _ := ctx.Value(pauseKey{}).(*Pause); p != nil && !p.ended.Load() {
		return p
	}
	return nil
}

// Outside returns the context without its pause.
func Outside(ctx context.Context) context.Context {
	if PauseOf(ctx) == nil {
		return ctx
	}
	return (*Pause)(nil).Context(ctx)
}

// Resume must come before Lua runs. It returns the context to run it under.
func Resume(ctx context.Context) context.Context {
	if p := PauseOf(ctx); p != nil {
		p.Lock()
		defer p.Unlock()
		p.Interrupt()
	}
	return Outside(ctx)
}

// Interrupt is Resume for one who holds the lock.
func (p *Pause) Interrupt() {
	if d := p.debts; d != nil {
		p.debts = nil
		d.Settle()
	}
	p.runs++
}

// Now returns the present moment, once the writes of any debtor but d are done.
func (p *Pause) Now(d Debtor) Moment {
	if p.debts != nil && p.debts != d {
		p.Interrupt()
	}
	return Moment{p, p.runs}
}

// Owe notes that d, which has just called Now, has writes to do.
func (p *Pause) Owe(d Debtor) { p.debts = d }
