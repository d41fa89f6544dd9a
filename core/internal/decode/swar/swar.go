// Package swar does arithmetic on four 16-bit lanes within a uint64, a quad, for
// processors without vector kernels. A quad takes three forms:
//
//   - as stored, each lane in two's complement;
//   - as a sum of its signed lanes times 2^0, 2^16, 2^32 and 2^48, which can be
//     added, subtracted and multiplied by a number whole;
//   - biased, which is the sum plus SignBits. Each lane then holds its value plus
//     2^15, so flipping SignBits turns a stored quad into a biased one, and back.
//
// Nothing here depends on the order of the bytes in memory.
package swar

import (
	"math"
	"unsafe"
)

// Patterns of bits in a quad.
const (
	EveryLane = 0x0001_0001_0001_0001
	SignBits  = 0x8000 * EveryLane
	EvenLanes = 0x0000_ffff_0000_ffff // as they lie in a register
)

// Of returns four lanes as a stored quad.
func Of(lanes [4]int16) (quad uint64) {
	*(*[4]int16)(unsafe.Pointer(&quad)) = lanes
	return quad
}

// View returns the memory of x as quads.
func View(x []int16) []uint64 {
	return unsafe.Slice((*uint64)(unsafe.Pointer(unsafe.SliceData(x))), len(x)/4)
}

// ToSum turns a stored quad into a sum.
func ToSum(quad uint64) uint64 { return quad ^ SignBits - SignBits }

// Magnitudes returns the absolute values of a stored quad.
func Magnitudes(quad uint64) uint64 {
	negative := quad >> 15 & EveryLane
	return quad ^ negative*math.MaxUint16 + negative
}

// Excess returns a-b in the lanes where that is positive, and 0 in the others.
// No lane of a or b is negative.
func Excess(a, b uint64) uint64 {
	difference := a + SignBits - b
	positive := difference & SignBits
	return difference & (positive - positive>>15)
}

// Larger returns the larger of each two lanes, which are not negative.
func Larger(a, b uint64) uint64 { return b + Excess(a, b) }

// Largest returns the largest lane. None is negative.
func Largest(quad uint64) int {
	return int(max(uint16(quad), uint16(quad>>16), uint16(quad>>32), uint16(quad>>48)))
}

// SwapNeighbours exchanges lane 0 with 1, and 2 with 3.
func SwapNeighbours(quad uint64) uint64 { return quad>>16&EvenLanes | quad&EvenLanes<<16 }

// laneBits, times a quad of zeros and ones, has lane i at bit 48+i.
var laneBits = Of([4]int16{8, 4, 2, 1})

// Negatives returns the set of lanes whose sign bit is set, lane i as bit i.
func Negatives(quad uint64) uint64 { return quad >> 15 & EveryLane * laneBits >> 48 }
