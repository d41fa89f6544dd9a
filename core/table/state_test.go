package table

import (
	"errors"
	"math/cmplx"
	"slices"
	"strings"
	"testing"
)

func readState(t *testing.T, name, text string, opts Options) ([]complex128, error) {
	opts.Values = "amplitudes"
	functions, err := readText(t, name, text, opts)
	if err != nil {
		return nil, err
	}
	if len(functions) != 1 {
		t.Errorf("%s: read as %d functions", name, len(functions))
	}
	return functions[0].Amplitudes()
}

func TestStates(t *testing.T) {
	// Both change under any reordering, conjugation or exchange of their parts.
	psi, plain := []complex128{0.5, -0.1 + 0.7i, 0, -0.5i}, []complex128{0.6, 0, -0.8, 0}
	const matrix = "0.36 0 -0.48 0\n0 0 0 0\n-0.48 0 0.64 0\n0 0 0 0\n"
	for _, c := range []struct {
		name, text string
		opts       Options
		want       []complex128
	}{
		{"rows", "00 0.6\n01 0\n10 -0.8\n11 0\n", Options{}, plain},
		{"some rows", "10 -0.8\n00 0.6\n", Options{}, plain},
		{"rows, highest first", "01 -0.8\n00 0.6\n", Options{Order: "msb"}, plain},
		{"rows with a colon", "Final state\n00: (0.5+0j)\n01: (-0.1+0.7j)\n11: -0.5j\n", Options{}, psi},
		{"rows of parts.csv", "state,re,im\n00,0.5,0\n01,-0.1,0.7\n11,0,-0.5\n", Options{}, psi},
		{"decimal commas.csv", "state;amplitude\n00;0,6\n10;-0,8\n", Options{}, plain},
		{"lost zeros.csv", "0,0.6\n1,0\n10,-0.8\n11,0\n", Options{}, plain},
		{"kets", "|00> 0.5\n|01> -0.1+0.7j\n|10> 0\n|11> -0.5j\n", Options{}, psi},
		{"typeset kets", "|00⟩: 0.5 + 0i\n|01⟩: -0.1 + 0.7i\n|11⟩: 0 - 0.5i\n", Options{}, psi},
		{"kets of one qubit", "|0> 0.6\n|1> 0.8\n", Options{}, []complex128{0.6, 0.8}},
		{"Cirq", "output vector: 0.5|00⟩ + (-0.1+0.7j)|01⟩ - 0.5j|11⟩\n", Options{}, psi},
		{"a sum", "0.5|00> - (0.1 - 0.7i)|01> + -0.5i|11>", Options{}, psi},
		{"a sum with a name", "|psi> = 0.6|00> - 0.8|10>", Options{}, plain},
		{"bare kets", "|00> - |01> + i|11>", Options{}, []complex128{1, -1, 0, 1i}},
		{"kets last", "0.6 |00>\n-0.8 |10>\n", Options{}, plain},
		{"Qiskit's dictionary", "{'00': (0.5+0j), '01': (-0.1+0.7j), '11': -0.5j}", Options{}, psi},
		{"with NumPy 2", "{np.str_('00'): np.complex128(0.5+0j), np.str_('01'): np.complex128(-0.1+0.7j), np.str_('11'): np.complex128(-0.5j)}", Options{}, psi},
		{"dictionary.json", "{\n \"00\": 0.6,\n \"10\": -0.8\n}\n", Options{}, plain},
		{"pairs.json", "{\"00\": [0.5, 0], \"01\": [\n-0.1,\n0.7\n], \"11\": [0, -0.5]}", Options{}, psi},
		{"an index as keys.json", `{"0": 0.6, "1": 0, "2": -0.8, "3": 0}`, Options{}, plain},
		{"parts.json", "[[0.5, 0], [-0.1, 0.7], [0, 0], [0, -0.5]]", Options{}, psi},
		{"arrays of parts.json", `{"real": [0.5, -0.1, 0, 0], "imag": [0, 0.7, 0, -0.5]}`, Options{}, psi},
		{"savetxt", " (5.0e-01+0.0e+00j)\n (-1.0e-01+7.0e-01j)\n (0.0e+00+0.0e+00j)\n (0.0e+00+-5.0e-01j)\n", Options{}, psi},
		{"Python", "[(0.5+0j), (-0.1+0.7j), 0j, -0.5j]", Options{}, psi},
		{"NumPy", "[ 0.5+0.j  -0.1+0.7j  0. +0.j\n -0. -0.5j]", Options{}, psi},
		{"Qiskit", "Statevector([ 0.5+0.j , -0.1+0.7j,  0. +0.j ,\n              0. -0.5j],\n            dims=(2, 2))", Options{}, psi},
		{"QuTiP", "Quantum object: dims=[[2, 2], [1, 1]], shape=(4, 1), type='ket', dtype=Dense\nQobj data =\n[[ 0.5+0.j ]\n [-0.1+0.7j]\n [ 0. +0.j ]\n [ 0. -0.5j]]", Options{}, psi},
		{"QuTiP 4", "Quantum object: dims = [[2, 2], [1, 1]], shape = (4, 1), type = ket\nQobj data =\n[[ 0.6]\n [ 0. ]\n [-0.8]\n [ 0. ]]", Options{}, plain},
		{"MATLAB", "psi =\n\n   0.5000 + 0.0000i\n  -0.1000 + 0.7000i\n   0.0000 + 0.0000i\n   0.0000 - 0.5000i\n", Options{}, psi},
		{"Mathematica", "{5.*^-1, -0.1 + 0.7 I, 0, 0. - 0.5*I}", Options{}, psi},
		{"C++", "(0.5,0)\n(-0.1,0.7)\n(0,0)\n(0,-0.5)\n", Options{}, psi},
		{"pandas.csv", ",0\n0,(0.5+0j)\n1,(-0.1+0.7j)\n2,0j\n3,-0.5j\n", Options{}, psi},
		{"pandas with labels.csv", ",state,amplitude\n0,00,0.6\n1,01,0\n2,10,-0.8\n3,11,0\n", Options{}, plain},
		{"an index", "1 0.5 0\n2 -0.1 0.7\n3 0 0\n4 0 -0.5\n", Options{}, psi},
		{"points", "0 0 0.6\n1 0 0\n0 1 -0.8\n1 1 0\n", Options{}, plain},
		{"whole parts", "1 0\n0 1\n0 0\n1 1\n", Options{}, []complex128{1, 1i, 0, 1 + 1i}},
		{"whole parts.npy", npyFile("<f8", "False", "(4, 2)", []float64{1, 0, 0, 1, 0, 0, 1, 1}), Options{}, []complex128{1, 1i, 0, 1 + 1i}},
		{"parts, with their size", "0.5 0\n-0.1 0.7\n0 0\n0 -0.5\n", Options{N: 2}, psi},
		{"one qubit", "0.6 0\n0.1 0.8\n", Options{}, []complex128{0.6, 0.1 + 0.8i}},
		{"one qubit, as asked", "[[0.6, 0], [0, 0.8]]", Options{Format: "csv"}, []complex128{0.6, 0.8i}},
		{"tensor", "[[[1, 2], [3, 4]], [[5, 6], [7, 8]]]", Options{}, []complex128{1, 2, 3, 4, 5, 6, 7, 8}},
		{"density.npy", npyFile("<c16", "False", "(4, 4)", outer(psi)), Options{}, []complex128{0.5 * (-0.1 - 0.7i) / 0.7071067811865476, 0.7071067811865476, 0, -0.5i * (-0.1 - 0.7i) / 0.7071067811865476}},
		{"density, as asked", matrix, Options{Format: "density"}, []complex128{-0.6, 0, 0.8, 0}},
		{"a square, as asked", "0.6 0\n-0.8 0\n", Options{Format: "list"}, plain},
	} {
		got, err := readState(t, c.name, c.text, c.opts)
		if err != nil || !slices.EqualFunc(got, c.want, func(a, b complex128) bool { return cmplx.Abs(a-b) < 1e-12 }) {
			t.Errorf("%s: got %v, %v; want %v", c.name, got, err, c.want)
		}
	}
}

