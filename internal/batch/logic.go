package batch

import "math"

func (b bounds) isTruth() bool { return b.lo >= 0 && b.integer(1) }

// isNot reports whether n is the negation of the truth value a.
func (n *Node) isNot(a *Node) bool { return n.op == opXor && n.a == a && n.b.Is(1) && a.isTruth() }

func opposite(a, b *Node) bool { return a.isNot(b) || b.isNot(a) }

func (g *Graph) bitwise(op op, a, b *Node) *Node {
	return g.node(operation{op: op, a: a, b: b}, bitwiseBounds(op, a.bounds, b.bounds))
}

// And is the bitwise and of integers below 2^53, and so that of truth values.
func (g *Graph) And(a, b *Node) *Node {
	switch a, b = ordered(a, b); {
	case a.negativeZero:
	case a == b, b.Is(1) && a.isTruth():
		return a
	case opposite(a, b):
		return g.Const(0)
	}
	return g.bitwise(opAnd, a, b)
}

// Or is the bitwise or.
func (g *Graph) Or(a, b *Node) *Node {
	switch a, b = ordered(a, b); {
	case a.negativeZero:
	case a == b, b.Is(0):
		return a
	case opposite(a, b), b.Is(1) && a.isTruth():
		return g.Const(1)
	}
	return g.bitwise(opOr, a, b)
}

// Xor is the bitwise exclusive or.
func (g *Graph) Xor(a, b *Node) *Node {
	switch a, b = ordered(a, b); {
	case a == b:
		return g.Const(0)
	case b.Is(0):
		return g.Add(a, b)
	case a.op == opXor && a.b == b:
		return g.Add(a.a, g.Const(0))
	}
	return g.bitwise(opXor, a, b)
}

// Not negates a truth value.
func (g *Graph) Not(a *Node) *Node { return g.Xor(a, g.Const(1)) }

// Wrap reduces an integer below 2^63 to a signed one of 32 bits.
func (g *Graph) Wrap(a *Node) *Node {
	if a.lo >= math.MinInt32 && a.hi <= math.MaxInt32 {
		return g.Add(a, g.Const(0))
	}
	return g.node(operation{op: opWrap, a: a}, spanning(a.grain, math.MinInt32, math.MaxInt32))
}

// Bits returns the number that count bits of the integer a make, from bit first upwards.
func (g *Graph) Bits(a *Node, first, count int) *Node {
	return g.Mod(g.Floor(g.Scale(a, -first)), g.Const(power(count)))
}

// Less returns the truth of a < b.
func (g *Graph) Less(a, b *Node) *Node {
	switch {
	case a == b, a.lo >= b.hi, a.Is(math.Inf(1)), b.Is(math.Inf(-1)):
		return g.Bool(false)
	case a.hi < b.lo, a.finite() && b.Is(math.Inf(1)), b.finite() && a.Is(math.Inf(-1)):
		return g.Bool(true)
	}
	return g.arithmetic(operation{op: opLess, a: a, b: b}, bounds{hi: 1})
}

// AtMost returns the truth of a <= b.
func (g *Graph) AtMost(a, b *Node) *Node {
	if a.finite() && b.finite() {
		return g.Not(g.Less(b, a))
	}
	return g.Or(g.Less(a, b), g.Equal(a, b))
}

// Equal returns the truth of a == b.
func (g *Graph) Equal(a, b *Node) *Node {
	switch a, b = ordered(a, b); {
	case a.hi < b.lo, b.hi < a.lo:
		return g.Bool(false)
	case a == b && a.finite():
		return g.Bool(true)
	case a.isTruth() && b.Is(1):
		return g.Add(a, g.Const(0))
	case a.isTruth() && b.Is(0):
		return g.Not(a)
	}
	return g.arithmetic(operation{op: opEqual, a: a, b: b}, bounds{hi: 1})
}

// Select returns yes where the truth value s is 1, and no elsewhere.
func (g *Graph) Select(s, yes, no *Node) *Node {
	if s.op == opXor && s.isNot(s.a) {
		s, yes, no = s.a, no, yes
	}
	switch {
	case s.Is(1), yes == no:
		return yes
	case s.Is(0):
		return no
	case yes == g.Const(1) && no == g.Const(0):
		return g.Add(s, no)
	case yes == g.Const(0) && no == g.Const(1):
		return g.Not(s)
	}
	return g.arithmetic(operation{op: opSelect, a: s, b: yes, c: no}, yes.given(s, true).union(no.given(s, false)))
}

// given returns the bounds of n at the points where s has this truth. It sees
// through `if a >= m then a = a - m end`, whose bounds would otherwise grow with each round.
func (n *Node) given(s *Node, truth bool) bounds {
	if s.op != opLess || !s.a.integer(precision-1) || !s.b.integer(precision-1) {
		return n.bounds
	}
	b := n.bounds
	switch {
	case n == s.a && truth:
		b.hi = min(b.hi, s.b.hi-1)
	case n == s.a:
		b.lo = max(b.lo, s.b.lo)
	case n == s.b && truth:
		b.lo = max(b.lo, s.a.lo+1)
	case n == s.b:
		b.hi = min(b.hi, s.a.hi)
	case n.op == opAdd && n.b.op == opConst && (n.a == s.a || n.a == s.b):
		sum := sumBounds(n.a.given(s, truth), n.b.bounds)
		b.lo, b.hi = max(b.lo, sum.lo), min(b.hi, sum.hi)
	}
	return b
}

// Within returns the truth ok of a being an integer from lo to hi, and a node
// that always is one, and equals a where ok holds.
func (g *Graph) Within(a *Node, lo, hi float64) (inside, ok *Node) {
	if a = g.Add(a, g.Const(0)); a.grain >= 0 && a.lo >= lo && a.hi <= hi {
		return a, g.Bool(true)
	}
	ok = g.And(g.AtMost(g.Const(lo), a), g.AtMost(a, g.Const(hi)))
	ok = g.And(ok, g.Or(g.Bool(a.grain >= 0), g.Equal(g.Floor(a), a)))
	least, most := max(lo, math.Ceil(a.lo))+0, min(hi, math.Floor(a.hi))
	if ok.Is(0) || least > most {
		return g.Const(lo), g.Bool(false)
	}
	n := g.node(operation{op: opSelect, a: ok, b: a, c: g.Const(least)}, spanning(0, least, most))
	if n.op != opConst { // it may have been made before, with looser bounds
		n.bounds = spanning(max(n.grain, 0), max(n.lo, least), min(n.hi, most))
	}
	return n, ok
}
