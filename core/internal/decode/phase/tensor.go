package phase

import (
	"math"
	"slices"

	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/kernel"
)

// The numbers of solutions that are followed up, when the equations agree and
// when they do not.
const (
	agreedSamples   = 4
	disputedSamples = 16
)

// seedFromTensor offers the candidates whose top terms are read from the peaks
// of derivatives, and reports whether one made progress.
//
// The top terms of a cubic P are the symmetric form T(a,b,c) = d³P(a,b,c), and
// the spectrum of the derivative along a and b peaks at T(a,b,·). Where several
// peaks tie, T(a,b,·) is only known to lie in their affine hull. That is still
// a set of linear equations in T, and no tie is broken before all are solved.
func (s *multistart) seedFromTensor() (progress bool) {
	if s.preliminary || s.degree > 3 || s.k < s.degree+1 || s.small() {
		return false
	}
	allowance := s.budget / 4
	if s.best.significant || s.Structured {
		allowance = overtime * s.budget
	}
	limit := s.work + allowance
	reader := newTensorReader(s, limit-allowance/2)
	basis := s.randomBasis()
	blocks := reader.blocks(oneChannel(s.k, basis.push(s.values, len(basis))), s.degree)
	agreeing, equations := s.consensus(smallestFirst(blocks), maxOrders)
	top := reader.levels[s.degree]
	if 2*len(equations.rows) < len(top.monomials) {
		return false
	}
	// Where the blocks disagree, a solution of some of them is often near
	// enough for polishing, so more solutions are tried, of different blocks.
	agreed := 4*len(agreeing) >= 3*len(blocks)
	samples := disputedSamples * s.Effort
	if agreed {
		samples = min(agreedSamples, float64(s.size(min(len(top.monomials)-len(equations.rows), 2))))
	}
	s.confirmations = 0
	for ; samples > 0 && s.err == nil; samples-- {
		poly := basis.pull(s.tabulate(s.k, top.integrate(equations.solution(top.space, s.rng))...))
		progress = s.offer(s.complete(poly)) || progress
		if s.confirmations >= 2 && (agreed || progress) || s.work > limit {
			break
		}
		if !agreed {
			s.shuffle(blocks)
			_, equations = s.consensus(blocks, 3)
		}
	}
	return progress
}

// complete adds to poly the terms of lower degree that suit it, and polishes it.
func (s *multistart) complete(poly []uint8) candidate {
	rest := make([]complex64, len(poly))
	s.untwist(rest, s.values, poly)
	s.addTable(poly, s.subsearch(rest, s.k, s.degree-1, 0, s.budget/64))
	return s.polish(s.assess(poly))
}

// A tensorLevel describes the unknown top coefficients of a polynomial.
type tensorLevel struct {
	k         int
	monomials []field.Term
	space     field.Space // a coordinate for each monomial, and one more
	// times[m][i] is the monomial here that is variable i times monomial m of
	// the level below, or -1 if the form vanishes there.
	times [][]int
}

// A tensorReader gathers equations for the top terms of a table's phase.
type tensorReader struct {
	*multistart
	levels [maxDegree + 1]tensorLevel // by degree
	limit  float64                    // on the solver's work
}

func newTensorReader(s *multistart, limit float64) *tensorReader {
	r := &tensorReader{multistart: s, limit: limit}
	for degree := 1; degree <= s.degree; degree++ {
		k := s.k
		if s.p == 2 { // each derivative loses a variable
			k -= s.degree - degree
		}
		level := tensorLevel{k: k, monomials: s.monomials(k, degree)}
		level.space = field.MustSpace(s.p, len(level.monomials)+1)
		level.times = s.products(level, r.levels[degree-1])
		r.levels[degree] = level
	}
	return r
}

