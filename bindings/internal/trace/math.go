package trace

import (
	"math"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/internal/batch"
)

func mathLibrary() runs {
	ofOne := func(f func(g *batch.Graph, x *batch.Node) *batch.Node) func(*tracer, arguments) []value {
		return func(t *tracer, args arguments) []value { return results(number(f(t.g, t.numberArg(args, 1)))) }
	}
	library := runs{
		"math.floor": ofOne((*batch.Graph).Floor), "math.ceil": ofOne((*batch.Graph).Ceil), "math.abs": ofOne((*batch.Graph).Abs),
		"math.min": func(t *tracer, args arguments) []value { return t.extreme(args, false) },
		"math.max": func(t *tracer, args arguments) []value { return t.extreme(args, true) },
		"math.pow": func(t *tracer, args arguments) []value {
			return results(number(t.g.Pow(t.mathFunc("pow"), t.numberArg(args, 1), t.numberArg(args, 2))))
		},
		"math.atan2": func(t *tracer, args arguments) []value {
			return results(number(t.g.Call(t.mathFunc("atan2"), t.numberArg(args, 1), t.numberArg(args, 2))))
		},
		"math.fmod": (*tracer).fmod, "math.mod": (*tracer).fmod, "math.modf": (*tracer).modf,
	}
	for name := range strings.FieldsSeq("sqrt exp log log10 sin cos tan asin acos atan sinh cosh tanh deg rad") {
		library["math."+name] = func(t *tracer, args arguments) []value {
			if name == "log" && !isNil(args.at(2)) {
				t.fail()
			}
			return results(number(t.g.Call(t.mathFunc(name), t.numberArg(args, 1), t.g.Const(0))))
		}
	}
	return library
}

func (t *tracer) extreme(args arguments, greatest bool) []value {
	best := t.numberArg(args, 1)
	for i := 2; i <= len(args); i++ {
		x := t.numberArg(args, i)
		if greatest {
			best = t.g.Select(t.g.Less(best, x), x, best)
		} else {
			best = t.g.Select(t.g.Less(x, best), x, best)
		}
	}
	return results(number(best))
}

// isNatural reports whether n is a whole number from 0 to 2^52, on which all kinds of division agree.
func isNatural(n *batch.Node) bool {
	_, hi := n.Range()
	return n.IsInteger() && !n.MayBeSigned() && hi < 1<<52
}

func (t *tracer) fmod(args arguments) []value {
	a, b := t.numberArg(args, 1), t.numberArg(args, 2)
	if lo, _ := b.Range(); isNatural(a) && isNatural(b) && lo > 0 {
		return results(number(t.g.Mod(a, b)))
	}
	return results(number(t.g.Call(t.mathFunc("fmod"), a, b)))
}

var wholePart, fractionalPart batch.Func = func(x, _ float64) float64 { return math.Trunc(x) }, func(x, _ float64) float64 {
	if math.IsInf(x, 0) {
		return math.Copysign(0, x)
	}
	_, part := math.Modf(x)
	return part
}

func (t *tracer) modf(args arguments) []value {
	x := t.numberArg(args, 1)
	if x.MayBeSigned() {
		return results(number(t.g.Call(&wholePart, x, x)), number(t.g.Call(&fractionalPart, x, x)))
	}
	whole := t.g.Floor(x)
	return results(number(whole), t.arithmetic(lua.OP_SUB, number(x), number(whole)))
}
