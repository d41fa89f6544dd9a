package lazy

import (
	"cmp"
	"fmt"

	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
	"github.com/cubicgl/cubicgl/core/stage"
	"github.com/cubicgl/cubicgl/field"
)

// Most bounds every count among the stages' settings.
const Most = 1 << 20

// A Base is what every lazy value has. Its methods are those of the public
// types that embed it; what only the stages may do is in functions.
type Base struct {
	g      *packed.Group
	source *int64
	report stage.Report
	doubt  *stage.Failure
}

// NewBase returns the base of a value on g whose queries end at a function
// with the given count of calls, or nil.
func NewBase(g *packed.Group, source *int64) Base { return Base{g: g, source: source} }

// Derive returns the base of a value that is computed from b's, and perhaps
// from others. It counts the queries of b.
func Derive(b Base, others ...Base) Base {
	derived := Base{g: b.g, source: b.source, doubt: b.doubt}
	for _, other := range others {
		derived.doubt = cmp.Or(derived.doubt, other.doubt)
	}
	return derived
}

// Doubt records why a value, and those made from it, may not serve later stages.
func Doubt(b *Base, why stage.Failure) { b.doubt = &why }

// FailOn is Fail for a stage that was given b. If an earlier stage doubted b,
// the failure is that stage's.
func FailOn(b Base, name, tune, format string, args ...any) {
	if b.doubt != nil {
		Fail(b.doubt.Stage, b.doubt.Tune, "%s, which is too little for %s: %s", b.doubt.Reason, name, fmt.Sprintf(format, args...))
	}
	Fail(name, tune, format, args...)
}

// Group returns the group of a value.
func Group(b Base) *packed.Group { return b.g }

// Note records the report of the stage that made a value. It began when the
// count of queries was before.
func Note(b *Base, name string, before int64, figures ...stage.Figure) {
	b.report = stage.Report{Stage: name, Figures: figures}
	if b.source != nil {
		b.report = b.report.With("queries", float64(b.Queries()-before))
	}
}

// Figure returns a diagnostic.
func Figure[T int | float64](name string, value T) stage.Figure {
	return stage.Figure{Name: name, Value: float64(value)}
}

// Space returns G.
func (b Base) Space() field.Space { return b.g.Space }

// Tabulated reports whether means of the value are exact sums, not samples.
func (b Base) Tabulated() bool { return b.g.Tabulated }

// Report returns the diagnostics of the stage that made the value.
func (b Base) Report() stage.Report { return b.report }

// Queries returns how many values have been computed so far of the map, set
// or function from which this one descends.
func (b Base) Queries() int64 {
	if b.source == nil {
		return 0
	}
	return *b.source
}

// Answer checks and packs what a caller's partial map returned.
func Answer(g *packed.Group, v field.Vector, defined bool, err error) Value {
	if Check(err); !defined {
		return Value{}
	}
	return Some(Must(g.Pack(v)))
}
