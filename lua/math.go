package lua

import (
	"math"
	"math/rand/v2"

	"github.com/cubicgl/cubicgl/lua/internal/number"
	"github.com/cubicgl/cubicgl/lua/internal/vm"
	glua "github.com/yuin/gopher-lua"
)

const degree = math.Pi / 180

var unaryMath = map[string]func(float64) float64{
	"abs": math.Abs, "ceil": math.Ceil, "floor": math.Floor, "sqrt": math.Sqrt,
	"exp": number.Exp, "log": number.Log, "log10": number.Log10,
	"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "asin": math.Asin, "acos": math.Acos, "atan": math.Atan,
	"sinh": math.Sinh, "cosh": math.Cosh, "tanh": math.Tanh,
	"deg": func(x float64) float64 { return x / degree }, "rad": func(x float64) float64 { return x * degree },
}

var binaryMath = map[string]func(x, y float64) float64{
	"atan2": math.Atan2, "fmod": math.Mod, "mod": math.Mod, "pow": number.Pow,
}

func openMath(L *glua.LState) {
	lib := library{
		"min":   extreme(func(a, b float64) bool { return a < b }),
		"max":   extreme(func(a, b float64) bool { return a > b }),
		"frexp": mathFrexp, "ldexp": mathLdexp, "modf": mathModf,
		"random": mathRandom, "randomseed": mathRandomseed,
	}
	for name, fn := range unaryMath {
		lib[name] = func(L *glua.LState) int { return push(L, vm.Number(fn(numberArg(L, 1)))) }
	}
	for name, fn := range binaryMath {
		lib[name] = func(L *glua.LState) int { return push(L, vm.Number(fn(numberArg(L, 1), numberArg(L, 2)))) }
	}
	lib["log"] = mathLog
	t := lib.install(L, "math")
	t.RawSetString("huge", glua.LNumber(math.Inf(1)))
	t.RawSetString("pi", glua.LNumber(math.Pi))
}

func extreme(beats func(a, b float64) bool) glua.LGFunction {
	return func(L *glua.LState) int {
		best := numberArg(L, 1)
		for i := 2; i <= L.GetTop(); i++ {
			if x := numberArg(L, i); beats(x, best) {
				best = x
			}
		}
		return push(L, vm.Number(best))
	}
}

// mathLog refuses a base. Lua 5.1 ignores it and later Luas do not, so either
// answer would be silently wrong for someone.
func mathLog(L *glua.LState) int {
	if L.Get(2) != glua.LNil {
		argError(L, 2, "Lua 5.1's math.log takes no base: write math.log(x) / math.log(base)")
	}
	return push(L, vm.Number(number.Log(numberArg(L, 1))))
}

func mathFrexp(L *glua.LState) int {
	m, e := math.Frexp(numberArg(L, 1))
	return push(L, vm.Number(m), integer(e))
}

func mathLdexp(L *glua.LState) int {
	return push(L, vm.Number(math.Ldexp(numberArg(L, 1), intArg(L, 2))))
}

func mathModf(L *glua.LState) int {
	whole, part := math.Modf(numberArg(L, 1))
	if math.IsInf(whole, 0) {
		part = math.Copysign(0, whole)
	}
	return push(L, vm.Number(whole), vm.Number(part))
}

func mathRandom(L *glua.LState) int {
	random := rand.New(hostOf(L).random)
	low, n := 1, L.GetTop()
	switch n {
	case 0:
		return push(L, glua.LNumber(random.Float64()))
	case 1:
	case 2:
		low = intArg(L, 1)
	default:
		vm.Raise(L, "wrong number of arguments")
	}
	high := intArg(L, n)
	if high < low {
		argError(L, n, "interval is empty")
	}
	if high-low > 1<<53 {
		argError(L, n, "interval is wider than 2^53")
	}
	return push(L, integer(low+random.IntN(high-low+1)))
}

func mathRandomseed(L *glua.LState) int {
	SeedRandom(L, numberArg(L, 1))
	return 0
}

// SeedRandom does what math.randomseed(seed) does. Each state has its own generator.
func SeedRandom(L *glua.LState, seed float64) {
	bits := math.Float64bits(seed)
	mixer := rand.NewPCG(bits, bits*0x9e3779b97f4a7c15)
	hostOf(L).random.Seed(mixer.Uint64(), mixer.Uint64())
}
