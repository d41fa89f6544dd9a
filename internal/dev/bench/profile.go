package main

import (
	"context"

	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/core/sbox"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/aesbox"
	"github.com/cubicgl/cubicgl/internal/rng"
)

func init() {
	register(row{name: "profile", about: "all criteria of an S-box or Boolean function, on one thread", measure: measureProfile})
}

func measureProfile(ctx context.Context, t *table) error {
	profile := func(box sbox.Box) (float64, error) {
		return elapsed(func() error {
			_, err := sbox.Profile(run.WithThreads(ctx, 1), box, sbox.ProfileSettings{})
			return err
		})
	}
	took, err := profile(sbox.Box{Inputs: field.MustSpace(2, 8), Outputs: 8, Entries: aesbox.Entries()})
	if err != nil {
		return err
	}
	t.atMost("AES", took, 1, seconds)
	for _, c := range []struct {
		name string
		n, m int
	}{{"a random permutation of 12 bits", 12, 12}, {"a random balanced function of 16 bits", 16, 1}} {
		box := sbox.Box{Inputs: field.MustSpace(2, c.n), Outputs: c.m}
		for _, entry := range rng.New(1).Perm(1 << c.n) {
			box.Entries = append(box.Entries, uint64(entry%(1<<c.m)))
		}
		if took, err = profile(box); err != nil {
			return err
		}
		t.note(c.name, took, seconds)
	}
	return nil
}
