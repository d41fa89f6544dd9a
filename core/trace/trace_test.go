package trace

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/cubicgl/cubicgl/core/internal/gf2n"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// naiveTrace computes Tr(a·x^d), for d ≥ 0, from the definition.
func naiveTrace(r gf2n.Ring, a, x uint64, d *big.Int) uint8 {
	mul := func(a, b uint64) (product uint64) {
		for ; b != 0; a, b = r.TimesT(a), b>>1 {
			product ^= b & 1 * a
		}
		return product
	}
	y := uint64(1)
	for i := d.BitLen() - 1; i >= 0; i-- {
		if y = mul(y, y); d.Bit(i) == 1 {
			y = mul(y, x)
		}
	}
	var sum uint64
	for k, z := 0, mul(a, y); k < r.N; k, z = k+1, mul(z, z) {
		sum ^= z
	}
	return uint8(sum)
}

func TestEveryDimensionAgainstTheDefinition(t *testing.T) {
	random := rng.New(1)
	for n := 1; n <= maxDim; n++ {
		r := gf2n.LeastPrimitive(n)
		if !r.IsField() {
			t.Fatalf("the default modulus %s is reducible", r.String())
		}
		units := new(big.Int).SetUint64(r.Units())
		huge := new(big.Int).Lsh(new(big.Int).SetUint64(random.Uint64()), 9)
		exponents := []*big.Int{big.NewInt(-1), huge, big.NewInt(7), big.NewInt(0), units}
		if n > 14 && n <= maxTableDim {
			exponents = exponents[:1]
		}
		for _, d := range exponents {
			a := random.Uint64() & r.Units()
			f, err := New(Function{N: n, Exponent: d, Coefficient: new(big.Int).SetUint64(a)})
			if err != nil {
				t.Fatal(err)
			}
			points, got := field.RandomMatrix(f.Space(), 12, random), make([]uint8, 12)
			points.Words()[0] = 0
			if err := f.Values(t.Context(), got, points); err != nil {
				t.Fatal(err)
			}
			positive := d
			if d.Sign() < 0 {
				positive = new(big.Int).Add(d, new(big.Int).Lsh(units, 1))
			}
			for i, x := range points.Words() {
				if want := naiveTrace(r, a, x, positive); got[i] != want {
					t.Fatalf("%v at %#x is %d, want %d", f, x, got[i], want)
				}
			}
		}
	}
}

func TestKnownTables(t *testing.T) {
	for _, c := range []struct {
		n       int
		d       int64
		modulus string
		hex     string
	}{
		{4, -1, "t^4 + t + 1", "953c"},
		{5, 13, "t^5 + t^2 + 1", "8c07ba3e"},
		{6, 15, "t^6 + t + 1", "81b4360c94191a54"},
		{7, 57, "t^7 + t + 1", "1ad86fb6cab6d94ebb3d52a96d00e202"},
		{8, -1, "t^8 + t^4 + t^3 + t^2 + 1", "fc0fffee0e1be67ccafeca109420aed4cab1fc1148c725459a1cd15790b231e8"},
	} {
		f, err := New(Function{N: c.n, Exponent: big.NewInt(c.d)})
		if err != nil {
			t.Fatal(err)
		}
		hex := ""
		for _, word := range f.Table().Bits() {
			hex = fmt.Sprintf("%0*x", min(len(c.hex), 16), word) + hex
		}
		if hex != c.hex || !strings.Contains(f.String(), c.modulus) {
			t.Errorf("%v has the table %s, want %s modulo %s", f, hex, c.hex, c.modulus)
		}
	}
}

func TestIrreduciblePolynomialsAreCounted(t *testing.T) {
	for n, want := range map[int]int{1: 2, 2: 1, 3: 2, 4: 3, 6: 9, 8: 30, 10: 99} {
		got := 0
		for low := range uint64(1) << n {
			if gf2n.NewRing(n, low).IsField() {
				got++
			}
		}
		if got != want {
			t.Errorf("%d irreducible polynomials of degree %d, want %d", got, n, want)
		}
	}
}

// The modulus of AES is irreducible, but t does not generate its field.
func TestOwnModulus(t *testing.T) {
	f, err := New(Function{N: 8, Exponent: big.NewInt(-1), Modulus: big.NewInt(0x11b)})
	if err != nil {
		t.Fatal(err)
	}
	for x := range 256 {
		if want := naiveTrace(gf2n.NewRing(8, 0x1b), 1, uint64(x), big.NewInt(254)); f.Table().Value(x) != want {
			t.Fatalf("%v at %#x is not %d", f, x, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	three := big.NewInt(3)
	for want, f := range map[string]Function{
		"from 1 to 64, not 65":             {N: 65, Exponent: three},
		"from 1 to 64, not 0":              {Exponent: three},
		"needs an exponent":                {N: 4},
		"0x10 is not in GF(2^4)":           {N: 4, Exponent: three, Coefficient: big.NewInt(16)},
		"not a polynomial of degree 8":     {N: 8, Exponent: three, Modulus: big.NewInt(0x1b)},
		"t^4 + t^2 + 1 is not irreducible": {N: 4, Exponent: three, Modulus: big.NewInt(0b10101)},
	} {
		if _, err := New(f); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}
