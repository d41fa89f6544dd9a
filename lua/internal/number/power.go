package number

import "math"

// Go's Pow, Exp, Log and Log10 can be an ulp or more out, so that
// floor(log10(1000)) is 2. These work to about 100 bits and round once.

// wide is the unevaluated sum hi + lo.
type wide struct{ hi, lo float64 }

var (
	one   = wide{1, 0}
	ln2   = wide{math.Ln2, 2.3190468138462996e-17}
	log10 = wide{math.Log10E, 1.098319650216765e-17} // 1 / ln 10
)

func normal(hi, lo float64) wide {
	s := hi + lo
	return wide{s, lo - (s - hi)}
}

func (a wide) add(b wide) wide {
	s := a.hi + b.hi
	t := s - a.hi
	return normal(s, (a.hi-(s-t))+(b.hi-t)+a.lo+b.lo)
}

func (a wide) mul(b wide) wide {
	p := float64(a.hi * b.hi) // the conversion forbids fusing
	return normal(p, math.FMA(a.hi, b.hi, -p)+a.hi*b.lo+a.lo*b.hi)
}

func (a wide) div(d float64) wide {
	q := a.hi / d
	return normal(q, (math.FMA(-q, d, a.hi)+a.lo)/d)
}

// expm1 returns e^x - 1 for |x| < 1.
func expm1(x wide) wide {
	const halvings, terms = 6, 11
	x = x.div(1 << halvings)
	var sum wide
	for k := terms; k > 0; k-- {
		sum = sum.add(one).mul(x).div(float64(k))
	}
	for range halvings {
		sum = sum.mul(sum.add(wide{2, 0}))
	}
	return sum
}

func exp(x wide) float64 {
	k := math.Round(x.hi / math.Ln2)
	return math.Ldexp(expm1(x.add(ln2.mul(wide{-k, 0}))).add(one).hi, int(k))
}

// log takes one Newton step from Go's logarithm of a finite x > 0.
func log(x float64) wide {
	m, e := math.Frexp(x)
	if m < math.Sqrt2/2 {
		m, e = 2*m, e-1
	}
	y := math.Log(m)
	step := expm1(wide{-y, 0}).mul(wide{m, 0}).add(wide{m - 1, 0})
	return step.add(wide{y, 0}).add(ln2.mul(wide{float64(e), 0}))
}

func ordinary(x float64) bool { return x > 0 && x <= math.MaxFloat64 }

// Where the double-width methods apply.
const (
	maxExp        = 800   // beyond it, e^x is 0 or infinite
	maxPowerOfTwo = 2000  // and so is 2^y
	maxSquaring   = 1024  // the largest exponent to reach by squaring
	maxSquared    = 1e250 // within it and its inverse, no product's low half is lost
)

// Exp returns e^x.
func Exp(x float64) float64 {
	if math.Abs(x) < maxExp {
		return exp(wide{x, 0})
	}
	return math.Exp(x)
}

// Log returns the natural logarithm of x.
func Log(x float64) float64 {
	if ordinary(x) {
		return log(x).hi
	}
	return math.Log(x)
}

// Log10 returns the decimal logarithm of x.
func Log10(x float64) float64 {
	if ordinary(x) {
		return log(x).mul(log10).hi
	}
	return math.Log(x)
}

// Pow returns x^y.
func Pow(x, y float64) float64 {
	whole := y == math.Trunc(y)
	if whole && x == 2 && math.Abs(y) < maxPowerOfTwo {
		return math.Ldexp(1, int(y))
	}
	rough := math.Pow(x, y)
	size := math.Abs(rough)
	smallWhole, moderate := whole && y > 0 && y <= maxSquaring, size > 1/maxSquared && size < maxSquared
	switch {
	case !ordinary(size), y == 0, y == 0.5, math.Abs(x) == 1:
		return rough
	case smallWhole && moderate:
		return wholePow(x, int(y))
	}
	return math.Copysign(exp(log(math.Abs(x)).mul(wide{y, 0})), rough)
}

func wholePow(x float64, n int) float64 {
	result, square := one, wide{x, 0}
	for ; n > 1; n >>= 1 {
		if n&1 == 1 {
			result = result.mul(square)
		}
		square = square.mul(square)
	}
	return result.mul(square).hi
}

// Mod returns Lua 5.1's a % b.
func Mod(a, b float64) float64 { return a - float64(math.Floor(a/b)*b) }
