package scripts_test

import (
	"fmt"
	"runtime"
	"testing"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings"
	host "github.com/cubicgl/cubicgl/lua"
	"github.com/cubicgl/cubicgl/scripts"
)

// overSeeds runs a Lua chunk of `seed` that returns whether it succeeded and,
// perhaps, its queries. It reports the share of successes, the mean queries,
// the slowest seed, and all the memory that the process has taken.
func overSeeds(b *testing.B, seeds int, chunk string) {
	L := host.NewState(host.Settings{})
	defer host.Close(L)
	defer bindings.Open(L).Close()
	scripts.Preload(L)
	trial, err := host.Load(L, "package.path = '../testdata/lib/?.lua'\nlocal seed = ...\n"+chunk, "trial")
	if err != nil {
		b.Fatal(err)
	}
	var successes, queries, trials float64
	var slowest time.Duration
	for b.Loop() {
		for seed := 1; seed <= seeds; seed++ {
			start := time.Now()
			results, err := host.Call(b.Context(), L, trial, lua.LNumber(seed))
			if err != nil {
				b.Fatal(err)
			}
			slowest, trials = max(slowest, time.Since(start)), trials+1
			if results[0] == lua.LTrue {
				successes++
			}
			queries += float64(lua.LVAsNumber(results[len(results)-1]))
		}
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(successes/trials, "success")
	b.ReportMetric(slowest.Seconds(), "s-slowest")
	b.ReportMetric(float64(memory.Sys)/1e6, "MB")
	if queries > 0 {
		b.ReportMetric(queries/trials, "queries")
	}
}

// BenchmarkFeasibility runs the tabulated chain on the inputs of testdata/lib/feasibility.lua.
func BenchmarkFeasibility(b *testing.B) {
	for i, name := range []string{"junk-2-6", "two-2-6", "bohr-2-6", "bohr-3-4", "bohr-5-3", "low-3-4", "soft-2-6", "plane-2-6"} {
		b.Run(name, func(b *testing.B) {
			overSeeds(b, 10, fmt.Sprintf(`local inputs = require "feasibility"
				return (select(2, inputs.run(inputs.rows[%d], seed)))`, i+1))
		})
	}
}

// BenchmarkPlanted runs the chain without tabulating, and counts the values of phi that it asks.
func BenchmarkPlanted(b *testing.B) {
	for _, n := range []int{12, 16, 24, 32, 48} {
		b.Run(fmt.Sprintf("n=%d", n), func(b *testing.B) {
			overSeeds(b, 3, fmt.Sprintf(`local P = gl.poly.random{n = %d, degree = 3, seed = seed}
				local phi = gl.stage.planted(P, {junk = 0.3, seed = seed})
				local found = gl.stage.chain(gl.oracle.poly(P), {seed = seed, replace = {phi = function() return phi end}})
				return found.poly == P, phi.queries`, n))
		})
	}
}

// BenchmarkPaperEngine recovers noisy polynomials with gl.find{engine = "paper"}.
func BenchmarkPaperEngine(b *testing.B) {
	for _, c := range []struct {
		p, n, degree int
		rate         float64
	}{{3, 4, 3, 0.02}, {5, 3, 3, 0.02}, {2, 6, 3, 0.02}, {2, 24, 3, 0.02}, {2, 32, 2, 0.1}, {5, 10, 2, 0.1}} {
		b.Run(fmt.Sprintf("p=%d,n=%d,degree=%d", c.p, c.n, c.degree), func(b *testing.B) {
			overSeeds(b, 10, fmt.Sprintf(`local P = gl.poly.random{p = %d, n = %d, degree = %d, seed = seed}
				local found = gl.find(gl.oracle.poly(P):noisy{rate = %g, seed = seed}, {degree = %[3]d, engine = "paper", seed = seed})
				return found.poly == P, found.queries`, c.p, c.n, c.degree, c.rate))
		})
	}
}
