package table

import (
	"bytes"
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

func tableOf(p, n int, entries []uint64) *oracle.Table {
	return must.Get(oracle.NewTable(field.MustSpace(p, n), converted[uint8](entries)))
}

// checkTableRoundTrip reads what was written with no hint but p.
func checkTableRoundTrip(t *testing.T, format string, want *oracle.Table) {
	t.Helper()
	var out bytes.Buffer
	if err := WriteTables(t.Context(), &out, format, want); err != nil {
		t.Fatal(err)
	}
	name := "f"
	if format == "packed" {
		name = "f.packed"
	}
	functions, err := readText(t, name, out.String(), Options{P: want.Space().P()})
	if err != nil {
		t.Fatalf("%v\n%.200q", err, &out)
	}
	got := must.Get(functions[0].Component(0)).Table()
	if len(functions) != 1 || got.Space() != want.Space() || got.IsField() != want.IsField() || !slices.Equal(got.Phases(), want.Phases()) {
		t.Fatalf("%.200q was read back as %v", &out, functions[0])
	}
}

func TestTablesRoundTrip(t *testing.T) {
	// Every function of three variables, since a few look like some other form.
	for code := range uint64(256) {
		table := must.Get(oracle.NewBitTable(field.MustSpace(2, 3), []uint64{code}))
		for format := range tableWriters {
			checkTableRoundTrip(t, format, table)
		}
	}
	r := rng.New(1)
	for range 500 {
		n := 4 + r.IntN(2)
		checkTableRoundTrip(t, "hex", must.Get(oracle.NewBitTable(field.MustSpace(2, n), []uint64{r.Uint64() & r.Uint64()})))
	}
	for _, s := range []struct{ p, n int }{{2, 1}, {2, 2}, {2, 7}, {2, 10}, {3, 1}, {3, 2}, {3, 4}, {5, 2}, {7, 1}, {11, 1}, {11, 2}, {251, 1}} {
		space := field.MustSpace(s.p, s.n)
		size, _ := space.Size()
		for _, entries := range [][]uint64{randomEntries(1, size, uint64(s.p)), randomEntries(2, size, 2), make([]uint64, size)} {
			table := tableOf(s.p, s.n, entries)
			for format, w := range tableWriters {
				if w.minBits == 0 || s.p == 2 && s.n >= w.minBits {
					checkTableRoundTrip(t, format, table)
				}
				if w.complex {
					checkTableRoundTrip(t, format, must.Get(oracle.NewComplexTable(space, table.Phases())))
				}
			}
		}
	}
}

func TestWrittenTables(t *testing.T) {
	f, g := tableOf(2, 3, []uint64{1, 1, 0, 0, 0, 0, 1, 0}), tableOf(2, 3, []uint64{1, 0, 0, 0, 1, 0, 0, 0})
	for _, c := range []struct {
		format string
		tables []*oracle.Table
		want   string
	}{
		{"hex", []*oracle.Table{f, g}, "43\n0x11\n"},
		{"bits", []*oracle.Table{f, g}, "11000010\n10001000\n"},
		{"packed", []*oracle.Table{f}, "\x43"},
		{"csv", []*oracle.Table{tableOf(2, 2, []uint64{1, 1, 0, 1})}, "x1,x2,value\n0,0,1\n1,0,1\n0,1,0\n1,1,1\n"},
	} {
		var out strings.Builder
		if err := WriteTables(t.Context(), &out, c.format, c.tables...); err != nil || out.String() != c.want {
			t.Errorf("%s: got %q (%v), want %q", c.format, &out, err, c.want)
		}
	}
}

func TestRefusedSaveKeepsTheFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f.hex")
	if err := SaveTables(t.Context(), path, "", tableOf(2, 3, mux)); err != nil {
		t.Fatal(err)
	}
	if SaveTables(t.Context(), path, "", tableOf(3, 2, ternary)) == nil || SavePolys(t.Context(), path, "", storedPolys()...) == nil {
		t.Error("a .hex file took a table over F_3, or a polynomial")
	}
	if got := string(must.Get(os.ReadFile(path))); got != "e4\n" {
		t.Errorf("the file holds %q", got)
	}
}

