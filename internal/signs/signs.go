// Package signs notices a function to F_2 that answers with signs. Since 1 and
// -1 are equal there, it would silently pass for a constant.
package signs

import (
	"sync/atomic"

	"github.com/cubicgl/cubicgl/field"
)

// Batch counts the answers of one batch.
type Batch struct{ plus, minus, other int }

// Add takes in an answer, before it is reduced.
func (b *Batch) Add(answer int) {
	switch answer {
	case 1:
		b.plus++
	case -1:
		b.minus++
	default:
		b.other++
	}
}

// Merge takes in the answers of another part of the same batch.
func (b *Batch) Merge(part Batch) {
	b.plus, b.minus, b.other = b.plus+part.plus, b.minus+part.minus, b.other+part.other
}

// Watch follows the batches of one function. It is safe for concurrent use.
type Watch struct{ sawOther atomic.Bool }

// OnlySigns reports whether a batch of 64 points, or of the whole space, held
// both signs, and no batch so far held anything else.
func (w *Watch) OnlySigns(s field.Space, b Batch) bool {
	if b.other > 0 {
		w.sawOther.Store(true)
	}
	return s.P() == 2 && b.plus > 0 && b.minus > 0 && b.plus+b.minus >= 1<<min(s.N(), 6) && !w.sawOther.Load()
}

// Settled reports whether the function has been seen to answer with something other than a sign.
func (w *Watch) Settled() bool { return w.sawOther.Load() }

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

// Reduce takes a batch of such bytes modulo p, and reports what OnlySigns does.
func (w *Watch) Reduce(s field.Space, answers []uint8) (onlySigns bool) {
	p := uint8(s.P())
	if p == 2 && !w.Settled() {
		var batch Batch
		for _, v := range answers {
			batch.Add(int(int8(v)))
		}
		onlySigns = w.OnlySigns(s, batch)
	}
	for i, v := range answers {
		if v >= p {
			answers[i] = v % p
		}
	}
	return onlySigns
}
