package phase

// Points of F_p^k and linear forms on it are both named by their table index,
// whose base-p digits are the coordinates or the coefficients.

// linearTable fills dst with the polynomial constant + form·x/p.
func (c *code) linearTable(dst []uint8, form int, constant uint8) {
	dst[0] = constant
	for n := 1; n < len(dst); n *= c.p {
		step := uint8(form % c.p * (c.den / c.p))
		form /= c.p
		block := dst[n : n*c.p]
		for i := range block {
			block[i] = c.add(dst[i], step)
		}
	}
}

// affineIndex fills dst[x] with the point whose i-th coordinate is that of
// factor·x + times·shift.
func (c *code) affineIndex(dst []int32, factor, shift, times int) {
	dst[0] = 0
	for n := 1; n < len(dst); n *= c.p {
		offset := shift % c.p * times
		shift /= c.p
		for digit := c.p - 1; digit >= 0; digit-- {
			high := int32((digit*factor + offset) % c.p * n)
			block := dst[digit*n : (digit+1)*n]
			for i := range block {
				block[i] = dst[i] + high
			}
		}
	}
}

// A linearMap is a linear map from F_p^k onto F_p^j, as the image of every point.
// With j = k it is a change of basis.
type linearMap []int32

// newLinearMap returns the map whose coordinates are the given forms on F_p^k.
func (c *code) newLinearMap(k int, forms []int) linearMap {
	image := make(linearMap, c.size(k))
	if c.p == 2 {
		for i := range k {
			var column int32
			for j, form := range forms {
				column |= int32(form>>i&1) << j
			}
			for x, v := range image[:1<<i] {
				image[1<<i+x] = v ^ column
			}
		}
		return image
	}
	values := make([]uint8, len(image))
	for j, form := range forms {
		c.linearTable(values, form, 0)
		weight := int32(c.size(j))
		for x, v := range values {
			image[x] += int32(v) * weight
		}
	}
	return image
}

// push returns the table of the given size that holds the sum of values over
// each fibre of the map.
func (m linearMap) push(values []complex64, size int) []complex64 {
	sums := make([]complex64, size)
	for x, y := range m {
		sums[y] += values[x]
	}
	return sums
}

// pull returns the composition of poly with the map.
func (m linearMap) pull(poly []uint8) []uint8 {
	composed := make([]uint8, len(m))
	for x, y := range m {
		composed[x] = poly[y]
	}
	return composed
}
