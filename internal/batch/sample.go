package batch

import (
	"math/rand/v2"
	"slices"
)

// A sample is the value of a node at a few fixed points: the least, the greatest, and random ones.
type sample [32]float64

// Seen reports whether the truth value n holds at one of a few dozen points.
func (g *Graph) Seen(n *Node) bool {
	for _, m := range g.nodes[min(len(g.samples), n.id+1) : n.id+1] {
		g.samples = append(g.samples, g.sampleOf(m))
	}
	return slices.Contains(g.samples[n.id][:], 1)
}

func (g *Graph) sampleOf(n *Node) (s sample) {
	if n.op == opInput {
		random := rand.New(rand.NewPCG(n.k, 1))
		for i := range s {
			s[i] = float64(random.IntN(int(n.hi) + 1))
		}
		s[0], s[1] = 0, n.hi
		return s
	}
	var operands [3]sample
	for j, operand := range n.operands() {
		operands[j] = g.samples[operand.id]
	}
	for i := range s {
		if s[i] = n.value(); n.op != opConst {
			s[i] = n.apply(operands[0][i], operands[1][i], operands[2][i])
		}
	}
	return s
}
