package grow

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/cubicgl/cubicgl/field"
)

// maxExtraFeatures bounds the features that are not variables.
const maxExtraFeatures = 192

// features are the linear forms in which polynomials are written while they
// grow: first the variables, and then the dense forms that have turned up. A
// polynomial in a few dense forms thus stays short, in any basis.
type features struct {
	space field.Space  // one variable for each feature that there may be
	forms field.Matrix // the features beyond the variables, in rows
}

func newFeatures(s field.Space) *features {
	return &features{space: s.WithDim(s.N() + maxExtraFeatures), forms: field.NewMatrix(s, 0)}
}

func (ft *features) variables() int { return ft.forms.Cols() }

func (ft *features) len() int { return ft.variables() + ft.forms.Rows() }

// point returns the value of every feature at x.
func (ft *features) point(x field.Vector) field.Vector {
	y := ft.space.Zero()
	copy(y.Words(), x.Words())
	for j := range ft.forms.Rows() {
		y.Set(ft.variables()+j, ft.forms.Row(j).Dot(x))
	}
	return y
}

// image returns a flat in terms of the features.
func (ft *features) image(flat field.Flat) field.Flat {
	basis := field.NewMatrix(ft.space, flat.Dim())
	for i := range flat.Dim() {
		basis.Row(i).CopyFrom(ft.point(flat.Basis.Row(i)))
	}
	return field.Flat{Offset: ft.point(flat.Offset), Basis: basis}
}

// expand writes a polynomial of the features in the variables.
func (ft *features) expand(poly *field.Poly) (*field.Poly, error) {
	if plain, err := poly.WithDim(ft.variables()); err == nil {
		return plain, nil
	}
	return poly.Restrict(context.Background(), ft.image(field.Whole(ft.forms.Space())))
}

// An atom is a non-zero multiple of a feature.
type atom struct{ feature, times int }

// A form is a sum of a few atoms, in the order of their features, with its keys on the two samples.
type form struct {
	atoms      []atom
	fit, check key
}

func (a form) plus(b form, p int) form {
	atoms := slices.Clone(a.atoms)
	for _, t := range b.atoms {
		switch i, shared := slices.BinarySearchFunc(atoms, t, func(a, b atom) int { return a.feature - b.feature }); {
		case !shared:
			atoms = slices.Insert(atoms, i, t)
		case atoms[i].times+t.times == p:
			atoms = slices.Delete(atoms, i, i+1)
		default:
			atoms[i].times = (atoms[i].times + t.times) % p
		}
	}
	return form{atoms, add(a.fit, b.fit, p), add(a.check, b.check, p)}
}

// A dictionary tells which short sums of atoms fall on an entry of the fitted
// sample's spectrum. It meets in the middle: it stores the sums of up to two.
type dictionary struct {
	*features
	fit, check field.Flat // the samples' flats, in terms of the features
	buckets    int
	single     []form // each feature
	// short is the empty sum, then the atoms, then their pairs if those are few.
	short []form
	atoms int
	// The short sums are chained by the low bits of their buckets: first and next
	// hold places in short, plus 1.
	first, next []int32
}

const (
	// maxStoredPairs bounds the pairs of atoms in a dictionary, and
	// maxProbedPairs those with which one entry is looked up.
	maxStoredPairs = 1 << 17
	maxProbedPairs = 1 << 13
)

func newDictionary(ft *features, fit, check *Sample) *dictionary {
	d := &dictionary{features: ft, fit: ft.image(fit.flat), check: ft.image(check.flat), buckets: fit.size, short: []form{{}}}
	p := ft.space.P()
	for v := range ft.len() {
		one := form{[]atom{{v, 1}}, keyOf(d.fit, v), keyOf(d.check, v)}
		d.single = append(d.single, one)
		for c := 1; c < p; c++ {
			d.short = append(d.short, form{[]atom{{v, c}}, times(c, one.fit, p), times(c, one.check, p)})
		}
	}
	d.atoms = len(d.short)
	for i := 1; i < d.atoms && d.atoms*d.atoms/2 <= maxStoredPairs; i++ {
		for _, other := range d.short[1:i] {
			if other.atoms[0].feature != d.short[i].atoms[0].feature {
				d.short = append(d.short, other.plus(d.short[i], p))
			}
		}
	}
	d.first, d.next = make([]int32, 16<<bits.Len(uint(len(d.short)))), make([]int32, len(d.short))
	for i, a := range slices.Backward(d.short) {
		chain := &d.first[d.bucket(a.fit)&(len(d.first)-1)]
		d.next[i], *chain = *chain, int32(i+1)
	}
	return d
}

func (d *dictionary) bucket(k key) int { return int(uint32(k) % uint32(d.buckets)) }

// keyOf returns the key of a variable on a flat.
func keyOf(flat field.Flat, v int) key {
	k := key(flat.Offset.At(v))
	for i := flat.Dim() - 1; i >= 0; i-- {
		k = k*key(flat.Space().P()) + key(flat.Basis.Row(i).At(v))
	}
	return k
}

// maxMatches bounds the forms that one entry may stand for.
const maxMatches = 16

// matches returns the forms on a bucket that are one of the given plus a short
// sum, the shortest first.
func (d *dictionary) matches(bucket int, given []form) (found []form) {
	p := d.space.P()
	for _, a := range given {
		rest := d.bucket(add(key(bucket), times(p-1, a.fit, p), p))
		for i := d.first[rest&(len(d.first)-1)]; i > 0 && len(found) < maxMatches; i = d.next[i-1] {
			short := d.short[i-1]
			isSame := func(b form) bool { return b.check == add(a.check, short.check, p) }
			if d.bucket(short.fit) == rest && !slices.ContainsFunc(found, isSame) {
				found = append(found, a.plus(short, p))
			}
		}
	}
	slices.SortStableFunc(found, func(a, b form) int { return len(a.atoms) - len(b.atoms) })
	return found
}

// probes returns the sums with which matches finds all forms of up to four
// atoms, or of fewer if those are too many.
func (d *dictionary) probes() []form {
	if len(d.short) <= maxProbedPairs {
		return d.short
	}
	return d.short[:d.atoms]
}

// compose returns poly(forms): a polynomial of the features, given one with a
// variable for each form.
func (d *dictionary) compose(poly *field.Poly, forms []form) (*field.Poly, error) {
	values := field.NewMatrix(poly.Space(), d.space.N())
	for j, a := range forms {
		for _, t := range a.atoms {
			values.Row(t.feature).Set(j, values.Row(t.feature).At(j)+t.times)
		}
	}
	return poly.Restrict(context.Background(), field.Flat{Offset: poly.Space().Zero(), Basis: values})
}

// linear returns a form as a polynomial of the features.
func (d *dictionary) linear(a form) (*field.Poly, error) {
	terms := make([]field.Term, len(a.atoms))
	for i, t := range a.atoms {
		terms[i] = field.Term{Vars: []int{t.feature}, Num: t.times}
	}
	return field.NewPoly(d.space, terms...)
}

// product returns the product of forms, each plus a random constant.
func (d *dictionary) product(r *rand.Rand, forms ...form) (*field.Poly, error) {
	space := d.space.WithDim(len(forms))
	all := field.Term{Num: 1}
	for j := range forms {
		all.Vars = append(all.Vars, j)
	}
	monomial, err := field.NewPoly(space, all)
	if err == nil {
		monomial, err = monomial.Restrict(context.Background(), field.Flat{Offset: space.Random(r), Basis: field.Identity(space)})
	}
	if err != nil {
		return nil, err
	}
	return d.compose(monomial, forms)
}
