package ratios

import (
	"math"
	"slices"
	"testing"
)

func FuzzRead(f *testing.F) {
	for _, seed := range []string{"1.5 ? -inf 2\n0 1 2 -3\n", "01?1\n", "a;b\n1,5;?\n", ",,\n?\n", "[?,,1]"} {
		f.Add([]byte(seed), uint8(2), uint8(0))
	}
	f.Fuzz(func(t *testing.T, data []byte, n, values uint8) {
		opts := Options{N: int(n), Values: []string{"", "real", "field"}[values%3]}
		if !Recognise(data[:min(len(data), HeadSize)], opts) {
			return
		}
		file, err := Read(t.Context(), data, opts)
		if err != nil {
			return
		}
		for _, w := range file.Words {
			if len(w.Ratios) != 1<<file.N || slices.ContainsFunc(w.Ratios, math.IsNaN) {
				t.Errorf("n = %d, and a word is %v", file.N, w.Ratios)
			}
		}
	})
}
