// Package signs notices a function to F_2 that answers with signs. Since 1 and
// -1 are equal there, it would silently pass for a constant.
package signs

import (
	"slices"
	"sync/atomic"

	"github.com/cubicgl/cubicgl/field"
)

const (
	plus, minus = 1, 255 // as bytes
	// telltaleDim says that 2^6 signs in a batch are no accident.
	telltaleDim = 6
)

// Byte returns a byte that is congruent to an answer, and over F_2 is 1 or 255 only for a sign.
func Byte(s field.Space, answer int) uint8 {
	switch {
	case s.P() != 2:
		return uint8(s.Mod(answer))
	case answer == 1 || answer == -1:
		return uint8(answer)
	}
	return 2 + uint8(answer&1)
}

// Watch follows the batches of one function. It is safe for concurrent use.
type Watch struct{ sawOther atomic.Bool }

// Settled reports whether the function has been seen to answer with something other than a sign.
func (w *Watch) Settled() bool { return w.sawOther.Load() }

// Reduce takes a batch of such bytes modulo p. It reports whether the batch had 64
// points, or the whole space, and held both signs, and no batch so far held anything else.
func (w *Watch) Reduce(s field.Space, answers []uint8) (onlySigns bool) {
	p := uint8(s.P())
	if p == 2 && !w.Settled() {
		w.sawOther.CompareAndSwap(false, slices.ContainsFunc(answers, func(v uint8) bool { return v != plus && v != minus }))
		bothSigns := slices.Contains(answers, plus) && slices.Contains(answers, minus)
		onlySigns = bothSigns && len(answers) >= 1<<min(s.N(), telltaleDim) && !w.Settled()
	}
	for i, v := range answers {
		if p == 2 {
			answers[i] = v & 1
		} else if v >= p {
			answers[i] = v % p
		}
	}
	return onlySigns
}
