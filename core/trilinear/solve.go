package trilinear

import (
	"context"

	"github.com/cubicgl/cubicgl/core/bilinear"
	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
	"github.com/cubicgl/cubicgl/core/stage"
)

// SolveSettings control SolveSymmetric.
type SolveSettings struct {
	// Classical allows only forms with a classical integral. Without it those
	// are still preferred.
	Classical bool
	// Psi, if not nil, settles what symmetry leaves open, by its values off B″.
	Psi  *bilinear.Distribution
	Seed uint64
}

// SolveSymmetric spends the Freedom and Ties of t on making T(x,y)·z integrable,
// and returns nil if it cannot. An arbitrary extension from B″ would differ from
// the truth by terms of low rank, each of which costs a factor of correlation.
func SolveSymmetric(ctx context.Context, t *bilinear.BiAffine, s SolveSettings) (sigma *Form, err error) {
	defer lazy.Catch(&err)
	e := extension{tau: lazy.Must(FromBiAffine(t))}
	g := e.tau.g
	for _, k := range t.Freedom() {
		e.free = append(e.free, lazy.Must(g.PackMatrix(k)))
	}
	for _, open := range t.Ties() {
		e.ties = append(e.ties, lazy.Must(FromBiAffine(open)))
	}
	if !e.impose(ctx, true) && (g.P > 2 || s.Classical || !e.impose(ctx, false)) {
		return nil, nil
	}
	if s.Psi != nil && e.ties == nil { // a tied draw names no one value
		lazy.Check(g.Same(s.Psi.Space()))
		e.consult(ctx, s.Psi, packed.Toss(packed.Salt(s.Seed, "consult")))
	}
	sigma = e.solution()
	sigma.report = stage.Report{Stage: "solve_sym"}.With("rank", float64(e.system.Rank())).With("unknowns", float64(len(e.free)*g.N+len(e.ties)))
	return sigma, nil
}

// An extension is τ + Σ (x·K_j y)(v_j·z) + Σ c_i τ_i, with equations for the
// vectors v_j and, n to a word after those, the numbers c_i.
type extension struct {
	tau    *Form
	free   []packed.Linear // the K_j
	ties   []*Form         // the τ_i
	system *packed.System
}

// impose starts the system with the conditions of integrability, and reports
// whether they can be met.
func (e *extension) impose(ctx context.Context, classical bool) bool {
	g := e.tau.g
	words := len(e.free) + (len(e.ties)+g.N-1)/g.N
	e.system = g.NewSystem(words)
	for c := range conditions(g, classical) {
		lazy.Poll(ctx)
		left := make([]packed.Point, words)
		for i, open := range e.ties {
			left[len(e.free)+i/g.N] += packed.Point(c.at(open)) * g.Unit(i%g.N)
		}
		for j, k := range e.free {
			change := func(at [3]int) packed.Point { return g.Scale(g.Digit(k[at[1]], at[0]), g.Unit(at[2])) }
			if left[j] = change(c.plus); !c.alone {
				left[j] = g.Sub(left[j], change(c.minus))
			}
		}
		if !e.system.Add(left, g.Sub(0, packed.Point(c.at(e.tau)))) {
			return false
		}
	}
	return true
}

// consult adds what psi says at random points where three draws agree, while
// unknowns are left. It never contradicts the equations before.
func (e *extension) consult(ctx context.Context, psi *bilinear.Distribution, coins packed.Coins) {
	g := e.tau.g
	patience := 16
	if psi.Tabulated() {
		patience = 256
	}
	for idle := 0; idle < patience && e.system.Rank() < len(e.free)*g.N; idle++ {
		w, h := g.NonZero(&coins), g.NonZero(&coins)
		value, rank := unanimous(ctx, g, psi, w, h), e.system.Rank()
		missing := g.Sub(value.Point, g.Apply2(e.tau.t, w, h))
		for c := 0; value.Defined && c < g.N; c++ {
			left := make([]packed.Point, len(e.free))
			for j, k := range e.free {
				left[j] = g.Scale(g.Dot(w, g.Apply(k, h)), g.Unit(c))
			}
			e.system.Add(left, packed.Point(g.Digit(missing, c)))
		}
		if e.system.Rank() > rank {
			idle = 0
		}
	}
}

func unanimous(ctx context.Context, g *packed.Group, psi *bilinear.Distribution, w, h packed.Point) (value lazy.Value) {
	for k := range 3 {
		z, ok, err := psi.Draw(ctx, g.Vector(w), g.Vector(h), k)
		next := lazy.Answer(g, z, ok, err)
		if !next.Defined || k > 0 && next.Point != value.Point {
			return lazy.Value{}
		}
		value = next
	}
	return value
}

func (e *extension) solution() *Form {
	g := e.tau.g
	vectors := e.system.SolveNumbers()
	return &Form{g: g, t: g.NewBilinear(func(i, j int) packed.Point {
		z := e.tau.t[j][i]
		for l, k := range e.free {
			z = g.AddScaled(z, g.Digit(k[j], i), vectors[l])
		}
		for l, open := range e.ties {
			z = g.AddScaled(z, g.Digit(vectors[len(e.free)+l/g.N], l%g.N), open.t[j][i])
		}
		return z
	})}
}
