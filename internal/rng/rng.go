// Package rng derives independent random streams from one seed, so that a
// result depends on the seed and never on how tasks are spread over threads.
package rng

import "math/rand/v2"

// golden is 2^64 divided by the golden ratio: the step of SplitMix64.
const golden = 0x9e3779b97f4a7c15

// Mix is the SplitMix64 finaliser, a bijection whose output bits each depend
// on every input bit.
func Mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Derive returns the seed of the stream that path names under seed.
func Derive(seed uint64, path ...uint64) uint64 { return Hash(Mix(seed+golden), path) }

// Hash returns a hash of the words under a key, which should come from Derive.
func Hash(key uint64, words []uint64) uint64 {
	h := key
	for _, w := range words {
		h = Mix(Mix(h^w) + key)
	}
	return h
}

// New returns a generator for the stream that path names under seed.
func New(seed uint64, path ...uint64) *rand.Rand {
	h := Derive(seed, path...)
	return rand.New(rand.NewPCG(h, Mix(h+golden)))
}