// outer returns |ψ⟩⟨ψ|, row by row.
func outer(psi []complex128) (entries []complex128) {
	for _, a := range psi {
		for _, b := range psi {
			entries = append(entries, a*cmplx.Conj(b))
		}
	}
	return entries
}

func TestWhatIsNoState(t *testing.T) {
	for _, c := range [][2]string{
		{"0.5 0 0 0.5\n0 0 0 0\n0 0 0 0\n0.5 0 0 0.5\n", "a density matrix (--format density), or the amplitudes of one state, row by row (--format list)"},
		{"[[0.5, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0.5]]", "not that of a pure state"},
		{"DensityMatrix([[0.5+0.j, 0.5+0.j],\n [0.5+0.j, 0.5+0.j]],\n dims=(2,))", "--format density"},
		{npyFile("<f8", "False", "(2, 2)", []float64{0.5, 0, 0, 0.5}), "not that of a pure state"},
		{"[[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [1, 0, 0, 0]]", "found 4 rows of 4 numbers"},
		{"0.6 0 0.8 0\n0 0.6 0 0.8\n", "2 functions (--n 2)"},
		{"0 0.6\n1 0.8\n", "found 2 rows of 2 numbers"},
		{"0 0.5\n3 0.5\n5 0.5\n6 0.5\n", "past the last"},
		{"{'00': 498, '11': 526}", "counts or probabilities"},
		{"{'00': 0.25, '11': 0.75}", "counts or probabilities"},
		{"magnitude,phase\n0.5,0\n0.5,1.57\n0.5,0\n0.5,3.14\n", `names a column "magnitude"`},
		{"# abs phase\n0.5 0\n0.5 1.57\n0.5 0\n0.5 3.14\n", `names a column "phase"`},
		{"state,im,re\n00,0.6,0\n11,0,0.8\n", "im before re"},
		{"state,re,im\n00,0.6,0\n11,(0.8),0\n", `line 3: the amplitude of "11"`},
		{"state;re;im\n00;0,6;0\n11;(0,8);0\n", `line 3: the amplitude of "11"`},
		{"00,0.6,0\n11,,0.8\n", `line 2: the amplitude of "11"`},
		{"state,re,im\n00,,0.6\n11,,0.8\n", `line 2: the amplitude of "00"`},
		{"00 0.6\n011 0.8\n", `line 2: the basis state "011" must be only 0 and 1, and as long as the first`},
		{"00 0.6\n01 0.1\n01 0.8\n", `line 3: the basis state "01" comes twice`},
		{"00 0.5\n01 0.5\n12 0.5\n11 0.5\n", `the amplitude of "01" must be one number`},
		{"00 0.5\n01 0.5\n10\n11 0.5\n", `must be one number`},
		{"0x 0.5\n01 0.5\n10 0.5\n11 0.5\n", `line 1: the amplitude has no basis state`},
		{"|00> 0.5\n|01> nan\n", `the amplitude of "01" must be one number`},
		{"0.6|+> + 0.8|->", `the basis state "+"`},
		{"0.5(|00> + |11>)", `stands before the first basis state`},
		{"(|00> + |11>)/sqrt(2)", "a common factor may be left out"},
		{"{1, 0, 0, I}", "such as 0.5 or 1i"},
		{"{0: 0.7, 3: 0.7}", "write each key as its basis state"},
		{"{'0x0': 500, '0x1': 3, '0x2': 4, '0x3': 517}", "counts or probabilities"},
		{"00 0.6 0.36\n11 0.8 0.64\n", "a column of probabilities"},
		{"0.7|00> + 0.7|11>\n0.7|01> + 0.7|10>\n", "line 2: no + or -"},
		{"{1/Sqrt[2], 0, 0, 1/Sqrt[2]}", "decimal numbers"},
		{"   (1,1)   0.6\n   (2,1)   0.8\n", "sparse matrix"},
	} {
		if got, err := readState(t, "state", c[0], Options{}); err == nil || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%.60q: got %v, %v; want the error %q", c[0], got, err, c[1])
		}
	}
}

