//go:build !purego

package lanes

import "github.com/cubicgl/cubicgl/internal/isa"

func rescale(x []Row, s Scaling) {
	if isa.Best == isa.NEON {
		rescaleNEON(&x[0], len(x), int(s.clip), int(s.whole), int(s.fraction))
	} else {
		rescaleGo(x, s)
	}
}

func fold(dst, y []Row, dir int, signs []uint32, s Scaling) {
	if isa.Best == isa.NEON {
		foldNEON(&dst[0], &y[0], 0, len(dst), dir, below(dir), &signs[0], int(s.clip), int(s.whole), int(s.fraction))
	} else {
		foldGo(dst, y, dir, signs, s)
	}
}

func minSum(dst, y []Row, dir int) {
	if isa.Best == isa.NEON {
		minSumNEON(&dst[0], &y[0], 0, len(dst), dir, below(dir))
	} else {
		minSumGo(dst, y, dir)
	}
}

func product(dst, y []Row, dir int) {
	if isa.Best == isa.NEON {
		productNEON(&dst[0], &y[0], 0, len(dst), dir, below(dir))
	} else {
		productGo(dst, y, dir)
	}
}

func mass(x []Row) int64 {
	if isa.Best == isa.NEON {
		return int64(massNEON(&x[0], len(x)))
	}
	return massGo(x)
}

func energy(x []Row) int64 {
	if isa.Best == isa.NEON {
		return int64(energyNEON(&x[0], len(x)))
	}
	return energyGo(x)
}

func deriveOne(dst, y []Row, dir, from int) {
	if isa.Best == isa.NEON {
		deriveRowsNEON(&dst[0], &y[0], from, len(dst), dir, below(dir))
		butterflies(dst, Pass{Stride: 1, Stages: MaxStages})
	} else {
		deriveOneGo(dst, y, dir, from)
	}
}

func deriveAll(dst, y []Row, dir int) {
	if isa.Best == isa.NEON {
		deriveAllNEON(&dst[0], &y[0], 0, len(y)/2, dir, below(dir))
	} else {
		deriveAllGo(dst, y, dir)
	}
}

func butterflies(x []Row, p Pass) {
	if isa.Best == isa.NEON {
		butterfliesNEON(&x[0], len(x), p.Stride, p.Stages, int(p.fraction()))
	} else {
		butterfliesGo(x, p)
	}
}

func fitForms(dst *[Forms]uint16, y *Row) uint16 {
	if isa.Best == isa.NEON {
		return uint16(fitFormsNEON(&dst[0], y, &formSigns[0][0]))
	}
	return fitFormsGo(dst, y)
}

func peaks(dst *Peaks, x []Row, columns int, p Pass, floor int16) (above uint32) {
	if isa.Best != isa.NEON {
		return peaksGo(dst, x, columns, p, floor)
	}
	for lane := 0; lane < Width; lane += Width / 2 {
		half := peaksNEON(&dst.Height[lane], &dst.Column[lane], &x[0][lane], columns, int(floor), p.Stride, p.Stages, int(p.fraction()))
		above |= uint32(half) << lane
	}
	return above
}
