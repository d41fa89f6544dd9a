package sbox

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/reedmuller"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/aesbox"
	"github.com/cubicgl/cubicgl/internal/rng"
)

var (
	aes     = Box{field.MustSpace(2, 8), 8, aesbox.Entries()}
	present = Box{field.MustSpace(2, 4), 4, []uint64{12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2}}
	troika  = Box{field.MustSpace(3, 3), 3, []uint64{
		6, 25, 17, 5, 15, 10, 4, 20, 24, 0, 1, 2, 9, 22, 26, 18, 16, 14, 3, 13, 23, 7, 11, 12, 8, 21, 19,
	}}
	desS5 = Box{field.MustSpace(2, 6), 4, []uint64{
		2, 14, 12, 11, 4, 2, 1, 12, 7, 4, 10, 7, 11, 13, 6, 1,
		8, 5, 5, 0, 3, 15, 15, 10, 13, 3, 0, 9, 14, 8, 9, 6,
		4, 11, 2, 8, 1, 12, 11, 7, 10, 1, 13, 14, 7, 2, 8, 13,
		15, 6, 9, 15, 12, 0, 5, 9, 6, 10, 3, 4, 0, 5, 14, 3,
	}}
	kasumiS7 = Box{field.MustSpace(2, 7), 7, []uint64{
		54, 50, 62, 56, 22, 34, 94, 96, 38, 6, 63, 93, 2, 18, 123, 33,
		55, 113, 39, 114, 21, 67, 65, 12, 47, 73, 46, 27, 25, 111, 124, 81,
		53, 9, 121, 79, 52, 60, 58, 48, 101, 127, 40, 120, 104, 70, 71, 43,
		20, 122, 72, 61, 23, 109, 13, 100, 77, 1, 16, 7, 82, 10, 105, 98,
		117, 116, 76, 11, 89, 106, 0, 125, 118, 99, 86, 69, 30, 57, 126, 87,
		112, 51, 17, 5, 95, 14, 90, 84, 91, 8, 35, 103, 32, 97, 28, 66,
		102, 31, 26, 45, 75, 4, 85, 92, 37, 74, 80, 49, 68, 29, 115, 44,
		64, 107, 108, 24, 110, 83, 36, 78, 42, 19, 15, 41, 88, 119, 59, 3,
	}}
)

// verify recomputes each component from the entries, and checks what the report says of it.
func verify(t *testing.T, box Box, degree int, report Report) {
	t.Helper()
	outputs := box.Inputs.WithDim(box.Outputs)
	if masks, _ := outputs.Size(); len(report.Components)+report.Missing != masks-1 {
		t.Fatalf("%d components and %d missing, of %d", len(report.Components), report.Missing, masks-1)
	}
	for i, c := range report.Components {
		values, distance := make([]uint8, len(box.Entries)), int64(0)
		for x, entry := range box.Entries {
			values[x] = uint8(outputs.At(int(entry)).Dot(outputs.At(c.Mask)))
			if c.Poly.Eval(box.Inputs.At(x)) != int(values[x]) {
				distance++
			}
		}
		table, _ := oracle.NewTable(box.Inputs, values)
		own, _ := table.Poly()
		if distance != c.Distance || c.Poly.Degree() > degree || own.Degree() != c.Degree || distance < report.Distance ||
			report.Missing == 0 && c.Mask != i+1 {
			t.Fatalf("component %d, %+v, has degree %d and distance %d", i, c, own.Degree(), distance)
		}
	}
}

func prove(t *testing.T, box Box, degree int) Report {
	t.Helper()
	report, err := Analyze(t.Context(), box, reedmuller.Settings{Degree: degree, Exact: true})
	if err != nil || !report.Optimal || report.LowerBound != report.Distance {
		t.Fatalf("distance %d to %d, error %v", report.LowerBound, report.Distance, err)
	}
	verify(t, box, degree, report)
	return report
}

