package table

import (
	"bytes"
	"math/bits"
	"math/cmplx"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/rng"
)

func only(t *testing.T, text string, opts Options) *Function {
	t.Helper()
	functions, err := readText(t, "f", text, opts)
	if err != nil || len(functions) != 1 {
		t.Fatalf("read %d functions: %v", len(functions), err)
	}
	return functions[0]
}

func TestKnownPolynomials(t *testing.T) {
	for _, c := range []struct {
		text, want string
		opts       Options
	}{
		{"43", "x1*x2*x3 + x2 + x3 + 1", Options{}},
		{"e8", "x1*x2 + x1*x3 + x2*x3", Options{}},
		{"3f", "x1*x2 + x1 + x2", Options{Format: "vbf"}},
		{"00100111", "x1*x2 + x1*x3 + x2", Options{}},
		{"1,2,0,0,2,1,1,1,1", "x1*x2 + x2^2 + x1 + x2 + 1", overF3},
		{"1,2,0,0,2,1,1,1,1", "x1^2 + x1*x2 + x1 + x2 + 1", Options{P: 3, Order: "msb"}},
	} {
		if got := must.Get(must.Get(only(t, c.text, c.opts).Component(0)).Table().Poly()); got.String() != c.want {
			t.Errorf("%s is %v, want %s", c.text, got, c.want)
		}
	}
}

func TestComponents(t *testing.T) {
	box := only(t, join(aes, "%d", " "), Options{})
	for _, mask := range []uint64{1, 128, 0xa5, 255} {
		table := must.Get(box.Component(mask)).Table()
		for i, v := range aes {
			if want := bits.OnesCount64(v&mask) % 2; int(table.Value(i)) != want {
				t.Fatalf("component %d at %d is not %d", mask, i, want)
			}
		}
	}
	for _, mask := range []uint64{0, 256} {
		if _, err := box.Component(mask); err == nil {
			t.Errorf("the mask %d was taken", mask)
		}
	}
	box = only(t, join(troika, "%d", " "), overF3)
	for mask, want := range map[uint64]int{1: 2, 3: 3, 9: 4} {
		if got := must.Get(must.Get(box.Component(mask)).Table().Poly()).Degree(); got != want {
			t.Errorf("Troika's component %d has degree %d, want %d", mask, got, want)
		}
	}
	table := must.Get(box.Component(2 + 9)).Table()
	for i, v := range troika {
		if want := (2*(v%3) + v/9) % 3; uint64(table.Value(i)) != want {
			t.Fatalf("Troika's component 11 at %d is not %d", i, want)
		}
	}
}

// A table and its normal forms, both with x1 and the first output highest, are one function.
func TestOrderMakesTableAndFormulasAgree(t *testing.T) {
	matrix := only(t, "["+spaced(join(des, "[%04b]", "\n"))+"]", Options{Order: "msb"})
	var lines []string
	for _, mask := range []uint64{8, 4, 2, 1} {
		lines = append(lines, must.Get(must.Get(matrix.Component(mask)).Table().Poly()).String())
	}
	entries := must.Get(matrix.Entries())
	file("box.pol", strings.Join(lines, "\n"), entries).check(t)
	if entries[1] != des[32] || entries[6] != des[24] {
		t.Error("x1 is not the highest bit of the row's number")
	}
}

