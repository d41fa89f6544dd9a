package lanes

import (
	"math"
	"unsafe"
)

// Without vector instructions the kernels work on four lanes in a uint64, a
// quad. A quad takes three forms:
//
//   - as stored, each lane in two's complement;
//   - as a sum of its signed lanes times 2^0, 2^16, 2^32 and 2^48, which can be
//     added, subtracted and multiplied by a number whole;
//   - biased, which is the sum plus signBits. Each lane then holds its value plus
//     2^15, so flipping signBits turns a stored quad into a biased one, and back.
//
// Nothing here depends on the order of the bytes in memory. The inner loops are
// written out, on constant offsets from a pointer, and store each result before
// they start the next: otherwise the compiler loads everything first, and runs
// out of registers.

const (
	everyLane = 0x0001_0001_0001_0001
	signBits  = 0x8000 * everyLane
	everyHalf = 0x0000_0001_0000_0001
	evenLanes = 0xffff * everyHalf
	quadBytes = 8
	rowQuads  = Width / 4
	rowBytes  = rowQuads * quadBytes
)

// laneSigns is signBits as a variable. The compiler would move a constant from
// the one input of a transform to each of its outputs.
var laneSigns uint64 = signBits

func quads(r *Row) *[rowQuads]uint64 { return (*[rowQuads]uint64)(unsafe.Pointer(r)) }

func quadOf(lanes [4]int16) (quad uint64) {
	*(*[4]int16)(unsafe.Pointer(&quad)) = lanes
	return quad
}

// quadAt returns the quad that lies so many bytes after p.
func quadAt(p unsafe.Pointer, bytes int) *uint64 { return (*uint64)(unsafe.Add(p, bytes)) }

func toSum(quad uint64) uint64 { return quad ^ signBits - signBits }

// magnitudes returns the absolute values of a stored quad.
func magnitudes(quad uint64) uint64 {
	negative := quad >> 15 & everyLane
	return quad ^ negative*math.MaxUint16 + negative
}

// excess returns a-b in the lanes where that is positive, and 0 in the others.
// No lane of a or b is negative.
func excess(a, b uint64) uint64 {
	difference := a + signBits - b
	positive := difference & signBits
	return difference & (positive - positive>>15)
}

func larger(a, b uint64) uint64 { return b + excess(a, b) }

// swapNeighbours exchanges lane 0 with 1, and 2 with 3.
func swapNeighbours(quad uint64) uint64 { return quad>>16&evenLanes | quad&evenLanes<<16 }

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