func TestKnownBoxes(t *testing.T) {
	for name, c := range map[string]struct {
		box       Box
		bijective bool
		degree    int
		distances [2]int64
	}{
		"AES":       {aes, true, 7, [2]int64{112, 82}},
		"KASUMI S7": {kasumiS7, true, 3, [2]int64{56, 36}},
		"DES S5":    {desS5, false, 5, [2]int64{12, 10}},
		"PRESENT":   {present, true, 3, [2]int64{4, 0}},
	} {
		for i, want := range c.distances {
			if got := prove(t, c.box, i+1); got.Distance != want || got.Bijective != c.bijective || got.MaxDegree != c.degree {
				t.Errorf("%s, degree %d: distance %d, bijective %t, of degree %d", name, i+1, got.Distance, got.Bijective, got.MaxDegree)
			}
		}
	}
}

func TestTroika(t *testing.T) {
	report := prove(t, troika, 2)
	for _, want := range []struct{ mask, degree, distance int }{{1, 2, 0}, {3, 3, 6}, {9, 4, 9}} {
		if got := report.Components[want.mask-1]; got.Degree != want.degree || got.Distance != int64(want.distance) {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
	if !report.Bijective || report.MinDegree != 2 || report.MaxDegree != 4 {
		t.Errorf("bijective %t, degrees %d to %d", report.Bijective, report.MinDegree, report.MaxDegree)
	}
}

func randomBox(p, n, m int) Box {
	box, r := Box{Inputs: field.MustSpace(p, n), Outputs: m}, rng.New(1)
	for size, _ := box.Inputs.Size(); len(box.Entries) < size; {
		box.Entries = append(box.Entries, uint64(field.MustSpace(p, m).Random(r).Index()))
	}
	return box
}

func TestBoxesThatAreNotBijections(t *testing.T) {
	mistyped := Box{present.Inputs, 4, slices.Clone(present.Entries)}
	mistyped.Entries[3] = 8
	injective := Box{field.MustSpace(2, 1), 2, []uint64{0, 1}}
	for _, box := range []Box{mistyped, injective, randomBox(2, 3, 6), randomBox(2, 0, 1), randomBox(5, 2, 2), randomBox(3, 4, 1)} {
		if prove(t, box, 2).Bijective {
			t.Errorf("%v is called bijective", box)
		}
	}
}

func TestCutShort(t *testing.T) {
	ctx, cancel := context.WithCancel(run.WithThreads(t.Context(), 1))
	defer cancel()
	report, err := Analyze(ctx, aes, reedmuller.Settings{Degree: 3, Exact: true, TimeLimit: 100 * time.Millisecond})
	if verify(t, aes, 3, report); err != nil || report.Optimal {
		t.Errorf("at the time limit: optimal %t, error %v", report.Optimal, err)
	}

	ctx = run.WithProgress(ctx, func(p run.Progress) {
		if p.Done == 10 {
			cancel()
		}
	})
	report, err = Analyze(ctx, aes, reedmuller.Settings{Degree: 2, Exact: true})
	verify(t, aes, 2, report)
	if !errors.Is(err, context.Canceled) || report.Optimal || len(report.Components) < 10 || report.Missing == 0 || report.LowerBound != 0 {
		t.Errorf("when cancelled: %d components, lower bound %d, error %v", len(report.Components), report.LowerBound, err)
	}
}

func TestRefusals(t *testing.T) {
	for want, box := range map[string]Box{
		"has 16 entries, not 3":    {present.Inputs, 4, []uint64{1, 2, 3}},
		"the entry 12 at input 0":  {present.Inputs, 3, present.Entries},
		"at least one output":      {present.Inputs, 0, present.Entries},
		"decode single components": {present.Inputs, 32, present.Entries},
		"past the limit":           {field.MustSpace(2, 60), 4, nil},
		"prime":                    {},
	} {
		if _, err := Analyze(t.Context(), box, reedmuller.Settings{Degree: 1}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}
