package sheet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
)

// An alphabet is how a table writes the elements of F_p: as numbers or truth
// values, with F for false if it has a T, or as +1 and -1 if it has a -1.
type alphabet struct {
	*Reader
	letters, signs bool
}

// digits returns the alphabet of some cells.
func (r *Reader) digits(columns ...[]Span) alphabet {
	a := alphabet{Reader: r}
	for _, cells := range columns {
		for _, c := range cells {
			if c.Len() > 0 && r.Prime == 2 {
				a.letters, a.signs = a.letters || r.Source[c.Start]|0x20 == 't', a.signs || r.Source[c.Start] == '-'
			}
		}
	}
	return a
}

// value returns the element of F_p that a cell holds, or -1.
func (a alphabet) value(c Span) int {
	v, ok := text.ParseNumber(a.At(c), 10)
	switch {
	case a.letters && strings.EqualFold(a.At(c), "F"):
		return 0
	case ok && a.signs && v.Size == 1:
		return int(1-real(v.Z)) / 2
	case ok && !a.signs && v.Whole && !v.Negative && v.Size < uint64(a.Prime):
		return int(v.Size)
	}
	return -1
}

func (a alphabet) all(cells []Span) bool {
	return !slices.ContainsFunc(cells, func(c Span) bool { return a.value(c) < 0 })
}

// allDigits reports whether every cell is a number from 0 to p - 1, or a truth value.
func (r *Reader) allDigits(cells []Span) bool { return alphabet{Reader: r}.all(cells) }

func (r *Reader) notDigit(c Span) error {
	if text.Classify(r.At(c)) == text.Missing {
		return r.NotEntry(c)
	}
	return r.Errorf(c, "%s is not a value in F_%d, from 0 to %d; --p sets the field", r.Quote(c), r.Prime, r.Prime-1)
}

// place returns the index of the point in a row of coordinates, x1 first; or -1 and the cell that is no coordinate.
func (a alphabet) place(coordinates [][]Span, row int) (place int, wrong Span) {
	for _, column := range slices.Backward(coordinates) {
		v := a.value(column[row])
		if v < 0 {
			return -1, column[row]
		}
		place = place*a.Prime + v
	}
	return place, Span{}
}

// distinctPoints counts the different points in columns of coordinates.
func (r *Reader) distinctPoints(coordinates [][]Span) (count int) {
	rows, size := len(coordinates[0]), reading.Power(r.Prime, len(coordinates))
	if size > 4*rows {
		return 0
	}
	a, seen := r.digits(coordinates...), make([]bool, size)
	for i := range rows {
		if place, _ := a.place(coordinates, i); place >= 0 && !seen[place] {
			seen[place], count = true, count+1
		}
	}
	return count
}

// listsPoints reports whether columns hold nearly every point once. Random digits would give 63% of them.
func (r *Reader) listsPoints(coordinates [][]Span) bool {
	return 4*r.distinctPoints(coordinates) >= 3*max(len(coordinates[0]), reading.Power(r.Prime, len(coordinates)))
}

// inCountingOrder reports whether columns list the points in order, with either end of a row as the lowest digit.
func (r *Reader) inCountingOrder(coordinates [][]Span) bool {
	a, reversed := r.digits(coordinates...), slices.Clone(coordinates)
	slices.Reverse(reversed)
	return slices.ContainsFunc([][][]Span{coordinates, reversed}, func(columns [][]Span) bool {
		up, down, last := true, true, len(columns[0])-1
		for i := 0; i <= last && (up || down); i++ {
			place, _ := a.place(columns, i)
			up, down = up && place == i, down && place == last-i && (a.letters || a.signs)
		}
		return up || down
	})
}

// points proposes that each row holds x1..xn and then the value, with the rows in any order.
func (r *Reader) points(s *Sheet) reading.Proposal {
	rows, n := s.Rows(), r.NearestDim(s.Rows())
	hasLabels := !r.IsPower(rows) && s.Columns() > r.Prime && r.CountsUp(s.Row(0))
	if rows < 2 || n >= s.Columns() || r.N > 0 && n != r.N || hasLabels {
		return reading.Proposal{}
	}
	columns := s.allColumns()
	inputs, values := columns[:n], columns[n:]
	if !r.listsPoints(inputs) {
		return reading.Proposal{}
	}
	distinct, areDigits := r.distinctPoints(inputs), r.digits(columns...).all(slices.Concat(values...))
	complete, isCSV := distinct == rows && r.IsPower(rows), r.Format == reading.CSV || r.Ext == ".csv" || r.Ext == ".tsv"
	var evident bool
	switch {
	case n == 1:
		// Two rows of two bits are as likely a whole table.
		evident = complete && len(values) == 1 && (r.Prime > 2 || isCSV || r.N == 1)
	case len(values) == 1:
		// A list of digits wrapped at n + 1 may by chance have most of the points, unless it is long.
		mayBeWrapped := !isCSV && r.IsPower(rows) && areDigits
		evident = complete || !mayBeWrapped || rows >= 32 && 8*distinct >= 7*rows
	default:
		evident = len(values) == 2 && !areDigits || complete && n >= 3 && r.inCountingOrder(inputs)
	}
	return reading.Propose(reading.Stated.If(evident), fmt.Sprintf("x1..x%d and a value", n), "--format csv", Noted("the first column is x1", func() (functions, error) {
		var c byRole
		for _, cells := range inputs {
			c[variable] = append(c[variable], Column{Cells: cells})
		}
		for j, cells := range values {
			k := output
			if len(values) == 2 && !areDigits {
				k = realPart + role(j)
			}
			c[k] = append(c[k], Column{Cells: cells})
		}
		return r.readColumns(c, reading.CSV)
	}))
}

