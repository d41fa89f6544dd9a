package scripts_test

import (
	"flag"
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

var seeds = flag.Int("seeds", 10, "how many seeds each case of a benchmark takes")

// BenchmarkFeasibility runs the tabulated chain on the inputs of testdata/lib/feasibility.lua.
func BenchmarkFeasibility(b *testing.B) {
	for i, name := range []string{"junk-2-6", "two-2-6", "bohr-2-6", "bohr-3-4", "bohr-5-3", "low-3-4", "soft-2-6", "plane-2-6"} {
		b.Run(name, func(b *testing.B) {
			overSeeds(b, *seeds, fmt.Sprintf(`local inputs = require "feasibility"
				return (select(2, inputs.run(inputs.rows[%d], seed)))`, i+1))
		})
	}
}

// BenchmarkKnockout runs the inputs of testdata/lib/knockout.lua with and without their stages.
func BenchmarkKnockout(b *testing.B) {
	for _, stage := range []string{"a_prime", "bogolyubov", "bohr_decomp", "choose_cell", "vote", "repair"} {
		for _, present := range []bool{true, false} {
			b.Run(fmt.Sprintf("%s=%v", stage, present), func(b *testing.B) {
				overSeeds(b, *seeds, fmt.Sprintf(`return require("knockout").run(%q, seed, %v)`, stage, present))
			})
		}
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

// bothEngines runs a Lua chunk of `seed` and `engine`.
func bothEngines(b *testing.B, name, chunk string) {
	for _, engine := range []string{"paper", "lift"} {
		b.Run(name+"/"+engine, func(b *testing.B) { overSeeds(b, *seeds, fmt.Sprintf("local engine = %q\n%s", engine, chunk)) })
	}
}

// BenchmarkDecode recovers noisy polynomials exactly: Theorem 1.2.
func BenchmarkDecode(b *testing.B) {
	for _, c := range []struct {
		p, n, degree int
		rate         float64
	}{{2, 24, 3, 0.22}, {3, 12, 3, 0.35}, {5, 8, 3, 0.35}, {2, 24, 3, 0.3}, {2, 24, 3, 0.33}, {2, 32, 2, 0.1}} {
		bothEngines(b, fmt.Sprintf("p=%d,n=%d,degree=%d,rate=%g", c.p, c.n, c.degree, c.rate),
			fmt.Sprintf(`local P = gl.poly.random{p = %d, n = %d, degree = %d, seed = seed}
				local found = gl.decode(gl.oracle.poly(P):noisy{rate = %g, seed = seed}, {degree = %[3]d, engine = engine, seed = seed})
				return found.poly == P, found.queries`, c.p, c.n, c.degree, c.rate))
	}
}

// BenchmarkFind finds the phases of testdata/lib/structured.lua at n = 24: Theorem 1.1.
func BenchmarkFind(b *testing.B) {
	for _, c := range []struct {
		name        string
		correlation float64
	}{{"product", 0.47}, {"quadric", 0.47}, {"s4", 0.68}, {"majority", 0.47}} {
		bothEngines(b, c.name, fmt.Sprintf(`local found = gl.find(require("structured").%s(24, seed), {engine = engine, seed = seed})
			return found.found and found.correlation >= %g and (%[1]q ~= "s4" or not found.poly.classical), found.queries`, c.name, c.correlation))
	}
}

// BenchmarkDecompose splits 0.7 e(A/2) - 0.3 e(B/2) at n = 16 into its terms: Theorem 1.3.
func BenchmarkDecompose(b *testing.B) {
	bothEngines(b, "mixture", `local structured = require "structured"
		local f, terms = structured.mixture(16, seed)
		local split = gl.decompose(f, {engine = engine, seed = seed})
		return structured.has_terms(split, terms), split.queries`)
}
