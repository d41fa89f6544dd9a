package sweep

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/cubicgl/cubicgl/internal/stats"
	"github.com/cubicgl/cubicgl/internal/suggest"
)

// SummarySettings say what Summarise computes.
type SummarySettings struct {
	By         []string // the fields to group by; nil for the grid's axes
	Fields     []string // those to summarise; nil for every number and Boolean that the trials returned
	Quantiles  []float64
	Confidence float64
	Note       func(string) // takes warnings
}

// A sample is what one group's trials gave for one field.
type sample struct {
	numbers       []float64
	trues, falses int
}

type group struct {
	key            []Value
	trials, failed int
	samples        map[string]*sample
}

// A kind says which types of value a field has had.
type kind struct{ number, boolean bool }

// leftOut describes the values of a field that are text, which no summary takes.
type leftOut struct {
	count        int
	first        Value
	spellsScalar bool // one of them spells a number or a Boolean
}

type summariser struct {
	SummarySettings
	axes   []string
	groups map[string]*group
	kinds  map[string]kind    // of the fields to summarise
	texts  map[string]leftOut // likewise
	names  map[string]bool    // of every field
}

// Summarise returns a row for each group of a file's trials, whatever their
// order. For a Boolean field it gives the share that is true, a failed trial
// counting as false, with the Clopper-Pearson interval. For a numeric field it
// gives the mean with Student's interval, and quantiles; it holds those numbers.
func Summarise(ctx context.Context, path string, settings SummarySettings) (*Table, error) {
	s := &summariser{SummarySettings: settings, groups: map[string]*group{}, kinds: map[string]kind{}, texts: map[string]leftOut{}, names: map[string]bool{}}
	if _, err := readMeta(path); err != nil {
		return nil, err
	}
	if err := Each(ctx, path, s.Note, s.add); err != nil {
		return nil, err
	}
	if len(s.groups) == 0 {
		return &Table{Columns: slices.Concat(s.By, []string{"trials", "failed"}), keys: len(s.By)}, nil
	}
	for _, name := range slices.Concat(s.By, s.Fields) {
		if !s.names[name] {
			return nil, NoField(name, slices.Sorted(maps.Keys(s.names)), path)
		}
	}
	s.warnOfText(path)
	for _, name := range s.Fields {
		if s.kinds[name] == (kind{}) {
			return nil, fmt.Errorf("the field '%s' of %s is never a number or a Boolean", name, path)
		}
	}
	if s.Fields == nil {
		s.Fields = slices.Sorted(maps.Keys(s.kinds))
	}
	return s.table()
}

// warnOfText names each field whose text is likely to have been meant for the
// summary. A field of words alone, such as a status, is not.
func (s *summariser) warnOfText(path string) {
	for _, name := range slices.Sorted(maps.Keys(s.texts)) {
		text, isSummarised := s.texts[name], s.kinds[name] != kind{}
		if s.Note != nil && (isSummarised || text.spellsScalar) {
			s.Note(fmt.Sprintf("the field '%s' of %s is text, such as %.40s, in %d of its rows, which the summary leaves out; "+
				"a number or a Boolean must stand without quotes", name, path, text.first, text.count))
		}
	}
}

// scalarText matches a number or a Boolean as a spreadsheet may write it, in any locale.
var scalarText = regexp.MustCompile(`(?i)^[\s']*(true|false|[-+]?[.,]?\d[\d.,]*(e[-+]?\d+)?%?)\s*$`)

// NoField returns the error for a name that is not among those of where.
func NoField(name string, known []string, where string) error {
	if near := suggest.Name(name, known); near != "" {
		return fmt.Errorf("%s has no field '%s'; did you mean '%s'?", where, name, near)
	}
	return fmt.Errorf("%s has no field '%s'; its fields are %s", where, name, list(known))
}

func (s *summariser) wants(name string) bool {
	if s.Fields != nil {
		return slices.Contains(s.Fields, name)
	}
	return name != trialField && name != seedField && !slices.Contains(s.axes, name) && !slices.Contains(s.By, name)
}

func (s *summariser) add(row Row) error {
	if len(s.groups) == 0 {
		if s.axes = row.axes(); s.By == nil {
			s.By = s.axes
		}
	}
	key, id := make([]Value, len(s.By)), ""
	for i, name := range s.By {
		key[i] = cmp.Or(row.Get(name).canonical(), null)
		id += string(key[i]) + "\n"
	}
	g := s.groups[id]
	if g == nil {
		g = &group{key: key, samples: map[string]*sample{}}
		s.groups[id] = g
	}
	for _, f := range row {
		s.names[f.Name] = true
	}
	g.trials++
	if _, failed := row.failure(); failed {
		g.failed++
		return nil
	}
	for _, f := range row {
		if s.wants(f.Name) {
			s.record(g, f)
		}
	}
	return nil
}

