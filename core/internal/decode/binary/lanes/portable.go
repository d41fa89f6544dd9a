package lanes

func mul(a, b int16) int16 { return int16((int32(a)*int32(b) + 1<<14) >> 15) }

func abs(a int16) int16 { return a ^ a>>15 - a>>15 }

func (s Scaling) apply(v int16) int16 { return mul(max(-s.clip, min(v, s.clip))*s.whole, s.fraction) }

// pair returns the two rows that row i of a result in direction dir comes from.
func pair(y []Row, dir, i int) (a, b *Row) {
	x := Spread(i, dir/Width)
	return &y[x], &y[x^dir/Width]
}

func rescaleGo(x []Row, s Scaling) {
	for i := range x {
		for j, v := range &x[i] {
			x[i][j] = s.apply(v)
		}
	}
}

func foldGo(dst, y []Row, dir int, signs []uint32, s Scaling) {
	for i := range dst {
		a, b := pair(y, dir, i)
		for j, v := range a {
			minus := -int16(signs[i] >> j & 1)
			dst[i][j] = s.apply(v + (b[(j^dir)&(Width-1)] ^ minus) - minus)
		}
	}
}

func minSumGo(dst, y []Row, dir int) {
	for i := range dst {
		a, b := pair(y, dir, i)
		for j, v := range a {
			w := b[(j^dir)&(Width-1)]
			minus := (v ^ w) >> 15
			dst[i][j] = min(abs(v), abs(w)) ^ minus - minus
		}
	}
}

func productGo(dst, y []Row, dir, from int) {
	for i := range dst {
		a, b := pair(y, dir, from+i)
		for j, v := range a {
			dst[i][j] = mul(v, b[(j^dir)&(Width-1)])
		}
	}
}

func massGo(x []Row) (sum int64) {
	for i := range x {
		for _, v := range &x[i] {
			sum += int64(abs(v))
		}
	}
	return sum
}

func energyGo(x []Row) (sum int64) {
	for i := range x {
		for _, v := range &x[i] {
			sum += int64(v) * int64(v)
		}
	}
	return sum
}
