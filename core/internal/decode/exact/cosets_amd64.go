//go:build !purego

package exact

import (
	"golang.org/x/sys/cpu"

	"github.com/cubicgl/cubicgl/internal/isa"
)

func hasAVX2() bool { return isa.Best.HasAVX2() && cpu.X86.HasBMI1 }

// shuffles[m] holds the controls of VPERMD and then VPSHUFB that together move
// entry i^m of a vector of int16 to place i.
var shuffles = func() (table [16][64]byte) {
	for m := range table {
		for i := range 8 {
			table[m][4*i] = byte(i ^ m>>1)
		}
		for i := range 32 {
			table[m][32+i] = byte(i&15 ^ m&1<<1)
		}
	}
	return table
}()

func (c *cosets) join(dst *cosets, row int) int {
	if !hasAVX2() || c.size < 16 {
		return c.joinGo(dst, row)
	}
	return joinAVX2(&dst.walsh[0], &dst.magnitude[0], &c.walsh[0], len(c.walsh), c.size, row, &shuffles)
}

func (c *cosets) boundChildren(bounds, scratch []int16, cutoff int) int {
	if !hasAVX2() || c.size < 32 {
		return c.boundChildrenGo(bounds, scratch, cutoff)
	}
	return boundChildrenAVX2(&bounds[0], &scratch[0], &c.magnitude[0], len(c.magnitude), c.size, cutoff, &shuffles)
}
