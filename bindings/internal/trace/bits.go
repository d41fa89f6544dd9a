package trace

import (
	"math"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/internal/batch"
	"github.com/cubicgl/cubicgl/internal/word64"
)

const maxExact = 1<<word64.NumberBits - 1

// bitLibrary has the functions of bit, on signed words of 32 bits, but for pack and unpack.
func bitLibrary() runs {
	unary := func(f func(g *batch.Graph, x *batch.Node) *batch.Node) func(*tracer, arguments) []value {
		return func(t *tracer, args arguments) []value {
			return results(number(t.g.Wrap(f(t.g, t.int32Arg(args, 1)))))
		}
	}
	folding := func(f func(g *batch.Graph, x, y *batch.Node) *batch.Node) func(*tracer, arguments) []value {
		return func(t *tracer, args arguments) []value {
			x := t.int32Arg(args, 1)
			for i := 2; i <= len(args); i++ {
				x = f(t.g, x, t.int32Arg(args, i))
			}
			return results(number(x))
		}
	}
	shift := func(f func(g *batch.Graph, x *batch.Node, by int) *batch.Node) func(*tracer, arguments) []value {
		return func(t *tracer, args arguments) []value {
			x := t.int32Arg(args, 1)
			t.shiftBy(t.int32Arg(args, 2), 5, func(by int, where *batch.Node) { x = t.g.Select(where, t.g.Wrap(f(t.g, x, by)), x) })
			return results(number(x))
		}
	}
	return runs{
		"bit.tobit": unary(func(_ *batch.Graph, x *batch.Node) *batch.Node { return x }),
		"bit.bnot":  unary(func(g *batch.Graph, x *batch.Node) *batch.Node { return g.Sub(g.Const(-1), x) }),
		"bit.bswap": unary(swapBytes),
		"bit.band":  folding((*batch.Graph).And), "bit.bor": folding((*batch.Graph).Or), "bit.bxor": folding((*batch.Graph).Xor),

		"bit.lshift":  shift((*batch.Graph).Scale),
		"bit.rshift":  shift(func(g *batch.Graph, x *batch.Node, by int) *batch.Node { return g.Bits(x, by, 32-by) }),
		"bit.arshift": shift(func(g *batch.Graph, x *batch.Node, by int) *batch.Node { return g.Floor(g.Scale(x, -by)) }),
		"bit.rol":     shift(func(g *batch.Graph, x *batch.Node, by int) *batch.Node { return funnel(g, x, x, by) }),
		"bit.ror":     shift(func(g *batch.Graph, x *batch.Node, by int) *batch.Node { return funnel(g, x, x, 32-by) }),

		"bit.popcount": func(t *tracer, args arguments) []value { return results(number(t.popcount(t.wideArg(args, 1)))) },
		"bit.parity": func(t *tracer, args arguments) []value {
			return results(number(t.g.Bits(t.popcount(t.wideArg(args, 1)), 0, 1)))
		},
	}
}

func init() {
	define(builtin{inspects: 3}, runs{
		"bit.pack":   func(t *tracer, args arguments) []value { return t.pack(args, word64.NumberBits) },
		"bit64.pack": func(t *tracer, args arguments) []value { return t.pack(args, 64) },
		"bit.unpack": func(t *tracer, args arguments) []value {
			x := t.wideArg(args, 1)
			return t.unpackBits(word{hi: t.g.Bits(x, 32, 32), lo: t.g.Bits(x, 0, 32)}, t.intArg(args, 2), word64.NumberBits)
		},
	})
	define(builtin{inspects: 2, takesWords: true}, runs{
		"bit64.unpack": func(t *tracer, args arguments) []value {
			return t.unpackBits(t.wordArg(args, 1), t.optionalInt(args, 2, func() int { return 64 }), 64)
		},
	})
}

// within returns x, and fails where that is no integer from lo to hi.
func (t *tracer) within(x *batch.Node, lo, hi float64) *batch.Node {
	x, ok := t.g.Within(x, lo, hi)
	t.require(ok)
	return x
}

