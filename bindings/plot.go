package bindings

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/convert"
	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/internal/chart"
	"github.com/cubicgl/cubicgl/internal/sweep"
	host "github.com/cubicgl/cubicgl/lua"
)

const (
	maxSeries = 100
	maxCells  = 1 << 18
)

// plotFunc declares a plot, with the options that all share.
func plotFunc(f decl.Func, build func(c *decl.Call) (chart.Chart, chart.Labels, error)) *decl.Func {
	size := decl.Number(4, 60)
	f.Options = append(f.Options,
		decl.Param{Name: "out", Type: fileName, Doc: "a `.png`, `.svg` or `.pdf` file to replace; if absent, the plot is printed as text"},
		decl.Param{Name: "title", Type: decl.String, Doc: "the heading"},
		decl.Param{Name: "xlabel", Type: decl.String, Doc: "the words under the horizontal axis"},
		decl.Param{Name: "ylabel", Type: decl.String, Doc: "the words beside the vertical axis"},
		decl.Param{Name: "width", Type: size, Default: lua.LNumber(16), Doc: "of a file, in centimetres"},
		decl.Param{Name: "height", Type: size, Default: lua.LNumber(10), Doc: "of a file, in centimetres"})
	f.Run = func(c *decl.Call) (any, error) {
		picture, labels, err := build(c)
		if err != nil {
			return nil, err
		}
		labels = chart.Labels{Title: c.String("title"), X: stringOr(c, "xlabel", labels.X), Y: stringOr(c, "ylabel", labels.Y)}
		if c.Has("out") {
			return nil, chart.Save(c.String("out"), picture, labels, c.Float("width"), c.Float("height"))
		}
		_, err = io.WriteString(host.Stdout(c.L), picture.Text(labels))
		return nil, err
	}
	return &f
}

func stringOr(c *decl.Call, name, fallback string) string {
	if c.Has(name) {
		return c.String(name)
	}
	return fallback
}

func init() {
	data := decl.Param{Name: "data", Type: decl.OneOf(sweepSource, decl.Object("Summary"), decl.Table),
		Doc: "a sweep, a summary, or a list of rows or of numbers"}
	field := func(name, fallback, doc string) decl.Param {
		return decl.Param{Name: name, Type: decl.String, Default: lua.LString(fallback), Doc: doc}
	}
	x, y := field("x", "x", "the field along the horizontal axis"), field("y", "y", "the field along the vertical axis")
	decl.Register(
		&decl.Module{Name: "gl.plot", Summary: "Figures as PNG, SVG or PDF files, or as text in the terminal."},
		plotFunc(decl.Func{
			Name: "gl.plot.curves", Summary: "Draws y against x, a curve for each group, with error bands.",
			Doc: "A sweep is summarised: y is a rate or a mean, and the band is its interval. " +
				"In a list of rows, the band of the field Y runs from `Y_low` to `Y_high`.",
			Example: "gl.plot.curves{1, 4, 9, 16, 25}",
			Params:  []decl.Param{data},
			Options: []decl.Param{x, y,
				{Name: "by", Type: fieldNames, Doc: "the fields that tell curves apart; for a sweep or summary, the other axes that vary"},
				{Name: "logx", Type: decl.Bool, Doc: "make the horizontal axis logarithmic"},
				{Name: "logy", Type: decl.Bool, Doc: "make the vertical axis logarithmic"},
				sweepConfidence},
		}, plotCurves),
		plotFunc(decl.Func{
			Name: "gl.plot.heatmap", Summary: "Colours a cell by z for each pair of values of x and y.",
			Doc:     "A sweep is summarised, over all its other axes: z is a rate or a mean.",
			Example: "gl.plot.heatmap{{x = 1, y = 1, z = 0}, {x = 2, y = 1, z = 1}, {x = 1, y = 2, z = 3}}",
			Params:  []decl.Param{data},
			Options: []decl.Param{x, y, field("z", "z", "the field that gives the colour"),
				{Name: "zlabel", Type: decl.String, Doc: "the words beside the scale of colours"}},
		}, plotHeatMap),
		plotFunc(decl.Func{
			Name: "gl.plot.histogram", Summary: "Draws how often the values of a field fall in each bin.",
			Example: "gl.plot.histogram{1, 2, 2, 3, 3, 3, 5}",
			Params:  []decl.Param{data},
			Options: []decl.Param{field("x", "x", "the field to count, unless data is a list of numbers"),
				{Name: "bins", Type: decl.Int(1, 10000), Doc: "how many; chosen from the data if absent"}},
		}, plotHistogram),
		plotFunc(decl.Func{
			Name: "gl.plot.spectrum", Summary: "Draws Fourier coefficients as stems.",
			Doc: "The result of `gl.spectrum` is drawn by modulus, largest first. " +
				"A list of numbers is drawn with its signs, against the frequency's index from 0.",
			Example: "gl.plot.spectrum{0, 0.5, 0.5, 0, 0.5, 0, 0, -0.5}",
			Params:  []decl.Param{{Name: "data", Type: decl.Table, Doc: "the result of gl.spectrum, or a list of numbers or of {re, im}"}},
		}, plotSpectrum),
	)
}

