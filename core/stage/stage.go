// Package stage holds what the stages of the paper "Cubic Goldreich-Levin"
// share: their diagnostics, and the error that says what to tune. The stages
// themselves are in the packages additive, bilinear and trilinear.
//
// Their values are lazy: a query computes what it needs and remembers it. All
// coins are keyed by a seed and the query's argument, so answers do not depend
// on the order of the queries. A value, and those made from it, must be used
// from one goroutine at a time; functions supplied by the caller run on it.
//
// When p^n is at most 1024 a value is tabulated: its means are exact sums.
// Otherwise they are samples, and a stage makes polynomially many queries.
// A vector must fit a machine word: n ≤ 64 at p = 2, 21 at p = 3, 16 at p = 5
// and 7, 12 up to p = 13, and at least 7 up to p = 251.
package stage

import (
	"fmt"
	"math"
	"strings"
)

// A Figure is one named diagnostic.
type Figure struct {
	Name  string
	Value float64
}

// A Report holds the diagnostics of the stage that made a value.
type Report struct {
	// Stage is the stage's name under gl.stage in Lua.
	Stage   string
	Figures []Figure
}

// With returns the report with one more figure.
func (r Report) With(name string, value float64) Report {
	r.Figures = append(r.Figures[:len(r.Figures):len(r.Figures)], Figure{name, value})
	return r
}

// Get returns the figure of that name, or NaN if there is none.
func (r Report) Get(name string) float64 {
	for _, f := range r.Figures {
		if f.Name == name {
			return f.Value
		}
	}
	return math.NaN()
}

// String lists the figures on one line.
func (r Report) String() string {
	parts := make([]string, len(r.Figures))
	for i, f := range r.Figures {
		format := "%s %.3g"
		if f.Value == math.Trunc(f.Value) {
			format = "%s %.0f"
		}
		parts[i] = fmt.Sprintf(format, f.Name, f.Value)
	}
	return strings.Join(parts, ", ")
}

// A Failure is the error of a stage that ran on good arguments and did not
// find the structure that it looks for.
type Failure struct {
	Stage  string // as in Report
	Reason string
	Tune   string // what may help
}

func (f *Failure) Error() string {
	return fmt.Sprintf("stage %s failed: %s; %s", f.Stage, f.Reason, f.Tune)
}
