// Genneon writes the NEON kernels of package lanes.
package main

import "github.com/cubicgl/cubicgl/internal/dev/neon"

func main() {
	neon.Generate("lanes", rescale, fold, minSum, product, mass, energy, deriveRows, deriveAll, butterflies, peaks, fitForms)
}

const (
	rowVectors    = 4
	rowBytes      = rowVectors * neon.Bytes
	rowShift      = 6
	pairParams    = "dst, y *Row, from, rows, dir, below int"
	scalingParams = "clip, whole, fraction int"
)

// words are the lanes of every table.
var words = neon.Int16

func begin(name, params string) { neon.Func(name, params, "does what "+name+"Go does.") }

func splat(param string) neon.V { return words.Splat(neon.Arg(param)) }

// rowsArg loads a number of rows as a number of bytes.
func rowsArg(name string) neon.R { return neon.Calc("LSL $%d, %v", rowShift, neon.Arg(name)) }

// eachPairOfRows runs body on the addresses of the rows that each row of a result comes from.
func eachPairOfRows(body func(a, b neon.R)) {
	y, at := neon.Arg("y"), rowsArg("from")
	above := neon.Calc("MVN %v<<1", neon.Arg("below"))
	far := neon.Calc("AND $%d, %v", -rowBytes, neon.Calc("LSL $1, %v", neon.Arg("dir")))
	neon.Repeat(neon.Arg("rows"), 1, func() {
		x := neon.Sum(at, neon.Calc("AND %v, %v", above, at), 0)
		body(neon.Sum(y, x, 0), neon.Sum(y, neon.Calc("EOR %v, %v", far, x), 0))
		neon.Advance(rowBytes, at)
	})
	neon.Return()
}

// eachPair stores combine of every row y[x] and its partners y[x^dir].
func eachPair(combine func(a, b []neon.V) []neon.V) {
	dst, view := neon.Arg("dst"), neon.NewXorView(neon.Arg("dir"), neon.ByteIndices())
	eachPairOfRows(func(a, b neon.R) { neon.Append(dst, combine(neon.LoadRun(a, 0, rowVectors), view.Load(b))...) })
}

// scaling loads the parameters of a Scaling, and returns what applies it to a row.
func scaling() func([]neon.V) []neon.V {
	clip, whole, fraction := splat("clip"), splat("whole"), splat("fraction")
	least := words.Sub(neon.Zero(), clip)
	return func(row []neon.V) []neon.V {
		return neon.Each(rowVectors, func(i int) neon.V {
			return neon.MulFraction(words.Mul(words.Max(words.Min(row[i], clip), least), whole), fraction)
		})
	}
}

func rescale() {
	begin("rescale", "x *Row, rows int, "+scalingParams)
	x, scale := neon.Arg("x"), scaling()
	neon.Repeat(neon.Arg("rows"), 1, func() { neon.Append(x, scale(neon.LoadRun(x, 0, rowVectors))...) })
	neon.Return()
}

// laneBits returns two vectors in which lane i of the 16 holds 2^i.
func laneBits() []neon.V {
	return neon.Each(2, func(k int) neon.V { return words.Constant(func(i int) int { return 1 << (8*k + i) }) })
}

func fold() {
	begin("fold", pairParams+", signs *uint32, "+scalingParams)
	signs, scale, bits, one := neon.Arg("signs"), scaling(), laneBits(), words.Splat(neon.Number(1))
	eachPair(func(a, b []neon.V) []neon.V {
		minus := neon.Each(2, func(int) neon.V { return words.LoadSplat(signs) })
		for i := range a {
			words.AddProduct(a[i], b[i], neon.Or(words.Overlap(minus[i/2], bits[i%2]), one))
		}
		return scale(a)
	})
}

func minSum() {
	begin("minSum", pairParams)
	zero := neon.Zero()
	eachPair(func(a, b []neon.V) []neon.V {
		// The larger of min(a, b) and -max(a, b) is the smaller magnitude, with the sign of ab.
		return neon.Zip(func(a, b neon.V) neon.V { return words.Max(words.Min(a, b), words.Sub(zero, words.Max(a, b))) }, a, b)
	})
}

func product() {
	begin("product", pairParams)
	eachPair(func(a, b []neon.V) []neon.V { return neon.Zip(neon.MulFraction, a, b) })
}

// norm writes a kernel that sums the 32-bit terms of each half of a row.
func norm(name string, terms func(a, b neon.V) neon.V) {
	begin(name, "x *Row, rows int")
	x, sums := neon.Arg("x"), []neon.V{neon.Zero(), neon.Zero()}
	neon.Repeat(neon.Arg("rows"), 1, func() {
		row := neon.LoadRun(x, 0, rowVectors)
		for i, sum := range sums {
			neon.Int32.AddPairs(sum, terms(row[2*i], row[2*i+1]))
		}
		neon.Advance(rowBytes, x)
	})
	sum := neon.Int64.Add(sums[0], sums[1])
	neon.ReturnInt(neon.Sum(neon.Int64.Lane(sum, 0), neon.Int64.Lane(sum, 1), 0))
}

func mass() {
	norm("mass", func(a, b neon.V) neon.V {
		terms := neon.Zero()
		words.AddPairs(terms, words.Add(words.Abs(a), words.Abs(b)))
		return terms
	})
}

func energy() {
	norm("energy", func(a, b neon.V) neon.V { return neon.Int32.Add(neon.SumsOfSquares(a), neon.SumsOfSquares(b)) })
}
