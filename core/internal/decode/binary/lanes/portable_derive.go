package lanes

import (
	"math/bits"
	"unsafe"

	"github.com/cubicgl/cubicgl/core/internal/decode/swar"
)

// These are the plain twins of DeriveOne and DeriveAll.

// eightRows are the rows that the first stages of a transform join.
type eightRows = [1 << MaxStages][rowQuads]uint64

func eightRowsOf(x []Row) *eightRows {
	return (*eightRows)(unsafe.Pointer((*[1 << MaxStages]Row)(x)))
}

// finishRows stores in dst the transforms of the columns of x, whose quads are
// sums, or biased if bias is biasOf8. Column j is quad j^upper of the first four
// rows, and quad j^lower of the others.
func finishRows(dst, x *eightRows, upper, lower int, bias uint64) {
	_, _ = dst[0][0], x[0][0]
	signs := laneSigns
	for j := range rowQuads {
		k, l := (j^upper)&(rowQuads-1), (j^lower)&(rowQuads-1)
		a, b, c, d := wht4(x[0][k]+signs, x[1][k], x[2][k], x[3][k])
		e, f, g, h := wht4(x[4][l], x[5][l], x[6][l], x[7][l])
		dst[0][j], dst[4][j], dst[1][j], dst[5][j] = (a+e-bias)^signs, (a-e)^signs, (b+f)^signs, (b-f)^signs
		dst[2][j], dst[6][j], dst[3][j], dst[7][j] = (c+g)^signs, (c-g)^signs, (d+h)^signs, (d-h)^signs
	}
}

// characters[i] is the transform of a quad that is 1 in lane i, as a sum.
var characters = [4]uint64{
	swar.ToSum(swar.Of([4]int16{1, 1, 1, 1})), swar.ToSum(swar.Of([4]int16{1, -1, 1, -1})),
	swar.ToSum(swar.Of([4]int16{1, 1, -1, -1})), swar.ToSum(swar.Of([4]int16{1, -1, -1, 1})),
}

// transformProducts sets dst to the transform of the products of a[j] and their
// partners, as sums. The partner of an even j is even[j], and that of j+1 is odd[j].
func transformProducts(dst *[rowQuads]uint64, a *Row, even, odd *[Width - 1]int16) {
	c0, c1, c2, c3 := characters[0], characters[1], characters[2], characters[3]
	quad := func(j int) uint64 {
		return uint64(wideMul(a[j], even[j]))*c0 + uint64(wideMul(a[j+1], odd[j]))*c1 +
			uint64(wideMul(a[j+2], even[j+2]))*c2 + uint64(wideMul(a[j+3], odd[j+2]))*c3
	}
	dst[0] = quad(0)
	dst[1] = quad(4)
	dst[2] = quad(8)
	dst[3] = quad(12)
	dst[4] = quad(16)
	dst[5] = quad(20)
	dst[6] = quad(24)
	dst[7] = quad(28)
	wht8(dst)
}

func deriveOneGo(dst, y []Row, dir, from int) {
	// Entries are multiplied one by one, so neighbours need not change places first.
	p := newPairing(y, dir&^1, from)
	var partners Row
	even, odd := (*[Width - 1]int16)(partners[dir&1:]), (*[Width - 1]int16)(partners[^dir&1:])
	for ; len(dst) > 0; dst = dst[8:] {
		rows := eightRowsOf(dst)
		for i := range rows {
			transformProducts(&rows[i], p.next(&partners), even, odd)
		}
		finishRows(rows, rows, 0, 0, 0)
	}
}

// halfRow holds the even or the odd lanes of each quad of a row, ready to be
// multiplied: doubled, and as a sum of two halves.
type halfRow = [rowQuads]uint64

func evenHalves(quad uint64) uint64 { return 2 * ((quad^signBits)&evenLanes - 0x8000*everyHalf) }

// scaleRows sets dst[0] to the biased products of v and a row, and dst[1] to
// those of w and the same row with its neighbours swapped.
func scaleRows(dst *[2][rowQuads]uint64, even, odd *halfRow, v, w uint64) {
	two := func(j int) {
		e, o := even[j], odd[j]
		dst[0][j], dst[1][j] = joinProducts(v*e+roundHalves, v*o+roundHalves), joinProducts(w*o+roundHalves, w*e+roundHalves)
	}
	two(0)
	two(1)
	two(2)
	two(3)
	two(4)
	two(5)
	two(6)
	two(7)
}

// deriveAllGo multiplies entry x of a row by the partners j^x. The lowest bit of
// x swaps the even and odd lanes, the next picks a turned copy, and the others
// move whole quads, which finishRows does as it reads them.
func deriveAllGo(dst, y []Row, dir int) {
	var even, odd [2]halfRow
	var products eightRows
	var partners Row
	p := newPairing(y, dir, 0)
	for i := range len(y) / 2 {
		a := p.next(&partners)
		for k, quad := range quads(&partners) {
			turned := bits.RotateLeft64(quad, 32)
			even[0][k], odd[0][k], even[1][k], odd[1][k] = evenHalves(quad), evenHalves(quad>>16), evenHalves(turned), evenHalves(turned>>16)
		}
		for x := 0; x < Width; x += 8 {
			v := (*[8]int16)(a[x:])
			scaleRows((*[2][rowQuads]uint64)(products[0:]), &even[0], &odd[0], uint64(v[0]), uint64(v[1]))
			scaleRows((*[2][rowQuads]uint64)(products[2:]), &even[1], &odd[1], uint64(v[2]), uint64(v[3]))
			scaleRows((*[2][rowQuads]uint64)(products[4:]), &even[0], &odd[0], uint64(v[4]), uint64(v[5]))
			scaleRows((*[2][rowQuads]uint64)(products[6:]), &even[1], &odd[1], uint64(v[6]), uint64(v[7]))
			finishRows(eightRowsOf(dst[i*Width+x:]), &products, x/4, x/4+1, biasOf8)
		}
	}
}
