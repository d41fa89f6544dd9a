package oracle

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// derived returns o's traits under a label that adds one step.
func (o *Oracle) derived(step string) traits {
	t := o.traits
	t.label = fmt.Sprintf("%.200s, %s", t.label, step)
	return t
}

// mapped returns the oracle that changes o's answers in place.
func (o *Oracle) mapped(t traits, change func(q *query, out answers)) *Oracle {
	return newOracle(t, func(ctx context.Context, q *query, out answers) error {
		if err := o.ask(ctx, q, out); err != nil {
			return err
		}
		change(q, out)
		return nil
	}, part{o, 1})
}

// Noisy returns o with the given share of its values replaced by one of the
// p-1 other values, uniformly; a complex value is multiplied by a p-th root of
// unity other than 1. The noise is a keyed hash of the point, so a repeated
// query gets the same answer.
func (o *Oracle) Noisy(rate float64, seed uint64) (*Oracle, error) {
	if !(rate >= 0 && rate <= 1) {
		return nil, fmt.Errorf("the noise rate is a share from 0 to 1, not %v", rate)
	}
	key, p := rng.Derive(seed, noiseStream), o.space.P()
	threshold, roots := uint64(rate*(1<<53)), rootsOf(p)
	t := o.derived(fmt.Sprintf("noise %v", rate))
	t.isReal = o.isReal && p == 2
	return o.mapped(t, func(q *query, out answers) {
		for i, hash := range hashes(key, q.points()) {
			hit := (hash>>11 - threshold) >> 63
			switch {
			case p == 2 && o.isField:
				out.values[i] ^= uint8(hit)
			case hit == 0:
			case o.isField:
				out.values[i] = uint8((int(out.values[i]) + 1 + below(rng.Mix(hash), p-1)) % p)
			default:
				out.phases[i] *= roots[1+below(rng.Mix(hash), p-1)]
			}
		}
	}), nil
}

// Complex returns o as a complex-valued oracle: e(o/p) if o is field-valued.
func (o *Oracle) Complex() *Oracle {
	if !o.isField && !o.isReal {
		return o
	}
	t := o.derived("as phases")
	t.isField, t.isReal = false, false
	return newOracle(t, o.ask, part{o, 1})
}

// Conjugate returns the complex conjugate: for values in F_p, -o.
func (o *Oracle) Conjugate() *Oracle {
	return o.mapped(o.derived("conjugated"), func(_ *query, out answers) { out.conjugate(o.space.P()) })
}

func (a answers) conjugate(p int) {
	for i, v := range a.values {
		a.values[i] = uint8((p - int(v)) % p)
	}
	for i, z := range a.phases {
		a.phases[i] = cmplx.Conj(z)
	}
}

// Multiple returns c·o in F_p, for a field-valued o.
func (o *Oracle) Multiple(c int) (*Oracle, error) {
	if !o.isField {
		return nil, errNotField
	}
	c = o.space.Mod(c)
	return o.mapped(o.derived(fmt.Sprintf("times %d", c)), func(_ *query, out answers) {
		for i, v := range out.values {
			out.values[i] = uint8(c * int(v) % o.space.P())
		}
	}), nil
}

// Scale returns the complex function c times o's phases.
func (o *Oracle) Scale(c complex128) (*Oracle, error) {
	t := o.derived(fmt.Sprintf("scaled by %.4g", c))
	t.isField, t.isReal, t.bound = false, o.isReal && imag(c) == 0, o.Bound()*cmplx.Abs(c)
	if err := checkBound(t.bound); err != nil {
		return nil, err
	}
	return o.mapped(t, func(_ *query, out answers) {
		for i := range out.phases {
			out.phases[i] *= c
		}
	}), nil
}

func checkBound(bound float64) error {
	if math.IsNaN(bound) || bound > maxModulus {
		return fmt.Errorf("the values could reach modulus %g, past the limit of %g", bound, maxModulus)
	}
	return nil
}

// Sum returns the pointwise sum: in F_p if every oracle is field-valued, and
// else of their phases.
func Sum(oracles ...*Oracle) (*Oracle, error) {
	return fold("sum", oracles, func(a, b int) int { return a + b }, func(a, b complex128) complex128 { return a + b })
}

// Product returns the pointwise product: in F_p if every oracle is
// field-valued, and else of their phases.
func Product(oracles ...*Oracle) (*Oracle, error) {
	return fold("product", oracles, func(a, b int) int { return a * b }, func(a, b complex128) complex128 { return a * b })
}

