package table

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func readWordsOf(t *testing.T, content string, opts Options) ([]Word, []*Function, error) {
	path := filepath.Join(t.TempDir(), "words.txt")
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return ReadWords(t.Context(), path, opts)
}

func TestWordsAreRead(t *testing.T) {
	inf, two := math.Inf(1), [][]float64{{1.5, -2, 0, 0.25}, {-1, 3, 4, 0}}
	long := slices.Repeat([]float64{0.125, -3}, 1<<14)
	for _, c := range []struct {
		content string
		opts    Options
		want    [][]float64
	}{
		{"1.5 -2 ? 0.25\n-1 3 4 0\n", Options{N: 2}, two},
		{"\ufeffRun 3 at 2 dB\r\n# sent\r\n1.5\t−2\t0\t2.5e-1 % first\r\n\r\n-1\t3\t+4\t0", Options{N: 2}, two},
		{"0,1,2,3\n1.5,-2,0,.25\n-1,3,4,0\n", Options{N: 2}, two},
		{"y0;y1;y2;y3\n1,5;-2;?;0,25\n-1;3;4;0\n", Options{N: 2}, two},
		{"[[1.5, -2, \"?\", 0.25],\n [-1, 3, 4, 0]]\n", Options{N: 2}, two},
		{"```\n(1.5, -2, 0, 0.25),\n(-1, 3, 4, 0)\n```\n", Options{N: 2}, two},
		{"1.5 0 -2 0.25\n-1 4 3 0\n", Options{N: 2, Order: "msb"}, two},
		{"1.5\n-2\n0\n0.25\n", Options{N: 2}, two[:1]},
		{"1.5 -2 0 0.25\n", Options{}, two[:1]},
		{"llr\n1.5\n-2\n?\n0.25\n", Options{}, two[:1]},
		{"0.5 -0.5 0.25 1\n", Options{}, [][]float64{{0.5, -0.5, 0.25, 1}}},
		{"Inf -inf 1e999 -Infinity\n", Options{}, [][]float64{{inf, -inf, inf, -inf}}},
		{"1 -1 0 1\n1 1 1 -1\n", Options{N: 2}, [][]float64{{1, -1, 0, 1}, {1, 1, 1, -1}}},
		{"1 0 0 1\n", Options{N: 2, Values: "real"}, [][]float64{{1, 0, 0, 1}}},
		{"1 0 ? 1\n", Options{Values: "field"}, [][]float64{{-1, 1, 0, -1}}},
		{"0011\n10?1\n", Options{N: 2}, [][]float64{{1, 1, -1, -1}, {-1, 1, 0, -1}}},
		{strings.Repeat(strings.Repeat("0.125 -3 ", 1<<14)+"\n", 2), Options{N: 15}, [][]float64{long, long}},
	} {
		words, _, err := readWordsOf(t, c.content, c.opts)
		if err != nil || !slices.EqualFunc(words, c.want, func(w Word, want []float64) bool { return slices.Equal(w.Ratios, want) }) {
			t.Errorf("%.60q: got %.200v, error %v", c.content, words, err)
		}
	}
}

func TestTablesAreNotTakenForWords(t *testing.T) {
	for _, c := range []struct {
		content string
		opts    Options
	}{
		{"0 1 1 0\n0 0 0 1\n", Options{N: 2}},
		{"1 -1 -1 1\n1 1 1 -1\n", Options{N: 2}},
		{"0.0 1.0 1.0 0.0\n", Options{N: 2}},
		{"3 0 2 1\n", Options{N: 2}},
		{"0 1 2\n", Options{P: 3, N: 1}},
		{"1e999999\n", Options{Format: "hex"}},
		{"x1*x2 + x3 # is it?\n", Options{}},
		{strings.Repeat("1011", 1<<15) + "\n", Options{}},
		{strings.Repeat("1 0 ", 1<<15) + "\n", Options{N: 16}},
	} {
		if words, functions, err := readWordsOf(t, c.content, c.opts); err != nil || words != nil || functions == nil {
			t.Errorf("%.60q: %d words and %d functions, error %v", c.content, len(words), len(functions), err)
		}
	}
}

func TestBadWordsAreNamed(t *testing.T) {
	for _, c := range []struct {
		content string
		opts    Options
		want    string
	}{
		{"1.5 -2 0 1\n\n1 2 NaN 4\n", Options{N: 2}, "line 3: entry 3 is NaN"},
		{"1.5 -nan ? 1\n", Options{}, "line 1: entry 2 is NaN"},
		{"1.5 -2 0 1\n1 2 4\n", Options{N: 2}, "line 2: the word has 3 entries, but n = 2 needs 4"},
		{"1.5 -2 0\n1 -2 4 1\n", Options{N: 2}, "line 1: the word has 3 entries"},
		{"x -2 0 1\n1 -2 4 1\n", Options{N: 2}, `line 1: entry 1 is "x"`},
		{"1.5 -2 0 1\n1 2 4 1.2.3\n", Options{N: 2}, `line 2: entry 4 is "1.2.3"`},
		{"1.5 ? 0 1\n1 2 4 1\n", Options{}, "give --n"},
		{"#N/A,-2,0,1\n1,-2,4,1\n", Options{N: 2}, `line 1: entry 1 is "#N/A"`},
		{"1 -2 4 1\n(1.5) 2 0 (1)\n", Options{N: 2}, "line 2: entry 1"},
		{"1.5 ? 0\n", Options{}, "no power of two"},
		{"1 ? 0 1\n", Options{}, "--values field"},
		{"1 ? 0 2\n", Options{Values: "field"}, "entry 4 is '2'"},
		{"1 ? 0 2\n", Options{N: 100}, "at most 26"},
	} {
		if _, _, err := readWordsOf(t, c.content, c.opts); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: error %v, want one with %q", c.content, err, c.want)
		}
	}
}
