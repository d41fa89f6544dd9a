package kernel

import (
	"context"
	"math"

	"github.com/cubicgl/cubicgl/internal/isa"
	"github.com/cubicgl/cubicgl/internal/par"
)

const (
	maxPrime       = 251
	maxVectorPrime = 13 // the largest whose butterfly fits the registers
	rootBytes      = 64
	pairBytes      = 128 // the sums of two rows in several columns, then i times their differences
)

// A DFT is the transform on F_p^k for one odd prime p and every k. It is
// immutable.
type DFT struct {
	p       int
	singles roots[float32]
	doubles roots[float64]
}

// roots holds the p-th roots of unity.
type roots[F float32 | float64] struct {
	cos, sin []F
	vectors  []F // for each root 32 bytes of cos, then 32 of -sin, sin, -sin, ...
}

// NewDFT returns the transform x[r] = Σ_y x[y]·e(sign·r·y/p), for an odd prime p
// up to 251 and a sign of 1 or -1.
func NewDFT(p, sign int) *DFT {
	return &DFT{p, newRoots[float32](p, sign), newRoots[float64](p, sign)}
}

func newRoots[F float32 | float64](p, sign int) roots[F] {
	r := roots[F]{cos: make([]F, p), sin: make([]F, p)}
	for j := range p {
		sin, cos := math.Sincos(2 * math.Pi * float64(sign*j) / float64(p))
		r.cos[j], r.sin[j] = F(cos), F(sin)
	}
	if p > maxVectorPrime {
		return r
	}
	lanes := rootBytes / 2 / sizeOf[F]()
	r.vectors = make([]F, 2*lanes*p)
	for j := range p {
		for i := range lanes {
			r.vectors[2*lanes*j+i] = r.cos[j]
			r.vectors[2*lanes*j+lanes+i] = r.sin[j] * F(2*(i%2)-1)
		}
	}
	return r
}

// Complex64 transforms x in place. Its length must be a power of p.
func (d *DFT) Complex64(x []complex64) {
	d.check(len(x))
	d.singles.transform(isa.Best, view[float32](x))
}

// Complex128 is Complex64 in double precision.
func (d *DFT) Complex128(x []complex128) {
	d.check(len(x))
	d.doubles.transform(isa.Best, view[float64](x))
}

// Parallel is Complex128 for large tables, on the threads that ctx allows. If ctx
// ends it returns the error and leaves x half done.
func (d *DFT) Parallel(ctx context.Context, x []complex128) error {
	if len(x)*sizeOf[complex128]() <= taskBlock {
		d.Complex128(x)
		return ctx.Err()
	}
	part := len(x) / d.p
	err := par.For(ctx, d.p, func(ctx context.Context, i int) error { return d.Parallel(ctx, x[i*part:][:part]) })
	if err != nil {
		return err
	}
	if d.p <= maxVectorPrime {
		d.doubles.pass(isa.Best, view[float64](x), 2*part)
		return ctx.Err()
	}
	return par.Chunks(ctx, part, 256, func(_ context.Context, lo, hi int) error {
		d.doubles.someColumns(isa.Best, view[float64](x), 2*part, 2*lo, 2*hi)
		return nil
	})
}

func (d *DFT) check(n int) {
	size := 1
	for size < n {
		size *= d.p
	}
	if size != n {
		panic("kernel: length is not a power of p")
	}
}

// transform acts on complex numbers stored as pairs of parts.
func (r *roots[F]) transform(l isa.Level, x []F) {
	p, stride := len(r.cos), 2
	if len(x)*sizeOf[F]() > smallBlock && len(x) > 2*p*p {
		stride = len(x) / p
		for i := 0; i < len(x); i += stride {
			r.transform(l, x[i:i+stride])
		}
	}
	for ; stride < len(x); stride *= p {
		r.pass(l, x, stride)
	}
}

// pass transforms the columns of each group of p rows of stride parts.
func (r *roots[F]) pass(l isa.Level, x []F, stride int) {
	switch p := len(r.cos); {
	case l.HasAVX2() && p <= maxVectorPrime:
		dftColumnsVector(view[byte](x), stride*sizeOf[F](), p, sizeOf[F](), view[byte](r.vectors))
	case p == 3:
		r.columnsOfThree(x, stride)
	default:
		r.someColumns(l, x, stride, 0, stride)
	}
}

// someColumns is pass on parts lo to hi of each row, for any p.
func (r *roots[F]) someColumns(l isa.Level, x []F, stride, lo, hi int) {
	if !l.HasAVX2() || len(x) == 2*len(r.cos) {
		r.columns(x, stride, lo, hi)
	} else {
		r.gatheredColumns(x, stride, lo, hi)
	}
}

