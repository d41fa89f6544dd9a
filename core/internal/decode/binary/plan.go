package binary

import (
	"math"

	"github.com/cubicgl/cubicgl/core/internal/decode/binary/lanes"
)

// This file says how work is counted and shared out. The proportions were tuned
// on random codewords near the limit of decoding; halving or doubling any one of
// them changes little.

// A cost is the work of one step: roughly nanoseconds with AVX-512. Work is
// counted and never timed, so that a seed fixes the result.
type cost struct{ fixed, perRow float64 }

func (c cost) of(rows int) float64 { return c.fixed + float64(c.perRow*float64(rows)) }

var (
	foldCost     = cost{60, 3}
	pathCost     = cost{500, 5}
	vertexCost   = cost{0, 60}
	pairCost     = cost{5000, 1.5}
	refoldCost   = cost{0, 4}
	leafCost     = cost{100, 0}
	answerCost   = cost{700, 8}
	highRateCost = cost{0, 600}
	scalarCost   = cost{1000, 50} // a pass over a table, an entry at a time
)

func scanCost(m int) cost {
	if m <= batchVars {
		return cost{80, 3}
	}
	beyondCache := min(max(0, m-21), 3)
	return cost{80, 5 + float64(m-batchVars)/4 + float64(3*beyondCache*beyondCache)}
}

const (
	largeVars   = 18      // beyond, a level of a beam does not fit the cache
	storeRows   = 1 << 18 // the memory for the tables of one level of a beam
	scratchRows = 1 << 20 // the memory for the spectra of all threads
	leastShare  = 100e3   // the least work that is worth a thread
	maxVertices = 1 << 19
	maxWidth    = 1 << 18 // wider rounds gain little and take memory
	growth      = 4       // the ratio of the widths of successive rounds
)

// budgets are the most work at effort 1, in millions, by number of variables.
var budgets = [MaxVars + 1]float64{
	7: 2, 3, 10, 20, 30, 45, 70, 100, 150, 200, 250, 300, 400, 500, 600, 800, 4000, 4000, 4000, 4000,
}

// firstWidth returns the width of the first round.
func firstWidth(m, degree int) float64 {
	if m-degree+2 > batchVars {
		return 8
	}
	return lanes.Width
}

// scansEach returns how often to scan each of the paths on m variables.
func scansEach(m int, width float64, paths int) int {
	step := scanDirections(m)
	return max(1, min(int(width/float64(step*paths)+0.5), (1<<m-lanes.Width)/step))
}

// nextWidth returns the width for the level after one on m variables, which is
// depth folds from the roots. Tables halve, so later levels can afford more. In a
// large table a true path soon leads, and paths are costly to fold again.
func nextWidth(m, depth int, width float64) float64 {
	switch {
	case depth > 0 && m > largeVars:
		return max(min(width, 8), width/float64(1+depth))
	case depth < 2:
		return width * 1.4
	case m <= batchVars:
		return width * 1.2
	}
	return width
}

// triangleGrowth is the ratio of the widths after and before triangles.
const triangleGrowth = 2.5

// trianglesPay reports whether a root on m variables that gets this width is
// better opened by triangles than by two plain levels.
func trianglesPay(m int, width float64) bool {
	return m >= 14 && width >= 64 || m > batchVars && width >= 256
}

// verticesEach returns how many vertices to take from each of so many spectra.
func verticesEach(m, spectra int) float64 {
	rows := float64(scanRows(m))
	most := float64(maxVertices)
	if m > MaxVars {
		most *= growth // as the beam of the largest words does
	}
	return min(rows/24, math.Sqrt(rows*lanes.Width)/8, most/float64(spectra+1))
}

// pairCount returns how many pairs of a root's vertices to try.
func pairCount(m int, width float64) int { return int(min(width*scanCost(m).of(scanRows(m))/8, 1<<34)) }

// beamSize returns the number of paths to keep on m variables.
func beamSize(m int, width float64) int { return max(1, int(width)/max(8, scanDirections(m))) }

// nextBranchWidth returns the width for the next level of branches. A true fold
// halves the noise, which leaves a far easier problem.
func nextBranchWidth(width float64) float64 { return max(min(width, 8), width/2) }

// derivativeCount returns how many derivatives of tables on m variables to decode.
func derivativeCount(m, degree int, width float64) int {
	each := max(16, scanDirections(m-1))
	switch {
	case degree > 3:
		each = 2 << (2 * (degree - 2))
	case m > largeVars && trianglesPay(m-1, width):
		return 1
	case m > 14 && width >= 512:
		// In a small table some derivatives have much less noise than others, so
		// it takes a wide search before a few roots with triangles beat many.
		return max(1, min(int(width)/1024, storeRows>>(m-1-lanes.Vars)))
	}
	return max(1, min(int(width)/each, storeRows>>(m-1-lanes.Vars)))
}

// branchCount returns the number of branches to keep on m variables.
func branchCount(m, degree int, width float64) int {
	return int(math.Sqrt(2 * float64(derivativeCount(max(m, lanes.Vars+1), degree, width))))
}
