// Package par runs independent tasks on as many threads as a context allows.
package par

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

type threadsKey struct{}

// An allowance is the threads that work may use, and those that it had before [Serial].
type allowance struct{ threads, spare int }

// WithThreads returns a context under which work uses at most n threads, or
// every core when n is not positive.
func WithThreads(ctx context.Context, n int) context.Context {
	return context.WithValue(ctx, threadsKey{}, allowance{n, n})
}

// Threads returns the number of threads that ctx allows.
func Threads(ctx context.Context) int {
	if a, _ := ctx.Value(threadsKey{}).(allowance); a.threads > 0 {
		return a.threads
	}
	return runtime.GOMAXPROCS(0)
}

// Serial returns ctx limited to one thread, so that tasks run in turn.
func Serial(ctx context.Context) context.Context {
	a, _ := ctx.Value(threadsKey{}).(allowance)
	return context.WithValue(ctx, threadsKey{}, allowance{1, a.spare})
}

// Spare undoes Serial, for a task that can share out its own work.
func Spare(ctx context.Context) context.Context {
	a, _ := ctx.Value(threadsKey{}).(allowance)
	return WithThreads(ctx, a.spare)
}

// For calls task for i = 0..n-1, starting them in order, and shares the threads
// of ctx among them. After a failure no further task starts, and the error of
// the lowest index is returned. With one thread every task runs on the
// caller's goroutine; a panic in a task always resurfaces there.
func For(ctx context.Context, n int, task func(ctx context.Context, i int) error) error {
	threads := Threads(ctx)
	workers := min(threads, n)
	if workers <= 1 {
		for i := range n {
			if err := ctx.Err(); err != nil {
				return err
			}
			if err := task(ctx, i); err != nil {
				return err
			}
		}
		return nil
	}
	l := loop{ctx: WithThreads(ctx, threads/workers), n: n, task: task, failedAt: n}
	var wg sync.WaitGroup
	for range workers - 1 {
		wg.Go(l.work)
	}
	l.work()
	wg.Wait()
	if l.repanic != nil {
		l.repanic()
	}
	return l.err
}

// Chunks is For over the ranges [lo, hi) of at most size items that cover 0..n-1.
func Chunks(ctx context.Context, n, size int, task func(ctx context.Context, lo, hi int) error) error {
	return For(ctx, (n+size-1)/size, func(ctx context.Context, i int) error {
		return task(ctx, i*size, min(n, (i+1)*size))
	})
}

// loop is the state that the workers of one For share.
type loop struct {
	ctx  context.Context
	n    int
	task func(context.Context, int) error
	next atomic.Int64

	mu       sync.Mutex
	failedAt int
	err      error
	repanic  func()
}

func (l *loop) work() {
	defer func() {
		if value := recover(); value != nil {
			l.next.Store(int64(l.n))
			l.mu.Lock()
			defer l.mu.Unlock()
			l.repanic = func() { panic(value) }
		}
	}()
	for {
		i := int(l.next.Add(1) - 1)
		if i >= l.n {
			return
		}
		err := l.ctx.Err()
		if err == nil {
			err = l.task(l.ctx, i)
		}
		if err != nil {
			l.fail(i, err)
		}
	}
}

func (l *loop) fail(i int, err error) {
	l.next.Store(int64(l.n))
	l.mu.Lock()
	defer l.mu.Unlock()
	if i < l.failedAt {
		l.failedAt, l.err = i, err
	}
}
