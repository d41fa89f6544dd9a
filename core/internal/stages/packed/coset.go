package packed

import "slices"

// A Coset is Point + span(Ties): a value that is known only up to some
// directions. Without ties it is just the point.
type Coset struct {
	Point Point
	// Ties is the Basis of a Span. It is shared, and never changed.
	Ties []Point
}

// Least returns the one point of x + span(ties) that is 0 wherever a tie leads.
func (g *Group) Least(x Point, ties []Point) Point {
	for _, tie := range ties {
		x = g.AddScaled(x, g.P-g.Digit(x, g.Lead(tie)), tie)
	}
	return x
}

// Holds reports whether x lies in c.
func (g *Group) Holds(c Coset, x Point) bool {
	return c.Point == x || c.Ties != nil && g.Least(g.Sub(x, c.Point), c.Ties) == 0
}

// Plus returns the set of all a + b.
func (g *Group) Plus(a, b Coset) Coset {
	sum := Coset{g.Add(a.Point, b.Point), slices.Clip(a.Ties)}
	for _, tie := range b.Ties {
		if tie = g.Least(tie, sum.Ties); tie != 0 {
			sum.Ties = append(sum.Ties, g.Scale(g.Space.Inv(g.Digit(tie, g.Lead(tie))), tie))
		}
	}
	return sum
}

// Minus returns the set of all a - b.
func (g *Group) Minus(a, b Coset) Coset { return g.Plus(a, Coset{g.Sub(0, b.Point), b.Ties}) }

// Meets reports whether a and b have a point in common.
func (g *Group) Meets(a, b Coset) bool { return g.Holds(g.Minus(a, b), 0) }

// Intersect returns the points that a and b have in common, if there are any.
func (g *Group) Intersect(a, b Coset) (Coset, bool) {
	// both takes a sum of ties of a and of b to its part from a.
	both, common := g.Span(), g.Span()
	for _, tie := range a.Ties {
		both.Add(tie, tie)
	}
	for _, tie := range b.Ties {
		if !both.Add(tie, 0) {
			_, shared := both.Reduce(tie, 0)
			common.Add(shared, 0)
		}
	}
	rest, step := both.Reduce(g.Sub(a.Point, b.Point), 0)
	return Coset{g.Add(a.Point, step), common.Basis}, rest == 0
}

// Certain returns a basis of the z for which z·x is the same at all x of c.
func (g *Group) Certain(c Coset) []Point { return g.Annihilator(g.Identity(), c.Ties...) }
