package additive

import (
	"cmp"
	"context"

	"github.com/cubicgl/cubicgl/core/internal/stages/affine"
	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
	"github.com/cubicgl/cubicgl/field"
)

// BSGSettings are the constants of the paper's appendix A. Below, d is the
// measured share of pairs that are edges.
type BSGSettings struct {
	// Rho is the additive energy over |A|³. It is measured if 0.
	Rho float64
	// Gamma raises the popularity that makes an edge to Rho/2 + Gamma.
	Gamma float64
	// Degree is the least share of neighbours, η1 and η2 (automatic: d/2).
	Degree float64
	// Common is the share of common neighbours, η3, up to which two points
	// are strangers (d³/20).
	Common float64
	// Strangers is the greatest share, η4, of the centre's neighbours to
	// which a member may be a stranger (d/5).
	Strangers float64
	// Samples is the number of points of A that test an edge (128), and
	// Witnesses the number that measure a neighbourhood (48). A tabulated set
	// of at most 256 points is used whole.
	Samples, Witnesses int
	Seed               uint64
}

// A BSG is the Balog-Szemerédi-Gowers test on the graph A of a map. When A
// has large additive energy, the points that pass the test from a random
// centre are likely to form a large set of small doubling.
type BSG struct {
	// Deprecated: the field was exported by accident. Call its methods on the value itself.
	lazy.Base
	g                  *packed.Group
	phi                *Map
	settings           BSGSettings
	samples, witnesses []vertex
	popular            *lazy.Memo[bool]   // by the sum of two vertices
	neighbours         *lazy.Memo[[]bool] // among the witnesses
}

type vertex struct{ x, y packed.Point }

// NewBSG draws the samples that all of a test's answers share. An edge then
// costs up to Samples queries, and a new point Witnesses edges.
func NewBSG(ctx context.Context, phi *Map, s BSGSettings) (b *BSG, err error) {
	defer lazy.Catch(&err)
	return newBSG(ctx, phi, s), nil
}

func newBSG(ctx context.Context, phi *Map, s BSGSettings) *BSG {
	g, before, coins := lazy.Group(phi.Base), phi.Queries(), packed.Toss(packed.Salt(s.Seed, "bsg"))
	b := &BSG{Base: lazy.Derive(phi.Base), g: g, phi: phi}
	b.samples = b.draw(ctx, lazy.Setting("samples", s.Samples, 0, 1<<14), 128, &coins)
	b.witnesses = b.draw(ctx, lazy.Setting("witnesses", s.Witnesses, 0, 1<<10), 48, &coins)
	b.popular, b.neighbours = lazy.NewMemo(g, b.isPopular), lazy.NewMemo(g, b.findNeighbours)
	if s.Rho = lazy.Setting("rho", s.Rho, 0, 1); s.Rho == 0 {
		s.Rho = b.energy(ctx, &coins)
	}
	s.Gamma = lazy.Setting("gamma", s.Gamma, 0, 1)
	b.settings = s
	edges := 0.0
	for _, w := range b.witnesses {
		edges += b.degree(ctx, w) / float64(len(b.witnesses))
	}
	b.settings.Degree = lazy.Setting("degree", s.Degree, edges/2, 1)
	b.settings.Common = lazy.Setting("common", s.Common, edges*edges*edges/20, 1)
	b.settings.Strangers = lazy.Setting("strangers", s.Strangers, edges/5, 1)
	lazy.Note(&b.Base, "bsg", before, lazy.Figure("energy", s.Rho), lazy.Figure("edges", edges))
	return b
}

// draw returns count random points of A, or if count is 0 an automatic choice.
func (b *BSG) draw(ctx context.Context, count, automatic int, coins *packed.Coins) []vertex {
	var list []vertex
	if count == 0 && b.g.Tabulated {
		for _, x := range b.g.Points {
			if v := b.phi.at(ctx, x); v.Defined {
				list = append(list, vertex{x, v.Point})
			}
		}
		if len(list) > 0 && len(list) <= 256 {
			return list
		}
	}
	for list = nil; len(list) < cmp.Or(count, automatic); {
		x, y, ok := affine.Sample(ctx, b.g, b.phi.at, coins)
		if !ok {
			lazy.Fail("bsg", "give a denser set", "no point of the set was met")
		}
		list = append(list, vertex{x, y})
	}
	return list
}

// represents reports whether (x, y) - a lies in A.
func (b *BSG) represents(ctx context.Context, x, y packed.Point, a vertex) bool {
	return b.phi.at(ctx, b.g.Sub(x, a.x)).Allows(b.g, b.g.Sub(y, a.y))
}

// energy estimates the share of triples of A with u + v - a in A.
func (b *BSG) energy(ctx context.Context, coins *packed.Coins) float64 {
	const triples = 4096
	hits := 0
	for range triples {
		u, v := b.samples[coins.Below(len(b.samples))], b.samples[coins.Below(len(b.samples))]
		if b.represents(ctx, b.g.Add(u.x, v.x), b.g.Add(u.y, v.y), b.witnesses[coins.Below(len(b.witnesses))]) {
			hits++
		}
	}
	return float64(hits) / triples
}

