package bindings

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/convert"
	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/stabilizer"
	"github.com/cubicgl/cubicgl/core/table"
	"github.com/cubicgl/cubicgl/field"
)

const (
	// The most qubits whose entropy is computed unasked: in some seconds, or
	// under a time limit in a tenth of one.
	entropyQubits, timedEntropyQubits = 16, 13

	// unitTolerance is how far from 1 a norm may be without a word.
	unitTolerance = 1e-9
)

var stateResult = &decl.Result{Name: "StabilizerState", Summary: "The uniform superposition over offset + span(basis), with the phase e(poly(x)).",
	Fields: []decl.Field{
		{Name: "offset", Type: "gl.Vector", Doc: "a point of the support, x1 first"},
		{Name: "basis", Type: "gl.Vector[]", Doc: "the directions of the support, in reduced echelon form"},
		{Name: "poly", Type: "gl.Poly", Doc: "of degree at most 2, on all n variables; if classical, its phase is (-1)^poly"},
	}}

var fidelityResult = &decl.Result{Name: "FidelityResult", Summary: "The nearest stabilizer state that was found.",
	Fields: []decl.Field{
		{Name: "qubits", Type: "integer", Doc: "n"},
		{Name: "fidelity", Type: "number", Doc: "with the normalised input", Scale: "the squared overlap with the state below"},
		{Name: "overlap", Type: "number", Doc: "the root of the fidelity"},
		{Name: "optimal", Type: "boolean", Doc: "if false, the fidelity is a lower bound", Scale: "whether it is proved that no stabilizer state is nearer"},
		{Name: "renyi2", Type: "number?", Doc: "nil if it was left out", Scale: "the stabilizer Rényi entropy, in bits"},
		{Name: "state", Type: "gl.StabilizerState", Doc: "the witness", Scale: "uniform on offset + span(basis), with the phase e(poly)"},
		{Name: "norm", Type: "number", Doc: "of the input", Scale: "of the input, which was divided by it"},
		{Name: "queries", Type: "integer", Doc: "the number of amplitudes"},
		decl.SeedField,
		{Name: "status", Type: `"found"|"time_limit"|"interrupted"`, Doc: "whether the search ran to its end, or what cut it short"},
		messageField,
	}}

func init() {
	decl.Register(stateResult, fidelityResult, &decl.Func{
		Name: "gl.fidelity", Summary: "Finds the nearest stabilizer state to a state of qubits, and its stabilizer Rényi entropy.",
		Doc: "The state is normalised first. Up to 7 qubits the answer is always proved. Stopped by Ctrl-C, it leaves its best result\n" +
			"so far in `gl.partial()`.",
		Example: "local w = gl.fidelity{0, 1, 1, 0, 1, 0, 0, 0}\nassert(w.optimal and math.abs(w.fidelity - 3/4) < 1e-12)",
		Params: []decl.Param{{Name: "state", Type: decl.OneOf(decl.List(convert.Complex), decl.Object("FileFunction"), decl.Object("Oracle")),
			Doc: "2^n amplitudes, each a number or {re, im}; a function from gl.file.read with `values = \"amplitudes\"`; or an oracle's phases"}},
		Options: []decl.Param{
			{Name: "exact", Type: decl.Bool, Default: lua.LFalse, Doc: "prove that no stabilizer state is nearer"},
			{Name: "time_limit", Type: seconds, Doc: "the seconds after which the search and the proof stop, with the best so far"},
			{Name: "effort", Type: decl.Positive, Doc: "scales the time of the heuristic search; 1 if absent"},
			{Name: "renyi2", Type: decl.Bool, Doc: fmt.Sprintf("whether to compute the entropy; if absent, up to %d qubits, or %d under a time limit",
				entropyQubits, timedEntropyQubits)},
			decl.Seed, decl.Threads, decl.MaxQueries,
		},
		Returns: "gl.FidelityResult", Run: nearestStabilizer,
	})
}

