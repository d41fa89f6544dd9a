// Genneon writes the NEON kernels of package kernel.
package main

import "github.com/cubicgl/cubicgl/internal/dev/neon"

func main() { neon.Generate("kernel", whtLeaves, whtColumns, xor) }

// elements is indexed by the constants of type element in package kernel.
var elements = []struct {
	neon.Lanes
	size int
}{{neon.Float32, 4}, {neon.Float64, 8}, {neon.Int32, 4}, {neon.Float32, 8}, {neon.Float64, 16}}

// eachVariant writes body for each of the first kinds elements, and for 1 to 3 levels.
func eachVariant(kinds int, body func(kind, levels int)) {
	kindArg, levelsArg := neon.Arg("kind"), neon.Arg("levels")
	for kind := range kinds {
		neon.Case(kindArg, kind, func() {
			for levels := 3; levels >= 1; levels-- {
				neon.Case(levelsArg, levels, func() {
					body(kind, levels)
					neon.Return()
				})
			}
		})
	}
	neon.Op("UNDEF")
}

func whtLeaves() {
	neon.Func("whtLeaves", "x *byte, bytes, kind, levels int", "transforms each run of 2^levels vectors.")
	eachVariant(len(elements), func(kind, levels int) {
		e, x := elements[kind], neon.Arg("x")
		neon.Repeat(neon.Arg("bytes"), neon.Bytes<<levels, func() {
			neon.Append(x, e.Transform(neon.LoadRun(x, 0, 1<<levels), e.size)...)
		})
	})
}

func whtColumns() {
	neon.Func("whtColumns", "x *byte, stride, width, kind, levels int",
		"transforms the columns of 2^levels rows of width bytes, a multiple of 32, stride bytes apart.")
	const realKinds = 3
	eachVariant(realKinds, func(kind, levels int) {
		rows := neon.Rows(neon.Arg("x"), neon.Arg("stride"), 1<<levels)
		neon.Repeat(neon.Arg("width"), 2*neon.Bytes, func() {
			var v []neon.V
			for _, row := range rows {
				v = append(v, neon.LoadRun(row, 0, 2)...)
			}
			elements[kind].Across(v, 2, len(v))
			for i, row := range rows {
				neon.Append(row, v[2*i:][:2]...)
			}
		})
	})
}

func xor() {
	neon.Func("xor", "dst, src *uint64, words int", "adds src to dst; words is a positive multiple of 8.")
	dst, src := neon.Arg("dst"), neon.Arg("src")
	neon.Repeat(neon.Arg("words"), 8, func() {
		neon.Append(dst, neon.Zip(neon.Xor, neon.LoadRun(dst, 0, 4), neon.LoadRun(src, 0, 4))...)
		neon.Advance(4*neon.Bytes, src)
	})
	neon.Return()
}
