package packed

import (
	"fmt"
	"testing"

	"github.com/cubicgl/cubicgl/field"
)

func eachGroup(t *testing.T, test func(t *testing.T, g *Group, coins *Coins)) {
	for _, p := range []int{2, 3, 5, 7, 11, 17, 127, 251} {
		for _, n := range []int{1, 3, 7, MaxN(p)} {
			t.Run(fmt.Sprint(p, "^", n), func(t *testing.T) {
				g, err := NewGroup(field.MustSpace(p, n), false)
				if err != nil {
					t.Fatal(err)
				}
				coins := Toss(uint64(p), Point(n))
				test(t, g, &coins)
			})
		}
	}
}

func TestArithmeticMatchesField(t *testing.T) {
	eachGroup(t, func(t *testing.T, g *Group, coins *Coins) {
		for range 50 {
			x, y, c, l := g.Random(coins), g.Random(coins), coins.Below(g.P+1), g.RandomLinear(coins)
			u, v := g.Vector(x), g.Vector(y)
			back, _ := g.Pack(u)
			if back != x || !g.Vector(g.Add(x, y)).Equal(u.Add(v)) || !g.Vector(g.Sub(x, y)).Equal(u.Sub(v)) ||
				!g.Vector(g.AddScaled(x, c, y)).Equal(u.Add(v.Scale(c))) || g.Dot(x, y) != u.Dot(v) ||
				!g.Vector(g.Apply(l, x)).Equal(g.Matrix(l).MulVec(u)) || g.Span(l...).Dim() != g.Matrix(l).Rank() {
				t.Fatalf("wrong at %v, %v, %d", u, v, c)
			}
			if g.Points != nil && (g.Index(x) != u.Index() || g.Points[g.Index(x)] != x) {
				t.Fatalf("the index of %v is %d", u, g.Index(x))
			}
		}
	})
}

func TestSystemSolvesAndSpansKernel(t *testing.T) {
	eachGroup(t, func(t *testing.T, g *Group, coins *Coins) {
		truth, system := []Linear{g.RandomLinear(coins), g.RandomLinear(coins)}, g.NewSystem(2)
		value := func(solution []Linear, row [2]Point) Point {
			return g.Add(g.Apply(solution[0], row[0]), g.Apply(solution[1], row[1]))
		}
		rows := make([][2]Point, g.N+1)
		for i := range rows {
			rows[i] = [2]Point{g.Random(coins), g.Random(coins)}
			if !system.Add([]Point{rows[i][0], rows[i][1]}, value(truth, rows[i])) {
				t.Fatal("a true equation was refused")
			}
		}
		if system.Add([]Point{rows[0][0], rows[0][1]}, g.Add(value(truth, rows[0]), 1)) {
			t.Fatal("a contradiction was accepted")
		}
		solution, kernel := system.Solve(), system.Kernel()
		if len(kernel) != 2*g.N-system.Rank() {
			t.Fatalf("rank %d, kernel %d", system.Rank(), len(kernel))
		}
		for _, row := range rows {
			if value(solution, row) != value(truth, row) {
				t.Fatal("the solution fails an equation")
			}
			for _, k := range kernel {
				if (g.Dot(k[0], row[0])+g.Dot(k[1], row[1]))%g.P != 0 {
					t.Fatal("the kernel fails an equation")
				}
			}
		}
	})
}

func TestIsotropicIsLargest(t *testing.T) {
	eachGroup(t, func(t *testing.T, g *Group, coins *Coins) {
		m := g.RandomLinear(coins)
		skew := g.Combine(m, g.P-1, g.Transpose(m))
		basis := g.Isotropic(skew, coins)
		u := g.Rows(basis)
		if u.Rank() != g.N-g.Matrix(skew).Rank()/2 || u.Mul(g.Matrix(skew)).Mul(u.T()).Rank() != 0 {
			t.Fatalf("dimension %d at rank %d", u.Rank(), g.Matrix(skew).Rank())
		}
	})
}

func TestTooLargeSpaceIsRefused(t *testing.T) {
	for _, space := range []field.Space{field.MustSpace(2, 65), field.MustSpace(3, 22), field.MustSpace(5, 0), {}} {
		if _, err := NewGroup(space, false); err == nil {
			t.Errorf("%v was accepted", space)
		}
	}
}