// placeRows returns the row that holds each of size entries, and names the first
// that is repeated or missing. cells has one of each row.
func (r *Reader) placeRows(cells []Span, size int, place func(row int) (int, error), name func(place int) string) ([]int32, error) {
	rows := slices.Repeat([]int32{-1}, size)
	for i, c := range cells {
		at, err := place(i)
		switch {
		case err != nil:
			return nil, err
		case rows[at] < 0:
			rows[at] = int32(i)
		case len(cells) <= size || !r.sameLine(cells[rows[at]], c): // a row that repeats another word for word does no harm
			return nil, r.Errorf(c, "%s conflicts with line %d, which has it too", name(at), r.Line(cells[rows[at]]))
		}
	}
	if at := slices.Index(rows, -1); at >= 0 {
		return nil, fmt.Errorf("%s is missing: found %d rows, and the table has %d entries", name(at), len(cells), size)
	}
	return rows, nil
}

// sameLine reports whether two cells stand in different lines that read the same.
func (r *Reader) sameLine(a, b Span) bool {
	const reach = 512 // a longer line is no row of a table
	around := func(c Span) (int, string) {
		from := max(0, int(c.Start)-reach)
		start := from + strings.LastIndexByte(r.Before(c)[from:], '\n') + 1
		line, _, _ := strings.Cut(string(r.Source[start:min(len(r.Source), start+2*reach)]), "\n")
		return start, strings.TrimSpace(line)
	}
	startA, lineA := around(a)
	startB, lineB := around(b)
	return startA != startB && lineA == lineB && len(lineA) < reach
}

// arrange returns a column's cells in the order of the table.
func arrange(column []Span, rows []int32) []Span {
	arranged := make([]Span, len(rows))
	for i, row := range rows {
		arranged[i] = column[row]
	}
	return arranged
}

// pointPlaces places rows by their coordinates, x1 first.
func (r *Reader) pointPlaces(variables []Column) ([]int32, error) {
	coordinates := cellsOf(variables)
	n, rows, a := len(coordinates), len(coordinates[0]), r.digits(coordinates...)
	size := reading.Power(r.Prime, n)
	if size > 4*rows+1024 {
		return nil, fmt.Errorf("found %d rows, but %d variables over F_%d need %d^%d", rows, n, r.Prime, r.Prime, n)
	}
	return r.placeRows(coordinates[0], size, func(row int) (int, error) {
		place, wrong := a.place(coordinates, row)
		if place < 0 {
			return 0, r.notDigit(wrong)
		}
		return place, nil
	}, func(place int) string {
		parts := make([]string, n)
		for j, v := range variables {
			if v.Name == "" {
				v.Name = fmt.Sprint("x", j+1)
			}
			parts[j], place = fmt.Sprintf("%s = %d", v.Name, place%r.Prime), place/r.Prime
		}
		return "the row for " + strings.Join(parts, ", ")
	})
}

// indexPlaces places rows by an index that counts from 0 or from 1.
func (r *Reader) indexPlaces(index []Span) ([]int32, error) {
	base, first := r.indexBase(index)
	size := reading.Power(r.Prime, r.NearestDim(len(index)))
	if size > 4*len(index)+1024 {
		return nil, r.CountError(len(index))
	}
	return r.placeRows(index, size, func(row int) (int, error) {
		v, ok := r.natural(index[row], base)
		switch {
		case !ok:
			return 0, r.NotEntry(index[row])
		case v-first < uint64(size):
			return int(v - first), nil
		case !r.IsPower(len(index)):
			return 0, r.CountError(len(index))
		}
		return 0, r.Errorf(index[row], "the input %s is past the last of a table of %d entries", r.Quote(index[row]), size)
	}, func(place int) string { return fmt.Sprintf("the entry for input %d", place+int(first)) })
}

// indexBase returns the base in which an index is written, and its first value.
func (r *Reader) indexBase(index []Span) (base int, first uint64) {
	switch s := r.survey(index); {
	case s.count[text.Letters] > 0:
		base = 16
	case r.Prime < 10 && int(s.top) < r.Prime && s.longest > 1 && s.count[text.Marked]+s.count[text.Fraction] == 0:
		base = r.Prime
	default:
		base = 10
	}
	least, most := uint64(1), uint64(0)
	for _, c := range index {
		v, _ := r.natural(c, base)
		least, most = min(least, v), max(most, v)
	}
	if !r.IsPower(int(most)) {
		least = 0
	}
	return base, least
}

// Keyed reads entries at the places that their keys give.
func (r *Reader) Keyed(keys, entries []Span) (*reading.Function, error) {
	rows, err := r.indexPlaces(keys)
	if err != nil {
		return nil, err
	}
	f, err := r.entries(arrange(entries, rows), reading.Grid)
	if base, _ := r.indexBase(keys); err == nil && base == r.Prime {
		f.Note("the last digit of an input is the lowest")
	}
	return f, err
}

// KeyedWithDefault is Keyed for a table of the given size, in which every input without a key has one entry.
func (r *Reader) KeyedWithDefault(keys, entries []Span, size int, otherwise Span) (*reading.Function, error) {
	if size > reading.MaxCells {
		return nil, reading.ErrTooManyCells
	}
	base, _ := r.indexBase(keys)
	cells := slices.Repeat([]Span{otherwise}, size)
	for i, key := range keys {
		v, ok := r.natural(key, base)
		if !ok || v >= uint64(size) || cells[v] != otherwise {
			return nil, r.Errorf(key, "the input %s is repeated, or past the last of a table of %d entries", r.Quote(key), size)
		}
		cells[v] = entries[i]
	}
	f, err := r.entries(cells, reading.Grid)
	if err == nil {
		f.Note("the default stands for %s", reading.Plural(size-len(keys), "entry", "entries"))
	}
	return f, err
}
