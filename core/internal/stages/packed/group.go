// Package packed is linear algebra on vectors of F_p^n that fit one machine
// word. The paper's stages make millions of tiny queries, and a Point costs no
// allocation and serves as a map key.
package packed

import (
	"fmt"
	"math/bits"

	"github.com/cubicgl/cubicgl/field"
)

// TableLimit is the largest p^n at which the stages tabulate G × G.
const TableLimit = 1024

// listLimit is the largest p^n whose points are listed.
const listLimit = 1 << 13

// A Point is a vector of a Group. Coordinate i lies in lane i, counted from
// the low end. A lane is one bit for p = 2; otherwise it has one bit more than
// p needs, so that whole words add without carries between lanes.
type Point uint64

// A Group is F_p^n with its packing. It is immutable.
type Group struct {
	Space field.Space
	P, N  int
	// Points lists the group in table order, or is nil if it is too large.
	Points []Point
	// Tabulated says that means over the group are exact sums, not samples.
	Tabulated bool

	width uint    // of a lane
	ones  Point   // 1 in every lane
	index []int32 // table position by the packed form of the lowest lanes
	lanes uint    // how many lanes index covers
	place int     // p^lanes
}

// MaxN returns the largest n for which F_p^n fits a word.
func MaxN(p int) int { return 64 / int(laneWidth(p)) }

func laneWidth(p int) uint {
	if p == 2 {
		return 1
	}
	return uint(bits.Len(uint(p))) + 1
}

// NewGroup packs a space. The group is tabulated if it is small and sampled
// is false.
func NewGroup(space field.Space, sampled bool) (*Group, error) {
	p, n := space.P(), space.N()
	if p < 2 || n < 1 || n > MaxN(p) {
		return nil, fmt.Errorf("the paper's stages take n from 1 to %d at p = %d, not n = %d", MaxN(max(p, 2)), p, n)
	}
	g := &Group{Space: space, P: p, N: n, width: laneWidth(p)}
	size := 1
	for i := range n {
		g.ones |= g.Unit(i)
		size = min(size*p, listLimit+1)
	}
	if size <= listLimit {
		g.list()
	}
	g.Tabulated = !sampled && size <= TableLimit
	return g, nil
}

func (g *Group) list() {
	g.Points = g.Flat(0, g.Identity())
	g.lanes = min(uint(g.N), 15/g.width)
	g.place = 1
	for range g.lanes {
		g.place *= g.P
	}
	g.index = make([]int32, 1<<(g.lanes*g.width))
	for i, x := range g.Points[:g.place] {
		g.index[x] = int32(i)
	}
}

// Index returns the position of x in Points, which must not be nil.
func (g *Group) Index(x Point) int {
	if g.P == 2 {
		return int(x)
	}
	shift, index := g.lanes*g.width, 0
	for place := 1; x != 0; x, place = x>>shift, place*g.place {
		index += place * int(g.index[x&(1<<shift-1)])
	}
	return index
}

// PointAt undoes Index, on a group of any size.
func (g *Group) PointAt(index int) (x Point) {
	if g.P == 2 {
		return Point(index)
	}
	for i := 0; index > 0; i, index = i+1, index/g.P {
		x += Point(index%g.P) * g.Unit(i)
	}
	return x
}

// Unit returns the i-th standard basis vector.
func (g *Group) Unit(i int) Point { return 1 << (uint(i) * g.width) }

// Digit returns coordinate i of x.
func (g *Group) Digit(x Point, i int) int {
	return int(x >> (uint(i) * g.width) & (1<<g.width - 1))
}

// Lead returns the place of the first non-zero coordinate of x ≠ 0.
func (g *Group) Lead(x Point) int {
	if g.P == 2 {
		return bits.TrailingZeros64(uint64(x))
	}
	return bits.TrailingZeros64(uint64(x)) / int(g.width)
}

// reduce subtracts p from each lane that holds from p to 2p-1.
func (g *Group) reduce(x Point) Point {
	top := g.width - 1
	over := (x + g.ones*(1<<top-Point(g.P))) >> top & g.ones
	return x - over*Point(g.P)
}

// Add returns x + y.
func (g *Group) Add(x, y Point) Point {
	if g.P == 2 {
		return x ^ y
	}
	return g.reduce(x + y)
}

// Sub returns x - y.
func (g *Group) Sub(x, y Point) Point {
	if g.P == 2 {
		return x ^ y
	}
	return g.reduce(x + g.ones*Point(g.P) - y)
}

// AddScaled returns x + c·y for 0 ≤ c ≤ p.
func (g *Group) AddScaled(x Point, c int, y Point) Point {
	if g.P == 2 {
		return x ^ y&-Point(c&1)
	}
	for ; c != 0; c, y = c>>1, g.reduce(y+y) {
		if c&1 == 1 {
			x = g.reduce(x + y)
		}
	}
	return x
}

// Scale returns c·x for 0 ≤ c ≤ p.
func (g *Group) Scale(c int, x Point) Point { return g.AddScaled(0, c, x) }

// Dot returns x·y in 0..p-1.
func (g *Group) Dot(x, y Point) int {
	if g.P == 2 {
		return bits.OnesCount64(uint64(x&y)) & 1
	}
	sum, mask := Point(0), Point(1)<<g.width-1
	for ; x != 0; x, y = x>>g.width, y>>g.width {
		sum += (x & mask) * (y & mask)
	}
	return int(uint32(sum) % uint32(g.P))
}

// Random returns a uniform point.
func (g *Group) Random(c *Coins) Point {
	if g.P == 2 {
		return Point(c.Next()) & g.ones
	}
	if g.Points != nil {
		return g.Points[c.Below(len(g.Points))]
	}
	var x Point
	for i := range g.N {
		x += Point(c.Below(g.P)) * g.Unit(i)
	}
	return x
}

// NonZero returns a uniform point other than 0.
func (g *Group) NonZero(c *Coins) Point {
	for {
		if x := g.Random(c); x != 0 {
			return x
		}
	}
}

// Flat lists offset + span(basis) in table order.
func (g *Group) Flat(offset Point, basis []Point) []Point {
	points := []Point{offset}
	for _, b := range basis {
		for i := range len(points) * (g.P - 1) {
			points = append(points, g.Add(points[i], b))
		}
	}
	return points
}
