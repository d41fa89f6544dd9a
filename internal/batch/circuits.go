package batch

import (
	"math"
	"math/bits"

	"github.com/cubicgl/cubicgl/internal/batch/gate"
)

// A binary is a fixed value in two's complement, a wire for each place from low upwards.
// Places that no one has asked for may be missing at the top.
type binary struct {
	low   int
	wires []gate.Wire
	sign  gate.Wire // repeats above the wires
}

func (b binary) at(place int) gate.Wire {
	switch i := place - b.low; {
	case i < 0:
		return gate.False
	case i < len(b.wires):
		return b.wires[i]
	}
	return b.sign
}

// binaryOf returns the value within the bounds whose places below end are given by bit.
func binaryOf(within bounds, end int, bit func(place int) gate.Wire) binary {
	b := binary{low: within.grain, wires: make([]gate.Wire, max(min(end, within.end())-within.grain, 0))}
	for i := range b.wires {
		b.wires[i] = bit(b.low + i)
	}
	if within.lo < 0 && len(b.wires) > 0 {
		b.sign = b.wires[len(b.wires)-1]
	}
	return b
}

func constantBinary(n *Node) binary {
	digits := int64(math.Ldexp(n.value(), -n.grain))
	return binaryOf(n.bounds, maxPlace+1, func(place int) gate.Wire { return gate.Wire(digits >> (place - n.grain) & 1) })
}

// hasCircuit reports whether a circuit can compute o, whose result lies within b.
func hasCircuit(o *operation, b bounds) bool {
	for _, operand := range o.operands() {
		if !operand.fixed() {
			return false
		}
	}
	switch o.op {
	case opDiv, opCall:
		return false
	case opMod, opQuotient:
		return b.fixed() && (o.masks() || o.b.op == opConst && o.a.lo >= 0 && dividesExactly(o.a.bounds, o.b.bounds))
	}
	return b.fixed()
}

// masks reports whether o is a remainder that just drops the high bits.
func (o *operation) masks() bool {
	return o.op == opMod && o.b.isPowerOfTwo() && o.b.grain-o.a.grain <= precision
}

// gateCount estimates the size of the circuit for n.
func gateCount(n *Node) int {
	const perSum = 3 // gates in a full adder
	switch {
	case n.op == opMul && n.b.op == opConst:
		return perSum * n.a.width() * (bits.OnesCount64(uint64(math.Ldexp(math.Abs(n.b.lo), -n.b.grain))) - 1)
	case n.op == opMul:
		return (perSum + 1) * n.a.width() * n.b.width()
	case n.op == opQuotient, n.op == opMod && !n.masks():
		return perSum * max(n.a.top()-n.b.top()+1, 1) * n.b.top()
	case n.op == opLookup:
		return len(n.table.entries) * n.width() / 4
	case n.op == opAdd, n.op == opSub:
		return perSum * n.width()
	case n.op == opMod, n.op == opFloor, n.op == opWrap, n.op == opAnd && n.b.op == opConst:
		return 0
	case n.op == opLess, n.op == opEqual:
		return 2 * max(n.a.width(), n.b.width())
	}
	return n.width()
}

// placesNeeded returns the end of the places of operand i on which those of n below end depend.
func placesNeeded(n *Node, i, end int) int {
	switch {
	case n.op == opMul && i == 0:
		return end - n.b.grain
	case n.op == opMul:
		return end - n.a.grain
	case n.op == opLess, n.op == opEqual, n.op == opLookup, n.op == opQuotient,
		n.op == opMod && !n.masks(), n.op == opSelect && i == 0:
		return allPlaces
	}
	return end
}

