package table

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cubicgl/cubicgl/internal/dev/aesbox"
	"github.com/cubicgl/cubicgl/internal/rng"
)

var (
	present = []uint64{12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2}
	gift    = []uint64{1, 10, 4, 12, 6, 15, 3, 9, 2, 13, 11, 7, 5, 0, 8, 14}
	troika  = []uint64{6, 25, 17, 5, 15, 10, 4, 20, 24, 0, 1, 2, 9, 22, 26, 18, 16, 14, 3, 13, 23, 7, 11, 12, 8, 21, 19}
	aes     = aesbox.Entries()
	// mux is x2 + x1*x2 + x1*x3, which changes under any reordering of its table.
	mux     = []uint64{0, 0, 1, 0, 0, 1, 1, 1}
	ternary = []uint64{1, 2, 0, 0, 2, 1, 1, 1, 1}
)

func randomEntries(seed uint64, count int, below uint64) []uint64 {
	r, entries := rng.New(seed), make([]uint64, count)
	for i := range entries {
		entries[i] = r.Uint64N(below)
	}
	return entries
}

func upTo(count int) []uint64 {
	index := make([]uint64, count)
	for i := range index {
		index[i] = uint64(i)
	}
	return index
}

// join writes each entry by a verb.
func join(entries []uint64, verb, separator string) string {
	parts := make([]string, len(entries))
	for i, v := range entries {
		parts[i] = fmt.Sprintf(verb, v)
	}
	return strings.Join(parts, separator)
}

// wrap writes rows of entries; the layout has the row as %[1]s and its number as %[2]d.
func wrap(entries []uint64, perRow int, verb, separator, layout string) string {
	var s strings.Builder
	for i := 0; i < len(entries); i += perRow {
		fmt.Fprintf(&s, layout+"%.0[1]s", join(entries[i:min(i+perRow, len(entries))], verb, separator), i/perRow)
	}
	return s.String()
}

// each writes a line for each entry; the layout has the index as %[1]d and the entry as %[2]d.
func each(entries []uint64, layout string) string {
	var s strings.Builder
	for i, v := range entries {
		fmt.Fprintf(&s, layout, i, v)
	}
	return s.String()
}

// spaced puts a space between the characters of each line.
func spaced(lines string) string {
	return strings.ReplaceAll(strings.Join(strings.Split(lines, ""), " "), " \n ", "\n")
}

// points writes x1..xn and the value, for the inputs in the given order.
func points(entries []uint64, p int, order []int, separator string) string {
	var s strings.Builder
	for _, i := range order {
		for size, rest := 1, i; size < len(entries); size, rest = size*p, rest/p {
			fmt.Fprint(&s, rest%p, separator)
		}
		fmt.Fprintln(&s, entries[i])
	}
	return s.String()
}

func readText(t testing.TB, name, text string, opts Options) ([]*Function, error) {
	return Read(t.Context(), strings.NewReader(text), name, opts)
}

// A sample is a file and the entries of its functions.
type sample struct {
	name string // its extension is the file's
	text string
	opts Options
	want [][]uint64
}

func file(name, text string, want ...[]uint64) sample {
	return sample{name: name, text: text, want: want}
}

func (s sample) with(opts Options) sample {
	s.opts = opts
	return s
}

func (s sample) check(t *testing.T) {
	t.Helper()
	functions, err := readText(t, s.name, s.text, s.opts)
	if err != nil {
		t.Errorf("%v\n%.300q", err, s.text)
		return
	}
	var got [][]uint64
	for _, f := range functions {
		entries, err := f.Entries()
		if err != nil {
			t.Errorf("%s: %v", s.name, err)
		}
		got = append(got, entries)
	}
	if !slices.EqualFunc(got, s.want, slices.Equal) {
		t.Errorf("%s: read as %v\n got %.200s\nwant %.200s", s.name, functions[0], fmt.Sprint(got), fmt.Sprint(s.want))
	}
}
