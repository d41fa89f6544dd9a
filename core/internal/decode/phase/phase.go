// Package phase finds the polynomial phase that correlates best with a complex
// table on F_p^k.
//
// Degrees 0 and 1 and the smallest tables are solved exactly. Otherwise the
// search is heuristic: a greedy recursion on derivatives (solver.go), restarted
// in random bases (multistart.go), with local improvements (polish.go) and a seed
// read from the peaks of higher derivatives (tensor.go) for tables whose
// spectra tie.
package phase

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/phasor"
	"github.com/cubicgl/cubicgl/internal/rng"
)

const (
	// MaxEntries is the length of the longest table.
	MaxEntries = 1 << 26
	maxDegree  = 4
)

// A Problem asks for the polynomial P that maximises |mean of Values·e(-P)|.
type Problem struct {
	Space  field.Space
	Values []complex64 // one finite value for each point, of any scale
	Degree int         // 0 to 3, or to 4 over F_2
	// NonClassical admits non-classical polynomials over F_2. A classical one
	// is still returned when it is as good.
	NonClassical bool
	// Rotations, if positive, says that the global phase is known up to a
	// multiple of 1/Rotations: the real part of the mean is maximised, and the
	// constant of P is such a multiple. It is p or, over F_2, 4, 8 or 16.
	Rotations int
}

// Settings steer the search. The zero value is the default.
type Settings struct {
	Seed   uint64
	Effort float64 // 0 means 1; the longest search grows about in proportion
	// Structured says that ties are expected: no answer is accepted early.
	Structured bool
	// Whole says that the table is the function itself and not a sample of it,
	// so that every gain is real. A classical polynomial must then be exactly
	// as good to be preferred, small tables are searched for longer, and an
	// answer that is not clear must stand against its rivals (rivals.go).
	Whole bool
	// NoRivals leaves the lower degrees to the caller.
	NoRivals bool
}

// budget returns the work to spend on a table of n entries that shows no structure.
func (s Settings) budget(n int) float64 {
	const most = 1 << 21 // beyond the caches a unit of work takes longer
	least := 32
	if s.Whole {
		least = mediumTable
	}
	return s.Effort * workPerRoot * math.Sqrt(float64(min(max(n, least), most)))
}

// A Fit is the best phase found.
type Fit struct {
	// Poly has the constant that turns Mean nearest to the positive reals. That
	// is a multiple of 1/Rotations if those are given, and otherwise keeps a
	// classical polynomial classical.
	Poly *field.Poly
	Mean complex128 // mean of Values·e(-Poly)
	// Significant says that Mean is larger than Gaussian noise of the table's
	// power would give to any polynomial of the degree. It is no proof: other
	// noise can have heavier tails.
	Significant bool
	// Clear says that nothing in the table hints at a better phase. It is set
	// only under Whole.
	Clear bool
}

// Decode returns the best phase that it finds. It leaves the values alone, runs
// on one thread, and gives the same result for the same seed.
//
// A clear answer costs a few transforms of the table. On noise the search gives
// up after work that grows as Effort times the square root of the table's
// length, up to 2^21 entries, or after one pass if that is longer.
func Decode(ctx context.Context, problem Problem, settings Settings) (Fit, error) {
	if err := problem.check(); err != nil {
		return Fit{}, err
	}
	if settings.Effort == 0 {
		settings.Effort = 1
	}
	if !(settings.Effort > 0) || math.IsInf(settings.Effort, 0) {
		return Fit{}, fmt.Errorf("effort must be positive and finite, not %v", settings.Effort)
	}
	power := meanSquare(problem.Values)
	if math.IsNaN(power) || math.IsInf(power, 0) {
		return Fit{}, fmt.Errorf("the table holds a value that is not finite")
	}
	if power == 0 {
		return Fit{Poly: field.ZeroPoly(problem.Space)}, nil
	}
	k := problem.Space.N()
	solver, err := newSolver(ctx, newCode(problem.Space.P(), false), k, rng.New(settings.Seed))
	if err != nil {
		return Fit{}, err
	}
	values := make([]complex64, len(problem.Values))
	scale(values, problem.Values, complex(1/math.Sqrt(power), 0))
	t := task{
		values: values, k: k, degree: problem.Degree, rotations: problem.Rotations,
		budget: settings.budget(len(values)), Settings: settings,
	}
	nonClassical := problem.NonClassical && solver.p == 2
	best := solver.searchKind(t, nonClassical)
	isClear := t.Whole && solver.isClear(t, best, nonClassical)
	if t.Whole && !isClear && !t.NoRivals {
		best = solver.againstRivals(t, best, nonClassical)
	}
	if solver.err != nil {
		return Fit{}, solver.err
	}
	fit, err := solver.fit(problem, best)
	fit.Clear = isClear
	return fit, err
}

// searchKind returns the best phase found, among the classical ones or among all.
func (s *solver) searchKind(t task, nonClassical bool) candidate {
	if nonClassical && t.degree > 1 {
		return s.searchBothKinds(t)
	}
	return s.searchClassical(t)
}

func (pr Problem) check() error {
	p := pr.Space.P()
	if !pr.Space.SizeAtMost(MaxEntries) {
		return fmt.Errorf("a table on %v is longer than the limit of %d entries", pr.Space, MaxEntries)
	}
	if size, _ := pr.Space.Size(); len(pr.Values) != size {
		return fmt.Errorf("a table on %v has %d entries, not %d", pr.Space, size, len(pr.Values))
	}
	if pr.Degree < 0 || pr.Degree > maxDegree || (pr.Degree == maxDegree && p != 2) {
		return fmt.Errorf("the degree must be 0 to 3, or 4 over F_2, not %d", pr.Degree)
	}
	r := pr.Rotations
	if isDyadic := p == 2 && r >= 2 && binaryDen%r == 0; r != 0 && r != p && !isDyadic {
		return fmt.Errorf("rotations must be 0, p, or over F_2 one of 4, 8 and 16, not %d", r)
	}
	return nil
}

// fit gives the best candidate its constant and turns it into a polynomial.
func (s *solver) fit(problem Problem, best candidate) (Fit, error) {
	rotations := problem.Rotations
	if rotations == 0 {
		rotations = s.p
		if !s.isClassical(best.poly) {
			rotations = 1 << problem.Degree
		}
	}
	first := int(best.poly[0])
	mean := s.correlate(problem.Values, best.poly) * field.Root(first, s.den)
	j := phasor.NearestRoot(mean, rotations)
	shift := uint8((j*s.den/rotations + s.den - first) % s.den)
	values := make([]uint32, len(best.poly))
	for i, v := range best.poly {
		values[i] = uint32(s.add(v, shift))
	}
	poly, err := field.Interpolate(problem.Space, values, s.den)
	if err != nil {
		return Fit{}, err
	}
	return Fit{Poly: poly, Mean: mean * cmplx.Conj(field.Root(j, rotations)), Significant: best.significant}, nil
}
