// Genneon writes the NEON twins of the methods in ../cosets.go.
package main

import "github.com/cubicgl/cubicgl/internal/dev/neon"

func main() { neon.Generate("exact", join, boundChildren) }

// The kernels take a run of 32 entries at a time.
const (
	runVectors = 4
	runBytes   = runVectors * neon.Bytes
)

var words = neon.Int16

// bytesArg loads a count of entries as a count of bytes.
func bytesArg(name string) neon.R { return neon.Calc("LSL $1, %v", neon.Arg(name)) }

func loadRun(p neon.R) []neon.V { return neon.LoadRun(p, 0, runVectors) }

// raise sets peak to the largest of itself and a run.
func raise(peak neon.V, run []neon.V) {
	peak.Set(words.Max(peak, words.Max(words.Max(run[0], run[1]), words.Max(run[2], run[3]))))
}

// eachRun runs body on the runs of x[i^mask], for the i of one coset.
func eachRun(x, size, mask neon.R, byteIndices neon.V, body func(run []neon.V)) {
	view, at := neon.NewXorView(mask, byteIndices), neon.Number(0)
	far := neon.Calc("AND $%d, %v", -runBytes, neon.Calc("LSL $1, %v", mask))
	neon.Until(at, size, func() {
		body(view.Load(neon.Sum(x, neon.Calc("EOR %v, %v", far, at), 0)))
		neon.Advance(runBytes, at)
	})
}

func join() {
	neon.Func("join", "walsh, magnitude, src *int16, entries, size, row int", "is cosets.joinGo for a size of at least 32.")
	walsh, magnitude, src := neon.Arg("walsh"), neon.Arg("magnitude"), neon.Arg("src")
	size, row, total, byteIndices := bytesArg("size"), neon.Arg("row"), neon.Number(0), neon.ByteIndices()
	neon.Until(src, neon.Sum(src, neon.Arg("entries"), 1), func() {
		upperWalsh, upperMagnitude, peak := neon.Sum(walsh, size, 0), neon.Sum(magnitude, size, 0), neon.Zero()
		store := func(run []neon.V, walsh, magnitude neon.R) {
			sizes := neon.Each(runVectors, func(i int) neon.V { return words.Abs(run[i]) })
			neon.Append(walsh, run...)
			neon.Append(magnitude, sizes...)
			raise(peak, sizes)
		}
		eachRun(neon.Sum(src, size, 0), size, row, byteIndices, func(b []neon.V) {
			a := loadRun(src)
			store(neon.Zip(words.Add, a, b), walsh, magnitude)
			store(neon.Zip(words.Sub, a, b), upperWalsh, upperMagnitude)
			neon.Advance(runBytes, src)
		})
		neon.Op("ADD %v, %v", words.Largest(peak), total)
		for _, p := range []neon.R{walsh, magnitude, src} {
			neon.Op("ADD %v, %v", size, p)
		}
	})
	neon.ReturnInt(total)
}

// eachHeavy runs body on the index of each entry of a pair that exceeds cutoff.
// A pair has as many entries as a coset has bytes.
func eachHeavy(pair, size neon.R, cutoff neon.V, body func(i neon.R)) {
	first := neon.Number(0)
	bits := neon.Each(2, func(k int) neon.V { return words.Constant(func(i int) int { return 1 << (8*k + i) }) })
	neon.Until(first, size, func() {
		entries := neon.LoadRun(neon.Sum(pair, first, 1), 0, 2)
		heavy := neon.Zip(func(x, bits neon.V) neon.V { return neon.And(words.Greater(x, cutoff), bits) }, entries, bits)
		set := words.Total(neon.Or(heavy[0], heavy[1]))
		neon.Skippable(func(light string) {
			neon.Op("CBZ %v, %s", set, light)
			neon.Loop(func(again string) {
				body(neon.Sum(first, neon.Calc("CLZ %v", neon.Calc("RBIT %v", set)), 0))
				neon.Op("ANDS %v, %v", neon.Calc("SUB $1, %v", set), set)
				neon.Op("BNE %s", again)
			})
		})
		neon.Advance(16, first)
	})
}

func boundChildren() {
	neon.Func("boundChildren", "bounds, best, magnitude *int16, entries, size, cutoff int",
		"is cosets.boundChildrenGo for a size of at least 32.")
	pair, size, cutoff := neon.Arg("magnitude"), bytesArg("size"), words.Splat(neon.Arg("cutoff"))
	floor, peak, byteIndices := words.Add(cutoff, cutoff), neon.Zero(), neon.ByteIndices()
	// eachBound stores next of each run of the bounds, and resets best.
	eachBound := func(next func(bounds, best neon.R) []neon.V) {
		bounds, best := neon.Arg("bounds"), neon.Arg("best")
		neon.Repeat(neon.Copy(size), runBytes, func() {
			neon.Append(bounds, next(bounds, best)...)
			neon.Append(best, floor, floor, floor, floor)
		})
	}
	eachBound(func(_, _ neon.R) []neon.V { return []neon.V{peak, peak, peak, peak} })
	neon.Until(pair, neon.Sum(pair, neon.Arg("entries"), 1), func() {
		eachHeavy(pair, size, cutoff, func(i neon.R) {
			heavy, best := words.LoadSplat(neon.Sum(pair, i, 1)), neon.Arg("best")
			// The mask has the bit that tells the two cosets apart flipped, so that it reads the other one.
			eachRun(pair, size, neon.Calc("EOR %v>>1, %v", size, i), byteIndices, func(other []neon.V) {
				neon.Append(best, neon.Zip(func(a, b neon.V) neon.V { return words.Max(a, words.Add(b, heavy)) }, loadRun(best), other)...)
			})
		})
		// The sums only grow, so the largest one ever seen is the largest at the end.
		eachBound(func(bounds, best neon.R) []neon.V {
			sums := neon.Zip(words.Add, loadRun(bounds), loadRun(best))
			raise(peak, sums)
			return sums
		})
		neon.Op("ADD %v<<1, %v", size, pair)
	})
	neon.ReturnInt(words.Largest(peak))
}
