package lanes

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cubicgl/cubicgl/internal/isa"
)

// randomRows returns entries within ±limit. In some tables most are at the limits, or 0.
func randomRows(r *rand.Rand, rows, limit int) []Row {
	x, extreme := make([]Row, rows), r.IntN(4) == 0
	for i := range x {
		for j := range x[i] {
			x[i][j] = int16(r.IntN(2*limit+1) - limit)
			if extreme && r.IntN(8) > 0 {
				x[i][j] = int16(limit * (r.IntN(3) - 1))
			}
		}
	}
	return x
}

// agree checks that a kernel and its definition leave the same in copies of x,
// and that the kernel keeps off the rows on either side.
func agree(t *testing.T, name string, x []Row, kernel, naive func([]Row)) {
	t.Helper()
	got := slices.Concat([]Row{{1}}, x, []Row{{2}})
	want := slices.Clone(got)
	kernel(got[1 : 1+len(x)])
	naive(want[1 : 1+len(x)])
	if !slices.Equal(got, want) {
		t.Fatalf("%s differs from its definition on %d rows", name, len(x))
	}
}

func randomScaling(r *rand.Rand) Scaling {
	switch r.IntN(4) {
	case 0:
		return NewScaling(0.5, Limit)
	case 1:
		return NewScaling(math.Exp(8*r.NormFloat64()), Limit)
	}
	return NewScaling(r.ExpFloat64()*2, 1+r.IntN(Limit))
}

func checkPairKernels(t *testing.T, r *rand.Rand) {
	rows := 2 << r.IntN(6)
	y, dst := randomRows(r, rows, Limit), randomRows(r, rows/2, Limit)
	dir, s := Width+r.IntN((rows-1)*Width), randomScaling(r)
	signs := make([]uint32, len(dst))
	for i := range signs {
		signs[i] = r.Uint32()
	}
	agree(t, "Rescale", y, func(x []Row) { Rescale(x, s) }, func(x []Row) { naiveRescale(x, s) })
	agree(t, "Fold", dst, func(x []Row) { Fold(x, y, dir, signs, s) }, func(x []Row) { naiveFold(x, y, dir, signs, s) })
	agree(t, "MinSum", dst, func(x []Row) { MinSum(x, y, dir) }, func(x []Row) { naiveMinSum(x, y, dir) })
	agree(t, "Product", dst, func(x []Row) { Product(x, y, dir) }, func(x []Row) { naiveProduct(x, y, dir, 0) })
	if mass, energy := naiveNorms(y); Mass(y) != mass || Energy(y) != energy {
		t.Fatal("a norm differs from its definition")
	}
	var got [Forms]uint16
	if want := naiveFitForms(&y[0]); FitForms(&got, &y[0]) != slices.Max(want[:]) || got != want {
		t.Fatal("FitForms differs from its definition")
	}
	// Products of large entries, as few as leave the transform within 16 bits.
	large := randomRows(r, 2, Limit)
	for j := range Width / 2 {
		large[0][2*j] /= 2
		large[0][2*j+1] /= 4
	}
	agree(t, "DeriveAll", make([]Row, Width), func(x []Row) { DeriveAll(x, large, Width) }, func(x []Row) { naiveDeriveAll(x, large, Width) })
	y = randomRows(r, rows, 2040)
	if rows >= 16 {
		from := 8 * r.IntN(rows/16)
		agree(t, "DeriveOne", dst[from:], func(x []Row) { DeriveOne(x, y, dir, from) }, func(x []Row) { naiveDeriveOne(x, y, dir, from) })
	}
	if dir &^= Width - 1; rows <= 16 {
		agree(t, "DeriveAll", make([]Row, rows/2*Width), func(x []Row) { DeriveAll(x, y, dir) }, func(x []Row) { naiveDeriveAll(x, y, dir) })
	}
}

func checkPassKernels(t *testing.T, r *rand.Rand) {
	p := Pass{Stride: 1 << r.IntN(5), Stages: 1 + r.IntN(MaxStages), Shift: r.IntN(4)}
	x := randomRows(r, p.Stride<<p.Stages<<r.IntN(2), 32700>>max(0, p.Stages-p.Shift)>>max(0, r.IntN(20)-8))
	agree(t, "Apply", x, p.Apply, func(x []Row) { naiveApply(x, p) })
	transformed := slices.Clone(x)
	naiveApply(transformed, p)
	var got Peaks
	columns, floor := 1+r.IntN(p.Stride), abs(transformed[0][0])
	if want, above := naivePeaks(transformed, columns, p, floor); p.Peaks(&got, x, columns, floor) != above || got != want {
		t.Fatalf("Peaks differs from its definition for %+v", p)
	}
	for lane, column := range got.Column {
		want := int(column)
		for row := want; row < p.Stride<<p.Stages; row += p.Stride {
			if abs(transformed[row][lane]) > abs(transformed[want][lane]) {
				want = row
			}
		}
		if row, value := p.Locate(x, int(column), lane); row != want || value != transformed[want][lane] {
			t.Fatalf("Locate gave %d at row %d, want %d at row %d", value, row, transformed[want][lane], want)
		}
	}
}

func TestEveryLevelMatchesTheDefinitions(t *testing.T) {
	for level := range isa.AsEachLevel {
		t.Run(level.String(), func(t *testing.T) {
			r := rand.New(rand.NewPCG(1, 2))
			for range 300 {
				checkPairKernels(t, r)
				checkPassKernels(t, r)
			}
		})
	}
}

func TestDerivedSpectraMatchDefinition(t *testing.T) {
	const rows, pairs = 16, 16 * Width / 2
	r := rand.New(rand.NewPCG(3, 4))
	y := randomRows(r, rows, 2000)
	for range 10 {
		dir := Width + r.IntN((rows-1)*Width)
		one, all := make([]Row, rows/2), make([]Row, pairs)
		DeriveOne(one, y, dir, 0)
		DeriveAll(all, y, dir&^(Width-1))
		Pass{Stride: 8, Stages: 3}.Apply(all)
		Pass{Stride: 64, Stages: 2}.Apply(all)
		for u := range pairs {
			var want int16
			for i := range pairs {
				a, b := Spread(i, dir), Spread(i, dir)^dir
				want += mul(y[a/Width][a%Width], y[b/Width][b%Width]) * int16(1-2*(bits.OnesCount(uint(i&u))&1))
			}
			if one[u/Width][u%Width] != want || all[u][dir%Width] != want {
				t.Fatalf("direction %d, frequency %d: %d and %d, want %d", dir, u, one[u/Width][u%Width], all[u][dir%Width], want)
			}
		}
	}
}
