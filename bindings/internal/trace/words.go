package trace

import (
	"math"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/internal/batch"
	"github.com/cubicgl/cubicgl/internal/word64"
)

// A word is a value of the library bit64, as two unsigned halves. It is a number
// at the points where it is small, and a string at the others.
type word struct {
	hi, lo  *batch.Node
	isLarge bool // at every point of the present way
}

// leastLargeHalf is the upper half of the least word that is no number.
const leastLargeHalf = 1 << (word64.NumberBits - 32)

func (t *tracer) constantWord(w uint64) word {
	return word{hi: t.g.Const(float64(w >> 32)), lo: t.g.Const(float64(uint32(w)))}
}

func (t *tracer) numberWord(x *batch.Node) word {
	return word{hi: t.g.Bits(x, 32, word64.NumberBits-32), lo: t.g.Bits(x, 0, 32)}
}

// wordValue returns w as a constant or a number, if it always is one.
func (t *tracer) wordValue(w word) value {
	least, most := w.hi.Range()
	switch lo, isConstant := w.lo.Constant(); {
	case isConstant && least == most:
		return word64.Value(uint64(most)<<32 | uint64(lo))
	case most < leastLargeHalf:
		return number(t.g.Add(t.g.Scale(w.hi, 32), w.lo))
	}
	return word{hi: w.hi, lo: w.lo}
}

func (t *tracer) smallOrLarge(w word) []option {
	small := t.g.Less(w.hi, t.g.Const(leastLargeHalf))
	return []option{
		{small, t.wordValue(word{hi: t.g.Bits(w.hi, 0, word64.NumberBits-32), lo: w.lo})},
		{t.g.Not(small), word{w.hi, w.lo, true}},
	}
}

func isLargeWord(v value) bool {
	if s, ok := v.(lua.LString); ok {
		_, ok = word64.Large(s)
		return ok
	}
	_, ok := v.(word)
	return ok
}

// asWord returns the word of which v is the value, if there is one at every point.
func (t *tracer) asWord(v value) (word, bool) {
	switch v := v.(type) {
	case word:
		return v, true
	case lua.LString:
		w, ok := word64.Large(v)
		return t.constantWord(w), ok
	case lua.LNumber, *batch.Node:
		if x := t.node(v); x.IsInteger() && !x.MayBeSigned() {
			return t.numberWord(x), true
		}
	}
	return word{}, false
}

func (t *tracer) selectWord(s *batch.Node, a, b word) word {
	return word{hi: t.g.Select(s, a.hi, b.hi), lo: t.g.Select(s, a.lo, b.lo)}
}

func (t *tracer) blendWords(s *batch.Node, a, b value) value {
	if !isLargeWord(a) && !isLargeWord(b) {
		return nil
	}
	x, aIsWord := t.asWord(a)
	y, bIsWord := t.asWord(b)
	if !aIsWord || !bIsWord {
		return nil
	}
	return t.wordValue(t.selectWord(s, x, y))
}

func (t *tracer) wordArg(args arguments, i int) word {
	switch v := args.at(i).(type) {
	case word:
		return v
	case *batch.Node:
		return t.numberWord(t.within(v, 0, maxExact))
	case *text:
		t.refuse("it spells a word from x")
	case lua.LValue:
		if w, ok := word64.Read(v); ok {
			return t.constantWord(w)
		}
	}
	t.fail()
	return word{}
}

func (t *tracer) compareWords(op int, a, b word) value {
	g := t.g
	sameHigh := g.Equal(a.hi, b.hi)
	low := t.isTrue(t.compare(op, number(a.lo), number(b.lo)))
	if op == lua.OP_EQ {
		return boolean(g.And(sameHigh, low))
	}
	return boolean(g.Select(sameHigh, low, g.Less(a.hi, b.hi)))
}

// carried returns hi·2^32 + lo modulo 2^64, for any integers.
func carried(g *batch.Graph, hi, lo *batch.Node) word {
	return word{hi: g.Bits(g.Add(hi, g.Floor(g.Scale(lo, -32))), 0, 32), lo: g.Bits(lo, 0, 32)}
}

// product multiplies in digits of 16 bits.
func product(g *batch.Graph, a, b word) word {
	digit := func(w word, i int) *batch.Node { return g.Bits([]*batch.Node{w.lo, w.hi}[i/2], 16*(i%2), 16) }
	halves := [2]*batch.Node{g.Const(0), g.Const(0)}
	for i := range 4 {
		for j := range 4 - i {
			halves[(i+j)/2] = g.Add(halves[(i+j)/2], g.Scale(g.Mul(digit(a, i), digit(b, j)), 16*((i+j)%2)))
		}
	}
	return carried(g, halves[1], halves[0])
}

