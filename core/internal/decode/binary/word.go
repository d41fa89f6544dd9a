package binary

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/cubicgl/cubicgl/core/internal/decode/binary/lanes"
)

// A word is the input, on at least five variables, with its 16-bit copy.
type word struct {
	soft   []float32 // nil if the word is hard
	hard   codeword
	table  table
	memory *slab
}

// hardLevel is the magnitude of a hard word's entries. Halving it is exact.
const hardLevel = 1 << 13

var hardBytes = func() (entries [256][8]int16) {
	for b := range entries {
		for j := range entries[b] {
			entries[b][j] = hardLevel * (1 - 2*int16(b>>j&1))
		}
	}
	return entries
}()

func newHardWord(c codeword) *word {
	w := &word{hard: c, memory: borrow(len(c))}
	w.table = w.memory.cut(len(c))
	for i, row := range c {
		setHard(&w.table[i], row)
	}
	return w
}

// setHard sets a row to the signs of some bits.
func setHard(row *lanes.Row, bits uint32) {
	for j := 0; j < lanes.Width; j += 8 {
		*(*[8]int16)(row[j:]) = hardBytes[uint8(bits>>j)]
	}
}

// magnitudes summarise the sizes of a soft word's entries.
type magnitudes struct {
	least, most float32
	octaves     [256]int // the number of entries with each binary exponent
}

func measure(soft []float32) (*magnitudes, error) {
	const infinity = 0xff << 23
	var m magnitudes
	least, most := uint32(infinity), uint32(0)
	for i, v := range soft {
		size := math.Float32bits(v) &^ (1 << 31)
		if size >= infinity {
			return nil, fmt.Errorf("entry %d of the word is %v, want a finite number", i, v)
		}
		least, most = min(least, size), max(most, size)
		m.octaves[size>>23]++
	}
	m.least, m.most = math.Float32frombits(least), math.Float32frombits(most)
	return &m, nil
}

// ceiling returns the magnitude at which to clip a word of n entries, so that a
// few outliers do not drown the rest. Entries a million times smaller than the
// largest count as zeros.
func (m *magnitudes) ceiling(n int) float64 {
	top := int(math.Float32bits(m.most) >> 23)
	bottom, nonZero := max(1, top-20), 0
	for e := top; e >= bottom; e-- {
		nonZero += m.octaves[e]
	}
	for e, seen := top, 0; e >= bottom; e-- {
		if seen += m.octaves[e]; seen > min(nonZero/2, n/16) {
			return min(float64(m.most), math.Ldexp(8, e-127))
		}
	}
	return float64(m.most)
}

// newSoftWord returns a word whose table is soft clipped at ±ceiling.
func newSoftWord(soft []float32, ceiling float64) *word {
	rows := len(soft) / lanes.Width
	w := &word{soft: soft, memory: borrow(rows)}
	w.table = quantise(w.memory.cut(rows), soft, ceiling)
	return w
}

// quantise sets y to soft, scaled so that ceiling becomes the limit, and clipped.
func quantise(y table, soft []float32, ceiling float64) table {
	const offset = 1 << 15 // makes truncation round to the nearest
	scale := lanes.Limit / max(ceiling, math.SmallestNonzeroFloat32)
	for i := range y {
		for j, v := range (*[lanes.Width]float32)(soft[i*lanes.Width:]) {
			x := float64(float64(v) * scale)
			if math.Abs(x) > lanes.Limit {
				x = math.Copysign(lanes.Limit, x)
			}
			y[i][j] = int16(int32(x+(offset+0.5)) - offset)
		}
	}
	return y
}

// signsOf returns the codeword that is 1 where soft is negative.
func signsOf(soft []float32) codeword {
	c := make(codeword, len(soft)/lanes.Width)
	for i := range c {
		var row uint32
		for j, v := range (*[lanes.Width]float32)(soft[i*lanes.Width:]) {
			row |= math.Float32bits(v) >> 31 << j
		}
		c[i] = row
	}
	return c
}

// score returns the mean of the word times (-1)^c.
func (w *word) score(c codeword) float64 {
	n := float64(len(c) * lanes.Width)
	if w.soft == nil {
		distance := 0
		for i, row := range c {
			distance += bits.OnesCount32(row ^ w.hard[i])
		}
		return 1 - 2*float64(distance)/n
	}
	total := 0.0
	for i, row := range c {
		sum := 0.0
		for j, v := range (*[lanes.Width]float32)(w.soft[i*lanes.Width:]) {
			sum += float64(math.Float32frombits(math.Float32bits(v) ^ row>>j<<31))
		}
		total += sum
	}
	return total / n
}

// residual sets dst to y times (-1)^c.
func residual(dst []float32, y table, c codeword) {
	for i, row := range c {
		out := (*[lanes.Width]float32)(dst[i*lanes.Width:])
		for j, v := range &y[i] {
			out[j] = math.Float32frombits(math.Float32bits(float32(v)) ^ row>>j<<31)
		}
	}
}
