package lift

import (
	"context"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/sample"
	"github.com/cubicgl/cubicgl/internal/stats"
)

// check is the outcome of testing a slice on fresh points.
type check struct {
	passed  bool
	final   bool // trying again would only repeat attempts already made
	mean    float64
	samples int
}

const (
	// checkLead is the log-likelihood ratio at which a check passes, and
	// rejectLead that at which it fails.
	checkLead  = 9
	rejectLead = 6
	// tiedShare is the share of the correlation that a check for ties tells from all of it.
	tiedShare = 0.9
)

// sample adds the values of g at fresh points to m, turned as the signal says.
func (l lifter) sample(ctx context.Context, g *oracle.Oracle, count int, m *stats.Moments) error {
	if err := afford(g, count); err != nil {
		return err
	}
	for ; count > 0; count -= verifyBatch {
		values := make([]complex128, min(count, verifyBatch))
		if err := g.Phases(ctx, values, sample.Points(g.Space(), len(values), l.r)); err != nil {
			return err
		}
		for _, z := range values {
			m.Add(z * l.signal.turn)
		}
	}
	return nil
}

// damaged returns the correlation that a check must tell from the signal's,
// when the error could have the given degree.
func (l lifter) damaged(p, degree int) float64 {
	if l.model >= ties {
		return tiedShare * l.signal.correlation
	}
	return damage(p, degree) * l.signal.correlation
}

// expectedCheck returns about how many samples a check takes to pass.
func (l lifter) expectedCheck(degree int) float64 {
	low := l.damaged(2, degree)
	gap := l.signal.correlation - low
	return 2 * checkLead * (l.signal.realPower - low*low) / (gap * gap)
}

// check tests whether rest, a slice less a polynomial of the given degree, has
// the signal's mean. It is Wald's sequential test.
func (l lifter) check(ctx context.Context, rest *oracle.Oracle, degree int) (check, error) {
	high, low := l.signal.correlation, l.damaged(rest.Space().P(), degree)
	expected := l.expectedCheck(degree)
	var m stats.Moments
	for batch := expected * 0.7; ; batch = expected / 5 {
		if err := l.sample(ctx, rest, 4+int(batch), &m); err != nil {
			return check{}, err
		}
		lead := (real(m.Sum) - float64(m.N)*(high+low)/2) * (high - low) / (l.signal.realPower - low*low)
		if lead >= checkLead || lead <= -rejectLead || float64(m.N) > 4*expected {
			return check{passed: lead > 0, mean: real(m.Mean()), samples: m.N}, nil
		}
	}
}

// usable reports whether a step that was checked can be built on. A lift for
// independent errors gives way to one for ties, which takes what it can get.
func (l lifter) usable(c check) bool {
	return c.passed || l.model >= ties && c.mean >= l.signal.correlation/2
}

// learn moves the expected correlation towards what a new slice showed: the
// seed's own is too high where it chose among tied phases.
func (l *lifter) learn(c check) {
	if l.model >= ties && c.samples > 0 {
		l.signal.correlation = min(l.signal.correlation, (l.signal.correlation+c.mean)/2+0.01*c.mean)
	}
}
