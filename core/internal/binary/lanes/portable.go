package lanes

import "math"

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

func wht4(a, b, c, d int16) (_, _, _, _ int16) {
	a, b, c, d = a+b, a-b, c+d, c-d
	return a + c, b + d, a - c, b - d
}

func wht8(a, b, c, d, e, f, g, h int16) (_, _, _, _, _, _, _, _ int16) {
	a, b, c, d = a+b, a-b, c+d, c-d
	e, f, g, h = e+f, e-f, g+h, g-h
	a, b, c, d = a+c, b+d, a-c, b-d
	e, f, g, h = e+g, f+h, e-g, f-h
	return a + e, b + f, c + g, d + h, a - e, b - f, c - g, d - h
}

func deriveOneGo(dst, y []Row, dir, from int) {
	productGo(dst, y, dir, from)
	for i := range dst {
		r := &dst[i]
		for j := 0; j < Width; j += 8 {
			v := (*[8]int16)(r[j:])
			v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7] = wht8(v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7])
		}
		for j := range 8 {
			r[j], r[j+8], r[j+16], r[j+24] = wht4(r[j], r[j+8], r[j+16], r[j+24])
		}
	}
	butterfliesGo(dst, Pass{Stride: 1, Stages: MaxStages})
}

func deriveAllGo(dst, y []Row, dir int) {
	for i := range len(y) / 2 {
		a, b := pair(y, dir, i)
		for x, v := range a {
			out := &dst[i*Width+x]
			for j := range out {
				out[j] = mul(v, b[(j^x)&(Width-1)])
			}
		}
	}
	butterfliesGo(dst, Pass{Stride: 1, Stages: MaxStages})
}

// column returns the transform of one lane of the first column of x.
func (p Pass) column(x []Row, lane int) (v [1 << MaxStages]int16) {
	half := int32(1) << p.Shift >> 1
	for j := range 1 << p.Stages {
		v[j] = int16((int32(x[j*p.Stride][lane]) + half) >> p.Shift)
	}
	v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7] = wht8(v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7])
	return v
}

// transformColumn transforms the first column of x in place.
func (p Pass) transformColumn(x []Row) {
	s := p.Stride
	if fraction := p.fraction(); fraction != 0 {
		for i := range 1 << p.Stages {
			r := &x[i*s]
			for j, v := range r {
				r[j] = mul(v, fraction)
			}
		}
	}
	switch a, b := &x[0], &x[s]; p.Stages {
	case 1:
		for j := range Width {
			a[j], b[j] = a[j]+b[j], a[j]-b[j]
		}
	case 2:
		c, d := &x[2*s], &x[3*s]
		for j := range Width {
			a[j], b[j], c[j], d[j] = wht4(a[j], b[j], c[j], d[j])
		}
	default:
		c, d, e, f, g, h := &x[2*s], &x[3*s], &x[4*s], &x[5*s], &x[6*s], &x[7*s]
		for j := range Width {
			a0, a1, a2, a3 := wht4(a[j], b[j], c[j], d[j])
			b0, b1, b2, b3 := wht4(e[j], f[j], g[j], h[j])
			a[j], b[j], c[j], d[j] = a0+b0, a1+b1, a2+b2, a3+b3
			e[j], f[j], g[j], h[j] = a0-b0, a1-b1, a2-b2, a3-b3
		}
	}
}

func butterfliesGo(x []Row, p Pass) {
	for block := 0; block < len(x); block += p.Stride << p.Stages {
		for i := range p.Stride {
			p.transformColumn(x[block+i:])
		}
	}
}

func peaksGo(dst *Peaks, x []Row, columns int, p Pass, floor int16) (above uint32) {
	*dst = Peaks{}
	var buffer [1 << MaxStages]Row
	column, compact := buffer[:1<<p.Stages], Pass{1, p.Stages, p.Shift}
	for i := range columns {
		for j := range column {
			column[j] = x[i+j*p.Stride]
		}
		compact.transformColumn(column)
		for j := range column {
			for lane, v := range &column[j] {
				if abs(v) > dst.Height[lane] {
					dst.Height[lane], dst.Column[lane] = abs(v), int16(i)
				}
			}
		}
	}
	for lane, height := range &dst.Height {
		if height > floor {
			above |= 1 << lane
		}
	}
	return above
}

func fitFormsGo(dst *[Forms]uint16, y *Row) (best uint16) {
	*dst = [Forms]uint16{}
	var rows [16]Row
	var found Peaks
	for first := 0; first < Forms; first += Width {
		for half := 0; half < Width; half += len(rows) {
			for x := range rows {
				for j, sign := range formSigns[x][first : first+Width] {
					rows[x][j] = mul(y[half+x], sign)
				}
			}
			butterfliesGo(rows[:], Pass{Stride: 1, Stages: 3})
			peaksGo(&found, rows[:], 8, Pass{Stride: 8, Stages: 1}, math.MaxInt16)
			for j, height := range &found.Height {
				dst[first+j] += uint16(height)
				best = max(best, dst[first+j])
			}
		}
	}
	return best
}