// columns pairs row j with row p-j, so that outputs k and p-k share their products.
func (r *roots[F]) columns(x []F, stride, lo, hi int) {
	p := len(r.cos)
	var buffer [maxPrime / 2]struct{ sumRe, sumIm, diffRe, diffIm F }
	pairs := buffer[:p/2]
	for group := 0; group < len(x); group += p * stride {
		for at := group + lo; at < group+hi; at += 2 {
			re, im := x[at], x[at+1]
			for j := range pairs {
				u, v, pair := at+(j+1)*stride, at+(p-1-j)*stride, &pairs[j]
				pair.sumRe, pair.sumIm = x[u]+x[v], x[u+1]+x[v+1]
				pair.diffRe, pair.diffIm = x[u]-x[v], x[u+1]-x[v+1]
				x[at] += pair.sumRe
				x[at+1] += pair.sumIm
			}
			for k := 1; k <= p/2; k++ {
				evenRe, evenIm, oddRe, oddIm, root := re, im, F(0), F(0), 0
				for j := range pairs {
					root += k - p
					root += p & (root >> 31)
					cos, sin, pair := r.cos[root], r.sin[root], &pairs[j]
					evenRe, evenIm = evenRe+cos*pair.sumRe, evenIm+cos*pair.sumIm
					oddRe, oddIm = oddRe-sin*pair.diffIm, oddIm+sin*pair.diffRe
				}
				u, v := at+k*stride, at+(p-k)*stride
				x[u], x[u+1], x[v], x[v+1] = evenRe+oddRe, evenIm+oddIm, evenRe-oddRe, evenIm-oddIm
			}
		}
	}
}

// columnsOfThree is pass for p = 3, where the loops of columns would cost the most.
func (r *roots[F]) columnsOfThree(x []F, stride int) {
	sin := r.sin[1]
	for group := 0; group < len(x); group += 3 * stride {
		a, b, c := x[group:][:stride], x[group+stride:][:stride], x[group+2*stride:][:stride]
		for im := 1; im < stride; im += 2 {
			re := im - 1
			sumRe, sumIm := b[re]+c[re], b[im]+c[im]
			evenRe, evenIm := a[re]-sumRe/2, a[im]-sumIm/2
			oddRe, oddIm := sin*(c[im]-b[im]), sin*(b[re]-c[re])
			a[re], a[im] = a[re]+sumRe, a[im]+sumIm
			b[re], b[im], c[re], c[im] = evenRe+oddRe, evenIm+oddIm, evenRe-oddRe, evenIm-oddIm
		}
	}
}

// gatheredColumns is columns with the products in vectors. It copies out as many
// columns as fill those, so it does not mind how short the rows are.
func (r *roots[F]) gatheredColumns(x []F, stride, lo, hi int) {
	var (
		storage [(maxPrime/2 + 1) * pairBytes / 16]complex128
		starts  [pairBytes / 16]int
	)
	scratch, batch := view[F](storage[:]), starts[:0]
	for group := 0; group < len(x); group += len(r.cos) * stride {
		for at := group + lo; at < group+hi; at += 2 {
			if batch = append(batch, at); 4*len(batch)*sizeOf[F]() == pairBytes {
				r.batch(x, stride, batch, scratch)
				batch = batch[:0]
			}
		}
	}
	if len(batch) > 0 {
		r.batch(x, stride, batch, scratch)
	}
}

// batch transforms the columns that begin at starts.
func (r *roots[F]) batch(x []F, stride int, starts []int, scratch []F) {
	p, half := len(r.cos), pairBytes/2/sizeOf[F]()
	products, pairs := scratch[:2*half], scratch[2*half:]
	for j := 1; j <= p/2; j++ {
		pair := pairs[(j-1)*2*half:]
		for c, at := range starts {
			u, v := at+j*stride, at+(p-j)*stride
			pair[2*c], pair[2*c+1] = x[u]+x[v], x[u+1]+x[v+1]
			pair[half+2*c], pair[half+2*c+1] = x[v+1]-x[u+1], x[u]-x[v]
		}
	}
	for k := p / 2; k >= 0; k-- { // row 0 is an input to all, so it goes last
		dftProductsVector(view[byte](products), view[byte](pairs), view[byte](r.cos), view[byte](r.sin), p, k, sizeOf[F]())
		opposite := (p - k) % p
		for c, at := range starts {
			re, im := x[at]+products[2*c], x[at+1]+products[2*c+1]
			oddRe, oddIm := products[half+2*c], products[half+2*c+1]
			u, v := at+k*stride, at+opposite*stride
			x[u], x[u+1], x[v], x[v+1] = re+oddRe, im+oddIm, re-oddRe, im-oddIm
		}
	}
}