func plotCurves(c *decl.Call) (chart.Chart, chart.Labels, error) {
	x, y, by := c.String("x"), c.String("y"), stringList(c, "by")
	var groups []string
	if by != nil {
		groups = append([]string{x}, by...)
	}
	t, err := readPlotTable(c, groups, y)
	if err == nil {
		y, err = t.measure(y, append([]string{x}, by...)...)
	}
	if err != nil {
		return nil, chart.Labels{}, err
	}
	for _, name := range t.groups {
		if values, _ := t.distinct(name); !c.Has("by") && name != x && len(values) > 1 {
			by = append(by, name)
		}
	}
	curves := chart.Curves{LogX: c.Bool("logx"), LogY: c.Bool("logy")}
	err = t.addSeries(&curves, x, y, by)
	return curves, chart.Labels{X: x, Y: strings.ReplaceAll(y, "_", " ")}, err
}

func (t plotTable) addSeries(curves *chart.Curves, x, y string, by []string) error {
	xs, names := t.distinct(x)
	if slices.ContainsFunc(xs, func(v sweep.Value) bool { _, isText := v.Text(); return isText || v == "true" || v == "false" }) {
		curves.XNames, curves.LogX = names, false
	}
	order := append(slices.Clone(by), x)
	rows := slices.SortedStableFunc(slices.Values(t.rows), func(a, b sweep.Row) int {
		return slices.CompareFunc(order, order, func(name, _ string) int { return sweep.Compare(a.Get(name), b.Get(name)) })
	})
	stem := strings.TrimSuffix(strings.TrimSuffix(y, "_rate"), "_mean")
	for _, row := range rows {
		var v [4]float64
		for i, name := range []string{x, y, stem + "_low", stem + "_high"} {
			var err error
			if i == 0 && curves.XNames != nil {
				v[i] = float64(placeOf(row.Get(x), xs))
			} else if v[i], err = plotNumber(row, name); err != nil {
				return err
			}
		}
		if math.IsNaN(v[0] + v[1]) {
			continue
		}
		if curves.LogX && v[0] <= 0 || curves.LogY && v[1] <= 0 {
			return fmt.Errorf("the point (%g, %g) has no place on a logarithmic axis", v[0], v[1])
		}
		if name, last := seriesName(row, by), len(curves.Series)-1; last < 0 || curves.Series[last].Name != name {
			curves.Series = append(curves.Series, chart.Series{Name: name})
		}
		s := &curves.Series[len(curves.Series)-1]
		s.Points = append(s.Points, chart.Point{X: v[0], Y: v[1], Low: v[2], High: v[3]})
	}
	if n := len(curves.Series); n == 0 {
		return errNoData
	} else if n > maxSeries {
		return fmt.Errorf("there would be %d curves, and the most is %d; the option 'by' says what tells them apart", n, maxSeries)
	}
	return nil
}

