package testfn

import (
	"math"
	"math/cmplx"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
)

// In the comments A, B and C are random cubics, Q and R random quadratics, l is
// linear, and |x| is the Hamming weight.
var families = []family{
	{"noisy", binary | odd, noisyCubic},
	{"majority", binary, majority},
	{"product", binary | odd, product},
	{"half", binary | odd, func(m *maker) Function { return piecewise(m, m.linear()) }},
	{"half-coordinate", binary | odd, func(m *maker) Function { return piecewise(m, m.variable(m.N()-1)) }},
	{"half-quadric", binary, func(m *maker) Function { return piecewise(m, m.random(2)) }},
	{"quadric", binary | odd, func(m *maker) Function { return supported(m, m.random(2)) }},
	{"hyperplane", binary | odd, func(m *maker) Function { return supported(m, m.linear()) }},
	{"two-quadrics", binary, func(m *maker) Function { return supported(m, m.random(2), m.random(2)) }},
	{"s4", binary, symmetricQuartic},
	{"s4-noisy", binary, func(m *maker) Function { return m.noisy(symmetricQuartic(m), 0.1) }},
	{"s4-twisted", binary, twistedQuartic},
	{"eighth", binary, eighthRoots},
	{"cosine", binary, cosine},
	{"weight-thirds", binary, weightThirds},
	{"weight-mod-3", binary, weightModThree},
	{"junta", binary | odd, junta},
	{"mixture", binary | odd, func(m *maker) Function { return mixture(m, m.random(3), m.random(3), m.random(3)) }},
	{"related", binary | odd, related},
	{"square", odd, squaredQuadratic},
	{"quadratic-cosine", odd, quadraticCosine},
}

// noisyCubic is A with 30% of its values replaced, or 20% over F_2.
func noisyCubic(m *maker) Function {
	a, rate := m.random(3), 0.3
	if m.P() == 2 {
		rate = 0.2
	}
	return m.noisy(planted(oracle.FromPoly(a), a, 1), rate)
}

// majority is the majority of A, B and C.
func majority(m *maker) Function {
	a := m.random(3)
	rule := func(v []int) int { return (v[0] + v[1] + v[2]) / 2 }
	return planted(m.values(rule, a, m.random(3), m.random(3)), a, 0.5)
}

// product is A + Q·R.
func product(m *maker) Function {
	a := m.random(3)
	rule := func(v []int) int { return v[0] + v[1]*v[2] }
	return planted(m.values(rule, a, m.random(2), m.random(2)), a, 1/float64(m.P()))
}

// piecewise is A where the selector is 0, and B elsewhere.
func piecewise(m *maker, selector *field.Poly) Function {
	b := m.random(3)
	rule := func(v []int) int { return v[1+min(v[0], 1)] }
	return planted(m.values(rule, selector, m.random(3), b), b, 1-1/float64(m.P()))
}

// supported is e(A/p) where all the conditions are 0, and 0 elsewhere.
func supported(m *maker, conditions ...*field.Poly) Function {
	a, roots := m.random(3), field.Roots(m.P())
	rule := func(v []int) complex128 {
		for _, condition := range v[1:] {
			if condition != 0 {
				return 0
			}
		}
		return roots[v[0]]
	}
	o := m.phases(rule, append([]*field.Poly{a}, conditions...)...)
	return planted(o, a, math.Pow(float64(m.P()), -float64(len(conditions))))
}

// symmetricQuartic is S_4 + A, where S_4 is bit 2 of |x|. It is far from every
// classical cubic, and correlates with A/2 + floor(|x|/2)/4.
func symmetricQuartic(m *maker) Function {
	a := m.random(3)
	parity := make([]field.Term, 0)
	for i := range m.N() { // (|x| mod 2)/8, negated
		parity = append(parity, field.Term{Vars: []int{i}, Num: 7, Den: 8})
		for j := range i {
			parity = append(parity, field.Term{Vars: []int{j, i}, Num: 1, Den: 4})
			for k := range j {
				parity = append(parity, field.Term{Vars: []int{k, j, i}, Num: 1, Den: 2})
			}
		}
	}
	reference := a.Add(m.weight(1, 8)).Add(m.poly(field.NewPoly(m.Space, parity...)))
	rule := func(v []int) int { return v[0] + v[1]/4 }
	return planted(m.values(rule, a, m.weight(1, 8)), reference, math.Sqrt(0.5))
}

