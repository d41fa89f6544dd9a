package main

import (
	"bufio"
	"context"
	"fmt"
	"log"
	"os"
	"slices"

	"github.com/kballard/go-shellquote"

	"github.com/cubicgl/cubicgl/core/lift"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/dev/testfn"
)

func init() {
	register(row{name: "ciphers", about: "the best cubic of ciphers and sparse functions, each served by another process, 3 seeds", measure: measureReal})
}

// A realFunction is searched through a pipe, as --exec would.
type realFunction struct {
	name  string
	least float64 // the correlation to reach
	build func() *oracle.Oracle
}

func fewTerms(n, terms int, rate float64) func() *oracle.Oracle {
	return func() *oracle.Oracle {
		return must.Get(oracle.FromPoly(testfn.FewTerms(2, n, terms, 1)).Noisy(rate, 1))
	}
}

var realFunctions = []realFunction{
	{"Simon32, 4 rounds", 0.34, func() *oracle.Oracle { return testfn.Simon(4, 1) }},
	{"Simon32, 5 rounds", 0.143, func() *oracle.Oracle { return testfn.Simon(5, 1) }},
	{"Simon32, 6 rounds", 0.048, func() *oracle.Oracle { return testfn.Simon(6, 1) }},
	{"PRESENT, 3 rounds", 0.122, func() *oracle.Oracle { return testfn.Present(3, 21, 1) }},
	{"PRESENT, 4 rounds", 0.024, func() *oracle.Oracle { return testfn.Present(4, 21, 1) }},
	{"Trivium, 300 clocks", 0.01, func() *oracle.Oracle { return testfn.Trivium(300, 1) }},
	{"majority of 63", 0.18, func() *oracle.Oracle { return testfn.Majority(63) }},
	{"6 terms in 64, 45% flips", 0.097, fewTerms(64, 6, 0.45)},
	{"20 terms in 1000, 10% flips", 0.79, fewTerms(1000, 20, 0.1)},
	{"20 terms in 2000", 1, fewTerms(2000, 20, 0)},
}

// serveVariable names the function that this program should serve, in place of measuring.
const serveVariable = "CUBICGL_BENCH_SERVE"

// serveIfAsked answers points on standard input until it ends, and then exits.
func serveIfAsked() {
	i := slices.IndexFunc(realFunctions, func(c realFunction) bool { return c.name == os.Getenv(serveVariable) })
	if i < 0 {
		return
	}
	f := realFunctions[i].build()
	in, points := bufio.NewReaderSize(os.Stdin, 1<<20), field.NewMatrix(f.Space(), 0)
	for x := f.Space().Zero(); ; {
		line, err := in.ReadSlice('\n')
		if err != nil {
			os.Exit(0)
		}
		clear(x.Words())
		for v, digit := range line[:f.Space().N()] {
			x.Words()[v/64] |= uint64(digit&1) << (v % 64)
		}
		if points = points.Append(x); in.Buffered() >= len(line) {
			continue
		}
		values, text := make([]uint8, points.Rows()), make([]byte, 0, 2*points.Rows())
		err = f.Values(context.Background(), values, points)
		for _, v := range values {
			text = append(text, '0'+v, '\n')
		}
		if _, failure := os.Stdout.Write(text); err != nil || failure != nil {
			log.Fatal(err, failure)
		}
		points = points.Slice(0, 0)
	}
}

func measureReal(ctx context.Context, t *table) error {
	const seeds = 3
	correlation := func(v float64) string { return fmt.Sprintf("%.3f", v) }
	for _, c := range realFunctions {
		var byDegree [4][]float64
		var queries, terms, secs []float64
		for seed := range uint64(seeds) {
			r, took, err := c.search(ctx, seed)
			if err != nil {
				return fmt.Errorf("%s: %w", c.name, err)
			}
			for degree := 1; degree <= 3; degree++ {
				var scored lift.Result
				if poly := r.AtDegree(degree).Poly; poly != nil {
					if scored, err = lift.Correlate(ctx, c.build(), poly, lift.Settings{Seed: seed, MaxQueries: 1 << 22}); err != nil {
						return err
					}
				}
				byDegree[degree] = append(byDegree[degree], scored.Correlation)
			}
			if r.Poly != nil {
				terms = append(terms, float64(r.Poly.NumTerms()))
			}
			queries, secs = append(queries, float64(r.Queries)), append(secs, took)
		}
		t.note(c.name+": least linear", slices.Min(byDegree[1]), correlation)
		t.note("  least quadratic", slices.Min(byDegree[2]), correlation)
		t.atLeast("  least cubic", slices.Min(byDegree[3]), c.least, correlation)
		t.note("  most terms", slices.Max(append(terms, 0)), count)
		t.note("  most queries", slices.Max(queries), count)
		t.atMost("  slowest", slices.Max(secs), 30, seconds)
	}
	return nil
}

// search runs find on a copy of this program that serves the function.
func (c realFunction) search(ctx context.Context, seed uint64) (r lift.Result, took float64, err error) {
	self, err := os.Executable()
	if err == nil {
		err = os.Setenv(serveVariable, c.name)
	}
	if err != nil {
		return r, 0, err
	}
	defer os.Unsetenv(serveVariable)
	f, program, err := oracle.Exec(oracle.ExecSettings{Space: c.build().Space(), Command: shellquote.Join(self)})
	if err != nil {
		return r, 0, err
	}
	defer program.Close()
	took, err = elapsed(func() (err error) {
		r, err = lift.Find(ctx, f, lift.Settings{Degree: 3, Classical: true, Seed: seed})
		return err
	})
	return r, took, err
}
