package levels

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/cubicgl/cubicgl/core/internal/decode/binary/lanes"
	"github.com/cubicgl/cubicgl/core/reedmuller"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/isa"
	"github.com/cubicgl/cubicgl/internal/kernel"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// The row arm64 of internal/dev/bench counts the instructions between a call of
// startCounting and one of stopCounting, which it finds by name in qemu's log.

//go:noinline
func startCounting() {}

//go:noinline
func stopCounting() {}

// A work is a computation on so many entries, or points.
type work struct {
	name    string
	entries int
	run     func()
}

func gaussianRows(r *rand.Rand, rows int, deviation float64) []lanes.Row {
	x := make([]lanes.Row, rows)
	for i := range rows * lanes.Width {
		x[i/lanes.Width][i%lanes.Width] = int16(deviation * r.NormFloat64())
	}
	return x
}

// laneWorks counts the entries that a kernel writes, or else those that it reads.
func laneWorks() []work {
	const rows, entries, dir = 128, 128 * lanes.Width, 0x5a7
	r := rng.New(1)
	y, dst, zeros := gaussianRows(r, 2*rows, 500), make([]lanes.Row, rows), make([]lanes.Row, rows)
	signs, scaling, pass := make([]uint32, rows), lanes.NewScaling(0.7, lanes.Limit), lanes.Pass{Stride: rows / 8, Stages: 3}
	const floor = 6000 // about four deviations of the transform
	return []work{
		{"Fold", entries, func() { lanes.Fold(dst, y, dir, signs, scaling) }},
		{"MinSum", entries, func() { lanes.MinSum(dst, y, dir) }},
		{"DeriveOne", entries, func() { lanes.DeriveOne(dst, y, dir, 0) }},
		{"DeriveAll", entries, func() { lanes.DeriveAll(dst, y[:8], lanes.Width) }},
		{"Apply", entries, func() { pass.Apply(zeros) }},
		{"Peaks", entries, func() { pass.Peaks(new(lanes.Peaks), y, pass.Stride, floor) }},
	}
}

func evaluation(p, n int) work {
	const count = 512
	space, r := field.MustSpace(p, n), rng.New(1)
	f, values := must.Get(field.RandomPoly(space, 3, r)), make([]uint32, count)
	points := field.RandomMatrix(space, count, r)
	f.EvalPoints(values, points) // compiles f
	return work{fmt.Sprintf("cubic,p=%d,n=%d", p, n), count, func() { f.EvalPoints(values, points) }}
}

func decoding(k int, flips float64, settings reedmuller.Settings) work {
	_, table := received(settings.Degree, k, flips)
	name := fmt.Sprintf("RM(%d,%d),flips=%g", settings.Degree, k, flips)
	if settings.Exact {
		name += ",proved"
	}
	return work{name, 1 << k, func() { decode(table, settings) }}
}

func BenchmarkLevels(b *testing.B) {
	floats := make([]float32, 1<<16)
	for _, w := range append(laneWorks(),
		work{"WHT32", len(floats), func() { kernel.WHT32(floats) }},
		evaluation(2, 64), evaluation(3, 16),
		decoding(10, 0.5, reedmuller.Settings{Degree: 3, Effort: 0.01}),
		decoding(8, 0.5, reedmuller.Settings{Degree: 2, Exact: true}),
	) {
		for level := range isa.AsEachLevel {
			b.Run(w.name+"/"+level.String(), func(b *testing.B) {
				for b.Loop() {
					startCounting()
					w.run()
					stopCounting()
				}
				b.ReportMetric(float64(w.entries), "entries/op")
			})
		}
	}
}
