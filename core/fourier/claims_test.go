package fourier

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
)

// coinChance returns the exact probability of an event in the share of heads.
func coinChance(tosses int, rate float64, event func(share float64) bool) (chance float64) {
	for heads := range tosses + 1 {
		if weight := (distuv.Binomial{N: float64(tosses), P: rate}).Prob(float64(heads)); weight > 1e-18 && event(float64(heads)/float64(tosses)) {
			chance += weight
		}
	}
	return chance
}

// corner is the indicator of a subspace of codimension k in F_2^30: it has 2^k
// coefficients of 2^-k, and the same energy.
func corner(k int) *oracle.Oracle {
	return oracle.FromComplexFunc(field.MustSpace(2, 30), func(x field.Vector) complex128 {
		if x.Words()[0]%(1<<k) == 0 {
			return 1
		}
		return 0
	})
}

// About one survey in 300 misses the subspace altogether, and is clean.
func TestOneCleanSurveyCertifiesNothing(t *testing.T) {
	f := corner(2)
	for seed := range uint64(2000) {
		s := newSearch(f, seed, 1e-6)
		s.energy = func(float64) float64 { return 0.25 }
		if dirty, err := s.certify(t.Context(), 0.25, 1); err != nil || dirty == nil || s.isComplete(0.25) {
			t.Fatalf("seed %d: four coefficients were certified away (%v)", seed, err)
		}
	}
}

func TestDoubtIsAboveTheExactChanceOfAMiss(t *testing.T) {
	// A random flat of M points misses a hyperplane with probability 1/(2M).
	for clean := 1; clean <= 3; clean++ {
		c := certificate{surveyShape: surveyShape{8, 256, 1}, bar: 0, clean: clean}
		if exact := math.Pow(1.0/512, float64(clean)); c.doubt(0.5, 0.5) < exact {
			t.Errorf("%d surveys leave the doubt %v, below %v", clean, c.doubt(0.5, 0.5), exact)
		}
		// One of 64 frequencies found shares a coefficient's bucket this often.
		c.found = 64
		if exact := math.Pow(1-math.Pow(255.0/256, 64), float64(clean)); c.doubt(1, 1) < exact {
			t.Errorf("%d surveys that leave out buckets leave the doubt %v, below %v", clean, c.doubt(1, 1), exact)
		}
	}
}

// No method can tell Q fair signs from ones of mean τ more surely than the
// binomial tail does.
func TestCompletenessTakesTheQueriesThatItsConfidenceNeeds(t *testing.T) {
	const threshold, delta = 0.25, 1e-300
	s := newSearch(oracle.Random(field.MustSpace(2, 64), 1), 1, delta)
	if err := s.complete(t.Context(), threshold); err != nil {
		t.Fatal(err)
	}
	if nats := -float64(s.f.Queries()) * math.Log(1-threshold*threshold) / 2; nats < -math.Log(delta) {
		t.Errorf("%d queries give only %v nats", s.f.Queries(), nats)
	}
}

func TestTheRadiusIsAboveTheExactTail(t *testing.T) {
	s := newSearch(oracle.Random(field.MustSpace(2, 64), 1), 1, 0.1)
	for _, tosses := range []int{3, 100, 10000} {
		for _, risk := range []float64{0.05, 1e-9} {
			radius := s.measurement(1, 1, risk).radius(1, float64(tosses))
			if chance := coinChance(tosses, 0.5, func(share float64) bool { return math.Abs(2*share-1) > radius }); chance > risk {
				t.Errorf("%d signs pass the radius %v with probability %v", tosses, radius, chance)
			}
			// A rare value of 1 has little energy, and a heavy tail.
			rare := newSearch(s.f, 1, 0.1)
			rare.energy = func(float64) float64 { return 1e-4 }
			radius = rare.measurement(1, 1, risk).radius(1, float64(tosses))
			if chance := coinChance(tosses, 1e-4, func(share float64) bool { return math.Abs(share-1e-4) > radius }); chance > risk {
				t.Errorf("%d rare values pass the radius %v with probability %v", tosses, radius, chance)
			}
		}
	}
}

