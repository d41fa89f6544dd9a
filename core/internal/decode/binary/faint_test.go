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
	for degree, rate := range map[int]float64{2: 0.44, 3: 0.33, 4: 0.2} {
		r := rng.New(1)
		hidden, shares := randomCodeword(r, k, degree), make(chan float64, 1<<16)
		word := send(hidden, k, flips(r, rate))
		got := must.Get(decodeFaint(t.Context(), signsOf(word), degree, Settings{}, func(share float64) { shares <- share }))
		verify(t, word, degree, got)
		close(shares)
		most := 0.0
		for share := range shares {
			most = max(most, share)
		}
		if !slices.Equal(got.Codeword, hidden) || most < 0.5 || most > 1 {
			t.Errorf("degree %d: score %v, after a share %v of the work", degree, got.Score, most)
		}
	}
}

// The usual scaling would give this peak a height of about 25, and an error of several percent.
func TestAFaintPeakKeepsItsDigitsAndRoundingMakesNone(t *testing.T) {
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
	// Noise spreads its peaks evenly, so about one in 8192 lies among the lowest frequencies.
	all, lowest := 0, 0
	s.eachPeak(int16(3.5*y.rms()*y.rms()*math.Sqrt(dir)/s.peakUnit(k)), 16, func(p peak) {
		if _, derivative := s.locate(p, dir); derivative.freq < dir/8192 {
			lowest++
		}
		all++
	})
	if all < 8192 || lowest > 5*all/8192 {
		t.Errorf("%d of %d peaks are among the lowest frequencies", lowest, all)
	}
}
