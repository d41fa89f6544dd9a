// Package oracle gives query access to functions on F_p^n.
//
// An oracle is a fixed function, with values in F_p, R or C. A value v in F_p
// also stands for the phase e(v/p), so every oracle has phases. It answers in
// batches of points or whole flats, counts every point that it is asked, and
// stops when its context is cancelled.
package oracle

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/labels"
	"github.com/cubicgl/cubicgl/internal/live"
	"github.com/cubicgl/cubicgl/internal/par"
)

// ErrBudget means that a batch would have passed a Limit, and was refused.
var ErrBudget = errors.New("the query budget is used up")

// Oracle is a function on F_p^n that can be queried.
type Oracle struct {
	traits
	answer answerFunc
	parts  []part // the oracles that answer asks
	limits []part // the results of Limit that a query reaches, by any path
	table  *Table
	limit  int64
	asked  atomic.Int64
	// largest has the bits of the largest modulus answered, if unbounded.
	largest atomic.Uint64
}

// traits is what a combinator inherits from the oracle that it wraps.
type traits struct {
	space   field.Space
	isField bool
	serial  bool
	isReal  bool
	bound   float64
	// unbounded says that the values may pass bound.
	unbounded bool
	names     field.Names
	label     string
	// The hook Concurrent is set if the oracle is serial only for the sake of functions that have it.
	hookSlot
	labelSlot // of the variables
}

// These keep the embedded fields unexported.
type (
	hookSlot  = live.Slot
	labelSlot = labels.Slot
)

// part is an oracle that another asks, up to the given number of times a point.
type part struct {
	*Oracle
	times int64
}

// answerFunc fills out.values for a field-valued oracle, and else out.phases.
type answerFunc func(ctx context.Context, q *query, out answers) error

// query is a batch: a list of points, or a flat, whose points are listed on demand.
type query struct {
	count  int
	flat   *field.Flat
	listed field.Points
}

func (q *query) points() field.Points {
	if q.flat != nil && q.listed.Rows() == 0 {
		q.listed = q.flat.Points()
	}
	return q.listed
}

func listQuery(points field.Points) *query { return &query{count: points.Rows(), listed: points} }

// answers has one of its slices set.
type answers struct {
	values []uint8
	phases []complex128
}

func newAnswers(isField bool, count int) answers {
	if isField {
		return answers{values: make([]uint8, count)}
	}
	return answers{phases: make([]complex128, count)}
}

func (a answers) slice(lo, hi int) answers {
	if a.values != nil {
		return answers{values: a.values[lo:hi]}
	}
	return answers{phases: a.phases[lo:hi]}
}

func newOracle(t traits, answer answerFunc, parts ...part) *Oracle {
	for _, p := range parts {
		t.serial, t.unbounded = t.serial || p.serial, t.unbounded || p.unbounded
	}
	hooks := live.Of(&t.hookSlot)
	if hooks.Concurrent = allConcurrentNow(parts); len(parts) > 1 {
		hooks.Status = nil
	}
	return &Oracle{traits: t, answer: answer, parts: parts, limits: limitsOf(parts), limit: math.MaxInt64}
}

// allConcurrentNow returns the test that all the serial parts pass theirs, or nil if one has none.
func allConcurrentNow(parts []part) func(context.Context) bool {
	if len(parts) == 0 || slices.ContainsFunc(parts, func(p part) bool { return p.serial && live.Of(p).Concurrent == nil }) {
		return nil
	}
	return func(ctx context.Context) bool {
		return !slices.ContainsFunc(parts, func(p part) bool { return p.serial && !live.Of(p).Concurrent(ctx) })
	}
}

// limitsOf returns the limits of the parts, each once, with its times added up.
func limitsOf(parts []part) (limits []part) {
	if len(parts) == 1 && parts[0].times == 1 {
		return parts[0].limits
	}
	for _, p := range parts {
		for _, l := range p.limits {
			at := slices.IndexFunc(limits, func(known part) bool { return known.Oracle == l.Oracle })
			if at < 0 {
				at, limits = len(limits), append(limits, part{l.Oracle, 0})
			}
			limits[at].times = min(limits[at].times+p.times*l.times, 1<<61) // which cannot overflow
		}
	}
	return limits
}