func (b *BSG) isPopular(ctx context.Context, x, y packed.Point) bool {
	// A sum of two points always has those two representations.
	count, hits := float64(len(b.samples)), 0.0
	need := max(min(3, count), (b.settings.Rho/2+b.settings.Gamma)*count)
	for _, a := range b.samples {
		if b.represents(ctx, x, y, a) {
			if hits++; hits >= need {
				return true
			}
		}
	}
	return false
}

func (b *BSG) edge(ctx context.Context, u, v vertex) bool {
	return b.popular.At(ctx, b.g.Add(u.x, v.x), b.g.Add(u.y, v.y))
}

func (b *BSG) findNeighbours(ctx context.Context, x, y packed.Point) []bool {
	list := make([]bool, len(b.witnesses))
	for i, w := range b.witnesses {
		list[i] = b.edge(ctx, vertex{x, y}, w)
	}
	return list
}

// common returns the share of the witnesses that are neighbours of both.
func (b *BSG) common(ctx context.Context, u, v vertex) float64 {
	count, others := 0, b.neighbours.At(ctx, v.x, v.y)
	for i, near := range b.neighbours.At(ctx, u.x, u.y) {
		if near && others[i] {
			count++
		}
	}
	return float64(count) / float64(len(others))
}

func (b *BSG) degree(ctx context.Context, v vertex) float64 { return b.common(ctx, v, v) }

func (b *BSG) test(ctx context.Context, u, v vertex) bool {
	s := b.settings
	if !b.edge(ctx, u, v) || b.degree(ctx, v) < s.Degree {
		return false
	}
	friends, strangers := 0, 0
	for i, near := range b.neighbours.At(ctx, u.x, u.y) {
		if c := b.witnesses[i]; near && b.degree(ctx, c) >= s.Degree {
			if friends++; b.common(ctx, v, c) <= s.Common {
				strangers++
			}
		}
	}
	return friends > 0 && float64(strangers) <= s.Strangers*float64(friends)
}

// ask applies a test to the points of A above two points of G.
func (b *BSG) ask(ctx context.Context, test func(context.Context, vertex, vertex) bool, u, v field.Vector) (ok bool, err error) {
	defer lazy.Catch(&err)
	x1, x2 := lazy.Must(b.g.Pack(u)), lazy.Must(b.g.Pack(v))
	y1, y2 := b.phi.at(ctx, x1), b.phi.at(ctx, x2)
	return y1.Defined && y2.Defined && test(ctx, vertex{x1, y1.Point}, vertex{x2, y2.Point}), nil
}

// Edge reports whether the points of A above u and v have a popular sum: the
// paper's Edge-test.
func (b *BSG) Edge(ctx context.Context, u, v field.Vector) (bool, error) {
	return b.ask(ctx, b.edge, u, v)
}

// Test reports whether the point above v lies in the set of small doubling
// around the point above u: the paper's BSG-test.
func (b *BSG) Test(ctx context.Context, u, v field.Vector) (bool, error) {
	return b.ask(ctx, b.test, u, v)
}

// Around returns the map restricted to the points that pass Test from u.
func (b *BSG) Around(u field.Vector) (*Map, error) {
	x, err := b.g.Pack(u)
	if err != nil {
		return nil, err
	}
	return &Map{lazy.Derive(b.Base), b.around(x)}, nil
}

func (b *BSG) around(u packed.Point) affine.Func {
	return func(ctx context.Context, x packed.Point) lazy.Value {
		centre, v := b.phi.at(ctx, u), b.phi.at(ctx, x)
		if centre.Defined && v.Defined && b.test(ctx, vertex{u, centre.Point}, vertex{x, v.Point}) {
			return v
		}
		return lazy.Value{}
	}
}

// fit returns the best of the affine maps spanned by the sets around some
// centres. By Freiman's theorem such a span is not much larger than the set.
func (b *BSG) fit(ctx context.Context, s affine.Settings) affine.Fit {
	coins := packed.Toss(s.Seed)
	const mostFits, enoughAgreement = 8, 0.4
	var best affine.Fit
	for start, fits := 0, 0; start < s.Restarts && fits < mostFits && best.Agreement() < enoughAgreement; start++ {
		u := b.samples[coins.Below(len(b.samples))]
		if b.degree(ctx, u) < b.settings.Degree {
			continue
		}
		t, ok := b.span(ctx, u.x, &coins)
		if !ok {
			continue
		}
		fits++
		if fit, _ := affine.Score(ctx, b.g, b.phi.at, t, s.Checks, &coins); fit.Hits > max(1, best.Hits) {
			best = fit
		}
	}
	return best
}

// span returns an affine map through points of the set around u.
func (b *BSG) span(ctx context.Context, u packed.Point, coins *packed.Coins) (packed.Affine, bool) {
	g, set, span := b.g, b.around(u), b.g.Span()
	x0, y0, ok := affine.Sample(ctx, g, set, coins)
	for idle := 0; ok && span.Dim() < g.N && idle < 24; idle++ {
		var x, y packed.Point
		if x, y, ok = affine.Sample(ctx, g, set, coins); ok && span.Add(g.Sub(x, x0), g.Sub(y, y0)) {
			idle = 0
		}
	}
	return affine.Through(g, span, x0, y0), span.Dim() > 0
}
