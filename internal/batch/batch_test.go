package batch

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cubicgl/cubicgl/internal/isa"
)

var graphs = flag.Int("graphs", 1500, "how many random graphs to try")

var awkward = []float64{0, 1, 2, 3, 4, 5, 7, -1, -2, -3, 16, 251, 255, 256, 1000, 65537, 1 << 31, -1 << 31, 1<<32 - 1, 1 << 32, 1103515245,
	1<<52 - 1, 1 << 52, 1<<53 - 1, 1 << 53, -1<<53 + 1, 0.5, -0.25, 0.75, 0.1, math.Pi, 1e-300, 1e300, 0x1p-127, 0x1p127,
	math.Copysign(0, -1), math.Inf(1), math.NaN()}

func same(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) || a != a && b != b }

// A known is a node, with its values at the test's points as plain doubles give them.
type known struct {
	*Node
	values []float64
}

var pow Func = math.Pow

// randomStep returns a node made of a, b and c, and its definition. The node is nil if they do not suit.
func randomStep(g *Graph, r *rand.Rand, a, b, c *Node) (*Node, func(x, y, z float64) float64) {
	whole := a.IsInteger() && b.IsInteger()
	switch r.IntN(24) {
	case 0, 1:
		return g.Add(a, b), func(x, y, _ float64) float64 { return x + y + 0 }
	case 2:
		return g.Sub(a, b), func(x, y, _ float64) float64 { return x - y + 0 }
	case 3, 4:
		return g.Mul(a, b), func(x, y, _ float64) float64 { return float64(x*y) + 0 }
	case 5:
		return g.Div(a, b), func(x, y, _ float64) float64 { return x/y + 0 }
	case 6, 7:
		return g.Mod(a, b), func(x, y, _ float64) float64 { return x - float64(math.Floor(x/y)*y) }
	case 8:
		return g.Floor(g.Div(a, b)), func(x, y, _ float64) float64 { return math.Floor(x/y + 0) }
	case 9:
		return g.Div(g.Sub(a, g.Mod(a, b)), b), func(x, y, _ float64) float64 { return (x-(x-float64(math.Floor(x/y)*y))+0)/y + 0 }
	case 10:
		return g.Neg(a), func(x, _, _ float64) float64 { return -x }
	case 11:
		return g.Ceil(a), func(x, _, _ float64) float64 { return math.Ceil(x) }
	case 12:
		return g.Abs(a), func(x, _, _ float64) float64 { return math.Abs(x) }
	case 13:
		return g.Add(g.Round(a), g.Const(0)), func(x, _, _ float64) float64 { return math.RoundToEven(x) + 0 }
	case 14:
		return g.Select(g.Less(a, b), g.Add(a, c), a), func(x, y, z float64) float64 { return pick(x < y, x+z+0, x) }
	case 15:
		return g.Select(g.AtMost(a, b), a, c), func(x, y, z float64) float64 { return pick(x <= y, x, z) }
	case 16:
		return g.Select(g.Equal(a, b), c, b), func(x, y, z float64) float64 { return pick(x == y, z, y) }
	case 17:
		return g.Pow(&pow, a, g.Const(2)), func(x, _, _ float64) float64 { return math.Pow(x, 2) }
	case 18:
		inside, ok := g.Within(a, -3, 1<<40)
		return g.Select(ok, inside, c), func(x, _, z float64) float64 { return pick(x >= -3 && x <= 1<<40 && x == math.Floor(x), x+0, z) }
	case 19:
		if whole {
			return g.And(a, b), func(x, y, _ float64) float64 { return float64(int64(x) & int64(y)) }
		}
	case 20:
		if whole {
			return g.Or(a, b), func(x, y, _ float64) float64 { return float64(int64(x) | int64(y)) }
		}
	case 21:
		if whole {
			return g.Xor(a, b), func(x, y, _ float64) float64 { return float64(int64(x) ^ int64(y)) }
		}
	case 22:
		if whole {
			return g.Wrap(a), func(x, _, _ float64) float64 { return float64(int32(int64(x))) }
		}
	case 23:
		entries := awkward[r.IntN(10):][:4+r.IntN(25)]
		if whole && a.magnitude() < 1<<50 {
			index := g.Mod(a, g.Const(float64(len(entries))))
			return g.Lookup(g.Table(entries), index), func(x, _, _ float64) float64 {
				return entries[(int(x)%len(entries)+len(entries))%len(entries)]
			}
		}
	}
	return nil, nil
}

