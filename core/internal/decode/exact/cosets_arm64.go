//go:build !purego

package exact

import "github.com/cubicgl/cubicgl/internal/isa"

// neonRun is the number of entries that the NEON kernels take at a time.
const neonRun = 32

func (c *cosets) join(dst *cosets, row int) int {
	if isa.Best != isa.NEON || c.size < neonRun {
		return c.joinGo(dst, row)
	}
	return joinNEON(&dst.walsh[0], &dst.magnitude[0], &c.walsh[0], len(c.walsh), c.size, row)
}

func (c *cosets) boundChildren(bounds, scratch []int16, cutoff int) int {
	if isa.Best != isa.NEON || c.size < neonRun {
		return c.boundChildrenGo(bounds, scratch, cutoff)
	}
	return boundChildrenNEON(&bounds[0], &scratch[0], &c.magnitude[0], len(c.magnitude), c.size, cutoff)
}
