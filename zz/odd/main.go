package main

import (
	"context"
	"fmt"
	"math/bits"
	"os"
	"syscall"

	"github.com/cubicgl/cubicgl/core/lift"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/rng"
)

func cpu() float64 {
	var r syscall.Rusage
	syscall.Getrusage(0, &r)
	return float64(r.Utime.Nano()+r.Stime.Nano()) / 1e9
}
func b2(b bool) int {
	if b {
		return 1
	}
	return 0
}
func simon(x uint64, rounds int) int {
	l, r := uint16(x), uint16(x>>16)
	for i := range rounds {
		l, r = r^(bits.RotateLeft16(l, 1)&bits.RotateLeft16(l, 8))^bits.RotateLeft16(l, 2)^uint16(rng.Derive(uint64(i))), l
	}
	return int(l & 1)
}
func main() {
	w := bits.OnesCount64
	fs := map[string]func(x uint64) int{
		"maj":   func(x uint64) int { return b2(w(x&(1<<31-1)) > 15) },
		"maj9":  func(x uint64) int { return b2(w(x&511) > 4) },
		"maj5":  func(x uint64) int { return b2(w(x&31) > 2) },
		"s5":    func(x uint64) int { return b2(w(x)&5 == 5) },
		"s6":    func(x uint64) int { return b2(w(x)&6 == 6) },
		"s7":    func(x uint64) int { return b2(w(x)&7 == 7) },
		"s8":    func(x uint64) int { return w(x) >> 3 & 1 },
		"s4s4":  func(x uint64) int { return (w(x&0xffff) ^ w(x>>16)) >> 2 & 1 },
		"quads": func(x uint64) int { y := x & (x >> 1) & (x >> 2) & (x >> 3); return w(y&0x11111111) & 1 },
		"addr":  func(x uint64) int { return int(x >> (3 + x&7) & 1) },
		"addr4": func(x uint64) int { return int(x >> (4 + x&15) & 1) },
		"carry": func(x uint64) int { return int((x&0xffff + x>>16) >> 15 & 1) },
		"add3":  func(x uint64) int { return int((x&1023 + x>>10&1023 + x>>20&1023) >> 9 & 1) },
		"mul":   func(x uint64) int { return int((x & 0xffff * (x >> 16)) >> 5 & 1) },
		"simon3": func(x uint64) int { return simon(x, 3) },
		"simon4": func(x uint64) int { return simon(x, 4) },
		"simon5": func(x uint64) int { return simon(x, 5) },
		"zero":  func(x uint64) int { return 0 },
	}
	for _, a := range os.Args[1:] {
		var name string
		var d, add int
		fmt.Sscan(a, &name, &d, &add)
		s := field.MustSpace(2, 32)
		fn := fs[name]
		f := oracle.FromFunc(s, func(x field.Vector) int { return fn(x.Words()[0]) })
		if add > 0 {
			A, _ := field.RandomPoly(s, d, rng.New(5))
			f, _ = oracle.Sum(f, oracle.FromPoly(A))
		}
		c := cpu()
		r, err := lift.Find(run.WithThreads(context.Background(), 1), f, lift.Settings{Degree: d, Seed: 1})
		deg, terms := -1, 0
		if r.Poly != nil {
			deg, terms = r.Poly.Degree(), r.Poly.NumTerms()
		}
		fmt.Printf("%-12s %v corr %.3f deg %d terms %d q %d cpu %.1f %s\n", a, err, r.Correlation, deg, terms, r.Queries, cpu()-c, r.Message)
	}
}
