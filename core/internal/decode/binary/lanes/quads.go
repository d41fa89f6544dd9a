package lanes

import (
	"unsafe"

	"github.com/cubicgl/cubicgl/core/internal/decode/swar"
)

// The plain twins work on quads: four lanes in a uint64, which package swar
// calls stored, a sum or biased. Their inner loops are written out, on constant
// offsets from a pointer, and store each result before they start the next.
// Otherwise the compiler loads everything first, and runs out of registers.

const (
	everyLane = swar.EveryLane
	signBits  = swar.SignBits
	evenLanes = swar.EvenLanes
	everyHalf = 0x0000_0001_0000_0001
	quadBytes = 8
	rowQuads  = Width / 4
	rowBytes  = rowQuads * quadBytes
)

// laneSigns is signBits as a variable. The compiler would move a constant from
// the one input of a transform to each of its outputs.
var laneSigns uint64 = signBits

func quads(r *Row) *[rowQuads]uint64 { return (*[rowQuads]uint64)(unsafe.Pointer(r)) }

// quadAt returns the quad that lies so many bytes after p.
func quadAt(p unsafe.Pointer, bytes int) *uint64 { return (*uint64)(unsafe.Add(p, bytes)) }

// A product needs 32 bits, so a quad is multiplied in two words, its even lanes
// and its odd ones. With one factor doubled and roundHalves added, the upper 16
// bits of each half are the biased result.
const roundHalves = (1<<31 + 1<<15) * everyHalf

// joinProducts returns the biased quad of two such words.
func joinProducts(even, odd uint64) uint64 { return (even>>16^odd)&evenLanes ^ odd }

func wht4[T int16 | int32 | uint64](a, b, c, d T) (_, _, _, _ T) {
	a, b, c, d = a+b, a-b, c+d, c-d
	return a + c, b + d, a - c, b - d
}

// wht8 transforms eight quads in place, as sums.
func wht8(q *[8]uint64) {
	a, b, c, d := wht4(q[0], q[1], q[2], q[3])
	e, f, g, h := wht4(q[4], q[5], q[6], q[7])
	q[0], q[4], q[1], q[5] = a+e, a-e, b+f, b-f
	q[2], q[6], q[3], q[7] = c+g, c-g, d+h, d-h
}
