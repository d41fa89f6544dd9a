// Package batch compiles straight-line arithmetic on doubles into a program
// that answers up to 2048 points at a time.
//
// A [Graph] records the operations, each with the very result that Lua gives, and
// works out bounds on every value. Where the bounds show that a value is a short
// binary number and that no rounding occurs, it is computed by a Boolean circuit,
// one bit of 512 points in each vector. All else is computed in lanes of doubles.
// So (a + b) % 2 on bits is a single gate, and cos(a) is still cos(a).
package batch

import "math"

type op uint8

const (
	opConst op = iota
	opInput    // the number whose bits start at bit k of a point's row
	opAdd      // this and the next three never give -0
	opSub
	opMul
	opDiv
	opNeg
	opMod      // a - floor(a/b)*b
	opQuotient // floor(a/b)
	opFloor
	opWrap // to a signed 32-bit integer
	opAnd  // this and the next two work on integers in two's complement
	opOr
	opXor
	opLess // this and the next give 0 or 1
	opEqual
	opSelect // b if a is 1, and c if it is 0
	opLookup // entry a of a table
	opCall
)

// A Func is a function without side effects, of one number or two.
type Func func(a, b float64) float64

// An operation is what makes a node the same as another.
type operation struct {
	op      op
	a, b, c *Node
	k       uint64 // a constant's bits, or an input's place
	table   *Table
	call    *Func
}

// A Node is a number that depends on the point. A truth value is a node that is 0 or 1.
type Node struct {
	operation
	bounds
	id int
	// ratio is set on a quotient of integers, whose floor has a circuit though it has none itself.
	ratio *[2]*Node
}

// A Graph holds nodes in the order in which they were made.
type Graph struct {
	nodes     []*Node
	known     map[operation]*Node
	tables    map[string]*Table
	tabulated int // entries computed so far
	samples   []sample
}

// NewGraph returns a graph with no nodes.
func NewGraph() *Graph { return &Graph{known: map[operation]*Node{}, tables: map[string]*Table{}} }

// Size returns the number of nodes.
func (g *Graph) Size() int { return len(g.nodes) }

// intern returns the node for o, whose values must lie within b.
func (g *Graph) intern(o operation, b bounds) *Node {
	n := g.known[o]
	if n == nil {
		n = &Node{operation: o, bounds: b, id: len(g.nodes)}
		g.nodes, g.known[o] = append(g.nodes, n), n
	}
	return n
}

// node is intern, unless the value is a constant.
func (g *Graph) node(o operation, b bounds) *Node {
	if o.isConstant() {
		return g.Const(o.apply(o.a.value(), o.b.value(), o.c.value()))
	}
	if b = b.tight(); b.lo == b.hi && !b.negativeZero {
		return g.Const(b.lo + 0)
	}
	return g.intern(o, b)
}

// Const returns a constant.
func (g *Graph) Const(x float64) *Node {
	o := operation{op: opConst, k: math.Float64bits(x)}
	if n := g.known[o]; n != nil {
		return n
	}
	return g.intern(o, boundsOf(x))
}

// Bool returns the constant 1 or 0.
func (g *Graph) Bool(b bool) *Node { return g.Const(truth(b)) }

// Input returns an integer from 0 to most, which starts at the given bit of a
// point's row and lies within one of its words.
func (g *Graph) Input(bit, most int) *Node {
	return g.intern(operation{op: opInput, k: uint64(bit)}, bounds{hi: float64(most)})
}

// Constant returns the value of n, if that is the same at every point.
func (n *Node) Constant() (float64, bool) { return n.value(), n.op == opConst }

// Is reports whether n is the constant x.
func (n *Node) Is(x float64) bool { return n.op == opConst && n.value() == x }

// Range returns bounds on n. They are infinite if it may be NaN.
func (n *Node) Range() (lo, hi float64) { return n.lo, n.hi }

// IsInteger reports whether n is always an integer below 2^53 in modulus.
func (n *Node) IsInteger() bool { return n.integer(precision) }

// OffsetFrom returns n - m, if they are integers that differ by a constant and n is never -0.
func (n *Node) OffsetFrom(m *Node) (offset float64, ok bool) {
	apart := func(n *Node) (*Node, float64) {
		if n.op == opAdd && n.b.op == opConst {
			return n.a, n.b.value()
		}
		return n, 0
	}
	a, j := apart(n)
	b, k := apart(m)
	const small = 32 // bits, so that no sum is rounded
	return j - k, a == b && a.integer(small) && n.integer(small) && m.integer(small) && !n.negativeZero
}

// IsFinite reports whether n is never infinite or NaN.
func (n *Node) IsFinite() bool { return n.finite() }

// MayBeNegativeZero reports whether n may be -0.
func (n *Node) MayBeNegativeZero() bool { return n.negativeZero }

// MayBeSigned reports whether n may be negative, -0 or NaN.
func (n *Node) MayBeSigned() bool { return n.lo < 0 || n.negativeZero }

func (n *Node) value() float64 {
	if n == nil {
		return 0
	}
	return math.Float64frombits(n.k)
}

// operands lists those that o has.
func (o *operation) operands() []*Node {
	all := []*Node{o.a, o.b, o.c}
	for len(all) > 0 && all[len(all)-1] == nil {
		all = all[:len(all)-1]
	}
	return all
}

func (o *operation) isConstant() bool {
	return o.a.op == opConst && (o.b == nil || o.b.op == opConst) && (o.c == nil || o.c.op == opConst)
}

func truth(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

// apply defines the operations. Adding 0 turns -0 into 0, and a conversion forbids fusing.
func (o *operation) apply(a, b, c float64) float64 {
	switch o.op {
	case opAdd:
		return a + b + 0
	case opSub:
		return a - b + 0
	case opMul:
		return float64(a*b) + 0
	case opDiv:
		return a/b + 0
	case opNeg:
		return -a
	case opMod:
		return a - float64(math.Floor(a/b)*b)
	case opQuotient:
		return math.Floor(a/b) + 0
	case opFloor:
		return math.Floor(a)
	case opWrap:
		return float64(int32(int64(a)))
	case opAnd:
		return float64(int64(a) & int64(b))
	case opOr:
		return float64(int64(a) | int64(b))
	case opXor:
		return float64(int64(a) ^ int64(b))
	case opLess:
		return truth(a < b)
	case opEqual:
		return truth(a == b)
	case opSelect:
		if a != 0 {
			return b
		}
		return c
	case opLookup:
		return o.table.entries[int(a)]
	}
	return (*o.call)(a, b)
}
