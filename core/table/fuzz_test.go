package table

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

// fuzzOptions spreads the bits of a number over the options. 0 leaves all automatic.
func fuzzOptions(choice uint16) Options {
	pick := func(count int) int {
		v := int(choice) % count
		choice /= uint16(count)
		return v
	}
	return Options{
		P: []int{0, 0, 3, 11}[pick(4)], N: []int{0, 0, 0, 1, 2, 4}[pick(6)], Outputs: []int{0, 0, 0, 1, 4}[pick(5)],
		Base: []int{0, 0, 0, 16}[pick(4)], Order: []string{"", "msb"}[pick(2)],
		Values: []string{"", "", "field", "complex"}[pick(4)], SBox: pick(2) == 1,
	}
}

// fuzz checks that any file is refused in words, or gives functions that are
// what their statement says and that survive being written and read again.
func fuzz(f *testing.F, seeds []sample, formats ...string) {
	for _, s := range seeds {
		if len(s.text) < 900 {
			f.Add([]byte(s.text), uint8(max(0, slices.Index(formats, s.opts.Format))), uint16(s.opts.P/3*2))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte, format uint8, choice uint16) {
		name, opts := "f", fuzzOptions(choice)
		if opts.Format = formats[int(format)%len(formats)]; strings.HasPrefix(opts.Format, ".") {
			name, opts.Format = name+opts.Format, ""
		}
		functions, err := readText(t, name, string(data), opts)
		if errors.Is(err, errInternal) || err != nil && (strings.Contains(err.Error(), "%!") && !bytes.Contains(data, []byte("%")) || !utf8.ValidString(err.Error())) {
			t.Fatal(err)
		}
		if err == nil && len(functions) == 0 {
			t.Fatal("no function and no error")
		}
		for _, g := range functions[:min(len(functions), 3)] {
			checkFunction(t, g, opts)
		}
	})
}

func checkFunction(t *testing.T, f *Function, opts Options) {
	r, s := f.Reading, f.Space()
	if r.Format == "" || opts.P > 0 && s.P() != opts.P || opts.N > 0 && s.N() != opts.N || opts.Outputs > 0 && f.Outputs() != opts.Outputs {
		t.Fatalf("read as %v under %+v", r, opts)
	}
	if !s.SizeAtMost(1<<10) || s.N() == 0 {
		return
	}
	o, err := f.Component(1)
	if err != nil {
		t.Fatal(err)
	}
	checkTableRoundTrip(t, "csv", o.Table())
	if f.Polys() != nil {
		checkPolyRoundTrip(t, "text", f.Polys()[0])
	}
}

func faultSeeds() (seeds []sample) {
	for _, f := range slices.Concat(ambiguousFiles(), faultyFiles(), faultyPrograms()) {
		seeds = append(seeds, f.sample)
	}
	return seeds
}

func samplesNamed(part string) []sample {
	return slices.DeleteFunc(slices.Concat(allSamples(), faultSeeds()), func(s sample) bool { return !strings.Contains(s.name, part) })
}

func FuzzStrings(f *testing.F) {
	fuzz(f, stringSamples(), "", "bits", "hex", "vbf", "truth", "peigen", ".hex", ".bits")
}

func FuzzRows(f *testing.F) {
	fuzz(f, slices.Concat(listSamples(), gridSamples(), faultSeeds()), "", "list", "grid", "matrix", ".tt", ".dec")
}

func FuzzArrays(f *testing.F) { fuzz(f, codeSamples(), "", "list", "matrix") }

func FuzzPrograms(f *testing.F) {
	fuzz(f, programSamples(), "", ".c", ".py", ".v", ".vhd", ".m", ".rs")
}

func FuzzUnivariate(f *testing.F) {
	fuzz(f, slices.Concat(samplesNamed("cube"), samplesNamed("trace"), samplesNamed("univariate")), "univariate", "")
}

func FuzzMinterms(f *testing.F) { fuzz(f, samplesNamed("terms"), "minterms", "") }

func FuzzBLIF(f *testing.F) { fuzz(f, samplesNamed("blif"), "blif") }

func FuzzCSV(f *testing.F) {
	fuzz(f, slices.Concat(csvSamples(), samplesNamed(".csv"), complexSamples()), "csv", ".csv")
}

func FuzzANF(f *testing.F) {
	fuzz(f, slices.Concat(formulaSamples(), circuitSamples(), storedSamples(f)), "anf", "", ".pol")
}

func FuzzJSON(f *testing.F) { fuzz(f, samplesNamed("JSON"), "json", "") }

func FuzzPLA(f *testing.F) { fuzz(f, samplesNamed("pla"), "pla") }

func FuzzBinary(f *testing.F) {
	fuzz(f, binarySamples(), "", "npy", "packed", "packbits", "bytes", "int16", "float32", ".bin")
}
