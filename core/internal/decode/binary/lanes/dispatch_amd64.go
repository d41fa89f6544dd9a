//go:build !purego

package lanes

import "github.com/cubicgl/cubicgl/internal/isa"

func rescale(x []Row, s Scaling) {
	switch isa.Best {
	case isa.AVX512:
		rescaleAVX512(&x[0], len(x), s.clip, s.whole, s.fraction)
	case isa.AVX2:
		rescaleAVX2(&x[0], len(x), s.clip, s.whole, s.fraction)
	default:
		rescaleGo(x, s)
	}
}

func fold(dst, y []Row, dir int, signs []uint32, s Scaling) {
	switch isa.Best {
	case isa.AVX512:
		foldAVX512(&dst[0], &y[0], 0, len(dst), dir, below(dir), &signs[0], s.clip, s.whole, s.fraction)
	case isa.AVX2:
		foldAVX2(&dst[0], &y[0], 0, len(dst), dir, below(dir), &signs[0], s.clip, s.whole, s.fraction)
	default:
		foldGo(dst, y, dir, signs, s)
	}
}

func minSum(dst, y []Row, dir int) {
	switch isa.Best {
	case isa.AVX512:
		minSumAVX512(&dst[0], &y[0], 0, len(dst), dir, below(dir))
	case isa.AVX2:
		minSumAVX2(&dst[0], &y[0], 0, len(dst), dir, below(dir))
	default:
		minSumGo(dst, y, dir)
	}
}

func product(dst, y []Row, dir int) {
	switch isa.Best {
	case isa.AVX512:
		productAVX512(&dst[0], &y[0], 0, len(dst), dir, below(dir))
	case isa.AVX2:
		productAVX2(&dst[0], &y[0], 0, len(dst), dir, below(dir))
	default:
		productGo(dst, y, dir)
	}
}

func mass(x []Row) int64 {
	switch isa.Best {
	case isa.AVX512:
		return massAVX512(&x[0], len(x))
	case isa.AVX2:
		return massAVX2(&x[0], len(x))
	default:
		return massGo(x)
	}
}

func energy(x []Row) int64 {
	switch isa.Best {
	case isa.AVX512:
		return energyAVX512(&x[0], len(x))
	case isa.AVX2:
		return energyAVX2(&x[0], len(x))
	default:
		return energyGo(x)
	}
}

func deriveOne(dst, y []Row, dir, from int) {
	switch isa.Best {
	case isa.AVX512:
		deriveOneAVX512(&dst[0], &y[0], from, len(dst), dir, below(dir))
	case isa.AVX2:
		deriveOneAVX2(&dst[0], &y[0], from, len(dst), dir, below(dir))
		butterflies(dst, Pass{Stride: 4, Stages: 1}) // eight vectors hold only four rows
	default:
		deriveOneGo(dst, y, dir, from)
	}
}

func deriveAll(dst, y []Row, dir int) {
	switch isa.Best {
	case isa.AVX512:
		deriveAllAVX512(&dst[0], &y[0], 0, len(y)/2, dir, below(dir))
	case isa.AVX2:
		deriveAllAVX2(&dst[0], &y[0], 0, len(y)/2, dir, below(dir))
	default:
		deriveAllGo(dst, y, dir)
	}
}

func butterflies(x []Row, p Pass) {
	switch isa.Best {
	case isa.AVX512:
		butterfliesAVX512(&x[0], len(x), p.Stride, p.Stages, p.fraction())
	case isa.AVX2:
		butterfliesAVX2(&x[0], len(x), p.Stride, p.Stages, p.fraction())
	default:
		butterfliesGo(x, p)
	}
}

func peaks(dst *Peaks, x []Row, columns int, p Pass, floor int16) uint32 {
	switch isa.Best {
	case isa.AVX512:
		return peaksAVX512(&dst.Height, &x[0], columns, p.Stride, p.Stages, p.fraction(), floor)
	case isa.AVX2:
		return peaksAVX2(&dst.Height, &x[0], columns, p.Stride, p.Stages, p.fraction(), floor)
	default:
		return peaksGo(dst, x, columns, p, floor)
	}
}

func fitForms(dst *[Forms]uint16, y *Row) uint16 {
	switch isa.Best {
	case isa.AVX512:
		return fitFormsAVX512(&dst[0], y, &formSigns[0][0])
	case isa.AVX2:
		return fitFormsAVX2(&dst[0], y, &formSigns[0][0])
	default:
		return fitFormsGo(dst, y)
	}
}
