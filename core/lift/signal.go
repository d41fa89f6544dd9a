package lift

import (
	"math"
	"math/cmplx"

	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/phasor"
)

// signal is what a seed tells about the errors: the law of the residual
// f·e(-P), which sets the size of every later table and test.
type signal struct {
	correlation float64    // the modulus of the residual's mean
	turn        complex128 // turns that mean onto the positive reals
	power       float64    // the mean of its squared modulus
	realPower   float64    // the mean of its squared real part, once turned
	// weight turns a difference between two candidates' sums of real parts
	// into a log-likelihood ratio.
	weight float64
	// capacity is the information that one query gives, in nats.
	capacity float64
}

// maxWeight caps the weight of an error-free sample of unit power, since no
// sample shows that errors never occur.
const maxWeight = 2

func newSignal(residual []complex64, p int) signal {
	var sum complex128
	for _, z := range residual {
		sum += complex128(z)
	}
	s := signal{correlation: cmplx.Abs(sum) / float64(len(residual)), turn: 1, power: meanSquare(residual)}
	if s.correlation == 0 {
		return s
	}
	s.turn = cmplx.Conj(sum) / complex(cmplx.Abs(sum), 0)
	// The moments come from a sample, shifted to have the mean of the whole.
	sample := make([]complex128, min(len(residual), 1<<13/p))
	var mean complex128
	for i := range sample {
		sample[i] = complex128(residual[i*len(residual)/len(sample)]) * s.turn
		mean += sample[i] / complex(float64(len(sample)), 0)
	}
	for i := range sample {
		sample[i] += complex(s.correlation, 0) - mean
		s.realPower += real(sample[i]) * real(sample[i]) / float64(len(sample))
	}
	roots := field.Roots(p)
	// The weight is the largest under which a wrong candidate's likelihood
	// ratio has mean at most 1, so that a lead of L is wrong with probability e^-L.
	low, high := 0.0, maxWeight/math.Sqrt(s.power)
	for range 20 {
		middle := (low + high) / 2
		if ratio, _ := rivalOdds(sample, roots, middle); ratio <= 1 {
			low = middle
		} else {
			high = middle
		}
	}
	s.weight = max(low, s.correlation/s.power/4)
	_, logRatio := rivalOdds(sample, roots, s.weight)
	s.capacity = max(-logRatio, s.snr()/4)
	return s
}

// rivalOdds returns the mean, and the mean logarithm, of the likelihood ratio
// that one query gives a uniformly random candidate against the right one.
func rivalOdds(sample, roots []complex128, weight float64) (mean, meanLog float64) {
	for _, z := range sample {
		odds := 0.0
		for _, root := range roots {
			odds += math.Exp(weight*(real(z*root)-real(z))) / float64(len(roots))
		}
		mean += odds / float64(len(sample))
		meanLog += math.Log(odds) / float64(len(sample))
	}
	return mean, meanLog
}

// snr returns the share of the power that the mean holds.
func (s signal) snr() float64 { return s.correlation * s.correlation / s.power }

// pointsFor returns about how many points a table needs for a polynomial of the
// given degree to be decoded from it: each derivative squares the snr.
func pointsFor(p, degree int, snr float64) float64 {
	if degree == 1 {
		return 30 / snr
	}
	halvings := 1.0
	if p == 2 {
		halvings = float64(int(1) << (degree - 1))
	}
	return 15 * halvings / math.Pow(min(snr, 1), float64(int(1)<<(degree-1)))
}

// evidence returns minus the logarithm of the chance that noise like the
// values gives one fixed phase a mean of this modulus.
func evidence(values []complex64, p int, correlation float64) float64 {
	var power float64
	var squares complex128
	for _, v := range values {
		z := complex128(v)
		power, squares = power+phasor.Energy(z), squares+z*z
	}
	if power == 0 {
		return 0
	}
	// Signs leave noise on its line; other phases spread it over the plane.
	variance := power / 2
	if p == 2 {
		variance += cmplx.Abs(squares) / 2
	}
	sum := correlation * float64(len(values))
	return sum * sum / (2 * variance)
}

// enoughEvidence returns the evidence at which the best of all polynomials of
// a degree is unlikely to be chance.
func enoughEvidence(s field.Space, degree int, nonClassical bool) float64 {
	digits := s.Monomials(degree)
	for lower := 1; nonClassical && lower < degree; lower++ {
		digits += s.Monomials(lower)
	}
	return 1.1*digits*math.Log(float64(s.P())) + 8
}
