// Package gate builds Boolean circuits, and runs them on 512 points at once,
// one in each bit position.
//
// There is one kind of gate, a ^ (b^c)&e. It is a selection, a sum of three
// terms, or a product added to a term, so the kernel that runs a list of gates
// never branches on what they are.
package gate

// A Wire is the output of a node, or with its lowest bit set the complement.
type Wire uint32

// The constant wires.
const (
	False Wire = iota
	True
)

// Not returns the complement, which takes no gate.
func (w Wire) Not() Wire { return w ^ 1 }

func (w Wire) inverted() bool { return w&1 == 1 }
func (w Wire) node() node     { return node(w >> 1) }

// A node numbers a gate, a constant, or a value from outside the circuit.
type node uint32

const (
	zeros node = iota
	ones
	firstNode
)

func (n node) wire() Wire { return Wire(n << 1) }

// operands are a, b, c and e. Those of a node that is no gate are all zeros.
type operands [4]node

// An exchange is a place between two gates, where code outside the circuit reads some nodes and supplies new ones.
type exchange struct {
	reads []node
	first node // of those supplied
	count int
}

// A Circuit folds constants and shares equal gates as it is built.
type Circuit struct {
	nodes     []operands
	known     map[operands]node
	exchanges []exchange
}

// NewCircuit returns a circuit with no gates.
func NewCircuit() *Circuit {
	return &Circuit{nodes: make([]operands, firstNode), known: map[operands]node{}}
}

// Size returns the number of nodes so far.
func (c *Circuit) Size() int { return len(c.nodes) }

func (c *Circuit) gate(g operands) Wire {
	n, ok := c.known[g]
	if !ok {
		n = node(len(c.nodes))
		c.nodes, c.known[g] = append(c.nodes, g), n
	}
	return n.wire()
}

// plain returns a node that holds w, with a gate for the complement if it needs one.
func (c *Circuit) plain(w Wire) node {
	switch {
	case w == True:
		return ones
	case w.inverted():
		return c.gate(operands{zeros, w.node(), ones, ones}).node()
	}
	return w.node()
}

// Exchange ends a [Stage]. The caller will read these wires there, and supply count new ones.
func (c *Circuit) Exchange(reads []Wire, count int) []Wire {
	e := exchange{count: count}
	for _, w := range reads {
		e.reads = append(e.reads, c.plain(w))
	}
	e.first = node(len(c.nodes))
	c.exchanges = append(c.exchanges, e)
	c.nodes = append(c.nodes, make([]operands, count)...)
	supplied := make([]Wire, count)
	for i := range supplied {
		supplied[i] = (e.first + node(i)).wire()
	}
	return supplied
}

func (g operands) isSum() bool { return g[0] == zeros && g[3] == ones }

// Xor returns x + y.
func (c *Circuit) Xor(x, y Wire) Wire {
	flip := (x ^ y) & 1
	low, high := min(x.node(), y.node()), max(x.node(), y.node())
	switch g := c.nodes[high]; {
	case low == high:
		return flip
	case low == zeros:
		return high.wire() ^ flip
	case g.isSum() && g[1] == low && g[2] != ones:
		return g[2].wire() ^ flip
	case g.isSum() && g[2] == low:
		return g[1].wire() ^ flip
	}
	return c.gate(operands{zeros, low, high, ones}) ^ flip
}

// And returns x·y.
func (c *Circuit) And(x, y Wire) Wire {
	x, y = min(x, y), max(x, y)
	switch {
	case x == False, x == y.Not():
		return False
	case x == True, x == y:
		return y
	case x.inverted() && y.inverted():
		return c.gate(operands{x.node(), x.node(), ones, y.node()}).Not()
	case x.inverted():
		return c.gate(operands{zeros, x.node(), ones, y.node()})
	case y.inverted():
		return c.gate(operands{zeros, y.node(), ones, x.node()})
	}
	return c.gate(operands{zeros, x.node(), zeros, y.node()})
}

// Or returns x or y.
func (c *Circuit) Or(x, y Wire) Wire { return c.And(x.Not(), y.Not()).Not() }

// Select returns yes where s is set, and no elsewhere.
func (c *Circuit) Select(s, yes, no Wire) Wire {
	if s.inverted() {
		s, yes, no = s.Not(), no, yes
	}
	switch {
	case s == False, yes == no:
		return no
	case yes == no.Not():
		return c.Xor(s, no)
	case yes == True, yes == s:
		return c.Or(s, no)
	case yes == False, yes == s.Not():
		return c.And(s.Not(), no)
	case no == False, no == s:
		return c.And(s, yes)
	case no == True, no == s.Not():
		return c.Or(s.Not(), yes)
	}
	flip := no & 1
	return c.gate(operands{no.node(), no.node(), c.plain(yes ^ flip), s.node()}) ^ flip
}

// Add returns the two bits of x + y + z.
func (c *Circuit) Add(x, y, z Wire) (sum, carry Wire) {
	switch {
	case x.node() == zeros:
		x, z = z, x
	case y.node() == zeros:
		y, z = z, y
	}
	differ := c.Xor(x, y)
	switch z {
	case False:
		return differ, c.And(x, y)
	case True:
		return differ.Not(), c.Or(x, y)
	}
	return c.Xor(differ, z), c.Select(differ, z, x)
}
