package lanes

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomRows(r *rand.Rand, rows, limit int) []Row {
	x := make([]Row, rows)
	for i := range x {
		for j := range x[i] {
			x[i][j] = int16(r.IntN(2*limit+1) - limit)
		}
	}
	return x
}

// agree checks that a kernel and its twin leave the same in copies of x.
func agree(t *testing.T, name string, x []Row, kernel, twin func([]Row)) {
	t.Helper()
	got, want := slices.Clone(x), slices.Clone(x)
	kernel(got)
	twin(want)
	if !slices.Equal(got, want) {
		t.Fatalf("%s differs from its twin on %d rows", name, len(x))
	}
}

func checkPairKernels(t *testing.T, r *rand.Rand) {
	rows := 2 << r.IntN(6)
	y, dst := randomRows(r, rows, Limit), make([]Row, rows/2)
	dir, s := Width+r.IntN((rows-1)*Width), NewScaling(r.ExpFloat64()*2, 1+r.IntN(Limit))
	signs := make([]uint32, len(dst))
	for i := range signs {
		signs[i] = r.Uint32()
	}
	agree(t, "Rescale", y, func(x []Row) { Rescale(x, s) }, func(x []Row) { rescaleGo(x, s) })
	agree(t, "Fold", dst, func(x []Row) { Fold(x, y, dir, signs, s) }, func(x []Row) { foldGo(x, y, dir, signs, s) })
	agree(t, "MinSum", dst, func(x []Row) { MinSum(x, y, dir) }, func(x []Row) { minSumGo(x, y, dir) })
	agree(t, "Product", dst, func(x []Row) { Product(x, y, dir) }, func(x []Row) { productGo(x, y, dir, 0) })
	if Mass(y) != massGo(y) || Energy(y) != energyGo(y) {
		t.Fatal("a norm differs from its twin")
	}
	var got, want [Forms]uint16
	if FitForms(&got, &y[0]) != fitFormsGo(&want, &y[0]) || got != want {
		t.Fatal("FitForms differs from its twin")
	}
	y = randomRows(r, rows, 2040)
	if rows >= 16 {
		from := 8 * r.IntN(rows/16)
		agree(t, "DeriveOne", dst[from:], func(x []Row) { DeriveOne(x, y, dir, from) }, func(x []Row) { deriveOneGo(x, y, dir, from) })
	}
	dir &^= Width - 1
	agree(t, "DeriveAll", make([]Row, rows/2*Width), func(x []Row) { DeriveAll(x, y, dir) }, func(x []Row) { deriveAllGo(x, y, dir) })
}

func checkPassKernels(t *testing.T, r *rand.Rand) {
	p := Pass{Stride: 1 << r.IntN(5), Stages: 1 + r.IntN(MaxStages), Shift: r.IntN(4)}
	x := randomRows(r, p.Stride<<p.Stages<<r.IntN(3), 4000>>r.IntN(10))
	agree(t, "Apply", x, p.Apply, func(x []Row) { butterfliesGo(x, p) })
	var got, want Peaks
	columns, floor := 1+r.IntN(p.Stride), 2*abs(x[0][0])
	if p.Peaks(&got, x, columns, floor) != peaksGo(&want, x, columns, p, floor) || got != want {
		t.Fatalf("Peaks differs from its twin for %+v", p)
	}
	lane := r.IntN(Width)
	row, value := p.Locate(x, int(got.Column[lane]), lane)
	if p.Apply(x); x[row][lane] != value || max(floor, abs(value)) != got.Height[lane] {
		t.Fatalf("Locate gave %d, where the transform has %d and the peak is %d", value, x[row][lane], got.Height[lane])
	}
}

func checkKernels(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		checkPairKernels(t, r)
		checkPassKernels(t, r)
	}
}

func TestKernelsMatchTwins(t *testing.T) { checkKernels(t) }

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