// On a random function each estimate is normal, with variance 1/Q.
func TestMeasuringTakesTheQueriesThatItsRadiusNeeds(t *testing.T) {
	const delta, count = 1e-4, 300
	for _, budget := range []int64{2000, 1 << 30} {
		s := newSearch(oracle.Random(field.MustSpace(2, 64), 1).Limit(budget), 1, delta)
		for range count {
			s.found = append(s.found, Coefficient{Frequency: s.space.Random(s.random)})
		}
		if err := s.measure(t.Context(), 0.03); err != nil {
			t.Fatal(err)
		}
		radius, queries := s.radius(1), float64(s.f.Queries())
		if chance := count * math.Erfc(radius*math.Sqrt(queries/2)); chance > delta || budget > 2000 && radius > 0.03 {
			t.Errorf("%v queries miss the radius %v with probability %v", queries, radius, chance)
		}
	}
}

func TestUpperMeanFailsAlmostAsOftenAsItsRisk(t *testing.T) {
	const risk, top = 0.01, 3
	worst := 0.0
	for _, tosses := range []int{1, 40, 400} {
		for rate := 0.002; rate < 1; rate *= 1.2 {
			worst = max(worst, coinChance(tosses, rate, func(share float64) bool {
				return share < rate && upperMean(top*share, top, float64(tosses), risk) < top*rate
			}))
		}
	}
	if worst > risk || worst < risk/3 {
		t.Errorf("the bound fails with probability up to %v", worst)
	}
}

// Q random points miss a set of density q with probability (1-q)^Q. Negating one
// character there moves its coefficient by 2q, and leaves a rest of energy 4q.
func TestClaimsAllowForWhatNoFreshPointMet(t *testing.T) {
	const delta = 1e-9
	for _, seenModulus := range []float64{0, 0.5} { // which decides whether the modulus or the energy is bounded
		p := mixture(field.MustSpace(2, 40), 1, 1)
		s := newSearch(p.f, 1, delta)
		must.Get(s.peel(t.Context(), 0.01))
		before := p.f.Queries()
		if err := s.boundRest(t.Context(), restSample{1, seenModulus, 1e-3}, 0.01, 0.001); err != nil {
			t.Fatal(err)
		}
		q := -math.Expm1(math.Log(delta) / float64(p.f.Queries()-before))
		if len(s.found) != 1 || s.radius(1) < 2*q || s.completeAbove(1) < 2*q || s.energy(1) < 4*q || s.energy(1) > 8*q {
			t.Errorf("with q = %v: radius %v, complete above %v, energy %v", q, s.radius(1), s.completeAbove(1), s.energy(1))
		}
	}
}

func TestRisksAddUpToDelta(t *testing.T) {
	s, sum := newSearch(corner(1), 1, 0.01), 0.0
	for range 1000 {
		sum += s.risk()
	}
	if sum > 0.01 || sum < 0.0099 {
		t.Errorf("they add up to %v", sum)
	}
}

// Whatever the budget cuts short, what the result says must hold.
func TestClaimsHoldUnderEveryBudget(t *testing.T) {
	table := must.Get(oracle.Random(field.MustSpace(3, 3), 1).Tabulate(t.Context()))
	for budget := int64(1); budget < 40000; budget += 1 + budget/2 {
		seed := uint64(budget)
		for _, p := range []planted{
			noisyLinear(field.MustSpace(2, 20), seed, 0.4),
			junta(field.MustSpace(3, 14), seed, table),
			inUnits(mixture(field.MustSpace(2, 30), seed, 0.3, -0.2, 0.1, 0.099), 1),
		} {
			got := must.Get(Spectrum(t.Context(), p.f, 0.1, Settings{Seed: seed, MaxQueries: budget, Accuracy: 0.1 / 8}))
			if got.Queries > budget || got.Status == Complete && got.Radius > 0.1/8 {
				t.Errorf("%s within %v after %d of %d queries", got.Status, got.Radius, got.Queries, budget)
			}
			if p.f.Unbounded() && got.Queries < 100 {
				continue // the largest value may not have been seen
			}
			p.check(t, got, 0.1)
		}
	}
}
