package main

import "github.com/cubicgl/cubicgl/internal/dev/neon"

func deriveRows() {
	neon.Func("deriveRows", pairParams, "is deriveOneGo without the stages between rows.")
	eachPair(func(a, b []neon.V) []neon.V { return words.Transform(neon.Zip(neon.MulFraction, a, b), words.Bytes()) })
}

// deriveAll takes a vector of the partners at a time, in its eight orders. Their
// products with vector g of the row go to eight rows of the result, each at the
// partners' place xor g.
func deriveAll() {
	begin("deriveAll", pairParams)
	dst := neon.Arg("dst")
	controls := neon.Each(7, func(i int) neon.V { return neon.Int8.Constant(func(j int) int { return j ^ 2*(i+1) }) })
	eachPairOfRows(func(a, b neon.R) {
		row, place := neon.LoadRun(a, 0, rowVectors), neon.Number(0)
		neon.Until(place, neon.Number(rowBytes), func() {
			orders := []neon.V{neon.LoadIndexed(b, place)}
			for _, control := range controls {
				orders = append(orders, neon.Shuffle(orders[0], control))
			}
			for g, factors := range row {
				offset := place
				if g > 0 {
					offset = neon.Calc("EOR $%d, %v", g*neon.Bytes, place)
				}
				out := neon.Sum(dst, offset, 0)
				products := neon.Each(8, func(i int) neon.V { return neon.MulFractionByLane(orders[i], factors, i) })
				for i, v := range words.Across(products, 1, 8) {
					neon.Store(out, (8*g+i)*rowBytes, v)
				}
			}
			neon.Advance(neon.Bytes, place)
		})
		neon.Advance(32*rowBytes, dst)
	})
}

const passParams = "stride, stages, fraction int"

// A pass is the state of a kernel for one number of stages, with or without a shift.
type pass struct {
	height   int // the rows in a column
	stride   neon.R
	fraction *neon.V // nil if there is no shift
}

// eachPass writes body, which must return, for every kind of pass.
func eachPass(body func(pass)) {
	for stages := 3; stages >= 1; stages-- {
		neon.Case(neon.Arg("stages"), stages, func() {
			p := pass{height: 1 << stages, stride: rowsArg("stride")}
			neon.Case(neon.Arg("fraction"), 0, func() { body(p) })
			fraction := splat("fraction")
			p.fraction = &fraction
			body(p)
		})
	}
	neon.Op("UNDEF")
}

// columns loads and shifts two vectors of each row.
func (p pass) columns(rows []neon.R) (v []neon.V) {
	for _, row := range rows {
		v = append(v, neon.LoadRun(row, 0, 2)...)
	}
	if p.fraction == nil {
		return v
	}
	return neon.Each(len(v), func(i int) neon.V { return neon.MulFraction(v[i], *p.fraction) })
}

func butterflies() {
	begin("butterflies", "x *Row, rows int, "+passParams)
	eachPass(func(p pass) {
		x := neon.Arg("x")
		neon.Until(x, neon.Sum(x, neon.Arg("rows"), rowShift), func() {
			rows := neon.Rows(x, p.stride, p.height)
			neon.Repeat(neon.Copy(p.stride), 2*neon.Bytes, func() {
				v := words.Across(p.columns(rows), 2, 2*p.height)
				for i, row := range rows {
					neon.Append(row, v[2*i:][:2]...)
				}
			})
			neon.Op("MOVD %v, %v", rows[p.height-1], x)
		})
		neon.Return()
	})
}

// tallest returns the largest magnitude that a last stage across every step-th
// vector would give, as the larger of |a+b| and |a-b| is |a|+|b|.
func tallest(v []neon.V, step int) (top neon.V) {
	half := (len(v) + step - 1) / step / 2 * step
	for i := 0; i < half; i += step {
		sum := words.Add(words.Abs(v[i]), words.Abs(v[i+half]))
		if i > 0 {
			sum = words.Max(top, sum)
		}
		top = sum
	}
	return top
}

// peaks works on half of each row, and is called for both.
func peaks() {
	neon.Func("peaks", "heights, places, x *int16, columns, floor int, "+passParams, "does what peaksGo does, in 16 lanes.")
	eachPass(func(p pass) {
		rows := neon.Rows(neon.Arg("x"), p.stride, p.height)
		heights, places := []neon.V{splat("floor"), splat("floor")}, []neon.V{neon.Zero(), neon.Zero()}
		column, one := neon.Zero(), words.Splat(neon.Number(1))
		neon.Repeat(neon.Arg("columns"), 1, func() {
			v := words.Across(p.columns(rows), 2, p.height)
			for k, best := range heights {
				height := tallest(v[k:], 2)
				neon.Insert(places[k], column, words.Greater(height, best))
				best.Set(words.Max(height, best))
			}
			column.Set(words.Add(column, one))
			neon.Advance(rowBytes, rows...)
		})
		neon.Store(neon.Arg("heights"), 0, heights...)
		neon.Store(neon.Arg("places"), 0, places...)
		floor := splat("floor")
		above := neon.Zip(func(height, bits neon.V) neon.V { return neon.And(words.Greater(height, floor), bits) }, heights, laneBits())
		neon.ReturnInt(words.Total(neon.Or(above[0], above[1])))
	})
}

func fitForms() {
	const forms = 64
	begin("fitForms", "dst *uint16, y *Row, signs *int16")
	dst, signs, y, best := neon.Arg("dst"), neon.Arg("signs"), neon.LoadRun(neon.Arg("y"), 0, rowVectors), neon.Zero()
	neon.Repeat(neon.Number(forms), 8, func() {
		tops := neon.Each(2, func(half int) neon.V {
			terms := neon.Each(16, func(x int) neon.V {
				return neon.MulFractionByLane(neon.Load(signs, x*forms*words.Bytes()), y[2*half+x/8], x%8)
			})
			return tallest(words.Across(terms, 1, 8), 1)
		})
		sum := words.Add(tops[0], tops[1])
		neon.Store(dst, 0, sum)
		best.Set(words.MaxUnsigned(sum, best))
		neon.Advance(neon.Bytes, dst, signs)
	})
	neon.ReturnInt(words.Largest(best))
}
