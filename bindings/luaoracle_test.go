package bindings

import (
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/internal/interp"
	"github.com/cubicgl/cubicgl/internal/par"
	host "github.com/cubicgl/cubicgl/lua"
)

// runWithProbe runs source on four threads, with a Go function as the global probe. It returns the results and standard error.
func runWithProbe(t *testing.T, source string, probe func()) ([]lua.LValue, string) {
	var stderr strings.Builder
	L := host.NewState(host.Settings{Stderr: &stderr})
	session := Open(L)
	t.Cleanup(func() { _, _ = session.Close(), host.Close(L) })
	L.SetGlobal("probe", L.NewFunction(func(*lua.LState) int { probe(); return 0 }))
	chunk, err := host.Load(L, source, "test")
	if err != nil {
		t.Fatal(err)
	}
	results, err := host.Call(par.WithThreads(t.Context(), 4), L, chunk)
	if err != nil {
		t.Fatal(err)
	}
	return results, stderr.String()
}

func TestSlowSearchSaysWhyOnce(t *testing.T) {
	for options, notes := range map[string]int{"n = 4": 0, "n = 9": 1, "n = 9, parallel = true": 1, "n = 9, compile = false": 0} {
		synctest.Test(t, func(t *testing.T) {
			_, stderr := runWithProbe(t, "local f = gl.oracle.new{"+options+", fn = function(x)\n probe() return x[1] end} f:list() f:list()",
				func() { time.Sleep(20 * time.Millisecond) })
			if strings.Count(stderr, "\n") != notes || strings.Count(stderr, "test:2: it calls a Go function") != notes {
				t.Errorf("%s: got %q", options, stderr)
			}
		})
	}
}

func TestParallelSharesASmallDomain(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var inside, most atomic.Int32
		var mu sync.Mutex
		runWithProbe(t, "gl.oracle.new{n = 6, parallel = true, fn = function(x) probe() return x[1] end}:list()", func() {
			mu.Lock()
			most.Store(max(most.Load(), inside.Add(1)))
			mu.Unlock()
			time.Sleep(time.Millisecond)
			inside.Add(-1)
		})
		if most.Load() != 4 {
			t.Errorf("%d of 4 threads were used", most.Load())
		}
	})
}

// Algorithms may ask from all threads only if Lua cannot tell in which order they do.
func TestOnlyFunctionsWithoutEffectsAreAskedAtOnce(t *testing.T) {
	for fn, want := range map[string]int{
		"function(x) return x[1] end}":                                   4,
		"function(x) return x[1] end}:noisy{rate = 0.1}":                 4,
		"function(x) return x[1] end}:cache()":                           1,
		"function(x) return x[1] end, compile = false}":                  1,
		"function(x) last = x[1] return 0 end}":                          1,
		"function(x) probe() return 0 end}:sum(gl.oracle.random{n = 8})": 1,
	} {
		results, _ := runWithProbe(t, "return gl.oracle.new{n = 8, fn = "+fn, func() {})
		f, _ := decl.As[*oracle.Oracle](results[0])
		ctx, end := interp.WithPause(par.WithThreads(t.Context(), 4))
		if got := par.Threads(f.Context(ctx)); got != want {
			t.Errorf("%s: %d threads, want %d", fn, got, want)
		}
		if end(); par.Threads(f.Context(ctx)) != 1 {
			t.Errorf("%s: Lua may be running again, but it is still asked at once", fn)
		}
	}
}
