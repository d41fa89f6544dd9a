package batch

import "math"

// ordered puts a constant last, and else the older node first, so that a + b and b + a are one node.
func ordered(a, b *Node) (*Node, *Node) {
	if a.op == opConst || b.op != opConst && b.id < a.id {
		return b, a
	}
	return a, b
}

// arithmetic returns the node for o, as a lookup if it has no circuit but few possible values.
func (g *Graph) arithmetic(o operation, b bounds) *Node {
	if !o.isConstant() && (!hasCircuit(&o, b) || o.b != nil && o.b.isLongFraction()) {
		if n := g.tabulate(o); n != nil {
			return n
		}
	}
	return g.node(o, b)
}

// isLongFraction reports whether n is a constant such as 0.1 or pi, whose multiples are soon rounded.
func (n *Node) isLongFraction() bool { return n.op == opConst && n.grain < 0 && n.width() > 16 }

// Add returns a + b.
func (g *Graph) Add(a, b *Node) *Node {
	a, b = ordered(a, b)
	sum := sumBounds(a.bounds, b.bounds)
	if b.Is(0) && !a.negativeZero {
		return a
	}
	addsTwoConstants := a.op == opAdd && a.b.op == opConst && b.op == opConst
	if addsTwoConstants && a.fixed() && sum.fixed() && sumBounds(a.b.bounds, b.bounds).fixed() {
		return g.Add(a.a, g.Add(a.b, b)) // as in S[v + 1]
	}
	return g.arithmetic(operation{op: opAdd, a: a, b: b}, sum)
}

// Sub returns a - b.
func (g *Graph) Sub(a, b *Node) *Node {
	switch {
	case b.op == opConst:
		return g.Add(a, g.Const(-b.value()))
	case a == b && a.finite():
		return g.Const(0)
	case b.op == opMod && b.a == a && dividesExactly(a.bounds, b.b.bounds):
		return g.Mul(g.quotient(a, b.b), b.b) // a - a % m
	}
	return g.arithmetic(operation{op: opSub, a: a, b: b}, sumBounds(a.bounds, b.negated()))
}

// Mul returns a * b.
func (g *Graph) Mul(a, b *Node) *Node {
	a, b = ordered(a, b)
	if b.Is(1) && !a.negativeZero {
		return a
	}
	return g.arithmetic(operation{op: opMul, a: a, b: b}, productBounds(a.bounds, b.bounds))
}

// Scale returns a * 2^e.
func (g *Graph) Scale(a *Node, e int) *Node { return g.Mul(a, g.Const(power(e))) }

// Div returns a / b.
func (g *Graph) Div(a, b *Node) *Node {
	switch {
	case b.isPowerOfTwo() && b.fixed():
		return g.Scale(a, -b.grain)
	case a.op == opMul && a.b == b && a.fixed() && !b.hasZero():
		return g.Add(a.a, g.Const(0))
	}
	n := g.arithmetic(operation{op: opDiv, a: a, b: b}, ratioBounds(a.bounds, b.bounds))
	if n.op != opConst && dividesExactly(a.bounds, b.bounds) {
		n.ratio = &[2]*Node{a, b}
	}
	return n
}

// Neg returns -a, which is -0 for 0.
func (g *Graph) Neg(a *Node) *Node { return g.arithmetic(operation{op: opNeg, a: a}, a.negated()) }

// Floor rounds down.
func (g *Graph) Floor(a *Node) *Node {
	switch {
	case a.grain >= 0:
		return a
	case a.ratio != nil:
		return g.quotient(a.ratio[0], a.ratio[1])
	}
	return g.arithmetic(operation{op: opFloor, a: a}, bounds{math.Floor(a.lo), math.Floor(a.hi), 0, a.negativeZero})
}

// lifted returns a + times*m, the first such sum that is never negative, if the divider can then take it.
func (g *Graph) lifted(a, m *Node) (sum *Node, times float64) {
	isModulus := m.op == opConst && m.lo > 0 && m.integer(precision-3)
	if a.lo >= 0 || !a.integer(precision-3) || !isModulus {
		return a, 0
	}
	times = -math.Floor(a.lo / m.lo)
	return g.Add(a, g.Const(times*m.lo)), times
}

// quotient returns floor(a / m), where that divides exactly.
func (g *Graph) quotient(a, m *Node) *Node {
	if m.isPowerOfTwo() {
		return g.Floor(g.Add(g.Scale(a, -m.grain), g.Const(0)))
	}
	a, times := g.lifted(a, m)
	r := ratioBounds(a.bounds, m.bounds)
	q := g.node(operation{op: opQuotient, a: a, b: m}, spanning(0, math.Floor(r.lo), math.Floor(r.hi)))
	return g.Sub(q, g.Const(times))
}

// Mod returns a % m, as Lua 5.1 defines it.
func (g *Graph) Mod(a, m *Node) *Node {
	if !m.isPowerOfTwo() {
		a, _ = g.lifted(a, m)
	}
	if a.lo >= 0 && a.hi < m.lo && dividesExactly(a.bounds, m.bounds) {
		return g.Add(a, g.Const(0))
	}
	return g.arithmetic(operation{op: opMod, a: a, b: m}, remainderBounds(a.bounds, m.bounds))
}

// Call returns f(a, b). Calls with the same f and operands are one node.
func (g *Graph) Call(f *Func, a, b *Node) *Node {
	return g.arithmetic(operation{op: opCall, a: a, b: b, call: f}, unknown)
}

// Pow returns pow(a, b), for a function that is exact wherever a whole power is a double.
func (g *Graph) Pow(pow *Func, a, b *Node) *Node {
	const mostFactors = 64
	k, isConstant := b.Constant()
	fewFactors := isConstant && b.grain >= 0 && k >= 1 && k <= mostFactors
	wholeBase := a.op != opConst && !a.negativeZero && a.grain >= 0
	switch {
	case a.Is(-1) && b.integer(precision-1):
		return g.Select(g.Mod(b, g.Const(2)), a, g.Const(1))
	case fewFactors && wholeBase && math.Pow(a.magnitude(), k) < power(precision-1):
		product := a
		for range int(k) - 1 {
			product = g.Mul(product, a)
		}
		return product
	}
	return g.Call(pow, a, b)
}

// Abs returns |a|.
func (g *Graph) Abs(a *Node) *Node {
	zero := g.Const(0)
	n := g.Select(g.Less(a, zero), g.Sub(zero, a), g.Add(a, zero))
	if n.finite() {
		n.lo = max(n.lo, 0)
	}
	return n
}

var roundToEven Func = func(a, _ float64) float64 { return math.RoundToEven(a) }

// Round returns the nearest integer, and of two the even one. The sign of a zero is not kept.
func (g *Graph) Round(a *Node) *Node {
	half := g.Const(0.5)
	switch {
	case a.grain >= 0:
		return a
	case !sumBounds(a.bounds, half.bounds).fixed():
		return g.arithmetic(operation{op: opCall, a: a, b: half, call: &roundToEven},
			bounds{math.Floor(a.lo), math.Ceil(a.hi), 0, true})
	}
	raised := g.Add(a, half)
	up := g.Floor(raised)
	return g.Sub(up, g.And(g.Equal(up, raised), g.Mod(up, g.Const(2))))
}

// Ceil rounds up.
func (g *Graph) Ceil(a *Node) *Node {
	switch {
	case a.grain >= 0:
		return a
	case a.lo >= 0 && !a.negativeZero:
		zero := g.Const(0)
		return g.Sub(zero, g.Floor(g.Sub(zero, a)))
	}
	return g.Neg(g.Floor(g.Neg(a)))
}
