package parse

import (
	"fmt"
	"slices"
)

// eachPermutes reports whether each run of size cells is a permutation.
func (r *reader) eachPermutes(cells []cell, size int) bool {
	for chunk := range slices.Chunk(cells, size) {
		if len(chunk) != size || !r.isBijection(chunk) {
			return false
		}
	}
	return true
}

// chunks reads each run of size cells as a function.
func (r *reader) chunks(s *sheet, size int) ([]*Function, error) {
	if len(s.cells)/size > maxFunctions {
		return nil, errTooMany
	}
	// The whole file decides the base.
	base, err := r.baseOf(s.cells, r.survey(s.cells))
	if err != nil {
		return nil, err
	}
	each := *r
	each.Base = base
	var functions []*Function
	for chunk := range slices.Chunk(s.cells, size) {
		f, err := each.entries(chunk, List, s.notes)
		if err != nil {
			return nil, r.errorf(chunk[0], "%w", err)
		}
		functions = append(functions, f)
	}
	return functions, nil
}

// unit returns the size of the parts that blank lines, or else rows, cut a
// sheet into, and 0 if they are not all of one size.
func (s *sheet) unit() int {
	if len(s.gaps) == 0 || len(s.cells) != (len(s.gaps)+1)*s.gaps[0] {
		return s.columns()
	}
	for i, gap := range s.gaps {
		if gap != (i+1)*s.gaps[0] {
			return s.columns()
		}
	}
	return s.gaps[0]
}

// byChunks reads a sheet as several functions of one size, if --n says so or
// no single table fits.
func (r *reader) byChunks(s *sheet) ([]*Function, error) {
	size := s.unit()
	if r.N > 0 && (s.depth > 2 && len(s.cells)%power(r.p, r.N) == 0 || s.columns() == power(r.p, r.N)) {
		size = power(r.p, r.N)
	}
	if !r.fits(size) || size == len(s.cells) {
		return nil, nil
	}
	// Without more evidence, a table that lost a row would pass for several.
	evident := func() bool {
		return size >= 4 && (r.eachPermutes(s.cells, size) || s.shape == separate && !r.isPower(s.rows()+1) && r.selfContained(s, size))
	}
	if r.N > 0 || !r.isPower(len(s.cells)) && evident() {
		return r.chunks(s, size)
	}
	return nil, nil
}

// selfContained reports whether every entry is below size, as in an S-box of that size.
func (r *reader) selfContained(s *sheet, size int) bool {
	base, err := r.baseOf(s.cells, r.survey(s.cells))
	return err == nil && !slices.ContainsFunc(s.cells, func(c cell) bool {
		v, ok := r.natural(c, base)
		return !ok || v >= uint64(size)
	})
}

// checkOneTable refuses a sheet that could as well be several S-boxes, or an
// index followed by its entries.
func (r *reader) checkOneTable(s *sheet) error {
	count, size := len(s.cells), s.unit()
	if r.N > 0 || !r.isPower(count) || count < 16 {
		return nil
	}
	isDES := s.rows() == 4 && s.columns() == 16 && len(s.gaps) == 0
	if size >= 8 && size < count && r.isPower(size) && !(isDES && s.shape != separate) {
		if r.eachPermutes(s.cells, size) || s.shape != bare && r.selfContained(s, size) {
			return r.severalOrOne(s, size)
		}
	}
	if s.rows() > 2 && s.columns() >= 8 && s.notes == nil && r.countsUp(s.row(0)) && !r.isBijection(s.cells) && !r.eachPermutes(s.cells, s.columns()) {
		return ambiguous("the first row", "entries (--format list)", "the labels of a grid that has lost a row")
	}
	if r.p == 2 && r.Format != Grid && !r.isBijection(s.cells) && (r.countsUp(s.cells[:count/2]) || r.countsUpByRows(s)) {
		return ambiguous("half of the numbers", "an index (put it in a row or column of its own)", "entries (--format list)")
	}
	return nil
}

func (r *reader) severalOrOne(s *sheet, size int) error {
	count := len(s.cells)
	return ambiguous(fmt.Sprintf("%d parts of %d entries", count/size, size),
		fmt.Sprintf("one table (--format list, or --n %d)", r.dim(count)),
		fmt.Sprintf("%d functions (--n %d)", count/size, r.dim(size)))
}