func TestTwoColumnsOfNumbers(t *testing.T) {
	for _, text := range []string{"time,volt\n0.1,1.5\n0.2,-2.5\n0.3,0.5\n0.4,3\n", "0 1.5\n1 -2.5\n3 0.5\n7 3\n", "1 0\n0 1\n1 1\n0 0\n"} {
		if got, err := readText(t, "reals", text, Options{Values: "real"}); err == nil || !strings.Contains(err.Error(), "(--format list, or --n 3)") {
			t.Errorf("%q: got %v, %v; want a refusal with a remedy", text, got, err)
		}
	}
	functions, err := readText(t, "parts", "1 0\n0 1\n0 0\n1 0\n", Options{Values: "complex"})
	if err != nil {
		t.Fatal(err)
	}
	if got, _ := functions[0].Amplitudes(); !slices.Equal(got, []complex128{1, 1i, 0, 1}) {
		t.Errorf("whole real and imaginary parts: got %v", got)
	}
}

func TestShortDictionaries(t *testing.T) {
	file("one variable", "{0: 1, 1: 0}", []uint64{1, 0}).check(t)
	if got, err := readText(t, "sparse", "{0: 1.5, 3: 0.7}", Options{}); err == nil {
		t.Errorf("a dictionary that lacks keys was read as %v", got)
	}
}

func FuzzState(f *testing.F) {
	for _, seed := range []string{"00 0.6\n11 0.8\n", "0.5|00> - (0.1+1j)|01>", "{'0': [1, 0], '1': [0, 1]}", ",s,a\n0,00,1\n1,01,0\n",
		"[[0.5, 0.5], [0.5, 0.5]]", "1 0 0 0\n0 0 0 0\n0 0 0 0\n0 0 0 0\n", "0 1 0\n1 0 1\n"} {
		f.Add(seed, uint8(0))
	}
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		opts := Options{Values: "amplitudes", Format: []string{"", "kets", "density", "csv"}[choice%4], N: int(choice / 4 % 3)}
		functions, err := readText(t, "state", text, opts)
		if errors.Is(err, errInternal) {
			t.Fatal(err)
		}
		for _, g := range functions {
			if slices.ContainsFunc(g.stored.Phases, cmplx.IsNaN) || opts.N > 0 && g.Space().N() != opts.N {
				t.Errorf("read as %v: %v", g, g.stored.Phases)
			}
		}
	})
}
