package batch

import (
	"math"
	"unsafe"
)

// A Table is a list of constants to look up in.
type Table struct {
	entries []float64
	bounds
	diagram *diagram // made when a circuit first needs it
}

// Table returns the table with these entries, which it keeps. There must be some.
func (g *Graph) Table(entries []float64) *Table {
	key := unsafe.String((*byte)(unsafe.Pointer(&entries[0])), 8*len(entries))
	t := g.tables[key]
	if t == nil {
		t = &Table{entries: entries, bounds: boundsOf(entries[0])}
		for _, x := range entries {
			t.bounds = t.union(boundsOf(x))
		}
		g.tables[key] = t
	}
	return t
}

// Lookup returns the entry at an integer index, whose range must lie within the table.
func (g *Graph) Lookup(t *Table, index *Node) *Node {
	return g.node(operation{op: opLookup, a: index, table: t}, t.bounds)
}

// The most entries that are computed for one operation, and for a graph.
const (
	maxTabulated    = 1 << 12
	maxAllTabulated = 1 << 20
)

// tabulate returns o as a lookup, if its operands are functions of one number
// with few values, and else nil. So cos(2*pi*k/p) is one lookup at k, and 2^k is
// known to be an integer.
func (g *Graph) tabulate(o operation) *Node {
	var source *Node // the one number
	for _, operand := range o.operands() {
		switch from := operand.source(); {
		case operand.op == opConst:
		case source != nil && from != source:
			return nil
		default:
			source = from
		}
	}
	if !source.fixed() || source.negativeZero {
		return nil
	}
	first, step := source.lo, power(source.grain)
	count := (source.hi-first)/step + 1
	if count > maxTabulated || g.tabulated > maxAllTabulated {
		return nil
	}
	entries := make([]float64, int(count))
	g.tabulated += len(entries)
	for i := range entries {
		x := first + float64(i)*step + 0
		entries[i] = o.apply(o.a.at(source, x), o.b.at(source, x), o.c.at(source, x))
	}
	return g.Lookup(g.Table(entries), g.Scale(g.Sub(source, g.Const(first)), -source.grain))
}

// source returns the index if n is a lookup, and else n.
func (n *Node) source() *Node {
	if n.op == opLookup {
		return n.a
	}
	return n
}

// at returns the value of n, a constant or a function of source, where source is x.
func (n *Node) at(source *Node, x float64) float64 {
	switch {
	case n == source:
		return x
	case n != nil && n.op == opLookup:
		return n.table.entries[int(x)]
	}
	return n.value()
}

// A diagram is the binary decision diagram of the bits of a table: a list of
// selections, each between two earlier results. Results 0 and 1 are the constants.
type diagram struct {
	selections []selection
	bits       []int32 // the result for each place, from the grain upwards
}

type selection struct{ indexBit, yes, no int32 }

func (t *Table) decisions() *diagram {
	if t.diagram != nil {
		return t.diagram
	}
	d, known := new(diagram), map[selection]int32{}
	for place := range t.width() {
		results := make([]int32, len(t.entries))
		for i, x := range t.entries {
			results[i] = int32(int64(math.Ldexp(x, -t.grain)) >> place & 1)
		}
		for bit := int32(0); len(results) > 1; bit++ {
			half := (len(results) + 1) / 2
			for i := range half {
				s := selection{bit, results[min(2*i+1, len(results)-1)], results[2*i]}
				if s.yes == s.no {
					results[i] = s.no
					continue
				}
				if known[s] == 0 {
					known[s], d.selections = int32(2+len(d.selections)), append(d.selections, s)
				}
				results[i] = known[s]
			}
			results = results[:half]
		}
		d.bits = append(d.bits, results[0])
	}
	t.diagram = d
	return d
}