// circuit builds the places of n below end, from its operands x, y and z.
func circuit(c *gate.Circuit, n *Node, end int, x, y, z binary) binary {
	var bit func(place int) gate.Wire
	switch n.op {
	case opAdd, opSub:
		bit = add(c, x, y, n.op == opSub, end).at
	case opNeg:
		bit = add(c, binary{low: end}, x, true, end).at
	case opMul:
		bit = multiply(c, n, x, y, end).at
	case opFloor, opWrap:
		bit = x.at
	case opMod:
		if bit = x.at; !n.masks() {
			_, remainder := divide(c, n, x, y)
			bit = remainder.at
		}
	case opQuotient:
		quotient, _ := divide(c, n, x, y)
		bit = quotient.at
	case opAnd:
		bit = func(place int) gate.Wire { return c.And(x.at(place), y.at(place)) }
	case opOr:
		bit = func(place int) gate.Wire { return c.Or(x.at(place), y.at(place)) }
	case opXor:
		bit = func(place int) gate.Wire { return c.Xor(x.at(place), y.at(place)) }
	case opSelect:
		bit = func(place int) gate.Wire { return c.Select(x.at(0), y.at(place), z.at(place)) }
	case opLess, opEqual:
		bit = func(int) gate.Wire { return compare(c, n, x, y) }
	case opLookup:
		bit = lookUp(c, n.table, x).at
	}
	return binaryOf(n.bounds, end, bit)
}

// add returns the places of x + y, or of x - y, below end.
func add(c *gate.Circuit, x, y binary, subtract bool, end int) binary {
	flip := gate.False
	if subtract {
		flip = gate.True
	}
	sum, carry := binary{low: min(x.low, y.low)}, flip
	sum.wires = make([]gate.Wire, max(end-sum.low, 0))
	for i := range sum.wires {
		sum.wires[i], carry = c.Add(x.at(sum.low+i), y.at(sum.low+i)^flip, carry)
	}
	return sum
}

// multiply adds up a shifted copy of one operand for each bit of the other.
func multiply(c *gate.Circuit, n *Node, x, y binary, end int) binary {
	rows := n.b
	if rows.op != opConst && n.a.width() < rows.width() {
		rows, x, y = n.a, y, x
	}
	product := binary{low: end}
	for place := y.low; place < min(rows.end(), end-x.low); place++ {
		chosen := y.at(place)
		if chosen == gate.False {
			continue
		}
		row := binary{low: x.low + place, wires: make([]gate.Wire, end-x.low-place)}
		for i := range row.wires {
			row.wires[i] = c.And(x.at(x.low+i), chosen)
		}
		isSign := rows.lo < 0 && place == rows.end()-1
		product = add(c, product, row, isSign, end)
	}
	return product
}

// divide is long division of an integer that is not negative by a constant.
func divide(c *gate.Circuit, n *Node, x, divisor binary) (quotient, remainder binary) {
	size := n.b.top()
	quotient.wires = make([]gate.Wire, n.a.top())
	for place := n.a.top() - 1; place >= 0; place-- {
		remainder.wires = append([]gate.Wire{x.at(place)}, remainder.wires...)
		if len(remainder.wires) < size {
			continue
		}
		less := add(c, remainder, divisor, true, size+2)
		fits := less.at(size + 1).Not()
		remainder.wires, quotient.wires[place] = remainder.wires[:size], fits
		for i, w := range remainder.wires {
			remainder.wires[i] = c.Select(fits, less.at(i), w)
		}
	}
	return quotient, remainder
}

// compare lets the highest place at which x and y differ decide. The last place is a sign.
func compare(c *gate.Circuit, n *Node, x, y binary) gate.Wire {
	less, differ := gate.False, gate.False
	sign := math.MinInt
	for _, operand := range n.operands() {
		if operand.magnitude() > 0 {
			sign = max(sign, operand.top())
		}
	}
	for place := min(x.low, y.low); place <= sign; place++ {
		here := c.Xor(x.at(place), y.at(place))
		switch {
		case n.op == opEqual:
			differ = c.Or(differ, here)
		case place == sign:
			less = c.Select(here, x.at(place), less)
		default:
			less = c.Select(here, y.at(place), less)
		}
	}
	if n.op == opEqual {
		return differ.Not()
	}
	return less
}

func lookUp(c *gate.Circuit, t *Table, index binary) binary {
	d := t.decisions()
	results := append(make([]gate.Wire, 0, 2+len(d.selections)), gate.False, gate.True)
	for _, s := range d.selections {
		results = append(results, c.Select(index.at(int(s.indexBit)), results[s.yes], results[s.no]))
	}
	return binaryOf(t.bounds, allPlaces, func(place int) gate.Wire { return results[d.bits[place-t.grain]] })
}