// window returns the top 64 bits of high and low side by side, shifted left by 0 to 64.
func window(g *batch.Graph, high, low word, by int) word {
	halves := []*batch.Node{high.hi, high.lo, low.hi, low.lo, low.lo}[by/32:]
	return word{hi: funnel(g, halves[0], halves[1], by%32), lo: funnel(g, halves[1], halves[2], by%32)}
}

// wordLibrary has the functions of bit64, but for pack and unpack.
func wordLibrary() runs {
	type graph = *batch.Graph
	unary := func(f func(t *tracer, w word) word) func(*tracer, arguments) []value {
		return func(t *tracer, args arguments) []value { return results(t.wordValue(f(t, t.wordArg(args, 1)))) }
	}
	folding := func(f func(g graph, a, b word) word) func(*tracer, arguments) []value {
		return func(t *tracer, args arguments) []value {
			w := t.wordArg(args, 1)
			for i := 2; i <= len(args); i++ {
				w = f(t.g, w, t.wordArg(args, i))
			}
			return results(t.wordValue(w))
		}
	}
	bitwise := func(f func(g graph, a, b *batch.Node) *batch.Node) func(*tracer, arguments) []value {
		return folding(func(g graph, a, b word) word { return word{hi: f(g, a.hi, b.hi), lo: f(g, a.lo, b.lo)} })
	}
	shift := func(f func(g graph, w word, by int) word) func(*tracer, arguments) []value {
		return func(t *tracer, args arguments) []value {
			w := t.wordArg(args, 1)
			t.shiftBy(t.int32Arg(args, 2), 6, func(by int, where *batch.Node) { w = t.selectWord(where, f(t.g, w, by), w) })
			return results(t.wordValue(w))
		}
	}
	filled := func(half *batch.Node) word { return word{hi: half, lo: half} }
	return runs{
		"bit64.new": unary(func(_ *tracer, w word) word { return w }),
		"bit64.bnot": unary(func(t *tracer, w word) word {
			ones := t.g.Const(math.MaxUint32)
			return word{hi: t.g.Xor(w.hi, ones), lo: t.g.Xor(w.lo, ones)}
		}),
		"bit64.bswap":    unary(func(t *tracer, w word) word { return word{hi: swapBytes(t.g, w.lo), lo: swapBytes(t.g, w.hi)} }),
		"bit64.popcount": unary(func(t *tracer, w word) word { return t.numberWord(t.popcount(w.hi, w.lo)) }),
		"bit64.parity":   unary(func(t *tracer, w word) word { return t.numberWord(t.g.Bits(t.popcount(w.hi, w.lo), 0, 1)) }),

		"bit64.band": bitwise(graph.And), "bit64.bor": bitwise(graph.Or), "bit64.bxor": bitwise(graph.Xor),
		"bit64.add": folding(func(g graph, a, b word) word { return carried(g, g.Add(a.hi, b.hi), g.Add(a.lo, b.lo)) }),
		"bit64.sub": folding(func(g graph, a, b word) word { return carried(g, g.Sub(a.hi, b.hi), g.Sub(a.lo, b.lo)) }),
		"bit64.mul": folding(product),

		"bit64.lshift": shift(func(g graph, w word, by int) word { return window(g, w, filled(g.Const(0)), by) }),
		"bit64.rshift": shift(func(g graph, w word, by int) word { return window(g, filled(g.Const(0)), w, 64-by) }),
		"bit64.arshift": shift(func(g graph, w word, by int) word {
			return window(g, filled(g.Select(g.Bits(w.hi, 31, 1), g.Const(math.MaxUint32), g.Const(0))), w, 64-by)
		}),
		"bit64.rol": shift(func(g graph, w word, by int) word { return window(g, w, w, by) }),
		"bit64.ror": shift(func(g graph, w word, by int) word { return window(g, w, w, 64-by) }),

		"bit64.less": func(t *tracer, args arguments) []value {
			return results(t.compareWords(lua.OP_LT, t.wordArg(args, 1), t.wordArg(args, 2)))
		},
		"bit64.join": func(t *tracer, args arguments) []value {
			return results(t.wordValue(word{hi: t.g.Bits(t.int32Arg(args, 1), 0, 32), lo: t.g.Bits(t.int32Arg(args, 2), 0, 32)}))
		},
		"bit64.split": func(t *tracer, args arguments) []value {
			w := t.wordArg(args, 1)
			return results(number(w.hi), number(w.lo))
		},
	}
}