// twistedQuartic is S_4 + A plus a random non-classical cubic: the same ties in
// a table that is not real.
func twistedQuartic(m *maker) Function {
	f, twist := symmetricQuartic(m), m.poly(field.RandomNonClassical(m.Space, 3, m.rng))
	return planted(m.oracle(oracle.Product(f.Oracle, oracle.FromPoly(twist))), f.Reference.Add(twist), f.Correlation)
}

// eighthRoots is e(A/2 + |x|/8 + a random constant), with 10% of its signs flipped.
func eighthRoots(m *maker) Function {
	a := m.random(3).Add(m.weight(1, 8))
	turned := m.oracle(oracle.FromPoly(a).Scale(cmplx.Rect(1, 2*math.Pi*m.rng.Float64())))
	return m.noisy(planted(turned, a, 1), 0.1)
}

// cosine is the real part of a random non-classical cubic phase.
func cosine(m *maker) Function {
	a := m.poly(field.RandomNonClassical(m.Space, 3, m.rng))
	roots := field.Roots(a.Den())
	return planted(m.phases(func(v []int) complex128 { return complex(real(roots[v[0]]), 0) }, a), a, 0.5)
}

// exactWeight is the denominator at which weight gives |x| itself.
const exactWeight = 1 << 21

// weightThirds is e(A/2 + |x|/3), of which each variable is a little off 3/8.
func weightThirds(m *maker) Function {
	a, roots := m.random(3), field.Roots(6)
	rule := func(v []int) complex128 { return roots[(3*v[0]+2*v[1])%6] }
	o := m.phases(rule, a, m.weight(1, exactWeight))
	return planted(o, a.Add(m.weight(3, 8)), math.Pow(math.Cos(math.Pi/24), float64(m.N())))
}

// weightModThree is A, flipped where 3 divides |x|.
func weightModThree(m *maker) Function {
	a := m.random(3)
	rule := func(v []int) int { return v[0] + 1 - min(v[1]%3, 1) }
	f := planted(m.values(rule, a, m.weight(1, exactWeight)), a, 1.0/3)
	if c := 2 * math.Pow(math.Cos(math.Pi/24), float64(m.N())) / 3; c > f.Correlation {
		f.Reference, f.Correlation = a.Add(m.weight(3, 8)), c
	}
	return f
}

// junta is A plus a function of the first few variables: their product.
func junta(m *maker) Function {
	a, count := m.random(3), 4
	parts := []*field.Poly{a}
	for i := range count {
		parts = append(parts, m.variable(i))
	}
	rule := func(v []int) int { return v[0] + v[1]*v[2]*v[3]*v[4] }
	// The mean over the last variable is 1 where the others have product 0.
	return planted(m.values(rule, parts...), a, 1-math.Pow(1-1/float64(m.P()), float64(count-1)))
}

// mixture is 0.5·e(A/p) + 0.3i·e(B/p) - 0.2·e(C/p).
func mixture(m *maker, a, b, c *field.Poly) Function {
	terms := []Term{{0.5, a}, {0.3i, b}, {-0.2, c}}
	var parts []*oracle.Oracle
	for _, t := range terms {
		parts = append(parts, m.oracle(oracle.FromPoly(t.Poly).Scale(t.Weight)))
	}
	return Function{Oracle: m.oracle(oracle.Sum(parts...)), Reference: a, Correlation: 0.5, Terms: terms}
}

// related is the mixture of A, A + Q and A + l·R.
func related(m *maker) Function {
	a := m.random(3)
	f := mixture(m, a, a.Add(m.random(2)), a.Add(m.poly(m.linear().Mul(m.random(2)))))
	f.Correlation -= 0.2 / float64(m.P()) // the last term follows A where l = 0
	return f
}

// squaredQuadratic is A + Q², which by Gauss sums correlates equally with every A + j·Q.
func squaredQuadratic(m *maker) Function {
	a := m.random(3)
	rule := func(v []int) int { return v[0] + v[1]*v[1] }
	return planted(m.values(rule, a, m.random(2)), a, 1/math.Sqrt(float64(m.P())))
}

// quadraticCosine is e(A/p)·cos(2πQ/p): two equal terms, and none between them.
func quadraticCosine(m *maker) Function {
	a, q, roots := m.random(3), m.random(2), field.Roots(m.P())
	rule := func(v []int) complex128 { return roots[v[0]] * complex(real(roots[v[1]]), 0) }
	return planted(m.phases(rule, a, q), a.Add(q), 0.5)
}