func checkPolyRoundTrip(t *testing.T, format string, want ...*field.Poly) {
	t.Helper()
	var out strings.Builder
	if err := WritePolys(t.Context(), &out, format, want...); err != nil {
		t.Fatal(err)
	}
	checkPolys(t, "f", out.String(), want)
}

func checkPolys(t *testing.T, name, text string, want []*field.Poly) {
	t.Helper()
	functions, err := readText(t, name, text, Options{})
	if err != nil {
		t.Fatalf("%v\n%.400s", err, text)
	}
	if !slices.EqualFunc(functions, want, func(f *Function, g *field.Poly) bool {
		return len(f.Polys()) == 1 && f.Polys()[0].Equal(g) && (f.Reading.Format == "json" || f.Names().FromZero == g.Names().FromZero)
	}) {
		t.Fatalf("%.400s\nwas read as %d × %v: %.200v", text, len(functions), functions[0], functions[0].Polys())
	}
}

func TestPolysRoundTrip(t *testing.T) {
	r := rng.New(1)
	polys := storedPolys()
	for _, text := range []string{"0", "1", "x1", "e5", "a1*a2", "f0", "1/8", "x_3 + 1", "state12 + state3", "n1", "var2*var1", "averylongname7", "c1*c2"} {
		polys = append(polys, must.Get(field.ParsePoly(text, 2, -1)), must.Get(field.ParsePoly(text, 2, 20)))
	}
	for _, s := range []field.Space{field.MustSpace(2, 24), field.MustSpace(3, 5), field.MustSpace(251, 2)} {
		polys = append(polys, must.Get(field.RandomPoly(s, 3, r)), must.Get(field.RandomPoly(s, 0, r)))
	}
	polys = append(polys, must.Get(field.ParsePoly("2*x1*x2", 3, 2)), must.Get(field.RandomNonClassical(field.MustSpace(2, 6), 3, r)))
	for format := range polyWriters {
		for _, g := range polys {
			checkPolyRoundTrip(t, format, g)
		}
		checkPolyRoundTrip(t, format, polys...)
	}
}

// storedPolys are those in each file of testdata/stored.
func storedPolys() []*field.Poly {
	return []*field.Poly{
		must.Get(field.ParsePoly("x1*x2*x3 + x2 + x10 + 1", 2, 12)),
		must.Get(field.ParsePoly("2*x1^2*x2 + x3 + 4", 5, 3)),
		must.Get(field.ParsePoly("x1*x2/4 + 3*x1/8 + 1/2", 2, 2)),
		must.Get(field.ParsePoly("a1*a2 + 0*a0", 2, 4)),
		must.Get(field.ParsePoly("0", 3, 2)),
	}
}

func storedSamples(t testing.TB) (samples []sample) {
	paths := must.Get(filepath.Glob("testdata/stored/*"))
	if len(paths) < len(polyWriters) {
		t.Fatalf("found only %v", paths)
	}
	for _, path := range paths {
		samples = append(samples, file(path, string(must.Get(os.ReadFile(path)))))
	}
	return samples
}

// Users keep such files, so these never change. A change to a writer adds another.
func TestStoredPolysStillOpen(t *testing.T) {
	stored := storedSamples(t)
	for _, s := range stored {
		checkPolys(t, s.name, s.text, storedPolys())
	}
	for format := range polyWriters {
		var out strings.Builder
		if err := WritePolys(t.Context(), &out, format, storedPolys()...); err != nil {
			t.Fatal(err)
		}
		if !slices.ContainsFunc(stored, func(s sample) bool { return strings.ReplaceAll(s.text, "\r", "") == out.String() }) {
			t.Errorf("no file of testdata/stored is what the %s writer writes:\n%s", format, &out)
		}
	}
}
