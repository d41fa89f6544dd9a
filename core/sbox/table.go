package sbox

import (
	"context"
	"errors"
	"fmt"
)

const maxCells = 1 << 24

// A TableKind names a table of a box S with n inputs. Its rows are indexed by a, a
// difference or mask of the input, and its columns by b, one of the output.
type TableKind string

const (
	// DDT, the difference table, counts the x with S(x + a) - S(x) = b.
	DDT TableKind = "ddt"
	// LAT, the linear table over F_2, counts the x with a·x = b·S(x), less 2^(n-1).
	LAT TableKind = "lat"
	// BCT, the boomerang table of a bijection, counts the x with
	// S⁻¹(S(x + a) + b) - S⁻¹(S(x) + b) = a.
	BCT TableKind = "bct"
)

// Table returns a table of at most 2^24 cells, by row and then by column.
func Table(ctx context.Context, box Box, kind TableKind) ([][]int32, error) {
	if err := box.checkProfile(); err != nil {
		return nil, err
	}
	size := len(box.Entries)
	if float64(size)*box.masks() > maxCells {
		return nil, fmt.Errorf("a table of %d by %d^%d is past the limit of 2^24 cells", size, box.Inputs.P(), box.Outputs)
	}
	fill := map[TableKind]func(context.Context, [][]int32) error{DDT: box.fillDDT, LAT: box.fillLAT, BCT: box.fillBCT}[kind]
	if fill == nil {
		return nil, fmt.Errorf("the table must be ddt, lat or bct, not %q", kind)
	}
	columns := int(box.masks())
	rows, cells := make([][]int32, size), make([]int32, size*columns)
	for a := range rows {
		rows[a] = cells[a*columns:][:columns:columns]
	}
	if err := fill(ctx, rows); err != nil {
		return nil, err
	}
	return rows, nil
}

func (b Box) fillDDT(ctx context.Context, rows [][]int32) error {
	const maxInputs = 1 << 18 // about two minutes of one core
	if len(rows) > maxInputs {
		return fmt.Errorf("the difference table of a box of %d entries is too costly; the limit is 2^18", len(rows))
	}
	rows[0][0] = int32(len(rows))
	newVisit := func() func(int) ([]int32, error) {
		differences := make([]uint64, len(rows))
		return func(a int) ([]int32, error) {
			b.differences(differences, a)
			row := make([]int32, len(rows[a])) // threads that counted in neighbouring rows would share a cache line
			for _, d := range differences {
				row[d]++
			}
			return row, nil
		}
	}
	return scan(ctx, "difference table", len(rows), newVisit, func(a int, row []int32) { copy(rows[a], row) })
}

func (b Box) fillLAT(ctx context.Context, rows [][]int32) error {
	if b.Inputs.P() != 2 {
		return fmt.Errorf("over F_%d the linear table is complex: take the spectrum of each component instead", b.Inputs.P())
	}
	c, err := b.coordinates()
	if err != nil {
		return err
	}
	rows[0][0] = int32(len(rows) / 2)
	visit := func(mask int) ([]int32, error) { return c.spectrum(ctx, mask) }
	return scan(ctx, "linear table", len(rows[0]), shared(visit), func(mask int, walsh []int32) {
		for a, value := range walsh {
			rows[a][mask] = value / 2
		}
	})
}

func (b Box) fillBCT(ctx context.Context, rows [][]int32) error {
	if !b.bijective() {
		return errors.New("the boomerang table needs the inverse of the box, which is not a bijection")
	}
	for _, row := range rows {
		row[0] = int32(len(rows))
	}
	return scan(ctx, "boomerang table", len(rows), b.columnReader, func(column int, counts []int32) {
		for a, count := range counts {
			rows[a][column] = count
		}
	})
}
