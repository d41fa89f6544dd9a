package main

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cubicgl/cubicgl/bindings"
	"github.com/cubicgl/cubicgl/field"
	host "github.com/cubicgl/cubicgl/lua"
)

// Each cipher checks a published test vector as it is loaded.
func TestCiphersCompile(t *testing.T) {
	L := host.NewState(host.Settings{})
	defer L.Close()
	defer bindings.Open(L).Close()
	for _, name := range cipherNames {
		var values [2][64]uint8
		for i := range values {
			f, err := cipherOracle(t.Context(), L, name, i == 0)
			if err == nil {
				err = f.Values(t.Context(), values[i][:], field.RandomMatrix(f.Space(), 64, rand.New(rand.NewPCG(1, 2))))
			}
			if err != nil {
				t.Fatal(name, err)
			}
		}
		if values[0] != values[1] || !slices.Contains(values[0][:], 0) || !slices.Contains(values[0][:], 1) {
			t.Errorf("%s: compiled %v, interpreted %v", name, values[0], values[1])
		}
	}
}
