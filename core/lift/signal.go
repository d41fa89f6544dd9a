package lift

import (
	"math"
	"math/cmplx"

	"github.com/cubicgl/cubicgl/core/internal/chance"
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
	const sampleWork = 1 << 13 // points times roots, which gives the moments to a few percent
	sample := make([]complex128, min(len(residual), sampleWork/p))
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

// The points that a table needs at an snr of 1, as measured on the table
// decoders: to find a linear phase, and for each derivative that is decoded.
const (
	linearPoints     = 30
	derivativePoints = 15
)

// pointsFor returns about how many points a table needs for a polynomial of the
// given degree to be decoded from it. Each derivative squares the snr, and over
// F_2 halves the table.
func pointsFor(p, degree int, snr float64) float64 {
	if degree == 1 {
		return linearPoints / snr
	}
	power := math.Exp2(float64(degree - 1))
	points := derivativePoints / math.Pow(min(snr, 1), power)
	if p == 2 {
		points *= power
	}
	return points
}

// evidence returns that of a phase with this correlation, against noise like the values.
func evidence(values []complex64, p int, correlation float64) float64 {
	var energy float64
	var squares complex128
	for _, v := range values {
		z := complex128(v)
		energy, squares = energy+phasor.Energy(z), squares+z*z
	}
	// Signs leave noise on its line; other phases spread it over the plane.
	variance := energy / 2
	if p == 2 {
		variance += cmplx.Abs(squares) / 2
	}
	return chance.Sum(correlation*float64(len(values)), variance)
}

// beatsChance reports whether no polynomial of a degree is likely to have so much evidence on noise.
func beatsChance(evidence float64, s field.Space, degree int, nonClassical bool) bool {
	return chance.Beats(evidence, chance.Polynomials(s, degree, nonClassical), chance.ClaimRisk)
}
