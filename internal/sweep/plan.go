// Package sweep runs a grid of trials into a file of JSON lines, so that a run
// can be killed, resumed, split into shards and merged. docs/sweeps.md gives
// the format.
package sweep

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// MaxTrials bounds a sweep's size. Running one takes a bit of memory a trial.
const MaxTrials = 1 << 30

// seedBits keeps a trial's seed within the 14 digits that Lua prints.
const seedBits = 46

// The fields of a row that the sweep itself writes.
const (
	trialField = "trial"
	seedField  = "seed"
	errorField = "error"
)

// A Plan says which trials a sweep has. Sweeps with the same name, seed and
// axis names are the same sweep, and may differ in values and in trials.
type Plan struct {
	Name   string             `json:"name,omitempty"`
	Seed   uint64             `json:"seed"`
	Grid   map[string][]Value `json:"grid"`
	Trials int                `json:"trials"` // at each point
}

// A Point gives a value to each axis, in order of name.
type Point []Field

// A Trial is one run at a point.
type Trial struct {
	Point  Point
	Number int    // from 1
	Seed   uint64 // below 2^46
}

// json returns the point's fields as they start a row, each with its comma.
func (p Point) json() []byte {
	b := []byte{'{'}
	for _, f := range p {
		b = append(f.append(b), ',')
	}
	return b
}

// head returns the start of the trial's row, up to its number.
func (t Trial) head() []byte {
	return strconv.AppendInt(append(t.Point.json(), `"`+trialField+`":`...), int64(t.Number), 10)
}

func (t Trial) String() string {
	var parts []string
	for _, f := range t.Point {
		parts = append(parts, f.Name+" = "+string(f.Value))
	}
	return strings.Join(append(parts, fmt.Sprint("trial ", t.Number)), ", ")
}

func digest(b []byte) uint64 {
	sum := sha256.Sum256(b)
	return binary.BigEndian.Uint64(sum[:])
}

// seedUnder returns the trial's seed in a sweep of that seed. It is part of the format.
func (t Trial) seedUnder(seed uint64) uint64 {
	return digest(append(strconv.AppendUint(nil, seed, 10), t.head()...)) >> (64 - seedBits)
}

// A layout numbers a plan's trials: first every point's trial 1, then every
// point's trial 2, so that a partial run covers the grid evenly.
type layout struct {
	Plan
	axes   []string
	places []map[Value]int // for each axis, the place of each value
	points int
}

func newLayout(p Plan) (*layout, error) {
	l := &layout{Plan: p, axes: slices.Sorted(maps.Keys(p.Grid)), points: 1}
	if p.Trials < 1 || p.Trials > MaxTrials {
		return nil, fmt.Errorf("want from 1 to %d trials, got %d", MaxTrials, p.Trials)
	}
	for _, axis := range l.axes {
		values, places := p.Grid[axis], map[Value]int{}
		if axis == trialField || axis == seedField || axis == errorField {
			return nil, fmt.Errorf("the grid cannot have an axis '%s': the sweep writes that field itself", axis)
		}
		if len(values) == 0 {
			return nil, fmt.Errorf("the grid's axis '%s' has no values", axis)
		}
		for i, v := range values {
			if _, twice := places[v]; twice {
				return nil, fmt.Errorf("the grid's axis '%s' has the value %s twice", axis, v)
			}
			places[v] = i
		}
		if len(values) > MaxTrials/p.Trials/l.points {
			return nil, fmt.Errorf("the grid times the trials is more than %d, the most that a sweep may have", MaxTrials)
		}
		l.places, l.points = append(l.places, places), l.points*len(values)
	}
	return l, nil
}

func (l *layout) size() int { return l.points * l.Trials }

// trial returns trial i, without its seed.
func (l *layout) trial(i int) Trial {
	t := Trial{Point: make(Point, len(l.axes)), Number: i/l.points + 1}
	for a, axis := range slices.Backward(l.axes) {
		values := l.Grid[axis]
		t.Point[a], i = Field{axis, values[i%len(values)]}, i/len(values)
	}
	return t
}

// index returns the number of a trial of the same sweep, and whether the plan has it.
func (l *layout) index(t Trial) (int, bool) {
	i := t.Number - 1
	for a, f := range t.Point {
		place, ok := l.places[a][f.Value]
		if !ok {
			return 0, false
		}
		i = i*len(l.places[a]) + place
	}
	return i, t.Number <= l.Trials
}

func list(names []string) string { return "{" + strings.Join(names, ", ") + "}" }

// differs says why other is a different sweep, or returns nil.
func (l *layout) differs(other Plan) error {
	switch axes := slices.Sorted(maps.Keys(other.Grid)); {
	case other.Name != l.Name:
		return fmt.Errorf("its name is %q, not %q", other.Name, l.Name)
	case other.Seed != l.Seed:
		return fmt.Errorf("its seed is %d, not %d", other.Seed, l.Seed)
	case !slices.Equal(axes, l.axes):
		return fmt.Errorf("its grid has the axes %s, not %s", list(axes), list(l.axes))
	}
	return nil
}

// recognise returns the trial that a row records, or says why it is not of this sweep.
func (l *layout) recognise(r Row) (Trial, error) {
	t, err := r.trial(l.axes)
	if err == nil && t.Seed != t.seedUnder(l.Seed) {
		err = fmt.Errorf("the seed of %v does not follow from the sweep's seed %d and the axes %s", t, l.Seed, list(l.axes))
	}
	return t, err
}

// A Value is a JSON value. Those in a grid come from Scalar, so equal values have equal text.
type Value string

// Scalar returns the one spelling of a finite number, a string or a Boolean.
func Scalar[T float64 | string | bool](v T) Value {
	var zero T
	if v == zero {
		v = zero // not -0
	}
	var b strings.Builder
	enc := json.NewEncoder(&b)
	enc.SetEscapeHTML(false)
	if enc.Encode(v) != nil {
		return null
	}
	return Value(strings.TrimSuffix(b.String(), "\n"))
}

const null Value = "null"

// Number returns v if it is a number.
func (v Value) Number() (float64, bool) {
	if v == "" || strings.IndexByte("-0123456789", v[0]) < 0 {
		return 0, false
	}
	x, err := strconv.ParseFloat(string(v), 64)
	return x, err == nil
}

// Text returns v if it is a string.
func (v Value) Text() (s string, ok bool) {
	if len(v) >= 2 && v[0] == '"' && v[len(v)-1] == '"' && !strings.ContainsFunc(string(v[1:len(v)-1]), needsDecoding) {
		return string(v[1 : len(v)-1]), true
	}
	ok = strings.HasPrefix(string(v), `"`) && json.Unmarshal([]byte(v), &s) == nil
	return s, ok
}

func needsDecoding(c rune) bool { return c < ' ' || c > '~' || c == '"' || c == '\\' }

// canonical respells v as Scalar would.
func (v Value) canonical() Value {
	if x, ok := v.Number(); ok {
		return Scalar(x)
	}
	if s, ok := v.Text(); ok {
		return Scalar(s)
	}
	return v
}

func (v Value) MarshalJSON() ([]byte, error) { return []byte(v), nil }

func (v *Value) UnmarshalJSON(text []byte) error {
	*v = Value(text).canonical()
	return nil
}
