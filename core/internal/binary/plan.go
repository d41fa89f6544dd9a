package binary

import (
	"math"

	"github.com/cubicgl/cubicgl/core/internal/binary/lanes"
)

var tune = struct{ alpha, rhoBig, rhoSmall, dirsBig, dirsSmall, outer, perRoot, perRootBig, perBranch, perCubic, growth, first, polish, fix float64 }{
	1, 1, 1, 8, 32, 0.25, 32, 8, 4, 256, 3, 32, 1, 0}

type cost struct{ fixed, perRow float64 }

var (
	foldCost     = cost{40, 2}
	pathCost     = cost{300, 4}
	leafCost     = cost{100, 0}
	answerCost   = cost{600, 8}
	highRateCost = cost{0, 600}
)

func scanCost(m int) cost { return cost{80, 2.5 + 0.3*float64(m-batchVars)*float64(1-scanDirections(m)/32) + 2*float64(1-scanDirections(m)/32)} }

const (
	storeRows   = 1 << 18
	scratchRows = 1 << 20
	leastShare  = 100e3
)

func scansEach(m int, width float64, paths int) int {
	step := scanDirections(m)
	return max(1, min(int(width/float64(step*paths)+0.5), (1<<m-lanes.Width)/step))
}

func nextWidth(m int, width float64) float64 {
	if m > batchVars {
		return width * tune.rhoBig
	}
	return width * tune.rhoSmall
}

func beamSize(m int, width float64) int {
	if m > batchVars {
		return max(1, int(width/tune.dirsBig))
	}
	return max(1, int(width/tune.dirsSmall))
}

func nextOuterWidth(m, degree int, width float64) float64 { return max(min(width, 8), width*tune.outer) }

func derivativeCount(m, degree int, width float64) int {
	each := tune.perRoot
	if m-1 > batchVars {
		each = tune.perRootBig
	}
	if degree > 3 {
		each = tune.perCubic * math.Pow(4, float64(degree-4))
	}
	return max(1, min(int(width/each), storeRows>>(m-1-lanes.Vars)))
}

func branchCount(m, degree int, width float64) int {
	return max(1, int(math.Sqrt(float64(derivativeCount(max(m, 6), degree, width))*tune.perBranch/4)))
}

func budget(m, degree int) float64 {
	ms := []float64{8: 3, 10, 20, 30, 45, 70, 100, 150, 220, 300, 400, 500, 600, 800, 1000, 1500, 4000, 4000, 4000}
	return 1e6 * max(1, ms[m])
}
