package bilinear

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
	"github.com/cubicgl/cubicgl/core/stage"
	"github.com/cubicgl/cubicgl/field"
)

// A Method is a way to pass to a subset on which a map respects more
// 4-arrangements.
type Method int

const (
	// Best tries Level and Prune in each round, and keeps the better.
	Best Method = iota
	// Riesz is the paper's dependent random selection: it keeps (x,y) with
	// probability (1 + cos 2π(s·φ(x,y) + x·My)/p)/2, for random s and M.
	Riesz
	// Level keeps the points where s·φ(x,y) + x·My = 0. Over F_2 it is Riesz.
	// It separates values that are tied along a fixed direction.
	Level
	// Prune drops the points whose parallelograms take unusual values.
	Prune
)

// SelectSettings control Select.
type SelectSettings struct {
	Method Method
	// Target is the respected share at which to stop (automatic: 0.95 or 0.8).
	Target float64
	// Rounds bounds the rounds (8 or 1). A round of Prune multiplies the cost
	// of each later query to a sampled set by about 20.
	Rounds int
	// Draws is the number of random s and M that a round compares (12 or 6).
	Draws int
	// Drop is the least share of the points that a round of Prune drops (0.15).
	Drop float64
	// Keep is the least share that all rounds of Prune together leave (0.25).
	Keep float64
	// Order is that of the arrangements that certify a draw (1).
	Order int
	// Samples is the number of arrangements, as in CollisionSettings.
	Samples int
	Seed    uint64
}

// A selection is a set, and the share of its arrangements that are respected.
type selection struct {
	set       *Set
	respected float64
	pruned    bool
}

const (
	// Thinning below thinDensity may leave the later stages too few
	// parallelograms, and below leastDensity it always has.
	thinDensity, leastDensity = 0.1, 0.05
	// Below doubtfulShare of respected arrangements the vote may fail, and below
	// leastShare it is not worth a try.
	doubtfulShare, leastShare = 0.5, 0.25

	selectAdvice = "use a larger flat (seed_dim), change phi.threshold or phi.pick, or raise a_tilde.restarts"
)

// Select returns the paper's A': a subset of phi's domain on which phi
// respects most 4-arrangements. Each round certifies its draws by Respected.
// It stops at the target, or when a round gains nothing or thins too much.
//
// Enough thinning, by either method, makes even a random table look respected.
// So it fails if the share is that of chance, or if thinning has to stop while the
// share is small or the set thin. If the set is only doubtful, it takes the blame for a later
// stage that fails on it.
func Select(ctx context.Context, phi *Map, s SelectSettings) (a *Set, err error) {
	defer lazy.Catch(&err)
	g, before := phi.g, phi.Queries()
	s.check(g)
	now, rounds, unpruned, tooThin := s.certify(ctx, phi, phi.Domain()), 0, 1.0, false
	whole := now.set.density(ctx, s.Seed)
	thinnedBelow := func(density, limit float64) bool { return density < limit && density < whole/2 }
	initial, density, chance := now.respected, whole, min(0.5, 0.005+2*math.Pow(float64(g.P), -float64(g.N)))
	// A sample is too small to tell a weak start from chance.
	for ; rounds < s.Rounds && now.respected < s.Target && (initial > chance || !g.Tabulated); rounds++ {
		next := s.round(ctx, phi, now.set, rounds)
		if next.respected <= now.respected {
			break
		}
		left := next.set.density(ctx, s.Seed)
		if next.pruned {
			unpruned *= left / density
		}
		if tooThin = unpruned < s.Keep || thinnedBelow(left, leastDensity); tooThin {
			break
		}
		now, density = next, left
	}
	reason := fmt.Sprintf("phi respects %.3g of the 4-arrangements of a set of density %.3g", now.respected, density)
	thin := thinnedBelow(density, thinDensity)
	switch {
	case tooThin && (thin || now.respected < leastShare):
		lazy.Fail("a_prime", selectAdvice, "%s, and a thinner set would hold too few", reason)
	case now.respected <= chance:
		lazy.Fail("a_prime", selectAdvice, "%s, as a random map would", reason)
	}
	a = newSet(phi.Base, now.set.has)
	if now.respected < doubtfulShare || thin {
		lazy.Doubt(&a.Base, stage.Failure{Stage: "a_prime", Reason: reason, Tune: selectAdvice})
	}
	lazy.Note(&a.Base, "a_prime", before, lazy.Figure("density", density), lazy.Figure("respected", now.respected),
		lazy.Figure("initially", initial), lazy.Figure("rounds", rounds))
	return a, nil
}