func nearestStabilizer(c *decl.Call) (any, error) {
	amplitudes, notes, err := readState(c)
	if err != nil {
		return nil, err
	}
	r, err := stabilizer.Nearest(c.Context(), amplitudes,
		stabilizer.Settings{Seed: c.Seed(), Effort: c.Float("effort"), Exact: c.Bool("exact"), TimeLimit: duration(c, "time_limit")})
	if r.State.Poly == nil {
		return nil, err
	}
	if math.IsInf(r.Norm, 0) {
		return nil, errors.New("the norm of the amplitudes is beyond the range of numbers")
	}
	qubits := r.State.Support.Space().N()
	v := decl.Values{"qubits": qubits, "fidelity": r.Fidelity, "overlap": math.Sqrt(r.Fidelity), "optimal": r.Optimal,
		"state": stateRecord(r.State), "norm": r.Norm, "queries": len(amplitudes), "seed": c.Seed()}
	if math.Abs(r.Norm-1) > unitTolerance {
		notes = append(notes, fmt.Sprintf("the state had norm %.10g, and was normalised", r.Norm))
	}
	quick := qubits <= timedEntropyQubits || qubits <= entropyQubits && !c.Has("time_limit")
	if !c.Has("renyi2") && !quick {
		notes = append(notes, fmt.Sprintf("the entropy takes about 4^%d steps, and was left out: --renyi2 (renyi2 = true in Lua) computes it", qubits))
	} else if err == nil && (c.Bool("renyi2") || !c.Has("renyi2")) {
		var entropy float64
		entropy, err = stabilizer.Renyi2(c.Context(), amplitudes)
		v["renyi2"] = orNil(entropy, err == nil)
	}
	v["status"], v["message"] = endStatus(err, r.TimedOut), orNil(strings.Join(notes, "; "), notes != nil)
	return fidelityResult.New(v), err
}

// readState returns the amplitudes of the argument state, and what the user should know of how they were taken.
func readState(c *decl.Call) (amplitudes []complex128, notes []string, err error) {
	const asSigns = "the values lie in F_2, so 0 is the amplitude 1 and 1 is -1"
	source, ok := decl.As[interface{ Space() field.Space }](c.Value("state"))
	if !ok {
		amplitudes = complexEntries(c.List("state"))
		return amplitudes, probabilitiesNote(amplitudes), checkWholeRead(c, len(amplitudes))
	}
	space := source.Space()
	if space.P() != 2 || space.N() > stabilizer.MaxQubits {
		return nil, nil, fmt.Errorf("a state is a function on F_2^n, for at most %d qubits, and this is on %v", stabilizer.MaxQubits, space)
	}
	if err := checkWholeRead(c, 1<<space.N()); err != nil {
		return nil, nil, err
	}
	switch f := source.(type) {
	case *table.Function:
		if f.Outputs() > 1 {
			return nil, nil, fmt.Errorf("the file was read as a function with %d outputs, and not as amplitudes: a state has one value at each point", f.Outputs())
		}
		switch amplitudes, err = f.Amplitudes(); {
		case f.Reading.Values == "field":
			notes = append(notes, asSigns)
		case f.Reading.Format == "kets", f.Reading.Format == "density":
		case likeDensityMatrix(amplitudes):
			notes = append(probabilitiesNote(amplitudes), fmt.Sprintf("the entries were taken as the amplitudes of %d qubits, though as a square they would make "+
				"a density matrix: save that as rows and columns", space.N()))
		default:
			notes = probabilitiesNote(amplitudes)
		}
		return amplitudes, notes, err
	case *oracle.Oracle:
		values, err := f.Tabulate(c.Context())
		if err != nil {
			return nil, nil, err
		}
		if amplitudes = values.Phases(); f.IsField() {
			notes = append(notes, asSigns)
		}
	}
	return amplitudes, notes, nil
}

// probabilitiesNote warns of entries that are non-negative and sum to 1, unless they are a unit vector too.
func probabilitiesNote(entries []complex128) []string {
	const printed = 1e-3 // what rounding for print may add to a sum
	var sum, squares float64
	for _, z := range entries {
		if imag(z) != 0 || real(z) < 0 {
			return nil
		}
		sum, squares = sum+real(z), squares+real(z)*real(z)
	}
	if math.Abs(sum-1) > printed || math.Abs(math.Sqrt(squares)-1) <= printed {
		return nil
	}
	return []string{"the entries were taken as amplitudes, but they sum to 1 and so are probably probabilities, which do not determine a state"}
}

// likeDensityMatrix reports whether the entries make a Hermitian matrix of trace 1.
// Some states do, so it is only a cause to warn; and |0...0⟩ is too common for that.
func likeDensityMatrix(entries []complex128) bool {
	const tolerance = 1e-5
	side, trace := int(math.Sqrt(float64(len(entries)))), 0i
	if side*side != len(entries) || cmplx.Abs(entries[0]-1) < tolerance {
		return false
	}
	for i := range side {
		trace += entries[i*side+i]
		for j := range i + 1 {
			if cmplx.Abs(entries[i*side+j]-cmplx.Conj(entries[j*side+i])) > tolerance {
				return false
			}
		}
	}
	return cmplx.Abs(trace-1) < tolerance
}

func stateRecord(s stabilizer.State) decl.Record {
	basis := make([]field.Vector, s.Support.Dim())
	for i := range basis {
		basis[i] = s.Support.Basis.Row(i)
	}
	return stateResult.New(decl.Values{"offset": s.Support.Offset, "basis": basis, "poly": s.Poly})
}
