// Genneon writes the NEON kernels of package sliced.
package main

import "github.com/cubicgl/cubicgl/internal/dev/neon"

func main() { neon.Generate("sliced", sumOfProducts, subsetSums, transposeStep, sumOfForms) }

// These repeat package sliced, which cannot be imported while it is being rewritten.
const (
	tileOuters     = 8
	rowWords       = 1 + tileOuters/2
	laneShift      = 6
	laneBytes      = 1 << laneShift
	laneVectors    = laneBytes / neon.Bytes
	residueShift   = 8
	residueVectors = 1 << residueShift / neon.Bytes
)

// programArgs returns where the program starts and ends.
func programArgs() (program, end neon.R) {
	program = neon.Arg("program")
	return program, neon.Sum(program, neon.Arg("length"), 2)
}

// nextWord reads a word of a program, and moves past it.
func nextWord(program neon.R) neon.R { return neon.Calc("MOVWU.P 4(%v)", program) }

func zeros(n int) []neon.V { return neon.Each(n, func(int) neon.V { return neon.Zero() }) }

// addProduct adds a·b to sum, over F_2.
func addProduct(sum, a, b []neon.V) {
	for i, v := range sum {
		v.Set(neon.Xor(v, neon.And(a[i], b[i])))
	}
}

func sumOfProducts() {
	neon.Func("sumOfProducts", "sum, slots, table *uint64, program *uint32, length int", "is SumOfProducts on half of each Lane.")
	out, slots, table := neon.Arg("sum"), neon.Arg("slots"), neon.Arg("table")
	half := func(p neon.R) []neon.V { return neon.LoadRun(p, 0, laneVectors/2) }
	nextSlot := func(p neon.R) []neon.V { return half(neon.Sum(slots, nextWord(p), laneShift)) }
	program, end := programArgs()
	sum := half(out)
	neon.Until(program, end, func() {
		outers, inner := neon.Copy(program), zeros(2*tileOuters)
		neon.Advance(4*tileOuters, program)
		neon.Repeat(nextWord(program), 1, func() {
			middle := nextSlot(program)
			for i := range tileOuters {
				addProduct(inner[2*i:][:2], middle, half(neon.Sum(table, neon.Calc("MOVHU %d(%v)", 2*i, program), 0)))
			}
			neon.Advance(4*(rowWords-1), program)
		})
		for i := range tileOuters {
			addProduct(sum, inner[2*i:], nextSlot(outers))
		}
	})
	neon.Store(out, 0, sum...)
	neon.Return()
}

func subsetSums() {
	neon.Func("subsetSums", "table, vars *uint64", "is SubsetSums.")
	table, vars, to := neon.Arg("table"), neon.Arg("vars"), neon.Arg("table")
	neon.Append(to, zeros(laneVectors)...)
	neon.Repeat(neon.Number(8), 1, func() {
		v, from := neon.LoadRun(vars, 0, laneVectors), neon.Copy(table)
		neon.Until(from, neon.Copy(to), func() {
			neon.Append(to, neon.Zip(neon.Xor, neon.LoadRun(from, 0, laneVectors), v)...)
			neon.Advance(laneBytes, from)
		})
		neon.Advance(laneBytes, vars)
	})
	neon.Return()
}

func transposeStep() {
	neon.Func("transposeStep", "lanes *uint64, half int, mask uint64",
		"swaps the masked bits of each lane i+half with the bits half places higher in lane i.")
	words := neon.Int64
	low, half, mask := neon.Arg("lanes"), neon.Arg("half"), words.Splat(neon.Arg("mask"))
	up, down := words.Splat(half), words.Splat(neon.Calc("NEG %v", half))
	upperMask := words.Shift(mask, up)
	neon.Until(low, neon.Calc("ADD $%d, %v", 64*laneBytes, low), func() {
		high := neon.Sum(low, half, laneShift)
		neon.Repeat(neon.Copy(half), 1, func() {
			a, b := neon.LoadRun(low, 0, laneVectors), neon.LoadRun(high, 0, laneVectors)
			for i := range a {
				lowered, raised := words.Shift(a[i], down), words.Shift(b[i], up)
				neon.Insert(a[i], raised, upperMask)
				neon.Insert(b[i], lowered, mask)
			}
			neon.Append(low, a...)
			neon.Append(high, b...)
		})
		neon.Op("MOVD %v, %v", high, low)
	})
	neon.Return()
}

func sumOfForms() {
	neon.Func("sumOfForms", "sum, slots *float32, program *uint32, length int, minusP, inverse uint64",
		"is SumOfForms, given the bits of the float32 values -p and 1/p.")
	floats := neon.Float32
	out, slots := neon.Arg("sum"), neon.Arg("slots")
	minusP, inverse := floats.Splat(neon.Arg("minusP")), floats.Splat(neon.Arg("inverse"))
	reduced := func(v neon.V) neon.V {
		floats.AddProduct(v, floats.Round(floats.Mul(v, inverse)), minusP)
		return v
	}
	program, end := programArgs()
	nextSlot := func() neon.R { return neon.Sum(slots, nextWord(program), residueShift) }
	neon.Until(program, end, func() {
		a, b, form := nextSlot(), nextSlot(), zeros(residueVectors)
		neon.Repeat(nextWord(program), 1, func() {
			x, c := nextSlot(), floats.LoadSplat(program)
			for i := 0; i < residueVectors; i += 2 {
				for j, v := range neon.LoadRun(x, i*neon.Bytes, 2) {
					floats.AddProduct(form[i+j], v, c)
				}
			}
		})
		for i := 0; i < residueVectors; i += 2 {
			two := func(p neon.R) []neon.V { return neon.LoadRun(p, i*neon.Bytes, 2) }
			sum, factors := two(out), neon.Zip(floats.Mul, two(a), two(b))
			for j := range sum {
				floats.AddProduct(sum[j], reduced(form[i+j]), factors[j])
			}
			neon.Store(out, i*neon.Bytes, reduced(sum[0]), reduced(sum[1]))
		}
	})
	neon.Return()
}
