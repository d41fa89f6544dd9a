package binary

import (
	"math"
	"math/bits"

	"github.com/cubicgl/cubicgl/core/internal/decode/binary/lanes"
)

const (
	// Up to batchVars variables, a scan takes 32 directions at once, one a lane.
	// Beyond, their spectra would not fit the cache, and it takes one.
	batchVars = 10
	// Up to exactVars variables, a spectrum fits 16 bits without shifts.
	exactVars = 12
	// blockRows is the most rows that are transformed without leaving the cache.
	blockRows = 256
)

// scanEnergy returns the energy that a table on m variables is scaled to before
// it is scanned. By Cauchy-Schwarz it bounds the whole transform of a derivative.
func scanEnergy(m int) float64 {
	const full = 0.88 * (1 << 31)
	if m > exactVars {
		return full * float64(int(1)<<(m-exactVars))
	}
	return full / float64(int(1)<<max(0, min(3, batchVars-m)))
}

// scanScaling returns what brings a table on m variables to its scanEnergy.
// Where the transform shifts, it also clips, which bounds the early stages.
func scanScaling(m int, energy float64) lanes.Scaling {
	limit := lanes.Limit
	if m > exactVars {
		limit = 2040 // 256 products of two such entries fit 16 bits
	}
	return lanes.NewScaling(math.Sqrt(scanEnergy(m)/max(1, energy)), limit)
}

// A scanner finds the peaks of the spectra of a table's derivatives.
type scanner struct {
	*searcher
	vars    int
	spectra table
	last    lanes.Pass // the pass that the spectra still lack
}

// scanRows returns the memory that a scanner of tables on m variables needs.
func scanRows(m int) int {
	if m <= batchVars {
		return 1 << (m - 1)
	}
	return 1 << (m - 1 - lanes.Vars)
}

// scanDirections returns the number of directions that one scan covers.
func scanDirections(m int) int {
	if m <= batchVars {
		return lanes.Width
	}
	return 1
}

// totalShift returns how often the transform of a derivative of a table on m
// variables has halved after so many stages.
func (s *searcher) totalShift(m, stages int) int {
	if s.keepsDigits(m) {
		return faintShift(stages)
	}
	return max(0, min(m-exactVars, stages-lanes.DeriveStages))
}

// peakUnit returns the sum of products that one unit of a peak stands for, in a
// table on m variables.
func (s *searcher) peakUnit(m int) float64 { return float64(int64(1) << (15 + s.totalShift(m, m-1))) }

// pass returns the last pass of the transform of so many rows, the first three
// stages across the rows aside.
func (s *scanner) pass(rows int) lanes.Pass {
	across := bits.Len(uint(rows)) - 1
	stages := min(lanes.MaxStages, across-lanes.MaxStages)
	done := across + lanes.Vars
	return lanes.Pass{Stride: rows >> stages, Stages: stages, Shift: s.totalShift(s.vars, done) - s.totalShift(s.vars, done-stages)}
}

// derive computes the spectra for direction dir, but for their last pass.
func (s *scanner) derive(y table, dir int) {
	if s.last = s.pass(len(s.spectra)); s.isFaint() {
		s.onScan(len(s.spectra))
	}
	if s.vars <= batchVars {
		lanes.DeriveAll(s.spectra, y, dir)
		s.finishBlocks(s.spectra, s.last.Stride)
		return
	}
	s.deriveBlocks(y, dir, 0, len(s.spectra), s.last.Stride)
}

// finishBlocks completes the transforms of the blocks of x, whose groups of
// eight rows are transformed already.
func (s *scanner) finishBlocks(x table, block int) {
	if block > 1<<lanes.MaxStages {
		p := s.pass(block)
		s.finishBlocks(x, p.Stride)
		p.Apply(x)
	}
}

// deriveBlocks derives rows from to from+rows-1, and transforms them in blocks.
// It goes depth first, so that only the last passes miss the cache.
func (s *scanner) deriveBlocks(y table, dir, from, rows, block int) {
	if block <= blockRows {
		for step := min(rows, blockRows); rows > 0; from, rows = from+step, rows-step {
			x := s.spectra[from : from+step]
			lanes.DeriveOne(x, y, dir, from)
			s.finishBlocks(x, block)
		}
		return
	}
	for p := s.pass(block); rows > 0; from, rows = from+block, rows-block {
		s.deriveBlocks(y, dir, from, block, p.Stride)
		p.Apply(s.spectra[from : from+block])
	}
}

// A peak is a lane's largest Fourier coefficient, not yet located.
type peak struct{ height, column, lane int }

// eachPeak calls visit for the peaks of the last derive that exceed floor. Each
// lane has one peak in every so many columns.
func (s *scanner) eachPeak(floor int16, columns int, visit func(peak)) {
	var found lanes.Peaks
	for first := s.firstColumn(); first < s.last.Stride; first += columns {
		above := s.last.Peaks(&found, s.spectra[first:], min(s.last.Stride-first, columns), floor)
		for ; above != 0; above &= above - 1 {
			lane := bits.TrailingZeros32(above)
			visit(peak{int(found.Height[lane]), first + int(found.Column[lane]), lane})
		}
	}
}

// locate returns the direction and the derivative that a peak stands for.
func (s *scanner) locate(p peak, dir int) (int, affine) {
	row, value := s.last.Locate(s.spectra, p.column, p.lane)
	if s.vars <= batchVars {
		return dir + p.lane, affine{row, value < 0}
	}
	return dir, affine{row<<lanes.Vars | p.lane, value < 0}
}
