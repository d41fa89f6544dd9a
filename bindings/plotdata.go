package bindings

import (
	"errors"
	"fmt"
	"math"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/internal/chart"
	"github.com/cubicgl/cubicgl/internal/sweep"
)

var errNoData = errors.New("there is nothing to plot")

// A plotTable is the data of a plot, as rows.
type plotTable struct {
	rows   []sweep.Row
	groups []string // the fields that name a row, if it is of a summary
}

// readPlotTable reads the argument data. A sweep is summarised by the given
// fields, or by its axes if there are none.
func readPlotTable(c *decl.Call, by []string, value string) (plotTable, error) {
	summary, ok := decl.As[*sweep.Table](c.Value("data"))
	if path := sweepPath(c.Value("data")); path != "" {
		s := sweep.SummarySettings{By: by, Fields: []string{value}, Confidence: 0.95, Note: warner(c)}
		if c.Has(sweepConfidence.Name) {
			s.Confidence = c.Float(sweepConfidence.Name)
		}
		var err error
		if summary, err = sweep.Summarise(c.Context(), path, s); err != nil {
			return plotTable{}, err
		}
	} else if !ok {
		return listedRows(c, value)
	}
	return plotTable{summary.Rows, summary.Groups()}, nil
}

// listedRows reads a list of rows. A bare number stands for the field value, with x its place.
func listedRows(c *decl.Call, value string) (t plotTable, err error) {
	entries, ok := decl.Entries(c.Table("data"))
	if !ok {
		return t, c.Errorf("data", "want a list with no holes or names; the options follow it, as a second argument")
	}
	for i, entry := range entries {
		var row sweep.Row
		switch entry := entry.(type) {
		case lua.LNumber:
			row = sweep.Row{{Name: value, Value: sweep.Scalar(float64(entry))}, {Name: "x", Value: sweep.Scalar(float64(i + 1))}}
		case *lua.LTable:
			entry.ForEach(func(key, v lua.LValue) {
				if scalar, ok := scalarOf(v); ok {
					row = append(row, sweep.Field{Name: key.String(), Value: scalar})
				}
			})
		default:
			return t, c.Errorf("data", "entry %d is %s, not a number or a table", i+1, decl.Describe(entry))
		}
		t.rows = append(t.rows, row)
	}
	return t, nil
}

// column returns the first of the names that some row has.
func (t plotTable) column(names ...string) (string, error) {
	if len(t.rows) == 0 {
		return "", errNoData
	}
	for _, name := range names {
		if slices.ContainsFunc(t.rows, func(r sweep.Row) bool { return r.Get(name) != "" }) {
			return name, nil
		}
	}
	var known []string
	for _, f := range t.rows[0] {
		known = append(known, f.Name)
	}
	return "", sweep.NoField(names[0], slices.Sorted(slices.Values(known)), "the data")
}

// measure returns the column for a field that may have been summarised, after checking that the others exist.
func (t plotTable) measure(field string, others ...string) (string, error) {
	for _, name := range others {
		if _, err := t.column(name); err != nil {
			return "", err
		}
	}
	return t.column(field, field+"_rate", field+"_mean")
}

// distinct returns the values of a field, in order, and their labels.
func (t plotTable) distinct(name string) (values []sweep.Value, labels []string) {
	for _, row := range t.rows {
		values = append(values, row.Get(name))
	}
	slices.SortFunc(values, sweep.Compare)
	values = slices.Compact(values)
	for _, v := range values {
		labels = append(labels, v.Label())
	}
	return values, labels
}

func placeOf(v sweep.Value, sorted []sweep.Value) int {
	i, _ := slices.BinarySearchFunc(sorted, v, sweep.Compare)
	return i
}

// plotNumber returns a row's field, or NaN if it has none.
func plotNumber(row sweep.Row, name string) (float64, error) {
	v := row.Get(name)
	x, ok := v.Number()
	switch {
	case v == "" || v == "null":
		return math.NaN(), nil
	case v == "true":
		return 1, nil
	case v != "false" && (!ok || math.Abs(x) > chart.MaxMagnitude):
		return 0, fmt.Errorf("the field '%s' is %.40s; want a number of size at most %g", name, v, chart.MaxMagnitude)
	}
	return x, nil
}
