// Package run carries the settings that every algorithm shares, the number of
// threads and a progress listener, in a context. Neither changes a result.
package run

import (
	"context"

	"github.com/cubicgl/cubicgl/internal/par"
)

// WithThreads returns a context under which work uses at most n threads, or
// every core when n is not positive.
func WithThreads(ctx context.Context, n int) context.Context { return par.WithThreads(ctx, n) }

// Threads returns the number of threads that ctx allows.
func Threads(ctx context.Context) int { return par.Threads(ctx) }

// Progress says how far a stage of a computation has come. Total is 0 when
// it is not known.
type Progress struct {
	Stage       string
	Done, Total int64
}

type listenerKey struct{}

// WithProgress returns a context under which algorithms report to listener,
// perhaps from several goroutines at once. A nil listener silences them.
func WithProgress(ctx context.Context, listener func(Progress)) context.Context {
	return context.WithValue(ctx, listenerKey{}, listener)
}

// Report passes p to the listener of ctx, if there is one.
func Report(ctx context.Context, p Progress) {
	if listener, _ := ctx.Value(listenerKey{}).(func(Progress)); listener != nil {
		listener(p)
	}
}
