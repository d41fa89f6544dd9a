package decl

import (
	"context"
	"math/rand/v2"
	"sync"

	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/internal/interp"
	host "github.com/cubicgl/cubicgl/lua"
)

// The options that many functions share. Call.Seed reads the first, Call.Context
// applies the second, and Call.MaxQueries reads the third.
var (
	Seed       = Param{Name: "seed", Type: Int(0, MaxExact), Doc: "fixes the result; drawn at random if absent"}
	Threads    = Param{Name: "threads", Type: Int(1, 4096), Doc: "how many cores to use; all if absent"}
	MaxQueries = Param{Name: "max_queries", Type: Int(1, MaxExact), Doc: "the most points that the oracle may be asked"}
)

// The fields that many results share.
var (
	QueriesField = Field{Name: "queries", Type: "integer", Doc: "how many points the oracle was asked"}
	SeedField    = Field{Name: "seed", Type: "integer", Doc: "the seed that repeats this result"}
)

type seedsKey struct{}

// seedStream supplies the seeds of calls that were given none.
type seedStream struct {
	sync.Mutex
	*rand.Rand
}

// WithSeeds returns a context under which calls without a seed draw theirs from
// one stream, so that a whole script or trial can be repeated.
func WithSeeds(ctx context.Context, seed uint64) context.Context {
	return context.WithValue(ctx, seedsKey{}, &seedStream{Rand: rand.New(rand.NewPCG(seed, 0))})
}

// Seed returns the option seed or, if it is absent, one drawn below 2^46, which
// even the 14 digits of Lua's tostring keep. It gives the same number throughout the call.
func (c *Call) Seed() uint64 {
	if c.Has(Seed.Name) {
		return uint64(c.Int64(Seed.Name))
	}
	if c.seed == nil {
		seed := rand.Uint64()
		if stream, ok := host.Context(c.L).Value(seedsKey{}).(*seedStream); ok {
			stream.Lock()
			seed = stream.Uint64()
			stream.Unlock()
		}
		seed &= 1<<46 - 1
		c.seed = &seed
	}
	return *c.seed
}

// MaxQueries returns the option max_queries, or 0 if it is absent.
func (c *Call) MaxQueries() int64 { return c.Int64(MaxQueries.Name) }

// Context returns the context for the call's work: Ctrl-C cancels it, it
// carries the option threads, and progress reported to it is shown.
func (c *Call) Context() context.Context {
	if c.ctx == nil {
		paused, end := interp.WithPause(host.Context(c.L))
		c.cleanups = append(c.cleanups, end)
		c.ctx = c.withProgress(paused)
		if c.Has(Threads.Name) {
			c.ctx = run.WithThreads(c.ctx, c.Int(Threads.Name))
		}
	}
	return c.ctx
}

// Await returns the result of work that takes no context. After Ctrl-C it returns
// at once, and leaves the work to end by itself; so the work must not touch the
// Lua state, or change anything.
func Await[T any](c *Call, work func() (T, error)) (T, error) {
	var result, none T
	done := make(chan error, 1)
	go func() {
		var err error
		defer func() {
			if r := recover(); r != nil {
				err = internalError(r)
			}
			done <- err
		}()
		result, err = work()
	}()
	ctx := host.Context(c.L)
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}
