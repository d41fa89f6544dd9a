package oracle

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/bits"

	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/labels"
	"github.com/cubicgl/cubicgl/internal/rng"
	"github.com/cubicgl/cubicgl/internal/signs"
	"github.com/cubicgl/cubicgl/internal/where"
)

// FromPoly returns the oracle for f: field-valued if f is classical, and else
// the complex function e(f).
func FromPoly(f *field.Poly) *Oracle {
	own := traits{
		space: f.Space(), isField: f.IsClassical(), bound: 1, names: f.Names(), labelSlot: labels.In(labels.Of(f)),
		label: fmt.Sprintf("polynomial of degree %d", f.Degree()),
	}
	var roots []complex128
	if !own.isField && f.Den() <= 1<<12 {
		roots = field.Roots(f.Den())
	}
	degree := f.Degree()
	return newOracle(own, func(ctx context.Context, q *query, out answers) error {
		var nums []uint32
		if restrictingPays(q, degree) {
			g, err := f.Restrict(ctx, *q.flat)
			if err != nil {
				return err
			}
			if f.Den() == 2 {
				return unpackPoly(out.values, g)
			}
			if nums, err = g.Table(); err != nil {
				return err
			}
			for i := range nums {
				nums[i] *= uint32(f.Den() / g.Den())
			}
		} else {
			nums = make([]uint32, q.count)
			f.EvalPoints(nums, q.points())
		}
		for i, num := range nums {
			switch {
			case own.isField:
				out.values[i] = uint8(num)
			case roots != nil:
				out.phases[i] = roots[num]
			default:
				out.phases[i] = field.Root(int(num), f.Den())
			}
		}
		return nil
	})
}

// restrictingPays reports whether q is a large flat with many points for each
// term of a polynomial on it: restricting costs about an evaluation a term.
func restrictingPays(q *query, degree int) bool {
	const largeFlat, pointsPerTerm = 1024, 8
	return q.flat != nil && q.count >= largeFlat && pointsPerTerm*q.flat.Domain().Monomials(degree) <= float64(q.count)
}

// unpackPoly writes the truth table of g to dst, a byte an entry.
func unpackPoly(dst []uint8, g *field.Poly) error {
	words, err := g.Bits()
	if err != nil {
		return err
	}
	for i := range dst {
		dst[i] = uint8(words[i>>6] >> (i & 63) & 1)
	}
	return nil
}

// Streams keep the oracles that share a seed independent of each other.
const (
	randomStream = iota + 0x6f7261636c65
	noiseStream
)

// Random returns a function whose values are independent and uniform in F_p:
// a keyed hash of the point.
func Random(s field.Space, seed uint64) *Oracle {
	key := rng.Derive(seed, randomStream)
	own := traits{space: s, isField: true, bound: 1, label: "uniformly random"}
	return newOracle(own, func(_ context.Context, q *query, out answers) error {
		for i, hash := range hashes(key, q.points()) {
			out.values[i] = uint8(below(hash, s.P()))
		}
		return nil
	})
}

// hashes yields a keyed hash of each point.
func hashes(key uint64, points field.Points) func(yield func(int, uint64) bool) {
	words := points.Words()
	stride := len(words) / max(1, points.Rows())
	return func(yield func(int, uint64) bool) {
		for i := range points.Rows() {
			if !yield(i, rng.Hash(key, words[i*stride:][:stride])) {
				return
			}
		}
	}
}

// below maps a uniform word to 0..n-1.
func below(hash uint64, n int) int {
	high, _ := bits.Mul64(hash, uint64(n))
	return int(high)
}

