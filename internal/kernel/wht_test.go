package kernel

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"testing"

	"github.com/cubicgl/cubicgl/internal/isa"
)

func eachLevel(t *testing.T, test func(*testing.T, isa.Level, *rand.Rand)) {
	for _, l := range isa.Supported() {
		t.Run(l.String(), func(t *testing.T) { test(t, l, rand.New(rand.NewPCG(1, 2))) })
	}
}

func filled[T any](n int, draw func() T) []T {
	x := make([]T, n)
	for i := range x {
		x[i] = draw()
	}
	return x
}

func plainWHT[T Number](x []T) {
	for h := 1; h < len(x); h *= 2 {
		for i := range x {
			if i&h == 0 {
				x[i], x[i+h] = x[i]+x[i+h], x[i]-x[i+h]
			}
		}
	}
}

func TestWHTMatchesItsDefinition(t *testing.T) {
	x := filled(256, rand.New(rand.NewPCG(1, 2)).Int32)
	want := make([]int32, len(x))
	for r := range want {
		for i, v := range x {
			want[r] += v * int32(1-bits.OnesCount(uint(r&i))%2*2)
		}
	}
	if WHTInt32(x); !slices.Equal(x, want) {
		t.Errorf("got %v, want %v", x, want)
	}
}

// checkWHT demands equality to the last bit, on slices that are not aligned and
// have a neighbour on each side.
func checkWHT[T Number](t *testing.T, sizes []int, draw func() T) {
	for _, k := range sizes {
		input := filled(1<<k+2, draw)
		want := slices.Clone(input)
		plainWHT(want[1 : 1<<k+1])
		for _, l := range isa.Supported() {
			got := slices.Clone(input)
			if wht(l, elementOf[T](), got[1:1<<k+1]); !slices.Equal(got, want) {
				t.Errorf("%v differs on 2^%d of %T", l, k, got)
			}
		}
		if err := WHTParallel(t.Context(), input[1:1<<k+1]); err != nil || !slices.Equal(input, want) {
			t.Errorf("WHTParallel differs on 2^%d of %T (%v)", k, input, err)
		}
	}
}

func TestEveryWHTAgreesExactly(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	sizes := []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16}
	checkWHT(t, append(sizes, 18, 21), r.Float32)
	checkWHT(t, sizes, r.Float64)
	checkWHT(t, sizes, r.Int32)
	checkWHT(t, sizes, func() complex64 { return complex(r.Float32(), r.Float32()) })
	checkWHT(t, sizes, func() complex128 { return complex(r.Float64(), r.Float64()) })
}

func TestLargeWHTOfACharacter(t *testing.T) {
	if testing.Short() {
		t.Skip("slow under emulation")
	}
	const frequency = 0xb5a3c7
	x := make([]int32, 1<<24)
	x[frequency] = 1
	WHTInt32(x)
	for i, v := range x {
		if v != int32(1-bits.OnesCount(uint(frequency&i))%2*2) {
			t.Fatalf("entry %d is %d", i, v)
		}
	}
	if err := WHTParallel(t.Context(), x); err != nil || x[frequency] != 1<<24 {
		t.Fatalf("the peak is %d (%v)", x[frequency], err)
	}
	x[frequency] = 0
	if i := slices.IndexFunc(x, func(v int32) bool { return v != 0 }); i >= 0 {
		t.Errorf("entry %d is %d", i, x[i])
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := WHTParallel(ctx, x); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
}

func TestArraysStayOnTheStack(t *testing.T) {
	d := NewDFT(3, 1)
	allocations := testing.AllocsPerRun(3, func() {
		var x [256]float32
		var z [81]complex64
		Signs(x[:], []uint64{1, 2, 3, 4})
		WHT32(x[:])
		Top2(x[:], true)
		d.Complex64(z[:])
	})
	if allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

// The assembler would accept registers above 15, and encode them for AVX-512.
func TestAVX2KeepsToItsRegisters(t *testing.T) {
	text, err := os.ReadFile("avx2_amd64.s")
	if err != nil {
		t.Fatal(err)
	}
	if found := regexp.MustCompile(`\b([XY](1[6-9]|[23]\d)|[ZK]\d+|AVX512\w*)\b`).Find(text); found != nil {
		t.Errorf("the AVX2 kernels use %s", found)
	}
}

func BenchmarkWHT32(b *testing.B) {
	for _, l := range isa.Supported() {
		for _, k := range []int{6, 10, 16, 20, 24} {
			x := make([]float32, 1<<k)
			b.Run(fmt.Sprintf("%v/2^%d", l, k), func(b *testing.B) {
				for b.Loop() {
					wht(l, float32s, x)
				}
			})
		}
	}
}
