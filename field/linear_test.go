package field

import (
	"math/rand/v2"
	"strings"
	"testing"
)

func testRand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1)) }

func TestNewSpaceNamesTheFault(t *testing.T) {
	for _, c := range []struct {
		p, n int
		want string
	}{{4, 3, "not prime"}, {1, 3, "not prime"}, {-3, 3, "not prime"}, {257, 3, "too large"}, {2, -1, "negative"}, {2, MaxDim + 1, "limit"}} {
		if _, err := NewSpace(c.p, c.n); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("NewSpace(%d, %d) = %v, want %q", c.p, c.n, err, c.want)
		}
	}
}

func TestIndexHasTheFirstCoordinateLowest(t *testing.T) {
	v := MustSpace(3, 4).At(2 + 3*1 + 27*2)
	if v.String() != "2102" || v.Index() != 59 {
		t.Errorf("got %v at index %d", v, v.Index())
	}
	if got := MustSpace(11, 3).At(10 + 121).String(); got != "10 0 1" {
		t.Errorf("got %q", got)
	}
}

func naiveMul(a, b Matrix) Matrix {
	product := NewMatrix(b.Space(), a.Rows())
	for i := range a.Rows() {
		for j := range b.Cols() {
			sum := 0
			for k := range a.Cols() {
				sum += a.Row(i).At(k) * b.Row(k).At(j)
			}
			product.Row(i).Set(j, sum)
		}
	}
	return product
}

func TestProductsMatchTheNaiveTwin(t *testing.T) {
	r := testRand(1)
	for _, p := range []int{2, 3, 13, 131, 251} {
		for _, shape := range [][3]int{{1, 1, 1}, {130, 65, 129}, {3, 500, 9}, {2, 0, 3}} {
			a := RandomMatrix(MustSpace(p, shape[1]), shape[0], r)
			b := RandomMatrix(MustSpace(p, shape[2]), shape[1], r)
			want := naiveMul(a, b)
			if !a.Mul(b).Equal(want) || !b.VecMul(a.Row(0)).Equal(want.Row(0)) || !b.T().MulVec(a.Row(0)).Equal(want.Row(0)) {
				t.Errorf("p = %d, shape %v", p, shape)
			}
		}
	}
}

func TestInverseSolveAndKernel(t *testing.T) {
	r := testRand(2)
	for _, s := range []Space{{2, 1}, {2, 65}, {2, 1025}, {3, 9}, {251, 17}} {
		m := RandomBasis(s, s.n, r)
		if inverse, ok := m.Inverse(); !ok || !m.Mul(inverse).Equal(Identity(s)) {
			t.Errorf("%v: wrong inverse", s)
		}
		rank := s.n / 2
		low := RandomBasis(s, rank, r).T().Mul(RandomBasis(s, rank, r))
		if _, ok := low.Inverse(); ok || low.Rank() != rank {
			t.Errorf("%v: rank %d, want %d", s, low.Rank(), rank)
		}
		b := low.MulVec(s.Random(r))
		if x, ok := low.Solve(b); !ok || !low.MulVec(x).Equal(b) {
			t.Errorf("%v: wrong solution", s)
		}
		if _, ok := low.Solve(Span(low.T()).Complement().Row(0)); ok {
			t.Errorf("%v: solved an inconsistent system", s)
		}
		if kernel := low.Kernel(); kernel.Dim() != s.n-rank || !low.MulVec(kernel.Random(r)).IsZero() {
			t.Errorf("%v: wrong kernel", s)
		}
	}
}

func TestSubspacesAgainstEnumeration(t *testing.T) {
	r := testRand(3)
	for _, s := range []Space{{2, 6}, {3, 4}, {5, 3}} {
		members := func(m Matrix) map[string]bool {
			set, points := map[string]bool{}, Flat{s.Zero(), m}.Points()
			for i := range points.Rows() {
				set[points.Row(i).Key()] = true
			}
			return set
		}
		for range 10 {
			a, b := RandomMatrix(s, r.IntN(s.n+1), r), RandomMatrix(s, s.n-1, r)
			inA, inB, inSum := members(a), members(b), members(a.Stack(b))
			u, w := Span(a), Span(b)
			meet, sum, normal, all := u.Intersect(w), u.Sum(w), u.Orthogonal(), Whole(s).Points()
			for i := range all.Rows() {
				x := all.Row(i)
				if u.Contains(x) != inA[x.Key()] || meet.Contains(x) != (inA[x.Key()] && inB[x.Key()]) ||
					sum.Contains(x) != inSum[x.Key()] || normal.Contains(x) != a.MulVec(x).IsZero() {
					t.Fatalf("%v: wrong at %v", s, x)
				}
			}
		}
	}
}

func TestFlatsAgreePointByPoint(t *testing.T) {
	r := testRand(4)
	for _, c := range []struct {
		s Space
		k int
	}{{Space{2, 40}, 9}, {Space{2, 130}, 9}, {Space{3, 10}, 4}, {Space{251, 9}, 2}} {
		flat := RandomFlat(c.s, c.k, r)
		points := flat.Points()
		mapped := NewMatrix(c.s, points.Rows())
		flat.Mapper().Apply(mapped, Whole(flat.Domain()).Points())
		part := flat.Part(c.k-1, 1).Points()
		if !mapped.Equal(points) || !part.Equal(points.Slice(part.Rows(), 2*part.Rows())) {
			t.Errorf("%v: Points, Mapper and Part disagree", c.s)
		}
		for i := 0; i < points.Rows(); i += 7 {
			if !points.Row(i).Equal(flat.At(i)) {
				t.Fatalf("%v: point %d", c.s, i)
			}
		}
		change := RandomFlat(c.s, c.s.n, r)
		inverse, _ := change.Inverse()
		if both := inverse.Compose(change); !both.Offset.IsZero() || !both.Basis.Equal(Identity(c.s)) {
			t.Errorf("%v: wrong inverse", c.s)
		}
	}
}
