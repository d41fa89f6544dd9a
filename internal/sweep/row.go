package sweep

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// maxLine bounds the length of a row.
const maxLine = 1 << 26

// A Field is a named value.
type Field struct {
	Name  string
	Value Value
}

func (f Field) append(b []byte) []byte {
	return append(append(append(b, Scalar(f.Name)...), ':'), f.Value...)
}

// A Row is one line of a results file: a trial's point, number and seed, and then its results.
type Row []Field

// Get returns a field's value, or "" if there is none.
func (r Row) Get(name string) Value {
	for _, f := range r {
		if f.Name == name {
			return f.Value
		}
	}
	return ""
}

// failure returns the message of a trial that failed.
func (r Row) failure() (string, bool) { return r.Get(errorField).Text() }

func (r Row) index(name string) int {
	return slices.IndexFunc(r, func(f Field) bool { return f.Name == name })
}

// reordered reports whether the order, which tells axes from results, was lost.
func (r Row) reordered() bool {
	trial, seed := r.index(trialField), r.index(seedField)
	return min(trial, seed) >= 0 && seed != trial+1
}

// axes returns the names of the fields that stand before the trial's number.
func (r Row) axes() (names []string) {
	for _, f := range r[:max(r.index(trialField), 0)] {
		names = append(names, f.Name)
	}
	return names
}

func (r Row) trial(axes []string) (Trial, error) {
	number, _ := r.Get(trialField).Number()
	seed, hasSeed := r.Get(seedField).Number()
	if hasNumber := number >= 1 && number <= MaxTrials && number == math.Trunc(number); !hasNumber || !hasSeed {
		return Trial{}, errors.New("a row has no trial number and seed")
	}
	t := Trial{Number: int(number), Seed: uint64(seed)}
	for _, axis := range axes {
		v := r.Get(axis)
		if v == "" {
			return t, fmt.Errorf("its grid has the axes %s, not %s", list(r.axes()), list(axes))
		}
		t.Point = append(t.Point, Field{axis, v.canonical()})
	}
	return t, nil
}

// line returns the row for a trial and its results. A result that has the name
// of one of the trial's own fields, and another value, is renamed.
func (t Trial) line(results []Field) []byte {
	own := slices.Concat(Row(t.Point), Row{{trialField, Scalar(float64(t.Number))}, {seedField, Scalar(float64(t.Seed))}})
	b := own[len(own)-1].append(append(t.head(), ','))
	for _, f := range results {
		if v := own.Get(f.Name); v != "" && v == f.Value.canonical() {
			continue
		} else if v != "" {
			for own.Get(f.Name) != "" || Row(results).Get(f.Name) != "" {
				f.Name = "result_" + f.Name
			}
		}
		b = f.append(append(b, ','))
	}
	return append(b, "}\n"...)
}

// ParseRow reads a JSON object, keeping the order of its fields.
func ParseRow(line []byte) (row Row, ok bool) {
	if line = bytes.TrimSpace(line); !json.Valid(line) || line[0] != '{' {
		return nil, false
	}
	var name string
	text, start, depth, quoted := string(line), 1, 0, false
	part := func(end int) Value { return Value(strings.TrimSpace(text[start:end])) }
	for i := 1; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case quoted:
		case depth == 0 && c == ':':
			name, _ = part(i).Text()
			start = i + 1
		case depth == 0 && (c == ',' || c == '}') && start > 1:
			row, start = append(row, Field{name, part(i)}), i+1
		case c == '{' || c == '[':
			depth++
		case c == '}' || c == ']':
			depth--
		}
	}
	return row, true
}
