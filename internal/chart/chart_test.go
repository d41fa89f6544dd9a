package chart

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"
)

func saved(t *testing.T, c Chart, l Labels, name string) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := Save(path, c, l, 8, 5); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func line(points ...Point) Curves { return Curves{Series: []Series{{"s", points}}} }

func TestFormats(t *testing.T) {
	c, labels := line(Point{0, 0, 0, 0.5}, Point{1, 1, 0.5, 1}), Labels{Title: "ε <b>&$x^$\x00\x1b[2J\xff"}
	picture, err := png.Decode(bytes.NewReader(saved(t, c, labels, "a.PNG")))
	if err != nil {
		t.Fatal(err)
	}
	blue := 0
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			if r, _, b, _ := picture.At(x, y).RGBA(); r == 0 && b>>8 == 0xb2 {
				blue++
			}
		}
	}
	if picture.Bounds().Dx() != 630 || blue < 500 {
		t.Errorf("the picture is %v, with %d pixels of the curve", picture.Bounds(), blue)
	}
	var svg struct {
		Texts []string `xml:"g>text"`
	}
	if err := xml.Unmarshal(saved(t, c, labels, "a.svg"), &svg); err != nil || !slices.Contains(svg.Texts, "ε <b>&$x^$  [2J\uFFFD") {
		t.Errorf("got %q, %v", svg.Texts, err)
	}
	if !bytes.HasPrefix(saved(t, c, labels, "a.pdf"), []byte("%PDF")) {
		t.Error("no PDF")
	}
	if strings.Contains(c.Text(labels), "\x1b") {
		t.Error("an escape reached the terminal")
	}
}

func TestAwkwardData(t *testing.T) {
	nan := math.NaN()
	logarithmic := line(Point{1e-300, 1, -1, 2}, Point{1e150, 1, nan, nan})
	logarithmic.LogX, logarithmic.LogY = true, true
	for i, c := range []Chart{
		line(Point{0, 0, nan, nan}), line(Point{1, 1e150, 0, 0}, Point{1 + 1e-15, -1e150, 0, 0}), line(Point{5e-324, 1e-320, 0, 0}),
		logarithmic, Histogram([]float64{7}, 0), Histogram([]float64{0.5, 0.5}, 3), Histogram([]float64{-1e150, 1e150}, 0),
		Spectrum([]float64{0}, 0), Spectrum(make([]float64, 10000), 0), HeatMap{XNames: []string{"a"}, YNames: []string{"b"}, Cells: [][]float64{{nan}}},
	} {
		for _, out := range []string{string(saved(t, c, Labels{}, "a.svg")), c.Text(Labels{})} {
			if strings.Contains(out, "NaN") || strings.Contains(out, "Inf") {
				t.Errorf("chart %d: %s", i, out)
			}
		}
	}
}

func TestHistogramCounts(t *testing.T) {
	for _, c := range []struct {
		values []float64
		bins   int
		want   []bar
	}{
		{[]float64{1, 2, 2, 4}, 0, []bar{{0.5, 1.5, 1}, {1.5, 2.5, 2}, {2.5, 3.5, 0}, {3.5, 4.5, 1}}},
		{[]float64{0, 0.4, 0.5, 1, 1}, 2, []bar{{0, 0.5, 2}, {0.5, 1, 3}}},
	} {
		if got := Histogram(c.values, c.bins).(bars).bars; !slices.Equal(got, c.want) {
			t.Errorf("%v: got %v", c.values, got)
		}
	}
}

func TestLongSpectrumKeepsItsPeaks(t *testing.T) {
	values := make([]float64, 1<<16)
	values[1000], values[1001] = 0.5, -0.25
	got := Spectrum(values, 0).(bars).bars
	if !slices.Contains(got, bar{999.5, 1000.5, 0.5}) || !slices.Contains(got, bar{1000.5, 1001.5, -0.25}) || len(got) > 2*mostStems {
		t.Errorf("got %d stems, without the peaks", len(got))
	}
}

func TestTicks(t *testing.T) {
	for want, ticks := range map[string][]plot.Tick{
		"0.1 0.15 0.2 0.25 0.3 0.35":  linearTicks(0.1, 0.35),
		"-1e7 -5000000 0 5000000 1e7": linearTicks(-1e7, 1e7),
		"0.01 0.1 1 10":               logTicks(-2, 1),
		"0 1 2":                       wholeTicks(-0.5, 2.5),
	} {
		var labels []string
		for _, tick := range ticks {
			labels = append(labels, tick.Label)
		}
		if got := strings.Fields(strings.Join(labels, " ")); !slices.Equal(got, strings.Fields(want)) {
			t.Errorf("got %q, want %s", got, want)
		}
	}
}

func TestCrowdedNamesSlant(t *testing.T) {
	for name, want := range map[string]int{"ab": 0, "a cipher with a long name": 3} {
		names := []string{name, name, name}
		for _, c := range []Chart{HeatMap{XNames: names, YNames: []string{"y"}, Cells: [][]float64{{1, 2, 3}}},
			Curves{XNames: names, Series: line(Point{0, 0, 0, 0}, Point{2, 1, 1, 1}).Series}} {
			if got := bytes.Count(saved(t, c, Labels{}, "a.svg"), []byte("rotate(45")); got != want {
				t.Errorf("%T with the name %q: %d texts slant, want %d", c, name, got, want)
			}
		}
	}
}

// Cells lie in the same place whether they are drawn as shapes or as an image.
func TestHeatMapOrientation(t *testing.T) {
	for _, side := range []int{32, 128} {
		for _, topDown := range []bool{false, true} {
			h := HeatMap{XNames: make([]string, side), YNames: make([]string, side), TopDown: topDown}
			for y := range side { // only the first quarter of the first rows is bright
				h.Cells = append(h.Cells, make([]float64, side))
				if y < side/2 {
					copy(h.Cells[y], slices.Repeat([]float64{1}, side/2))
				}
			}
			picture, err := png.Decode(bytes.NewReader(saved(t, h, Labels{}, "a.png")))
			if err != nil {
				t.Fatal(err)
			}
			bright := func(x, y int) bool {
				red, _, _, _ := picture.At(picture.Bounds().Dx()*x/10, picture.Bounds().Dy()*y/10).RGBA()
				return red > 0x8000
			}
			if bright(2, 2) != topDown || bright(2, 7) == topDown || bright(6, 2) || bright(6, 7) {
				t.Errorf("%d rows, top down %t: the bright corner is misplaced", side, topDown)
			}
			if size := len(saved(t, h, Labels{}, "a.svg")); size > 300_000 || len(saved(t, h, Labels{}, "a.pdf")) == 0 {
				t.Errorf("%d rows make an SVG file of %d bytes", side, size)
			}
		}
	}
}