func TestStatement(t *testing.T) {
	for text, want := range map[string]string{
		"43":            "hex (bit i of the number is f(i)), p = 2, n = 3, outputs = 1, order lsb (x1 is the lowest digit of the index)",
		"1 -1":          "list (f(0) first), p = 2, n = 1, outputs = 1, order lsb (x1 is the lowest digit of the index); +1 is 0 and -1 is 1",
		"x1*x2\nx1":     "anf (a polynomial an output), p = 2, n = 2, outputs = 2, order lsb (variables as named, the first output the lowest digit)",
		"a7 d3 e6 71\n": "list (f(0) first), p = 2, n = 2, outputs = 8, order lsb (x1 is the lowest digit of the index); entries in base 16",
	} {
		if got := only(t, text, Options{}).Reading.String(); got != want {
			t.Errorf("%q:\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestNamesAreKept(t *testing.T) {
	for _, text := range []string{"x0*x1", "x0,x1,f\n0,0,0\n1,0,0\n0,1,0\n1,1,1", ".i 2\n.o 1\n.ilb x0 x1\n11 1"} {
		if got := must.Get(only(t, text, Options{}).Component(0)).Names().Name(0); got != "x0" {
			t.Errorf("%q: the first variable is %s", text, got)
		}
	}
}

func TestLargePolynomialIsNoTable(t *testing.T) {
	f := must.Get(only(t, "x1*x1000 + x7", Options{}).Component(0))
	if f.Table() != nil || f.Space().N() != 1000 {
		t.Errorf("got %v", f)
	}
}

// complexSamples all hold 1, i, -0.5 and 0.6-0.8i.
func complexSamples() []sample {
	return []sample{
		file("header", "re,im\n1,0\n0,1\n-0.5,0\n0.6,-0.8\n"),
		file("header reversed", "Imag\tReal\n0\t1\n1\t0\n0\t-5e-1\n-0.8\t0.6\n"),
		file("no header", "1 0\n0 1\n-0.5 0\n0.6 -0.8\n"),
		file("points", "x1,x2,re,im\n1,1,0.6,-0.8\n0,0,1,0\n0,1,-0.5,0\n1,0,0,1\n"),
		file("points without a header", "1,1,0.6,-0.8\n0,0,1,0\n0,1,-0.5,0\n1,0,0,1\n"),
		file("index", "0,1,0\n1,0,1\n2,-0.5,0\n3,0.6,-0.8\n"),
		file("decimal commas", "re;im\n1;0\n0;1\n-0,5;0\n0,6;-0,8\n"),
		file("decimal commas without a header", "1;0\n0;1\n-0,5;0\n0,6;-0,8\n"),
		file("quoted decimal commas", "re,im\n1,0\n0,1\n\"-0,5\",0\n\"0,6\",\"-0,8\"\n"),
		file("Python", "[(1+0j), 1j, (-0.5+0j), (0.6-0.8j)]"),
		file("NumPy", "array([ 1. +0.j ,  0. +1.j , -0.5+0.j ,  0.6-0.8j])"),
		file("savetxt", " (1.0e+00+0.0e+00j)\n (0.0e+00+1.0e+00j)\n (-5.0e-01+0.0e+00j)\n (6.0e-01-8.0e-01j)\n"),
		file("pandas", ",value\n0,(1+0j)\n1,1j\n2,(-0.5+0j)\n3,(0.6-0.8j)\n"),
		file("MATLAB", "1.0000 + 0.0000i   0.0000 + 1.0000i  -0.5000 + 0.0000i   0.6000 - 0.8000i"),
		file("Mathematica", "{1, 0. + 1. I, -1/2, 0.6 - 0.8 I}"),
		file("JSON", `{"re": [1, 0, -0.5, 0.6], "im": [0, 1, 0, -0.8]}`),
		file("JSON pairs", `[[1, 0], [0, 1], [-0.5, 0], [0.6, -0.8]]`),
		file("complex64", npyFile("<c8", "False", "(4,)", []complex64{1, 1i, -0.5, 0.6 - 0.8i})),
		file("complex128", npyFile(">c16", "True", "(2, 2)", []complex128{1, -0.5, 1i, 0.6 - 0.8i})),
	}
}

func TestComplexValues(t *testing.T) {
	check := func(s sample, want ...complex128) {
		functions, err := readText(t, s.name, s.text, s.opts)
		if err != nil {
			t.Error(err)
			return
		}
		table := must.Get(functions[0].Component(1)).Table()
		if table.IsField() || !slices.EqualFunc(table.Phases(), want, func(a, b complex128) bool { return cmplx.Abs(a-b) < 1e-4 }) {
			t.Errorf("%s: got %v, read as %v", s.name, table.Phases(), functions[0])
		}
	}
	for _, s := range complexSamples() {
		check(s, 1, 1i, -0.5, 0.6-0.8i)
	}
	check(file("real", "1 0 -1 0"), 1, 0, -1, 0)
	check(file("real with decimal commas", "0,25\n-1\n0,5\n0"), 0.25, -1, 0.5, 0)
	check(file("indicator", "1 0 0 1").with(Options{Values: "complex"}), 1, 0, 0, 1)
	check(file("rounded", "1 0\n-0.5 0.8661\n-0.5 -0.8661").with(overF3), 1, field.Root(1, 3), field.Root(2, 3))
	check(file("non-classical", "x1/4"), 1, 1i)
}

// Long plain lists take a path of their own.
func TestLongLists(t *testing.T) {
	entries := randomEntries(1, 1<<16, 2)
	file("line", join(entries, "%d", " "), entries).check(t)
	file("brackets", "["+wrap(entries, 30, "%d", ", ", "%[1]s,\n")+"]\n", entries).check(t)
	file("column", "value\n"+join(entries, "%d", "\n"), entries).check(t)
	file("signs", strings.ReplaceAll(join(entries, "-%d.0", "\n"), "-0.", "+1."), entries).check(t)
	reals := "1\n" + join(entries[1:], "%d.5", "\n")
	if got := must.Get(only(t, reals, Options{}).Component(0)).Table(); !got.IsReal() || got.Phase(0) != 1 || real(got.Phase(9)) != float64(entries[9])+0.5 {
		t.Errorf("the real values start %v", got.Phases()[:10])
	}
	bad("fraction", reals, "line 2").with(Options{Values: "field"}).check(t)
	bad("short", join(entries[1:], "%d", "\n"), "65535 entries").check(t)
}

func randomBits(n int) *oracle.Table {
	r, words := rng.New(1), make([]uint64, 1<<n/64)
	for i := range words {
		words[i] = r.Uint64()
	}
	return must.Get(oracle.NewBitTable(field.MustSpace(2, n), words))
}

func TestPackedStream(t *testing.T) {
	want := randomBits(21)
	var out bytes.Buffer
	if err := WriteTables(t.Context(), &out, "packed", want); err != nil {
		t.Fatal(err)
	}
	if got := must.Get(only(t, out.String(), Options{}).Component(0)).Table(); !slices.Equal(got.Bits(), want.Bits()) {
		t.Error("the table changed")
	}
}

func BenchmarkRead(b *testing.B) {
	for _, c := range []struct {
		name string
		n    int
	}{{"28.packed", 28}, {"28.hex", 28}, {"24.bits", 24}, {"24.npy", 24}, {"18.csv", 18}} {
		b.Run(c.name, func(b *testing.B) {
			path := filepath.Join(b.TempDir(), c.name)
			if err := SaveTables(b.Context(), path, "", randomBits(c.n)); err != nil {
				b.Fatal(err)
			}
			b.SetBytes(must.Get(os.Stat(path)).Size())
			b.ReportAllocs()
			for b.Loop() {
				must.Get(must.Get(ReadFile(b.Context(), path, Options{}))[0].Component(0))
			}
		})
	}
}
