package sweep

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
)

// summaryOf summarises trials at one point, which have the given results.
func summaryOf(t *testing.T, confidence float64, results ...string) func(column string) float64 {
	var text strings.Builder
	for i, result := range results {
		fmt.Fprintf(&text, `{"trial":%d,"seed":%[1]d,%s}`+"\n", i+1, result)
	}
	path := newPath(t)
	write(t, path, text.String())
	table, err := Summarise(t.Context(), path, SummarySettings{Confidence: confidence, Quantiles: []float64{0.5}})
	must(t, err)
	return func(column string) float64 {
		x, ok := table.Rows[0].Get(column).Number()
		if !ok {
			t.Fatalf("%v has no number %s", table.Rows[0], column)
		}
		return x
	}
}

// binomialRange is the probability of from low to high hits in n trials.
func binomialRange(n int, p float64, low, high int) (sum float64) {
	ways := 1.0
	for k := 0; k <= high; k++ {
		if k >= low {
			sum += ways * math.Pow(p, float64(k)) * math.Pow(1-p, float64(n-k))
		}
		ways *= float64(n-k) / float64(k+1)
	}
	return sum
}

// At each end of a rate's interval, the exact tail is half the risk.
func TestRatesAgainstExactTails(t *testing.T) {
	for _, confidence := range []float64{0.8, 0.999} {
		for _, c := range []struct{ trues, falses, failed int }{{1, 0, 0}, {0, 7, 0}, {3, 4, 2}, {20, 0, 5}, {1, 30, 0}} {
			results := strings.Fields(strings.Repeat(`"ok":true `, c.trues) + strings.Repeat(`"ok":false `, c.falses) +
				strings.Repeat(`"error":"x" `, c.failed) + `"ok":null "other":1`)
			get, n := summaryOf(t, confidence, results...), c.trues+c.falses+c.failed
			if get("trials") != float64(n+2) || get("failed") != float64(c.failed) || get("ok_count") != float64(n) || get("ok_rate") != float64(c.trues)/float64(n) {
				t.Errorf("%+v: the counts are wrong", c)
			}
			above, below := binomialRange(n, get("ok_low"), c.trues, n), binomialRange(n, get("ok_high"), 0, c.trues)
			lowIsRight := math.Abs(above-(1-confidence)/2) < 1e-9 || c.trues == 0 && get("ok_low") == 0
			highIsRight := math.Abs(below-(1-confidence)/2) < 1e-9 || c.trues == n && get("ok_high") == 1
			if !lowIsRight || !highIsRight {
				t.Errorf("%+v at %g: the tails are %g and %g", c, confidence, above, below)
			}
		}
	}
}

// Student's density, integrated over a mean's interval, is the confidence.
func TestMeansAgainstStudentsDensity(t *testing.T) {
	for _, confidence := range []float64{0.8, 0.99} {
		for _, n := range []float64{2, 3, 20} {
			results := []string{`"error":"x"`, `"x":false`, `"x":null`}
			for i := range int(n) {
				results = append(results, fmt.Sprintf(`"x":%d`, int(n)-i))
			}
			get := summaryOf(t, confidence, results...)
			mean, standardError := (n+1)/2, math.Sqrt((n+1)/12) // of 1..n
			if get("x_count") != n || get("x_mean") != mean || get("x_q50") != mean || get("x_min") != 1 || get("x_max") != n {
				t.Errorf("n = %g: the count, mean or quantiles are wrong", n)
			}
			density := func(x float64) float64 {
				return math.Gamma(n/2) / math.Gamma((n-1)/2) / math.Sqrt((n-1)*math.Pi) * math.Pow(1+x*x/(n-1), -n/2)
			}
			mass := quad.Fixed(density, (get("x_low")-mean)/standardError, (get("x_high")-mean)/standardError, 1000, nil, 0)
			if math.Abs(mass-confidence) > 1e-6 {
				t.Errorf("n = %g: the interval at %g has the mass %g", n, confidence, mass)
			}
		}
	}
}

func TestTextInPlaceOfANumberIsReported(t *testing.T) {
	for values, want := range map[string]string{
		`1 "2" 3`:          `such as "2", in 1 of`,
		`1 "n/a" "#NUM!"`:  `such as "n/a", in 2 of`,
		`"1,5" "2,5"`:      `in 2 of`,
		`"1.2E+07"`:        `in 1 of`,
		`"'-3"`:            `in 1 of`,
		`true "FALSE"`:     `in 1 of`,
		`"TRUE" "FALSE"`:   `in 2 of`,
		`"found" "x1*x2"`:  "",
		`1 false null [1]`: "",
	} {
		var text strings.Builder
		for i, value := range strings.Fields(values) {
			fmt.Fprintf(&text, `{"axis":"7","trial":%d,"seed":%[1]d,"x":%s}`+"\n", i+1, value)
		}
		path := newPath(t)
		write(t, path, text.String())
		var notes []string
		_, err := Summarise(t.Context(), path, SummarySettings{Confidence: 0.95, Note: func(note string) { notes = append(notes, note) }})
		must(t, err)
		if want == "" && notes != nil || want != "" && (len(notes) != 1 || !strings.Contains(notes[0], want) || !strings.Contains(notes[0], "'x'")) {
			t.Errorf("%s: got the warnings %q, want %q", values, notes, want)
		}
	}
}
