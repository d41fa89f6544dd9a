//go:build (!amd64 && !arm64) || purego

package exact

func (c *cosets) join(dst *cosets, row int) int { return c.joinGo(dst, row) }

func (c *cosets) boundChildren(bounds, scratch []int16, cutoff int) int {
	return c.boundChildrenGo(bounds, scratch, cutoff)
}
