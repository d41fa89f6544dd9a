package parse

import (
	"fmt"
	"strings"
)

// A placement says which row holds each entry of a table.
type placement []int32

// arrange returns a column's cells in the order of the table.
func arrange(column []cell, places placement) []cell {
	arranged := make([]cell, len(places))
	for i, row := range places {
		arranged[i] = column[row]
	}
	return arranged
}

// placer fills a placement, and names the first row that is repeated or missing.
type placer struct {
	r      *reader
	rows   []cell // a cell of each row
	places placement
	name   func(place int) string
}

func (r *reader) newPlacer(rows []cell, size int, name func(place int) string) *placer {
	p := &placer{r, rows, make(placement, size), name}
	for i := range p.places {
		p.places[i] = -1
	}
	return p
}

// put records a row. A row that repeats another word for word does no harm.
func (p *placer) put(row, place int) error {
	r, earlier := p.r, p.places[place]
	if earlier < 0 {
		p.places[place] = int32(row)
		return nil
	}
	if len(p.rows) > len(p.places) && r.sameLine(p.rows[earlier], p.rows[row]) {
		return nil
	}
	return r.errorf(p.rows[row], "%s conflicts with line %d, which has it too", p.name(place), r.line(p.rows[earlier]))
}

// sameLine reports whether two cells stand in different lines that read the same.
func (r *reader) sameLine(a, b cell) bool {
	const reach = 512 // a longer line is no row of a table
	around := func(c cell) (int, string) {
		from := max(0, int(c.start)-reach)
		start := from + strings.LastIndexByte(r.src[from:c.start], '\n') + 1
		line, _, _ := strings.Cut(r.src[start:min(len(r.src), start+2*reach)], "\n")
		return start, strings.TrimSpace(line)
	}
	startA, lineA := around(a)
	startB, lineB := around(b)
	return startA != startB && lineA == lineB && len(lineA) < reach
}

func (p *placer) finish() (placement, error) {
	for place, row := range p.places {
		if row < 0 {
			return nil, fmt.Errorf("%s is missing: found %d rows, and the table has %d entries", p.name(place), len(p.rows), len(p.places))
		}
	}
	return p.places, nil
}

// pointPlaces places rows by their coordinates, x1 first. names may be nil.
func (r *reader) pointPlaces(coordinates [][]cell, names []string) (placement, error) {
	n, rows := len(coordinates), len(coordinates[0])
	size := power(r.p, n)
	if size > 4*rows+1024 {
		return nil, fmt.Errorf("found %d rows, but %d variables over F_%d need %d^%d", rows, n, r.p, r.p, n)
	}
	p := r.newPlacer(coordinates[0], size, func(place int) string {
		parts := make([]string, n)
		for j := range parts {
			name := fmt.Sprint("x", j+1)
			if names != nil {
				name = names[j]
			}
			parts[j], place = fmt.Sprintf("%s = %d", name, place%r.p), place/r.p
		}
		return "the row for " + strings.Join(parts, ", ")
	})
	point := make([]cell, n)
	for i := range rows {
		for j := range point {
			point[j] = coordinates[j][i]
		}
		place, wrong := r.place(point)
		if place < 0 {
			return nil, r.notDigit(wrong)
		}
		if err := p.put(i, place); err != nil {
			return nil, err
		}
	}
	return p.finish()
}

// indexPlaces places rows by an index that counts from 0 or from 1.
func (r *reader) indexPlaces(index []cell) (placement, error) {
	base, first := r.indexBase(index)
	n := max(r.dim(len(index)), 1)
	if len(index)-power(r.p, n) > (power(r.p, n+1)-len(index))/2 {
		n++
	}
	size := power(r.p, n)
	if r.N > 0 && r.N != n || size > 4*len(index)+1024 {
		return nil, r.countError(len(index))
	}
	p := r.newPlacer(index, size, func(place int) string { return fmt.Sprintf("the entry for input %d", place+first) })
	for i, c := range index {
		v, ok := r.natural(c, base)
		switch {
		case !ok:
			return nil, r.notEntry(c)
		case v-uint64(first) >= uint64(size) && !r.isPower(len(index)):
			return nil, r.countError(len(index))
		case v-uint64(first) >= uint64(size):
			return nil, r.errorf(c, "the input %s is past the last of a table of %d entries", r.quote(c), size)
		}
		if err := p.put(i, int(v)-first); err != nil {
			return nil, err
		}
	}
	return p.finish()
}

// indexBase returns the base in which an index is written, and its first value.
func (r *reader) indexBase(index []cell) (base, first int) {
	switch s := r.survey(index); {
	case s.count[letters] > 0:
		base = 16
	case r.p < 10 && int(s.top) < r.p && s.longest > 1 && s.count[marked]+s.count[fraction] == 0:
		base = r.p
	default:
		base = 10
	}
	least, most := uint64(1), uint64(0)
	for _, c := range index {
		v, _ := r.natural(c, base)
		least, most = min(least, v), max(most, v)
	}
	return base, boolInt(least == 1 && r.isPower(int(most)))
}
