// Package testfn holds the structured functions on which the decoders are
// tested and measured: functions of large Gowers norm whose spectra tie.
package testfn

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// A Function is a random member of a family.
type Function struct {
	Oracle *oracle.Oracle
	// Reference is a cubic that a decoder should match or beat. Others may tie
	// with it, so compare correlations and not polynomials.
	Reference *field.Poly
	// Correlation is that of Reference, for large n.
	Correlation float64
	// Terms, if there are any, sum to the function. The heaviest comes first.
	Terms []Term
}

// A Term is the function Weight·e(Poly).
type Term struct {
	Weight complex128
	Poly   *field.Poly
}

func planted(o *oracle.Oracle, reference *field.Poly, correlation float64) Function {
	return Function{Oracle: o, Reference: reference, Correlation: correlation}
}

// A family makes functions over the fields that it names.
type family struct {
	name   string
	fields fields
	build  func(m *maker) Function
}

type fields uint8

const (
	binary fields = 1 << iota
	odd
)

func (f family) allows(p int) bool {
	return p == 2 && f.fields&binary != 0 || p > 2 && f.fields&odd != 0
}

// Names lists the families that exist over F_p.
func Names(p int) []string {
	var names []string
	for _, f := range families {
		if f.allows(p) {
			names = append(names, f.name)
		}
	}
	return names
}

// minVariables is the least n at which every family is defined.
const minVariables = 6

// New returns the member of the named family on F_p^n that the seed picks.
func New(name string, p, n int, seed uint64) (Function, error) {
	space, err := field.NewSpace(p, n)
	if err != nil {
		return Function{}, err
	}
	i := slices.IndexFunc(families, func(f family) bool { return f.name == name && f.allows(p) })
	if i < 0 {
		return Function{}, fmt.Errorf("no family %q over F_%d; there are %v", name, p, Names(p))
	}
	if n < minVariables {
		return Function{}, fmt.Errorf("the families need at least %d variables, not %d", minVariables, n)
	}
	m := &maker{Space: space, rng: rng.New(seed), name: name}
	f := families[i].build(m)
	return f, m.err
}

// A maker draws the parts of a function, and keeps the first error.
type maker struct {
	field.Space
	rng  *rand.Rand
	name string
	err  error
}

func (m *maker) poly(f *field.Poly, err error) *field.Poly {
	if err != nil {
		m.err = err
		return field.ZeroPoly(m.Space)
	}
	return f
}

func (m *maker) oracle(o *oracle.Oracle, err error) *oracle.Oracle {
	if err != nil {
		m.err = err
		return oracle.Random(m.Space, 0)
	}
	return o
}

func (m *maker) random(degree int) *field.Poly {
	return m.poly(field.RandomPoly(m.Space, degree, m.rng))
}

// linear returns a random polynomial of degree exactly 1.
func (m *maker) linear() *field.Poly {
	for {
		if l := m.random(1); l.Degree() == 1 || m.err != nil {
			return l
		}
	}
}

func (m *maker) variable(i int) *field.Poly {
	return m.poly(field.NewPoly(m.Space, field.Term{Vars: []int{i}, Num: 1}))
}

// weight returns num/den times the sum of the coordinates.
func (m *maker) weight(num, den int) *field.Poly {
	terms := make([]field.Term, m.N())
	for i := range terms {
		terms[i] = field.Term{Vars: []int{i}, Num: num, Den: den}
	}
	return m.poly(field.NewPoly(m.Space, terms...))
}

func (m *maker) noisy(f Function, rate float64) Function {
	f.Oracle = m.oracle(f.Oracle.Noisy(rate, m.rng.Uint64()))
	f.Correlation *= 1 - rate*float64(m.P())/float64(m.P()-1)
	return f
}

// values returns the function to F_p that rule makes of the numerators of the parts.
func (m *maker) values(rule func(v []int) int, parts ...*field.Poly) *oracle.Oracle {
	return m.oracle(oracle.New(oracle.Func{Space: m.Space, Concurrent: true, Label: m.name,
		Values: func(_ context.Context, dst []uint8, points field.Points) error {
			combine(dst, points, parts, func(v []int) uint8 { return uint8(m.Mod(rule(v))) })
			return nil
		}}))
}

// phases is values for a function to the unit disc.
func (m *maker) phases(rule func(v []int) complex128, parts ...*field.Poly) *oracle.Oracle {
	return m.oracle(oracle.New(oracle.Func{Space: m.Space, Concurrent: true, Label: m.name,
		Phases: func(_ context.Context, dst []complex128, points field.Points) error {
			combine(dst, points, parts, rule)
			return nil
		}}))
}

func combine[T uint8 | complex128](dst []T, points field.Points, parts []*field.Poly, rule func(v []int) T) {
	columns := make([][]uint32, len(parts))
	for j, part := range parts {
		columns[j] = make([]uint32, points.Rows())
		part.EvalPoints(columns[j], points)
	}
	v := make([]int, len(parts))
	for i := range points.Rows() {
		for j, column := range columns {
			v[j] = int(column[i])
		}
		dst[i] = rule(v)
	}
}
