package soft

import (
	"math"
	"slices"
	"testing"

	"github.com/cubicgl/cubicgl/core/internal/decode/binary"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// The many ones outvote the certain zero in any search, but may not overrule it.
func TestACertainBitIsNeverOutvoted(t *testing.T) {
	word := Word(slices.Repeat([]float64{-1}, 256))
	word[77] = math.Inf(1)
	const least = 63 // a lightest codeword through that point has 64
	got := must.Get(Decode(t.Context(), word, 2, binary.Settings{}))
	if hasBit := word.toward(got.Codeword, 77) > 0; !hasBit || got.Optimal && got.Discrepancy > least {
		t.Errorf("discrepancy %g, optimal %t", got.Discrepancy, got.Optimal)
	}
}

func TestRestoringKeepsACodewordThatHasTheCertainBits(t *testing.T) {
	word := Word(slices.Repeat([]float64{1}, 64))
	word[1], word[3] = math.Inf(-1), math.Inf(-1)
	d, x1 := decoder{word: word, k: 6, degree: 2, random: rng.New(1), best: Result{Fit: Fit{Discrepancy: math.Inf(1)}}}, []uint64{0xaaaaaaaaaaaaaaaa}
	if err := d.restoreCertainBits(t.Context(), x1); err != nil || !slices.Equal(d.best.Codeword, x1) {
		t.Errorf("got %x, error %v", d.best.Codeword, err)
	}
}
