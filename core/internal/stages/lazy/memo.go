package lazy

import (
	"context"
	"fmt"

	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
)

// memoLimit bounds the answers that one value holds on a sampled group.
const memoLimit = 1 << 23

// A Memo remembers a function of two points: in an array on a tabulated
// group, else in a map. A function of one point passes 0 as the second.
type Memo[V any] struct {
	// Count is the number of times that the function was called.
	Count int64

	g       *packed.Group
	compute func(ctx context.Context, x, y packed.Point) V
	rows    [][]slot[V]
	sparse  map[[2]packed.Point]V
	keep    bool
}

type slot[V any] struct {
	value V
	known bool
}

// NewMemo remembers a function whose answers depend only on its arguments,
// so they may be forgotten when there are too many.
func NewMemo[V any](g *packed.Group, compute func(ctx context.Context, x, y packed.Point) V) *Memo[V] {
	m := &Memo[V]{g: g, compute: compute}
	if g.Tabulated {
		m.rows = make([][]slot[V], len(g.Points))
	} else {
		m.sparse = map[[2]packed.Point]V{}
	}
	return m
}

// NewRecord remembers a function that might answer differently a second
// time. Too many answers are then an error.
func NewRecord[V any](g *packed.Group, compute func(ctx context.Context, x, y packed.Point) V) *Memo[V] {
	m := NewMemo(g, compute)
	m.keep = true
	return m
}

// At returns the function's value at (x, y).
func (m *Memo[V]) At(ctx context.Context, x, y packed.Point) V {
	if m.rows == nil {
		return m.lookUp(ctx, x, y)
	}
	row := &m.rows[m.g.Index(y)]
	if *row == nil {
		*row = make([]slot[V], len(m.rows))
	}
	s := &(*row)[m.g.Index(x)]
	if !s.known {
		*s = slot[V]{m.call(ctx, x, y), true}
	}
	return s.value
}

func (m *Memo[V]) lookUp(ctx context.Context, x, y packed.Point) V {
	key := [2]packed.Point{x, y}
	value, known := m.sparse[key]
	if known {
		return value
	}
	if len(m.sparse) >= memoLimit {
		if m.keep {
			Check(fmt.Errorf("a function was asked at more than %d points, which is all that can be remembered", memoLimit))
		}
		clear(m.sparse)
	}
	value = m.call(ctx, x, y)
	m.sparse[key] = value
	return value
}

func (m *Memo[V]) call(ctx context.Context, x, y packed.Point) V {
	Poll(ctx)
	m.Count++
	return m.compute(ctx, x, y)
}

// A Value is the answer of a partial map: a point, a coset of tied points, or nothing.
type Value struct {
	packed.Coset
	Defined bool
}

// Some returns the defined value x.
func Some(x packed.Point) Value { return Value{packed.Coset{Point: x}, true} }

// Tied returns the value that may be any point of c.
func Tied(c packed.Coset) Value { return Value{c, true} }

// Allows reports whether v is defined, and may be x.
func (v Value) Allows(g *packed.Group, x packed.Point) bool { return v.Defined && g.Holds(v.Coset, x) }