func pick(cond bool, yes, no float64) float64 {
	if cond {
		return yes
	}
	return no
}

// Every node must lie within its bounds, and the program must give the very doubles of the definitions.
func TestRandomGraphs(t *testing.T) {
	for seed := range uint64(*graphs) {
		r, g := rand.New(rand.NewPCG(seed, 0)), NewGraph()
		count := 64
		if seed%50 == 0 {
			count = 1 + r.IntN(2048)
		}
		rows := make([]uint64, 2*count)
		for i := range rows {
			rows[i] = []uint64{r.Uint64(), r.Uint64() & r.Uint64() & r.Uint64(), 0, math.MaxUint64}[max(r.IntN(8)-4, 0)]
		}
		var nodes []known
		for _, bits := range []int{1, 3, 8, 1 + r.IntN(20), 1 + r.IntN(53)} {
			word, first := r.IntN(2), len(nodes)
			input := known{Node: g.Input(64*word+first, 1<<bits-1)}
			for i := range count {
				input.values = append(input.values, float64(rows[2*i+word]>>first&(1<<bits-1)))
			}
			nodes = append(nodes, input)
		}
		operand := func(constantIn int) known {
			if x := awkward[r.IntN(1+r.IntN(len(awkward)+8)%len(awkward))]; r.IntN(constantIn) == 0 {
				return known{g.Const(x), slices.Repeat([]float64{x}, count)}
			}
			return nodes[max(r.IntN(len(nodes)), r.IntN(len(nodes)))]
		}
		for len(nodes) < 24 {
			a, b, c := operand(10), operand(2), operand(2)
			n, definition := randomStep(g, r, a.Node, b.Node, c.Node)
			if n == nil {
				continue
			}
			k := known{n, make([]float64, count)}
			for i := range k.values {
				x := definition(a.values[i], b.values[i], c.values[i])
				onGrain := x == 0 || x-x != 0 || boundsOf(x).grain >= n.grain
				if k.values[i] = x; n.finite() && !(x >= n.lo && x <= n.hi) || !onGrain || x == 0 && math.Signbit(x) && !n.negativeZero {
					t.Fatalf("seed %d: node %d is %v, outside %+v", seed, len(nodes), x, n.bounds)
				}
			}
			nodes = append(nodes, k)
		}
		checkProgram(t, seed, g, nodes[len(nodes)-1-r.IntN(12):], rows)
	}
}

func checkProgram(t *testing.T, seed uint64, g *Graph, results []known, rows []uint64) {
	var numbers, bytes []*Node
	last, count := results[0], len(rows)/2
	if last.IsInteger() {
		bytes, results = []*Node{g.Bits(last.Node, 1, 3)}, results[1:] // of which only some places are needed
	}
	for _, k := range results {
		numbers = append(numbers, k.Node)
	}
	b := g.Compile(bytes, numbers).Block()
	b.Run(rows, 2, count)
	for j, k := range results {
		for i, want := range k.values {
			if got := b.Number(j, i); !same(got, want) {
				t.Fatalf("seed %d: result %d at point %d is %v, want %v", seed, j, i, got, want)
			}
		}
	}
	for j := range bytes {
		for i, got := range b.Byte(j) {
			if want := uint8(int64(last.values[i]) >> 1 & 7); got != want {
				t.Fatalf("seed %d: the bits at point %d are %v, want %v", seed, i, got, want)
			}
		}
	}
}

func TestKernelsAgainstTheirTwin(t *testing.T) {
	a, b := make([]float64, width), make([]float64, width)
	for i := range a {
		a[i], b[i] = awkward[i%len(awkward)], awkward[i*i%509%len(awkward)]
	}
	for _, level := range isa.Supported() {
		for op := opAdd; op <= opFloor; op++ {
			for _, operands := range [][3][]float64{{a, b}, {a, slices.Repeat([]float64{-3}, vectorLanes)}, {make([]float64, vectorLanes), b}} {
				o, got := operation{op: op}, make([]float64, width)
				if !applyInVectors(level, op, got, operands, width-3) {
					applyGo(&o, got, operands)
				}
				for i, x := range got[:width-3] {
					if want := o.apply(operands[0][i%len(operands[0])], operands[1][i%len(operands[1])], 0); !same(x, want) {
						t.Fatalf("%v, operation %d, lane %d: got %v, want %v", level, op, i, x, want)
					}
				}
			}
		}
	}
}