// products returns the times table of a level. A non-classical form depends
// only on the set of its variables; for others the multiplicities count.
func (c *code) products(level, below tensorLevel) [][]int {
	name := func(vars []int) (key [maxDegree]int) {
		slices.Sort(vars)
		if c.nonClassical {
			vars = slices.Compact(vars)
		}
		for i, v := range vars {
			key[i] = v + 1
		}
		return key
	}
	position := make(map[[maxDegree]int]int)
	for i, term := range level.monomials {
		position[name(term.Vars)] = i + 1
	}
	times := make([][]int, len(below.monomials))
	for m, term := range below.monomials {
		for i := range level.k {
			times[m] = append(times[m], position[name(append([]int{i}, term.Vars...))]-1)
		}
	}
	return times
}

// integrate returns the terms of a polynomial whose top form is x. Here x holds
// the coefficients of monomials, where packed.Group.Integrate takes a form's entries.
func (l tensorLevel) integrate(x field.Vector) []field.Term {
	terms := slices.Clone(l.monomials)
	for i := range terms {
		terms[i].Num *= x.At(i)
	}
	return terms
}

// contraction returns the matrix that turns an equation for the derivative
// along a into one for the polynomial.
func (l tensorLevel) contraction(a field.Vector) field.Matrix {
	m := field.NewMatrix(l.space, len(l.times)+1)
	for below, products := range l.times {
		row := m.Row(below)
		for i, at := range products {
			if at >= 0 {
				row.Set(at, row.At(at)+a.At(i))
			}
		}
	}
	m.Row(len(l.times)).Set(len(l.monomials), 1)
	return m
}

// blocks returns equations for the top terms of the phase of w, a block for
// each random direction whose derivative gave any. It aims at twice as many
// blocks as would determine them.
func (r *tensorReader) blocks(w harmonics, degree int) []block {
	var blocks []block
	f := &r.frames[degree][w.k]
	patience := 4 * r.p * (4 - degree)
	if r.p > 3 {
		patience = 12
	}
	for failures := 0; len(blocks) < 2*w.k+4; {
		if hopeless := failures >= patience+2*r.p*len(blocks); hopeless || r.err != nil || r.work > r.limit {
			break
		}
		direction := r.rng.IntN(w.size() / r.p)
		r.derive(&f.derivative, w, direction, 1)
		var found block
		if degree == 2 {
			found = r.peakEquations(f.derivative)
		} else {
			agreeing, _ := r.consensus(smallestFirst(r.blocks(f.derivative, degree-1)), maxOrders)
			found = corroborated(agreeing)
		}
		if len(found) == 0 {
			failures++
			continue
		}
		lift := r.levels[degree].contraction(field.MustSpace(r.p, w.k).At(direction + w.size()/r.p))
		for i, equation := range found {
			found[i] = lift.VecMul(equation)
		}
		blocks = append(blocks, found)
	}
	return blocks
}

// peakEquations returns the equations of the affine hull of the highest peaks
// of the spectrum of w, or none if no peak stands above the noise. Doubtful
// peaks are included: a false one only costs an equation, while a missed one
// makes the block wrong.
func (r *tensorReader) peakEquations(w harmonics) block {
	r.transform(w.k, w.channels[0])
	r.spend(2 * float64(w.size()))
	energies, total := r.energies(w)
	noise := total / float64(w.size())
	if r.p == 2 && (r.real || !r.nonClassical) {
		noise *= 2 // real noise has the longer tail
	}
	ceiling := math.Log(float64(w.size()))
	highest, _ := kernel.Top2(energies, false)
	top := float64(energies[highest])
	if top <= (ceiling+2)*noise {
		return nil
	}
	bar := float32(max(top/4, (ceiling-2)*noise))
	hull := &system{}
	space := r.levels[1].space
	for form, energy := range energies {
		if energy >= bar && hull.insert(space.At(form+w.size())) && len(hull.rows) > w.k {
			return nil
		}
	}
	peaks, err := field.MatrixOf(space, hull.rows...)
	if err != nil {
		r.err = err
		return nil
	}
	r.spend(float64(8 * stepCost * w.k))
	basis := peaks.Kernel().Basis()
	equations := make(block, basis.Rows())
	for i := range equations {
		equations[i] = basis.Row(i)
	}
	return equations
}
