package binary

import (
	"math"
	"slices"
	"testing"

	"github.com/cubicgl/cubicgl/core/internal/decode/binary/lanes"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/rng"
)

func TestOneWideBeamDecodesAndReportsItsProgress(t *testing.T) {
	const k = 18
	r := rng.New(1)
	hidden, shares := randomCodeword(r, k, 3), make(chan float64, 1<<16)
	got := must.Get(decodeFaint(t.Context(), signsOf(send(hidden, k, flips(r, 0.33))), 3, Settings{}, func(share float64) { shares <- share }))
	close(shares)
	most := 0.0
	for share := range shares {
		most = max(most, share)
	}
	if !slices.Equal(got.Codeword, hidden) || most < 0.5 || most > 1 {
		t.Errorf("score %v, after a share %v of the work", got.Score, most)
	}
}

// The usual scaling would give this peak a height of about 25, and an error of several percent.
func TestAFaintPeakKeepsItsDigits(t *testing.T) {
	const k, dir = MaxVars, 1 << (MaxVars - 1)
	r, c := rng.New(2), make(codeword, 1<<(k-lanes.Vars))
	for i := range c {
		c[i] = r.Uint32()
		if i >= len(c)/2 && i%1000 == 0 {
			c[i] = c[i-len(c)/2] ^ -uint32(parity(i%(len(c)/2)))
		}
	}
	y := newHardWord(c).table
	lanes.Rescale(y, scanScaling(k, float64(lanes.Energy(y))))
	s := scanner{searcher: newSearcher(t.Context(), 0), vars: k, spectra: make(table, scanRows(k))}
	s.onScan = func(int) {}
	s.derive(y, dir)
	_, got := s.last.Locate(s.spectra, s.last.Stride-1, 0)
	want := 0.0
	for x := range dir {
		want += float64(y.at(x)) * float64(y.at(x+dir)) * float64(1-2*parity(x>>lanes.Vars)) / s.peakUnit(k)
	}
	if want < 100 || math.Abs(float64(got)-want) > 0.03*want {
		t.Errorf("the peak is %d, want %v", got, want)
	}
}