func (s *summariser) record(g *group, f Field) {
	if text, isText := f.Value.Text(); isText {
		was := s.texts[f.Name]
		s.texts[f.Name] = leftOut{was.count + 1, cmp.Or(was.first, f.Value), was.spellsScalar || scalarText.MatchString(text)}
		return
	}
	x, isNumber := f.Value.Number()
	if !isNumber && f.Value != "true" && f.Value != "false" {
		return
	}
	if g.samples[f.Name] == nil {
		g.samples[f.Name] = new(sample)
	}
	sample, k := g.samples[f.Name], s.kinds[f.Name]
	switch {
	case isNumber:
		sample.numbers, k.number = append(sample.numbers, x), true
	case f.Value == "true":
		sample.trues, k.boolean = sample.trues+1, true
	default:
		sample.falses, k.boolean = sample.falses+1, true
	}
	s.kinds[f.Name] = k
}

func (s *summariser) table() (*Table, error) {
	t := &Table{keys: len(s.By)}
	groups := slices.SortedFunc(maps.Values(s.groups), func(a, b *group) int { return slices.CompareFunc(a.key, b.key, Compare) })
	for _, g := range groups {
		var row Row
		for i, name := range s.By {
			row = append(row, Field{name, g.key[i]})
		}
		row = append(row, Field{"trials", Scalar(float64(g.trials))}, Field{"failed", Scalar(float64(g.failed))})
		for _, name := range s.Fields {
			put := func(statistic string, x float64) { row = append(row, Field{name + "_" + statistic, Scalar(x)}) }
			// A field that is a number or false, as "found and distance", is summarised by its numbers.
			if sample := cmp.Or(g.samples[name], new(sample)); s.kinds[name].number {
				s.describeNumbers(sample.numbers, put)
			} else {
				s.describeRate(sample.trues, sample.trues+sample.falses+g.failed, put)
			}
		}
		t.Rows = append(t.Rows, row)
	}
	for _, f := range t.Rows[0] {
		if slices.Contains(t.Columns, f.Name) {
			return nil, fmt.Errorf("the summary would have two columns named '%s'", f.Name)
		}
		t.Columns = append(t.Columns, f.Name)
	}
	return t, nil
}

func (s *summariser) describeRate(hits, n int, put func(string, float64)) {
	low, high := math.NaN(), math.NaN()
	if n > 0 {
		low, high = stats.Binomial(hits, n, 1-s.Confidence)
	}
	put("count", float64(n))
	put("rate", float64(hits)/float64(n))
	put("low", low)
	put("high", high)
}

func (s *summariser) describeNumbers(xs []float64, put func(string, float64)) {
	slices.Sort(xs)
	n := float64(len(xs))
	mean, sd, radius := stat.Mean(xs, nil), math.NaN(), math.NaN()
	if n > 0 && xs[0] == xs[len(xs)-1] {
		mean = xs[0] // exactly
	}
	if n > 1 {
		sd = stat.StdDev(xs, nil)
		radius = distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile((1+s.Confidence)/2) * sd / math.Sqrt(n)
	}
	put("count", n)
	put("mean", mean)
	put("low", mean-radius)
	put("high", mean+radius)
	put("sd", sd)
	put("min", quantile(xs, 0))
	for _, q := range s.Quantiles {
		put("q"+strconv.FormatFloat(100*q, 'g', 10, 64), quantile(xs, q))
	}
	put("max", quantile(xs, 1))
}

// quantile interpolates between sorted values as NumPy, pandas and R do by default, which gonum's does not.
func quantile(sorted []float64, q float64) float64 {
	if len(sorted) == 0 {
		return math.NaN()
	}
	place, part := math.Modf(q * float64(len(sorted)-1))
	below, above := sorted[int(place)], sorted[min(int(place)+1, len(sorted)-1)]
	return below + part*(above-below)
}

// Compare orders values: numbers by size, and then the rest by their text.
func Compare(a, b Value) int {
	x, aIsNumber := a.Number()
	y, bIsNumber := b.Number()
	switch {
	case aIsNumber && bIsNumber:
		return cmp.Compare(x, y)
	case aIsNumber:
		return -1
	case bIsNumber:
		return 1
	}
	return cmp.Compare(a, b)
}
