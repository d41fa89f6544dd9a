package main

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/reedmuller"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/core/sbox"
	"github.com/cubicgl/cubicgl/core/trace"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/aesbox"
)

func init() {
	register(row{
		name:    "exact",
		about:   "proved distance to the quadratics",
		peer:    "nl2",
		args:    "N HEX, a truth table whose bit i is f(i), and also prints its distance",
		measure: measureExact,
	})
	register(row{name: "exact-reach", about: "proofs at the largest sizes, on all cores", measure: measureReach})
	register(row{name: "inverse", about: "distance from Tr(x^-1) to the quadratics, without a proof", measure: measureInverse})
}

// A proofJob is a table to decode exactly.
type proofJob struct {
	name   string
	f      *oracle.Oracle
	degree int
}

func traceJob(n int, d int64, degree int) proofJob {
	f, err := trace.New(trace.Function{N: n, Exponent: big.NewInt(d)})
	if err != nil {
		panic(err) // the arguments are constants
	}
	return proofJob{fmt.Sprintf("Tr(x^%d), n = %d", d, n), f, degree}
}

func randomJob(p, n, degree int) proofJob {
	return proofJob{fmt.Sprintf("random, p = %d, n = %d", p, n), oracle.Random(field.MustSpace(p, n), 1), degree}
}

// A proofTime is the outcome of a proofJob.
type proofTime struct {
	work     string
	seconds  float64
	distance int64
	table    *oracle.Table
}

// prove times one run of the job.
func (j proofJob) prove(ctx context.Context) (proofTime, error) {
	table, err := j.f.Tabulate(ctx)
	if err != nil {
		return proofTime{}, err
	}
	var result reedmuller.Result
	took, err := elapsed(func() (err error) {
		result, err = reedmuller.Decode(ctx, table, reedmuller.Settings{Degree: j.degree, Exact: true})
		return err
	})
	return proofTime{fmt.Sprintf("%s, degree %d: %d", j.name, j.degree, result.Distance), took, result.Distance, table}, err
}

func measureExact(ctx context.Context, t *table) error {
	for _, job := range []proofJob{traceJob(8, -1, 2), randomJob(2, 9, 2), traceJob(9, -1, 2), traceJob(9, 73, 2)} {
		if err := compareProofs(run.WithThreads(ctx, 1), t, job); err != nil {
			return err
		}
	}
	ten, err := traceJob(10, 7, 2).prove(ctx)
	if err != nil {
		return err
	}
	t.atMost(ten.work, ten.seconds, 300, seconds)

	var report sbox.Report
	took, err := elapsed(func() (err error) {
		box := sbox.Box{Inputs: field.MustSpace(2, 8), Outputs: 8, Entries: aesbox.Entries()}
		report, err = sbox.Analyze(ctx, box, reedmuller.Settings{Degree: 2, Exact: true})
		return err
	})
	if err != nil {
		return err
	}
	t.atMost(fmt.Sprintf("all %d components of AES: %d", len(report.Components), report.Distance), took, 10, seconds)

	var runs [2]proofTime
	for i := range runs {
		if runs[i], err = randomJob(2, 11, 2).prove(run.WithThreads(ctx, i+1)); err != nil {
			return err
		}
	}
	t.note(runs[0].work, runs[0].seconds, seconds)
	t.atLeast("the same, two threads against one", runs[0].seconds/runs[1].seconds, 1.7, times)
	return nil
}

// compareProofs times a proof beside the peer's, which must agree with it. The two
// take turns for the same number of runs, and each keeps its best.
func compareProofs(ctx context.Context, t *table, job proofJob) error {
	const turns, patience = 3, 10 // seconds, after which the peer gets no further turn
	var ours proofTime
	best, theirs := math.Inf(1), math.Inf(1)
	n := job.f.Space().N()
	for range turns {
		var err error
		if ours, err = job.prove(ctx); err != nil {
			return err
		}
		hex := ""
		for _, word := range slices.Backward(ours.table.Bits()) {
			hex += fmt.Sprintf("%016x", word)
		}
		peer, err := t.askPeer(ctx, strconv.Itoa(n), hex)
		if err != nil {
			return err
		}
		if distance, given := peer["distance"]; given && distance != float64(ours.distance) {
			return fmt.Errorf("%s, but the peer finds %g", ours.work, distance)
		}
		if best, theirs = min(best, ours.seconds), min(theirs, peer["seconds"]); theirs > patience {
			break
		}
	}
	t.atMost(ours.work, best, map[int]float64{8: 0.03, 9: 10}[n], seconds)
	if theirs > 0 {
		t.note("  the peer", theirs, seconds)
		t.atLeast("  its time over ours", theirs/best, 10, times)
	}
	return nil
}

func measureReach(ctx context.Context, t *table) error {
	for _, job := range []proofJob{
		randomJob(2, 10, 2), traceJob(10, -1, 2), traceJob(11, 7, 2), traceJob(12, 7, 2),
		traceJob(7, -1, 3), randomJob(2, 8, 3), traceJob(8, -1, 3), traceJob(8, -1, 4),
		randomJob(3, 5, 2), randomJob(3, 4, 3), randomJob(5, 4, 2), randomJob(7, 3, 2), randomJob(7, 2, 3),
	} {
		proof, err := job.prove(ctx)
		if err != nil {
			return err
		}
		t.note(proof.work, proof.seconds, seconds)
	}
	return nil
}

func measureInverse(ctx context.Context, t *table) error {
	for n := 10; n <= 12; n++ {
		for _, effort := range []float64{1, 100} {
			job := traceJob(n, -1, 2)
			var result reedmuller.Result
			took, err := elapsed(func() (err error) {
				result, err = reedmuller.Decode(ctx, job.f.Table(), reedmuller.Settings{Degree: job.degree, Effort: effort})
				return err
			})
			if err != nil {
				return err
			}
			t.note(fmt.Sprintf("%s, effort %g: %d", job.name, effort, result.Distance), took, seconds)
		}
	}
	return nil
}
