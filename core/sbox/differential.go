package sbox

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// differences sets dst[x] to S(x + a) - S(x).
func (b Box) differences(dst []uint64, a int) {
	p := digits(b.Inputs.P())
	for x, entry := range b.Entries {
		dst[x] = p.sub(b.Entries[p.add(uint64(x), uint64(a))], entry)
	}
}

// stepSeconds models the time of an addition of vectors, and a look-up at their sum.
func (b Box) stepSeconds() float64 {
	if b.Inputs.P() == 2 {
		return 1e-9
	}
	return 4e-9 * float64(max(b.Inputs.N(), b.Outputs))
}

// wide reports whether a row of the difference table is so much longer than the box
// that sorting the differences beats counting them.
func (b Box) wide() bool { return b.masks() > 16*float64(len(b.Entries)) }

// A differenceRow sums up one row of the difference table.
type differenceRow struct {
	largest  int
	lightest int   // the least weight of an output difference that occurs
	squares  int64 // the sum of the squares of the entries
}

// rowReader returns a function that sums up row a, in storage of its own.
func (b Box) rowReader() func(a int) (differenceRow, error) {
	p, differences := digits(b.Inputs.P()), make([]uint64, len(b.Entries))
	var counts []int32
	if !b.wide() {
		counts = make([]int32, int(b.masks()))
	}
	return func(a int) (differenceRow, error) {
		b.differences(differences, a)
		if counts == nil {
			slices.Sort(differences)
		}
		clear(counts)
		largest, lightest, squares, count := int32(0), b.Outputs, int64(0), int32(0)
		for i, d := range differences {
			switch { // count is how often d has come so far
			case counts != nil:
				counts[d]++
				count = counts[d]
			case i > 0 && d == differences[i-1]:
				count++
			default:
				count = 1
			}
			largest, lightest, squares = max(largest, count), min(lightest, p.weight(d)), squares+int64(2*count-1)
		}
		return differenceRow{int(largest), lightest, squares}, nil
	}
}

// scanDifferences finds the differential uniformity and branch number.
func (pr *profiler) scanDifferences(ctx context.Context) error {
	if pr.box.Outputs == 1 {
		return nil
	}
	p, size := digits(pr.inputs.P()), float64(len(pr.box.Entries))
	perPair := 2 * pr.box.stepSeconds()
	if pr.box.wide() {
		perPair += 4e-9 * math.Log2(size)
	}
	if omit(pr.tooCostly(size*size*perPair, figureSeconds), &pr.DifferentialUniformity, &pr.DifferentialBranchNumber) {
		return nil
	}
	uniformity, branch, collisions := 0, math.MaxInt, 0.0
	err := scan(ctx, "differences", len(pr.box.Entries), pr.box.rowReader, func(a int, row differenceRow) {
		uniformity, branch = max(uniformity, row.largest), min(branch, p.weight(uint64(a))+row.lightest)
		collisions += float64(row.squares)
	})
	if err == nil {
		pr.DifferentialUniformity, pr.DifferentialBranchNumber = Figure{Value: uniformity}, Figure{Value: branch}
		pr.collisions = collisions
	}
	return err
}

// columnReader returns a function that gives column b of a bijection's boomerang
// table, in storage that its next call reuses.
//
// With g(x) = S⁻¹(S(x) + b) - x, the boomerang from x with difference a returns just
// if g(x + a) = g(x). So it links the points of equal g, and counts their differences.
func (b Box) columnReader() func(column int) ([]int32, error) {
	p, size := digits(b.Inputs.P()), len(b.Entries)
	inverse := make([]int32, size)
	for x, entry := range b.Entries {
		inverse[entry] = int32(x)
	}
	// These hold a point plus 1, or 0 for none: the last with each g, and the one before each.
	last, previous := make([]int32, size), make([]int32, size)
	counts := make([]int32, size)
	return func(column int) ([]int32, error) {
		clear(last)
		clear(counts)
		for x, entry := range b.Entries {
			g := p.sub(uint64(inverse[p.add(entry, uint64(column))]), uint64(x))
			for y := last[g]; y != 0; y = previous[y-1] {
				counts[p.sub(uint64(x), uint64(y-1))]++
				counts[p.sub(uint64(y-1), uint64(x))]++
			}
			previous[x], last[g] = last[g], int32(x+1)
		}
		counts[0] = int32(size)
		return counts, nil
	}
}

// scanBoomerangs finds the boomerang uniformity.
func (pr *profiler) scanBoomerangs(ctx context.Context) error {
	size := len(pr.box.Entries)
	switch {
	case pr.box.Outputs == 1:
		return nil
	case !pr.Bijective:
		omit(needsBijection, &pr.BoomerangUniformity)
		return nil
	case pr.DifferentialUniformity.Value == size: // no entry is below that of the difference table
		pr.BoomerangUniformity = Figure{Value: size}
		return nil
	}
	const typicalCollisions = 3 // for each pair of points, in a random permutation over F_2
	pairs := float64(size) * float64(size)
	seconds := (6*pairs + 2*cmp.Or(pr.collisions, typicalCollisions*pairs)) * pr.box.stepSeconds()
	if omit(pr.tooCostly(seconds, figureSeconds), &pr.BoomerangUniformity) {
		return nil
	}
	newVisit := func() func(int) (int32, error) {
		read := pr.box.columnReader()
		return func(b int) (int32, error) {
			column, err := read(b)
			return slices.Max(column[1:]), err
		}
	}
	uniformity := 0
	err := scan(ctx, "boomerangs", size, newVisit, func(_ int, largest int32) { uniformity = max(uniformity, int(largest)) })
	if err == nil {
		pr.BoomerangUniformity = Figure{Value: uniformity}
	}
	return err
}
