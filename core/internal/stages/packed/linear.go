package packed

import (
	"math/bits"
	"slices"
)

// A Linear is a linear map, as the images of the standard basis. It also
// serves as a list of vectors, and as the bilinear form x·L(y).
type Linear []Point

// An Affine is the map x ↦ Linear(x) + Offset.
type Affine struct {
	Linear Linear
	Offset Point
}

// A Bilinear is a map G × G → G. Entry j is x ↦ T(x, e_j).
type Bilinear []Linear

// Identity returns the standard basis.
func (g *Group) Identity() Linear {
	l := make(Linear, g.N)
	for i := range l {
		l[i] = g.Unit(i)
	}
	return l
}

// RandomLinear returns a uniform linear map.
func (g *Group) RandomLinear(c *Coins) Linear {
	l := make(Linear, g.N)
	for i := range l {
		l[i] = g.Random(c)
	}
	return l
}

// Apply returns Σ x_i·l[i]. Coordinates of x beyond len(l) must be 0.
func (g *Group) Apply(l Linear, x Point) Point {
	var y Point
	if g.P == 2 {
		for ; x != 0; x &= x - 1 {
			y ^= l[bits.TrailingZeros64(uint64(x))]
		}
		return y
	}
	for i, image := range l {
		y = g.AddScaled(y, g.Digit(x, i), image)
	}
	return y
}

// At returns t(x).
func (g *Group) At(t Affine, x Point) Point { return g.Add(g.Apply(t.Linear, x), t.Offset) }

// Dots returns the vector of the products of x with at most n forms: the
// transposed map at x.
func (g *Group) Dots(forms []Point, x Point) Point {
	var y Point
	for i, form := range forms {
		y += Point(g.Dot(form, x)) * g.Unit(i)
	}
	return y
}

// Transpose returns the transposed map.
func (g *Group) Transpose(l Linear) Linear {
	t := make(Linear, g.N)
	for i := range t {
		t[i] = g.Dots(l, g.Unit(i))
	}
	return t
}

// Combine returns a + c·b, for 0 ≤ c ≤ p.
func (g *Group) Combine(a Linear, c int, b Linear) Linear {
	sum := slices.Clone(a)
	g.accumulate(sum, c, b)
	return sum
}

func (g *Group) accumulate(sum []Point, c int, b []Point) {
	if c == 0 {
		return
	}
	if g.P == 2 && c == 1 {
		for i, x := range b {
			sum[i] ^= x
		}
		return
	}
	for i, x := range b {
		sum[i] = g.AddScaled(sum[i], c, x)
	}
}

// Outer returns the map y ↦ (v·y)·u, which is the form (x·u)(v·y).
func (g *Group) Outer(u, v Point) Linear {
	l := make(Linear, g.N)
	for j := range l {
		l[j] = g.Scale(g.Digit(v, j), u)
	}
	return l
}

// NewBilinear returns the bilinear map with the given values on the basis.
func (g *Group) NewBilinear(at func(i, j int) Point) Bilinear {
	t := make(Bilinear, g.N)
	for j := range t {
		t[j] = make(Linear, g.N)
		for i := range t[j] {
			t[j][i] = at(i, j)
		}
	}
	return t
}

// Row returns the map x ↦ t(x, y).
func (g *Group) Row(t Bilinear, y Point) Linear {
	row := make(Linear, g.N)
	for j, l := range t {
		g.accumulate(row, g.Digit(y, j), l)
	}
	return row
}

// Apply2 returns t(x, y).
func (g *Group) Apply2(t Bilinear, x, y Point) Point {
	var z Point
	for j, l := range t {
		if c := g.Digit(y, j); c != 0 {
			z = g.AddScaled(z, c, g.Apply(l, x))
		}
	}
	return z
}

// A Span is a linear map known on a subspace, in echelon form. With all
// values 0 it is just the subspace.
type Span struct {
	g *Group
	// Basis spans the subspace, and Images holds the map's values there.
	Basis, Images []Point
}

// Span returns the subspace that the vectors span.
func (g *Group) Span(vectors ...Point) *Span {
	s := &Span{g: g}
	for _, x := range vectors {
		s.Add(x, 0)
	}
	return s
}

// Dim returns the dimension of the subspace.
func (s *Span) Dim() int { return len(s.Basis) }

// Reduce returns the representative of (x, y) modulo the graph of the map.
func (s *Span) Reduce(x, y Point) (Point, Point) {
	g := s.g
	for i, b := range s.Basis {
		if c := g.Digit(x, g.Lead(b)); c != 0 {
			x, y = g.AddScaled(x, g.P-c, b), g.AddScaled(y, g.P-c, s.Images[i])
		}
	}
	return x, y
}

// Contains reports whether x lies in the subspace.
func (s *Span) Contains(x Point) bool {
	x, _ = s.Reduce(x, 0)
	return x == 0
}

// Add extends the map by x ↦ y, and reports whether x was new.
func (s *Span) Add(x, y Point) bool {
	if x, y = s.Reduce(x, y); x == 0 {
		return false
	}
	c := s.g.Space.Inv(s.g.Digit(x, s.g.Lead(x)))
	s.Basis, s.Images = append(s.Basis, s.g.Scale(c, x)), append(s.Images, s.g.Scale(c, y))
	return true
}

// Linear extends the map to G by 0 on a complement of the subspace.
func (s *Span) Linear() Linear {
	l := s.g.Identity()
	for i, unit := range l {
		_, y := s.Reduce(unit, 0)
		l[i] = s.g.Sub(0, y)
	}
	return l
}

// RandomIn returns a uniform point of the subspace spanned by a basis.
func (g *Group) RandomIn(basis []Point, c *Coins) Point {
	x := g.Random(c)
	if len(basis) < g.N {
		x &= g.Unit(len(basis)) - 1
	}
	return g.Apply(basis, x)
}

// Projection returns a linear map onto span(basis) that fixes it.
func (g *Group) Projection(basis []Point) Linear {
	s := g.Span()
	for _, b := range basis {
		s.Add(b, b)
	}
	return s.Linear()
}

// Annihilator returns a basis of the vectors of span(within) at which all the
// forms vanish. The vectors of within must be independent.
func (g *Group) Annihilator(within []Point, forms ...Point) []Point {
	basis := slices.Clone(within)
	for _, form := range forms {
		k := slices.IndexFunc(basis, func(b Point) bool { return g.Dot(b, form) != 0 })
		if k < 0 {
			continue
		}
		pivot := g.Scale(g.Space.Inv(g.Dot(basis[k], form)), basis[k])
		basis = slices.Delete(basis, k, k+1)
		for i, b := range basis {
			basis[i] = g.AddScaled(b, g.P-g.Dot(b, form), pivot)
		}
	}
	return basis
}

// Isotropic returns a basis of a random largest subspace on which the
// alternating form x·skew(y) vanishes.
func (g *Group) Isotropic(skew Linear, c *Coins) []Point {
	found, room := g.Span(), []Point(g.Identity())
	for found.Dim() < len(room) {
		if x := g.RandomIn(room, c); found.Add(x, 0) {
			room = g.Annihilator(room, g.Apply(skew, x))
		}
	}
	return room
}