// Func describes a function written by the caller. Exactly one of Values, Phases
// and Reals is set; it writes an answer for each point to dst, and must not keep
// or change the points.
type Func struct {
	Space field.Space
	// Values gives values in F_p; they are taken modulo p. Over F_2 it is an
	// error to give only 1 and 255, the byte for -1, which are equal there.
	Values func(ctx context.Context, dst []uint8, points field.Points) error
	// Phases gives complex values.
	Phases func(ctx context.Context, dst []complex128, points field.Points) error
	// Concurrent says that the function may be called from several goroutines at once.
	Concurrent bool
	// Label names the function when the oracle is printed.
	Label string
	// Reals gives real values, in any units.
	Reals func(ctx context.Context, dst []float64, points field.Points) error
	// Bound is the largest modulus that Phases or Reals may give; a larger one is
	// an error. +Inf makes the oracle Unbounded. The default is 1 for Phases, and
	// +Inf for Reals.
	Bound float64
}

// New returns the oracle that calls f.
func New(f Func) (*Oracle, error) {
	kinds := 0
	for _, isSet := range []bool{f.Values != nil, f.Phases != nil, f.Reals != nil} {
		if isSet {
			kinds++
		}
	}
	if kinds != 1 {
		return nil, errors.New("an oracle needs exactly one of Values, Phases and Reals")
	}
	if _, err := field.NewSpace(f.Space.P(), f.Space.N()); err != nil {
		return nil, err
	}
	own, err := f.traits().withBound(f.Bound)
	if err != nil {
		return nil, err
	}
	return f.oracle(own), nil
}

func (f Func) traits() traits {
	return traits{space: f.Space, isField: f.Values != nil, isReal: f.Reals != nil, serial: !f.Concurrent, bound: 1, label: cmp.Or(f.Label, "function")}
}

func (f Func) oracle(own traits) *Oracle {
	if own.isField {
		return newOracle(own, reduced(f.Values))
	}
	if own.isReal {
		f.Phases = asPhases(f.Reals)
	}
	return newOracle(own, func(ctx context.Context, q *query, out answers) error {
		if err := f.Phases(ctx, out.phases, q.points()); err != nil {
			return err
		}
		for i, z := range out.phases {
			if err := own.checkValue(z); err != nil {
				return where.Point(q.points().Row(i), err)
			}
		}
		return nil
	})
}

var errOnlySigns = errors.New("the function gives only 1 and -1, which are equal in F_2; for signs, use FromComplexFunc or Func.Phases")

// reduced answers by Func.Values, modulo p.
func reduced(values func(context.Context, []uint8, field.Points) error) answerFunc {
	var watch signs.Watch
	return func(ctx context.Context, q *query, out answers) error {
		if err := values(ctx, out.values, q.points()); err != nil {
			return err
		}
		if watch.Reduce(q.points().Space(), out.values) {
			return errOnlySigns
		}
		return nil
	}
}

// AtPoint adds to an oracle's error the point at which it arose.
//
// Deprecated: it was exported by accident. Wrap the error with fmt.Errorf.
func AtPoint(x field.Vector, err error) error { return where.Point(x, err) }

// FromFunc returns the oracle that calls f on one point at a time, from one
// goroutine at a time, and takes its answers modulo p. f must not keep x. Over
// F_2 it is an error to give only 1 and -1, which are equal there.
func FromFunc(s field.Space, f func(x field.Vector) int) *Oracle {
	g := Func{Space: s, Values: pointwise(func(x field.Vector) uint8 { return signs.Byte(s, f(x)) })}
	return g.oracle(g.traits())
}

// FromComplexFunc is FromFunc for a function to the unit disc.
func FromComplexFunc(s field.Space, f func(x field.Vector) complex128) *Oracle {
	g := Func{Space: s, Phases: pointwise(f)}
	return g.oracle(g.traits())
}

func pointwise[T uint8 | float64 | complex128](f func(field.Vector) T) func(context.Context, []T, field.Points) error {
	return func(ctx context.Context, dst []T, points field.Points) error {
		for i := range dst {
			if err := ctx.Err(); err != nil {
				return err
			}
			dst[i] = f(points.Row(i))
		}
		return nil
	}
}
