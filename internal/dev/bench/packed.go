package main

import (
	"context"
	"errors"
	"math/bits"
	"os"
	"path/filepath"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/reedmuller"
	tables "github.com/cubicgl/cubicgl/core/table"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/rng"
)

func init() {
	register(row{name: "packed", about: "a packed table of 2^28 entries read, and its nearest affine function proved", measure: measurePacked})
}

// saveNoisyLinear writes a linear function with 3 in 8 of its values flipped, and returns how many.
func saveNoisyLinear(ctx context.Context, path string) (flips int64, err error) {
	const (
		n        = 28
		lowForm  = 0x6666666666666666 // x1 + x2, within a word
		highForm = 0x2d3c59           // on the index of a word
	)
	random, words := rng.New(1), make([]uint64, 1<<n/64)
	for i := range words {
		noise := random.Uint64() & (random.Uint64() | random.Uint64())
		words[i] = lowForm ^ -uint64(bits.OnesCount(uint(i&highForm))&1) ^ noise
		flips += int64(bits.OnesCount64(noise))
	}
	t, err := oracle.NewBitTable(field.MustSpace(2, n), words)
	if err != nil {
		return 0, err
	}
	return flips, tables.SaveTables(ctx, path, "", t)
}

func measurePacked(ctx context.Context, t *table) error {
	dir, err := os.MkdirTemp("", "bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "f.packed")
	flips, err := saveNoisyLinear(ctx, path)
	if err != nil {
		return err
	}
	var f *oracle.Oracle
	var result reedmuller.Result
	peak := watchMemory()
	reading, err := elapsed(func() error {
		functions, err := tables.ReadFile(ctx, path, tables.Options{})
		if err == nil {
			f, err = functions[0].Component(0)
		}
		return err
	})
	var decoding float64
	if err == nil {
		decoding, err = elapsed(func() (err error) {
			result, err = reedmuller.Decode(ctx, f.Table(), reedmuller.Settings{Degree: 1, Exact: true})
			return err
		})
	}
	bytes := peak()
	if err != nil {
		return err
	}
	if result.Distance != flips || !result.Optimal {
		return errors.New("the planted function was not proved nearest")
	}
	t.note("reading", reading, seconds)
	t.note("decoding", decoding, seconds)
	t.atMost("memory", bytes, 2e9, megabytes)
	return nil
}
