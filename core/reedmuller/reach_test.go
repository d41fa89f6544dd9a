package reedmuller

import (
	"errors"
	"testing"

	"github.com/cubicgl/cubicgl/core/internal/decode/exact"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// Noise near the limit passes, and a random table does not.
func TestOnlyFarTablesAreRefusedEarly(t *testing.T) {
	const n = 19
	random := rng.New(1)
	for degree := 2; degree <= 3; degree++ {
		for _, rate := range []float64{0.68 / float64(int(1)<<degree), 0.5} {
			values := make([]uint8, 1<<n)
			for i := range values {
				if values[i] = uint8(i & (i >> 1) & 1); random.Float64() < rate {
					values[i] ^= 1
				}
			}
			err := checkReach(t.Context(), must.Get(oracle.NewTable(field.MustSpace(2, n), values)), degree, 1)
			if errors.Is(err, exact.ErrOutOfReach) != (rate == 0.5) {
				t.Errorf("degree %d, noise %v: got %v", degree, rate, err)
			}
		}
	}
}
