package lift

import "github.com/cubicgl/cubicgl/field"

// densePoly is a polynomial of degree at most 2 whose coefficients are being
// filled in; those still unknown are 0.
type densePoly struct {
	space    field.Space
	constant field.Term
	den      int       // p, or 4 for a non-classical quadratic
	linear   []uint8   // in units of 1/den
	products [][]uint8 // of u and v <= u, in units of 1/p; nil at degree 1
}

// factor is a variable with a non-zero value.
type factor struct{ v, value int }

func newDensePoly(s field.Space, degree int, nonClassical bool, known *field.Poly) *densePoly {
	d := &densePoly{space: s, den: s.P(), linear: make([]uint8, s.N())}
	if degree == 2 {
		all := make([]uint8, s.N()*(s.N()+1)/2)
		for u := range s.N() {
			d.products, all = append(d.products, all[:u+1]), all[u+1:]
		}
		if nonClassical {
			d.den = 4
		}
	}
	for term := range known.Terms() {
		switch len(term.Vars) {
		case 0:
			d.constant = term
		case 1:
			d.linear[term.Vars[0]] = uint8(term.Num * d.den / term.Den)
		default:
			d.products[term.Vars[1]][term.Vars[0]] = uint8(term.Num)
		}
	}
	return d
}

// eval returns the numerator over den, without the constant, at the point with
// the given non-zero coordinates, which are in increasing order.
func (d *densePoly) eval(support []factor) int {
	linear, quadratic := 0, 0
	for i, u := range support {
		linear += int(d.linear[u.v]) * u.value
		if d.products != nil {
			row, sum := d.products[u.v], 0
			for _, v := range support[:i+1] {
				sum += int(row[v.v]) * v.value
			}
			quadratic += sum * u.value
		}
	}
	return (linear + quadratic*(d.den/d.space.P())) % d.den
}

func (d *densePoly) sparse() (*field.Poly, error) {
	var list []field.Term
	var vars []int
	add := func(num uint8, den int, term ...int) {
		if num != 0 {
			vars = append(vars, term...)
			list = append(list, field.Term{Vars: vars[len(vars)-len(term):], Num: int(num), Den: den})
		}
	}
	for v := range d.products {
		for u := v; u < len(d.products); u++ {
			add(d.products[u][v], d.space.P(), v, u)
		}
	}
	for v, num := range d.linear {
		add(num, d.den, v)
	}
	return field.NewPoly(d.space, append(list, d.constant)...)
}
