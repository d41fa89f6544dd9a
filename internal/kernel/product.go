package kernel

import "github.com/cubicgl/cubicgl/internal/isa"

// stripWords is the width of the strips that a product is worked out in.
const stripWords = 8

// subsetSums holds, for a strip of 64 rows, all 16 sums of each four of them:
// the method of the Four Russians, with tables that fit the first cache.
type subsetSums = [256][stripWords]uint64

// A product multiplies by matrices of at most 64 rows of width words.
type product struct {
	level         isa.Level
	sums          *subsetSums
	stride, width int
}

// add adds to row i of dst those of the first n rows of src that picks[i] has a
// bit for.
func (p product) add(dst, picks, src []uint64, n int) {
	for from := 0; from < p.width; from += stripWords {
		to := min(from+stripWords, p.width)
		if !p.level.HasAVX2() || p.width < stripWords {
			p.tabulate(src[from:], n, 0, to-from)
			addLookups(dst[from:], p.stride, to-from, picks, p.sums)
			continue
		}
		// A short last strip is moved left, with zeros where it overlaps.
		start := to - stripWords
		p.tabulate(src[start:], n, from-start, stripWords)
		addLookupsVector(p.level, dst[start:], p.stride, picks, p.sums)
	}
}

// tabulate fills the sums from words from to to of n rows, and zeros.
func (p product) tabulate(src []uint64, n, from, to int) {
	for i := range 64 {
		var r [stripWords]uint64
		if i < n {
			copy(r[from:to], src[i*p.stride+from:])
		}
		table, known := p.sums[i/4*16:], 1<<(i%4)
		for j := range known {
			s, t := &table[j], &table[known+j]
			t[0], t[1], t[2], t[3] = s[0]^r[0], s[1]^r[1], s[2]^r[2], s[3]^r[3]
			t[4], t[5], t[6], t[7] = s[4]^r[4], s[5]^r[5], s[6]^r[6], s[7]^r[7]
		}
	}
}

func addLookups(dst []uint64, stride, width int, picks []uint64, sums *subsetSums) {
	for i, pick := range picks {
		for from := 0; from < width; from += 4 {
			var a, b, c, d uint64
			for table, rest := uint8(0), pick; rest != 0; table, rest = table+16, rest>>4 {
				s := sums[table|uint8(rest&15)][from&4:]
				a, b, c, d = a^s[0], b^s[1], c^s[2], d^s[3]
			}
			total := [4]uint64{a, b, c, d}
			for j, word := range total[:min(4, width-from)] {
				dst[i*stride+from+j] ^= word
			}
		}
	}
}