// int32Arg rounds an argument, and reduces it modulo 2^32.
func (t *tracer) int32Arg(args arguments, i int) *batch.Node {
	if w, ok := args.at(i).(word); ok && !w.isLarge { // which bit64 has left whole
		return t.node(t.splitOne(w, func(v value) value { return number(t.int32Arg(arguments{v}, 1)) }))
	}
	return t.g.Wrap(t.within(t.g.Round(t.numberArg(args, i)), -maxExact-1, maxExact+1))
}

// wideArg reads a whole number up to 2^53, or a negative one as its 32 bits.
func (t *tracer) wideArg(args arguments, i int) *batch.Node {
	x := t.within(t.numberArg(args, i), math.MinInt32, maxExact+1)
	return t.g.Select(t.g.Less(x, t.g.Const(0)), t.g.Bits(x, 0, 32), x)
}

// shiftBy makes a shift by the lowest bits of count out of shifts by constants, each at some of the points.
func (t *tracer) shiftBy(count *batch.Node, bits int, shift func(by int, where *batch.Node)) {
	if by, isConstant := count.Constant(); isConstant {
		shift(int(by)&(1<<bits-1), t.g.Bool(true))
		return
	}
	for i := range bits {
		shift(1<<i, t.g.Bits(count, i, 1))
	}
}

// funnel returns the top 32 bits of high and low side by side, shifted left by 0 to 32.
func funnel(g *batch.Graph, high, low *batch.Node, by int) *batch.Node {
	return g.Or(g.Scale(g.Bits(high, 0, 32-by), by), g.Bits(low, 32-by, by))
}

func swapBytes(g *batch.Graph, x *batch.Node) *batch.Node {
	swapped := g.Const(0)
	for i := 0; i < 32; i += 8 {
		swapped = g.Or(swapped, g.Scale(g.Bits(x, i, 8), 24-i))
	}
	return swapped
}

// popcount counts the bits of integers that are not negative.
func (t *tracer) popcount(words ...*batch.Node) *batch.Node {
	counts := []*batch.Node{t.g.Const(0)}
	for _, x := range words {
		_, hi := x.Range()
		_, width := math.Frexp(hi)
		for i := range width {
			counts = append(counts, t.g.Bits(x, i, 1))
		}
	}
	t.spend(len(counts))
	for ; len(counts) > 1; counts = counts[2:] {
		counts = append(counts, t.g.Add(counts[0], counts[1]))
	}
	return counts[0]
}

// bitOf returns an entry that must be 0 or 1.
func (t *tracer) bitOf(v value) value {
	switch {
	case isMixed(v):
		return t.splitOne(v, t.bitOf)
	case !isNumber(v):
		t.fail()
	}
	return number(t.within(t.node(v), 0, 1))
}

// packBits returns the word of count bits, which it asks for from the highest down.
func (t *tracer) packBits(count int, bit func(i int) value) value {
	halves := [2]*batch.Node{t.g.Const(0), t.g.Const(0)}
	for i := count - 1; i >= 0; i-- {
		t.spend(4)
		halves[i/32] = t.g.Or(halves[i/32], t.g.Scale(t.node(t.bitOf(bit(i))), i%32))
	}
	return t.wordValue(word{hi: halves[1], lo: halves[0]})
}

func (t *tracer) pack(args arguments, most int) []value {
	if _, ok := args.at(1).(*lua.LUserData); ok {
		return nil
	}
	x := t.tableArg(args, 1)
	first, last := t.optionalInt(args, 2, one), t.optionalInt(args, 3, t.fixedLength(x))
	if max(-first, first, -last, last) == math.MaxInt32 {
		return nil
	}
	if last-first >= most {
		t.fail()
	}
	return results(t.packBits(last-first+1, func(i int) value { return t.get(x, lua.LNumber(first+i)) }))
}

func (t *tracer) unpackBits(w word, count, most int) []value {
	if count < 0 || count > most {
		t.fail()
	}
	bits := make([]value, count)
	for i := range bits {
		bits[i] = number(t.g.Bits([]*batch.Node{w.lo, w.hi}[i/32], i%32, 1))
	}
	return results(t.list(bits))
}