func fold(name string, oracles []*Oracle, onValues func(a, b int) int, onPhases func(a, b complex128) complex128) (*Oracle, error) {
	if len(oracles) == 0 {
		return nil, errors.New("a " + name + " needs at least one oracle")
	}
	t, parts := oracles[0].traits, []part{{oracles[0], 1}}
	t.label, t.bound = fmt.Sprintf("%s of %d oracles", name, len(oracles)), oracles[0].Bound()
	for _, o := range oracles[1:] {
		if o.space != t.space {
			return nil, fmt.Errorf("cannot take the %s of oracles on %v and %v", name, t.space, o.space)
		}
		t.isField, t.isReal = t.isField && o.isField, t.isReal && o.isReal
		t.bound = real(onPhases(complex(t.bound, 0), complex(o.Bound(), 0)))
		parts = append(parts, part{o, 1})
	}
	if t.isField {
		t.bound = 1
	}
	if err := checkBound(t.bound); err != nil {
		return nil, err
	}
	return newOracle(t, func(ctx context.Context, q *query, out answers) error {
		if err := parts[0].ask(ctx, q, out); err != nil {
			return err
		}
		next := newAnswers(t.isField, q.count)
		for _, o := range parts[1:] {
			if err := o.ask(ctx, q, next); err != nil {
				return err
			}
			for i, v := range next.values {
				out.values[i] = uint8(onValues(int(out.values[i]), int(v)) % t.space.P())
			}
			for i, z := range next.phases {
				out.phases[i] = onPhases(out.phases[i], z)
			}
		}
		return nil
	}, parts...), nil
}

// Derivative returns o(x+a) - o(x) for values in F_p, and else o(x+a)·conj(o(x)).
// Each of its queries asks o twice.
func (o *Oracle) Derivative(a field.Vector) (*Oracle, error) {
	if a.Space() != o.space {
		return nil, fmt.Errorf("the direction lies in %v, but the oracle is on %v", a.Space(), o.space)
	}
	a, t, p := a.Clone(), o.derived("differentiated"), o.space.P()
	t.bound = o.Bound() * o.Bound()
	if err := checkBound(t.bound); err != nil {
		return nil, err
	}
	return newOracle(t, func(ctx context.Context, q *query, out answers) error {
		there := newAnswers(o.isField, q.count)
		if err := o.ask(ctx, q, out); err != nil {
			return err
		}
		if err := o.ask(ctx, q.translated(a), there); err != nil {
			return err
		}
		out.conjugate(p)
		for i, v := range there.values {
			out.values[i] = uint8((int(out.values[i]) + int(v)) % p)
		}
		for i, z := range there.phases {
			out.phases[i] *= z
		}
		return nil
	}, part{o, 2}), nil
}

func (q *query) translated(a field.Vector) *query {
	if q.flat != nil {
		return &query{count: q.count, flat: &field.Flat{Offset: q.flat.Offset.Add(a), Basis: q.flat.Basis}}
	}
	points := q.listed.Clone()
	for i := range q.count {
		points.Row(i).AddScaled(1, a)
	}
	return listQuery(points)
}

// Restrict returns y -> o(flat.Point(y)), an oracle in flat.Dim() variables.
func (o *Oracle) Restrict(flat field.Flat) (*Oracle, error) {
	if flat.Space() != o.space || flat.Basis.Space() != o.space {
		return nil, fmt.Errorf("the flat lies in %v, but the oracle is on %v", flat.Space(), o.space)
	}
	flat = field.Flat{Offset: flat.Offset.Clone(), Basis: flat.Basis.Clone()}
	t, mapper := o.derived("restricted to a flat"), flat.Mapper()
	t.space, t.names, t.labelSlot = flat.Domain(), field.Names{}, labelSlot{}
	return newOracle(t, func(ctx context.Context, q *query, out answers) error {
		if q.flat != nil {
			return o.askFlat(ctx, out, flat.Compose(*q.flat))
		}
		// The points of o's space may be far longer than their coordinates.
		for lo, size := 0, o.pieceSize(q.count); lo < q.count; lo += size {
			hi := min(lo+size, q.count)
			points := field.NewMatrix(o.space, hi-lo)
			mapper.Apply(points, q.listed.Slice(lo, hi))
			if err := cmp.Or(o.ask(ctx, listQuery(points), out.slice(lo, hi)), ctx.Err()); err != nil {
				return err
			}
		}
		return nil
	}, part{o, 1}), nil
}
