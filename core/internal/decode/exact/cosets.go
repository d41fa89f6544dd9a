package exact

import (
	"math/bits"
	"slices"

	"github.com/cubicgl/cubicgl/core/internal/decode/swar"
)

//go:generate go run ./gen -level avx2 -pkg exact -out avx2_amd64.s -stubs avx2_amd64.go
//go:generate go run ./genneon

// cosets holds the Walsh spectra of a table's consecutive blocks of size entries.
type cosets struct {
	size      int
	walsh     []int16
	magnitude []int16 // |walsh|
}

// quadSize is the least size at which the plain twins take four entries at a time.
const quadSize = 4

// moved returns a quad with lane j moved to lane j^mask, for the two low bits of mask.
func moved(quad uint64, mask int) uint64 {
	if mask&1 != 0 {
		quad = swar.SwapNeighbours(quad)
	}
	return bits.RotateLeft64(quad, 16*(mask&2))
}

// joinGo merges the cosets in pairs, with row·x added to the second of each
// pair, and returns the sum of the new cosets' largest magnitudes.
func (c *cosets) joinGo(dst *cosets, row int) int {
	if c.size < quadSize {
		return c.joinEntries(dst, row)
	}
	total, size, src := 0, c.size/4, swar.View(c.walsh)
	walsh, magnitude := swar.View(dst.walsh)[:len(src)], swar.View(dst.magnitude)[:len(src)]
	for at := 0; at < len(src); at += 2 * size {
		var peak uint64
		for l := at; l < at+size; l++ {
			a, b := src[l]^swar.SignBits, swar.ToSum(moved(src[(l+size)^row>>2], row))
			sum, difference := (a+b)^swar.SignBits, (a-b)^swar.SignBits
			walsh[l], walsh[l+size] = sum, difference
			sum, difference = swar.Magnitudes(sum), swar.Magnitudes(difference)
			magnitude[l], magnitude[l+size] = sum, difference
			peak = swar.Larger(peak, swar.Larger(sum, difference))
		}
		total += swar.Largest(peak)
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
	if c.size < quadSize {
		return c.boundChildrenByEntries(bounds, scratch, cutoff)
	}
	clear(bounds)
	best, floor := swar.View(scratch[:c.size]), uint64(2*cutoff)*swar.EveryLane
	sums := swar.View(bounds)[:len(best)]
	for k := range best {
		best[k] = floor
	}
	for pair := range slices.Chunk(c.magnitude, 2*c.size) {
		quads := swar.View(pair)
		for first := 0; first < len(quads); first += wordQuads {
			for set := exceeding(quads[first:min(first+wordQuads, len(quads))], cutoff); set != 0; set &= set - 1 {
				i := 4*first + bits.TrailingZeros64(set)
				raise(best, quads, i^c.size, uint64(pair[i])*swar.EveryLane)
			}
		}
		for k, b := range best {
			sums[k], best[k] = sums[k]+b, floor
		}
	}
	var peak uint64
	for _, sum := range sums {
		peak = swar.Larger(sum, peak)
	}
	return swar.Largest(peak)
}

// wordQuads is the number of quads whose lanes have a bit each in a uint64.
const wordQuads = 16

// exceeding returns the set of entries that exceed cutoff.
func exceeding(quads []uint64, cutoff int) (set uint64) {
	lift := swar.SignBits - uint64(cutoff+1)*swar.EveryLane
	for k, quad := range quads {
		set |= swar.Negatives(quad+lift) << (4 * k & 63)
	}
	return set
}

// raise lifts entry row of best to at least heavy plus entry row^mask of pair.
func raise(best, pair []uint64, mask int, heavy uint64) {
	far, turn := mask>>2, 16*(mask&2)
	if mask&1 == 0 {
		for k, b := range best {
			best[k] = swar.Larger(bits.RotateLeft64(pair[k^far], turn)+heavy, b)
		}
		return
	}
	for k, b := range best {
		best[k] = swar.Larger(bits.RotateLeft64(swar.SwapNeighbours(pair[k^far]), turn)+heavy, b)
	}
}

// joinEntries is joinGo an entry at a time, for any size.
func (c *cosets) joinEntries(dst *cosets, row int) int {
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

// boundChildrenByEntries is boundChildrenGo an entry at a time, for any size.
func (c *cosets) boundChildrenByEntries(bounds, scratch []int16, cutoff int) int {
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