// Space returns the domain.
func (o *Oracle) Space() field.Space { return o.space }

// IsField reports whether the values lie in F_p.
func (o *Oracle) IsField() bool { return o.isField }

// Names returns the variable names that answers about o should use.
func (o *Oracle) Names() field.Names { return o.names }

// Concurrent reports whether several goroutines may query o at once.
func (o *Oracle) Concurrent() bool { return !o.serial }

// Context returns ctx, limited to one thread unless several goroutines may query
// o under it. Tasks that query o run under the result.
func (o *Oracle) Context(ctx context.Context) context.Context {
	if now := live.Of(o).Concurrent; o.serial && (now == nil || par.Threads(ctx) == 1 || !now(ctx)) {
		return par.Serial(ctx)
	}
	return ctx
}

// Table returns the table that o reads from, or nil for a black box. Reading
// it is not counted; Tabulate is.
func (o *Oracle) Table() *Table { return o.table }

// Queries returns the number of points that o has been asked, repeats included.
func (o *Oracle) Queries() int64 { return o.asked.Load() }

// Remaining returns how many more points o can surely answer within its own
// Limit and those of the oracles that it is built from.
func (o *Oracle) Remaining() int64 {
	left := o.limit - o.Queries()
	for _, l := range o.limits {
		left = min(left, (l.limit-l.Queries())/l.times)
	}
	return left
}

// String says what o is built from.
func (o *Oracle) String() string {
	values := "complex"
	if o.isField {
		values = "field"
	} else if o.isReal {
		values = "real"
	}
	text := fmt.Sprintf("oracle on %v with %s values: %s", o.space, values, o.label)
	if status := live.Of(o).Status; status != nil {
		text += ", " + status()
	}
	return text
}

// view returns the same function with a count of its own.
func (o *Oracle) view() *Oracle {
	v := newOracle(o.traits, o.ask, part{o, 1})
	v.table = o.table
	return v
}

// Limit returns the same function with a count of its own, which refuses with
// ErrBudget any batch that would take that count past budget. The queries that
// it answers count for o too.
func (o *Oracle) Limit(budget int64) *Oracle {
	v := o.view()
	v.limit, v.limits = max(budget, 0), append(slices.Clip(v.limits), part{v, 1})
	return v
}

// WithNames returns the same function with other variable names.
func (o *Oracle) WithNames(names field.Names) *Oracle {
	v := o.view()
	v.names, v.labelSlot = names, labelSlot{}
	return v
}

// WithLabel returns the same function, which String then calls by this name.
func (o *Oracle) WithLabel(label string) *Oracle {
	v := o.view()
	v.label, live.Of(v).Status = label, nil
	return v
}

// charge counts points, or refuses them. It is the only place that does either.
func (o *Oracle) charge(count int) error {
	for {
		asked := o.asked.Load()
		if int64(count) > o.limit-asked {
			return o.refusal(asked, count)
		}
		if o.asked.CompareAndSwap(asked, asked+int64(count)) {
			return nil
		}
	}
}

func (o *Oracle) refusal(asked int64, count int) error {
	return fmt.Errorf("%w: %d of %d queries made, and %d more wanted", ErrBudget, asked, o.limit, count)
}

// ask answers one batch, turning values into phases if out wants those.
func (o *Oracle) ask(ctx context.Context, q *query, out answers) error {
	if err := o.charge(q.count); err != nil {
		return err
	}
	own := out
	if o.isField && out.values == nil {
		own = newAnswers(true, q.count)
	}
	if err := o.answer(ctx, q, own); err != nil {
		if errors.Is(err, ErrBudget) {
			o.asked.Add(-int64(q.count))
		}
		return err
	}
	if o.isField && out.values == nil {
		roots := rootsOf(o.space.P())
		for i, v := range own.values {
			out.phases[i] = roots[v]
		}
	}
	if o.unbounded {
		o.observe(out.phases)
	}
	return nil
}

var knownRoots [field.MaxPrime + 1]atomic.Pointer[[]complex128]

// rootsOf is field.Roots for a prime, computed once.
func rootsOf(p int) []complex128 {
	if knownRoots[p].Load() == nil {
		roots := field.Roots(p)
		knownRoots[p].Store(&roots)
	}
	return *knownRoots[p].Load()
}
