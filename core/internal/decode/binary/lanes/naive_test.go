package lanes

import "math/bits"

// These are the kernels as their comments define them, one entry at a time.

func naiveScale(s Scaling, v int16) int16 {
	return mul(max(-s.clip, min(v, s.clip))*s.whole, s.fraction)
}

func naiveRescale(x []Row, s Scaling) {
	for i := range x {
		for j, v := range x[i] {
			x[i][j] = naiveScale(s, v)
		}
	}
}

func entry(y []Row, x int) int16 { return y[x/Width][x%Width] }

// naivePairs sets dst to combine of the pairs from row from on.
func naivePairs(dst, y []Row, dir, from int, combine func(i int, a, b int16) int16) {
	for i := range len(dst) * Width {
		x := Spread(from*Width+i, dir)
		dst[i/Width][i%Width] = combine(i, entry(y, x), entry(y, x^dir))
	}
}

func naiveFold(dst, y []Row, dir int, signs []uint32, s Scaling) {
	naivePairs(dst, y, dir, 0, func(i int, a, b int16) int16 {
		return naiveScale(s, a+b*sign(uint(signs[i/Width]>>(i%Width)&1)))
	})
}

func naiveMinSum(dst, y []Row, dir int) {
	naivePairs(dst, y, dir, 0, func(_ int, a, b int16) int16 {
		if a < 0 != (b < 0) {
			return -min(abs(a), abs(b))
		}
		return min(abs(a), abs(b))
	})
}

func naiveProduct(dst, y []Row, dir, from int) {
	naivePairs(dst, y, dir, from, func(_ int, a, b int16) int16 { return mul(a, b) })
}

func naiveNorms(x []Row) (mass, energy int64) {
	for i := range len(x) * Width {
		v := int64(entry(x, i))
		mass, energy = mass+max(v, -v), energy+v*v
	}
	return mass, energy
}

// sign returns -1 to the number of bits in x.
func sign(x uint) int16 { return int16(1 - 2*(bits.OnesCount(x)&1)) }

// naiveStages does the butterflies between entries that are first, 2·first, ... apart.
func naiveStages(x []Row, first, stages int) {
	for h := first; h < first<<stages; h *= 2 {
		for i := range len(x) * Width {
			if i&h == 0 {
				a, b := &x[i/Width][i%Width], &x[(i+h)/Width][(i+h)%Width]
				*a, *b = *a+*b, *a-*b
			}
		}
	}
}

func naiveDeriveOne(dst, y []Row, dir, from int) {
	naiveProduct(dst, y, dir, from)
	naiveStages(dst, 1, DeriveStages)
}

func naiveDeriveAll(dst, y []Row, dir int) {
	for i := range dst {
		for j := range Width {
			x := Spread(i, dir)
			dst[i][j] = mul(entry(y, x), entry(y, x^(dir+j)))
		}
	}
	naiveStages(dst, Width, MaxStages)
}

func naiveApply(x []Row, p Pass) {
	for i := range x {
		for j, v := range x[i] {
			x[i][j] = int16((int(v) + 1<<p.Shift>>1) >> p.Shift)
		}
	}
	naiveStages(x, p.Stride*Width, p.Stages)
}

// naivePeaks takes a table to which the pass has been applied.
func naivePeaks(x []Row, columns int, p Pass, floor int16) (found Peaks, above uint32) {
	for lane := range Width {
		found.Height[lane] = floor
		for column := range columns {
			for i := range 1 << p.Stages {
				if height := abs(x[column+i*p.Stride][lane]); height > found.Height[lane] {
					found.Height[lane], found.Column[lane] = height, int16(column)
					above |= 1 << lane
				}
			}
		}
	}
	return found, above
}

func naiveFitForms(y *Row) (fits [Forms]uint16) {
	for form := range fits {
		var terms [1]Row
		for x, v := range y {
			terms[0][x] = mul(v, sign(uint(FormTable(form)>>(x%16)&1))*(1<<15/FitUnit))
		}
		naiveStages(terms[:], 1, 4)
		var heights [2]int16
		for x, v := range terms[0] {
			heights[x/16] = max(heights[x/16], abs(v))
		}
		fits[form] = uint16(heights[0]) + uint16(heights[1])
	}
	return fits
}

func abs(a int16) int16 { return a ^ a>>15 - a>>15 }