func (s *SelectSettings) check(g *packed.Group) {
	if s.Method < Best || s.Method > Prune {
		lazy.Check(fmt.Errorf("unknown method %d of selection", s.Method))
	}
	s.Target = lazy.Setting("target", s.Target, lazy.Either(g, 0.95, 0.8), 1)
	s.Rounds = lazy.Setting("rounds", s.Rounds, lazy.Either(g, 8, 1), 64)
	s.Draws = lazy.Setting("draws", s.Draws, lazy.Either(g, 12, 6), lazy.Most)
	s.Drop = lazy.Setting("drop", s.Drop, 0.15, 1)
	s.Keep = lazy.Setting("keep", s.Keep, 0.25, 1)
}

// certify is the paper's certifier-A-prime. A set without arrangements gets 0.
func (s SelectSettings) certify(ctx context.Context, phi *Map, a *Set) selection {
	share := lazy.Must(Respected(ctx, phi.on(a), s.Order, CollisionSettings{Samples: s.Samples, Seed: s.Seed}))
	if math.IsNaN(share) {
		share = 0
	}
	return selection{set: a, respected: share}
}

func (s SelectSettings) round(ctx context.Context, phi *Map, a *Set, round int) selection {
	var best selection
	// A short look at each draw finds the best, which is then measured anew.
	glance := s
	glance.Samples = cmp.Or(s.Samples, lazy.Either(phi.g, 300, 0))
	for draw := 0; s.Method != Prune && draw < s.Draws && best.respected < s.Target; draw++ {
		coins := packed.Toss(packed.Salt(s.Seed, "selection"), point(round), point(draw))
		weight, seed := rieszFactor(phi.on(a), s.Method != Riesz, &coins), coins.Next()
		subset := cheapSet(phi.Base, func(ctx context.Context, x, y point) bool {
			coin := packed.Toss(seed, x, y)
			return coin.Float() < weight(ctx, x, y)
		})
		if next := glance.certify(ctx, phi, subset); next.respected > best.respected {
			best = next
		}
	}
	if best.set != nil {
		best = s.certify(ctx, phi, best.set)
	}
	if s.Method == Prune || s.Method == Best && best.respected < s.Target {
		if next := s.certify(ctx, phi, prune(ctx, phi.on(a), s.Drop, s.Seed)); next.respected >= best.respected {
			best, best.pruned = next, true
		}
	}
	return best
}

// rieszFactor draws s and M, and returns the weight that they give a point.
func rieszFactor(phi *Map, sharp bool, coins *packed.Coins) func(ctx context.Context, x, y point) float64 {
	g := phi.g
	s, m, weights := g.NonZero(coins), g.RandomLinear(coins), make([]float64, g.P)
	for c, root := range field.Roots(g.P) {
		if !sharp || c == 0 {
			weights[c] = (1 + real(root)) / 2
		}
	}
	return func(ctx context.Context, x, y point) float64 {
		v := phi.at(ctx, x, y)
		if !v.Defined {
			return 0
		}
		return weights[(g.Dot(s, v.Point)+g.Dot(x, g.Apply(m, y)))%g.P]
	}
}

// RieszProduct returns the probability with which the given number of rounds
// (automatic: 1) of the paper's selection keep each point of phi's domain: its
// weighted-member-A-prime. The seed fixes each round's s and M.
func RieszProduct(phi *Map, rounds int, seed uint64) (f *Function, err error) {
	defer lazy.Catch(&err)
	coins := packed.Toss(packed.Salt(seed, "riesz"))
	factors := make([]func(ctx context.Context, x, y point) float64, lazy.Setting("rounds", rounds, 1, 64))
	for i := range factors {
		factors[i] = rieszFactor(phi, false, &coins)
	}
	return newFunction(phi.Base, func(ctx context.Context, x, y point) complex128 {
		product := 1.0
		for _, factor := range factors {
			product *= factor(ctx, x, y)
		}
		return complex(product, 0)
	}), nil
}