func seriesName(row sweep.Row, by []string) string {
	parts := make([]string, len(by))
	for i, name := range by {
		parts[i] = name + " = " + row.Get(name).Label()
	}
	return strings.Join(parts, ", ")
}

func plotHeatMap(c *decl.Call) (chart.Chart, chart.Labels, error) {
	x, y, z := c.String("x"), c.String("y"), c.String("z")
	labels := chart.Labels{X: x, Y: y}
	t, err := readPlotTable(c, []string{x, y}, z)
	if err == nil {
		z, err = t.measure(z, x, y)
	}
	if err != nil {
		return nil, labels, err
	}
	xs, xNames := t.distinct(x)
	ys, yNames := t.distinct(y)
	if len(xs)*len(ys) > maxCells {
		return nil, labels, fmt.Errorf("there would be %d by %d cells, and the most is %d in all", len(xs), len(ys), maxCells)
	}
	h := chart.HeatMap{XNames: xNames, YNames: yNames, ZLabel: stringOr(c, "zlabel", strings.ReplaceAll(z, "_", " "))}
	for range ys {
		h.Cells = append(h.Cells, slices.Repeat([]float64{math.NaN()}, len(xs)))
	}
	for _, row := range t.rows {
		cell := &h.Cells[placeOf(row.Get(y), ys)][placeOf(row.Get(x), xs)]
		if !math.IsNaN(*cell) {
			return nil, labels, fmt.Errorf("two rows have %s; summarise by these two fields alone", seriesName(row, []string{x, y}))
		}
		if *cell, err = plotNumber(row, z); err != nil {
			return nil, labels, err
		}
	}
	return h, labels, nil
}

func plotHistogram(c *decl.Call) (chart.Chart, chart.Labels, error) {
	x := c.String("x")
	labels := chart.Labels{X: x, Y: "count"}
	var values []float64
	add := func(row sweep.Row) error {
		v, err := plotNumber(row, x)
		if !math.IsNaN(v) {
			values = append(values, v)
		}
		return err
	}
	var t plotTable // of a sweep, only the first row is kept, to name its fields
	var err error
	if path := sweepPath(c.Value("data")); path != "" {
		err = sweep.Each(c.Context(), path, warner(c), func(row sweep.Row) error {
			t.rows = append(t.rows, row)[:1]
			return add(row)
		})
	} else if t, err = readPlotTable(c, nil, x); err == nil {
		for _, row := range t.rows {
			err = cmp.Or(err, add(row))
		}
	}
	if err == nil && len(values) == 0 {
		_, err = t.column(x)
		err = cmp.Or(err, errNoData)
	}
	if err != nil {
		return nil, labels, err
	}
	return chart.Histogram(values, c.Int("bins")), labels, nil
}

func plotSpectrum(c *decl.Call) (chart.Chart, chart.Labels, error) {
	list, first, labels := c.Table("data"), 0, chart.Labels{X: "frequency", Y: "coefficient"}
	if found, ok := list.RawGetString("coefficients").(*lua.LTable); ok {
		list, first, labels.X = found, 1, "rank"
	}
	entries, ok := decl.Entries(list)
	if !ok {
		return nil, labels, c.Errorf("data", "want the result of gl.spectrum, or a list with no holes or names")
	} else if len(entries) == 0 {
		return nil, labels, errNoData
	}
	values := make([]float64, len(entries))
	for i, entry := range entries {
		z, err := convert.ToComplex(entry, lua.LNil)
		if values[i] = real(z); entry.Type() == lua.LTTable {
			values[i], labels.Y = cmplx.Abs(z), "modulus of the coefficient"
		}
		if err != nil || !(math.Abs(values[i]) <= chart.MaxMagnitude) {
			return nil, labels, c.Errorf("data", "entry %d is %s, not a coefficient", i+1, decl.Describe(entry))
		}
	}
	return chart.Spectrum(values, first), labels, nil
}
