package exact

import "slices"

//go:generate go run ./gen -level avx2 -pkg exact -out avx2_amd64.s -stubs avx2_amd64.go

// cosets holds the Walsh spectra of a table's consecutive blocks of size entries.
type cosets struct {
	size      int
	walsh     []int16
	magnitude []int16 // |walsh|
}

// joinGo merges the cosets in pairs, with row·x added to the second of each
// pair, and returns the sum of the new cosets' largest magnitudes.
func (c *cosets) joinGo(dst *cosets, row int) int {
	total := 0
	for at := 0; at < len(c.walsh); at += 2 * c.size {
		first, second := c.walsh[at:][:c.size], c.walsh[at+c.size:][:c.size]
		walsh, magnitude := dst.walsh[at:][:2*c.size], dst.magnitude[at:][:2*c.size]
		var peak int16
		for l, a := range first {
			b := second[l^row]
			sum, difference := max(a+b, -a-b), max(a-b, b-a)
			walsh[l], walsh[l+c.size] = a+b, a-b
			magnitude[l], magnitude[l+c.size] = sum, difference
			peak = max(peak, sum, difference)
		}
		total += int(peak)
	}
	return total
}

// boundChildrenGo writes, for every row, an upper bound on what join returns,
// and returns the largest of them.
//
// A pair of cosets contributes the largest first[l] + second[l^row], in
// magnitudes. That is at most 2·cutoff unless one of the two terms exceeds
// cutoff, so only the few entries that do need a pass over the rows.
func (c *cosets) boundChildrenGo(bounds, scratch []int16, cutoff int) int {
	clear(bounds)
	best := scratch[:c.size]
	for at := 0; at < len(c.magnitude); at += 2 * c.size {
		for row := range best {
			best[row] = int16(2 * cutoff)
		}
		for i, heavy := range c.magnitude[at:][:2*c.size] {
			if int(heavy) <= cutoff {
				continue
			}
			other, l := c.magnitude[at+(i&c.size^c.size):][:c.size], i&(c.size-1)
			for row, b := range best {
				best[row] = max(b, heavy+other[l^row])
			}
		}
		for row, b := range best {
			bounds[row] += b
		}
	}
	return int(slices.Max(bounds))
}
