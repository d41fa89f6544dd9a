package lanes

import (
	"unsafe"

	"github.com/cubicgl/cubicgl/core/internal/decode/swar"
)

// These are the plain twins of DeriveOne and DeriveAll.

// eightRows are the rows that the first stages of a transform join.
type eightRows = [1 << MaxStages][rowQuads]uint64

func eightRowsOf(x []Row) *eightRows {
	return (*eightRows)(unsafe.Pointer((*[1 << MaxStages]Row)(x)))
}

// finishRows stores in column j of dst the transform of column j^far of x, whose
// quads are sums, or biased if bias is biasOf8.
func finishRows(dst, x *eightRows, far int, bias uint64) {
	_, _ = dst[0][0], x[0][0]
	signs := laneSigns
	for j := range rowQuads {
		k := (j ^ far) & (rowQuads - 1)
		a, b, c, d := wht4(x[0][k]+signs, x[1][k], x[2][k], x[3][k])
		e, f, g, h := wht4(x[4][k], x[5][k], x[6][k], x[7][k])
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
		finishRows(rows, rows, 0, 0)
	}
}

// A splitQuad is a quad ready to be multiplied: its even and its odd lanes,
// doubled, each as a sum of two halves.
type splitQuad struct{ even, odd uint64 }

func split(quad uint64) splitQuad {
	const bias = 0x8000 * everyHalf
	quad ^= signBits
	return splitQuad{2 * (quad&evenLanes - bias), 2 * (quad>>16&evenLanes - bias)}
}

// scaleRow sets dst to the biased products of v and x.
func scaleRow(dst *[rowQuads]uint64, x *[rowQuads]splitQuad, v uint64) {
	times := func(j int) uint64 { return joinProducts(v*x[j].even+roundHalves, v*x[j].odd+roundHalves) }
	dst[0], dst[1], dst[2], dst[3] = times(0), times(1), times(2), times(3)
	dst[4], dst[5], dst[6], dst[7] = times(4), times(5), times(6), times(7)
}

func deriveAllGo(dst, y []Row, dir int) {
	var moved [8][rowQuads]splitQuad // row i has entry j^i of the partner in lane j
	var products eightRows
	var partners Row
	p := newPairing(y, dir, 0)
	for i := range len(y) / 2 {
		a := p.next(&partners)
		for k, quad := range quads(&partners) {
			s, t := split(quad), split(quad<<32|quad>>32)
			moved[0][k], moved[1][k], moved[2][k], moved[3][k] = s, splitQuad{s.odd, s.even}, t, splitQuad{t.odd, t.even}
			k = (k ^ 1) & (rowQuads - 1)
			moved[4][k], moved[5][k], moved[6][k], moved[7][k] = s, splitQuad{s.odd, s.even}, t, splitQuad{t.odd, t.even}
		}
		for x := 0; x < Width; x += 8 {
			for j, v := range (*[8]int16)(a[x:]) {
				scaleRow(&products[j], &moved[j], uint64(v))
			}
			finishRows(eightRowsOf(dst[i*Width+x:]), &products, x/4, biasOf8)
		}
	}
}
