package bindings

import (
	"fmt"
	"math"
	"math/cmplx"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/fourier"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
)

// maxListedCoordinates bounds the memory of a list of coefficients in Lua.
const maxListedCoordinates = 1 << 25

var (
	coefficientResult = &decl.Result{Name: "Coefficient", Summary: "One Fourier coefficient.",
		Fields: []decl.Field{
			{Name: "frequency", Type: "integer[]", Doc: "the n coordinates of r", Quiet: true},
			{Name: "form", Type: "gl.Poly", Doc: "the frequency as a linear form; not in JSON", Scale: "r.x, for the frequency r", Transient: true},
			{Name: "re", Type: "number", Doc: "the real part", Scale: "with im, the coefficient E f(x) e(-r.x/p)"},
			{Name: "im", Type: "number", Doc: "the imaginary part"},
			{Name: "walsh", Type: "integer", Optional: true, Doc: "given if every point of a Boolean function was read",
				Scale: "the sum of (-1)^(f(x) + r.x), which is 2^n times re"},
		}}
	spectrumResult = &decl.Result{Name: "SpectrumResult", Summary: "The large Fourier coefficients of a function.",
		Fields: []decl.Field{
			{Name: "coefficients", Type: "gl.Coefficient[]", Doc: "largest first"},
			{Name: "radius", Type: "number", Doc: "0 if exact", Scale: "a bound on the error of each coefficient"},
			{Name: "complete_above", Type: "number?", Doc: "the threshold, unless the budget ran out", Scale: "every coefficient of at least this modulus is listed"},
			confidenceField, decl.QueriesField, decl.SeedField,
			{Name: "status", Type: "string", Doc: "exact, complete (with the stated confidence) or budget_exhausted"},
			messageField,
		}}
)

func init() {
	decl.Register(coefficientResult, spectrumResult, &decl.Func{
		Name:    "gl.spectrum",
		Summary: "Lists the Fourier coefficients whose modulus is at least a threshold.",
		Doc: "A table is transformed exactly. A black box is sampled, at a cost that follows the number of coefficients if they are\n" +
			"few, and the list then holds every coefficient that may reach the threshold, given the radius.",
		Example: `local r = gl.spectrum(gl.oracle.poly(gl.poly.parse("x1*x2 + x50")), {threshold = 0.4, seed = 1})
assert(#r.coefficients == 4)`,
		Params: []decl.Param{oracleParam,
			{Name: "threshold", Type: decl.Number(0, math.Inf(1)), Named: true, Doc: "on the scale of E f(x) e(-r.x/p), which is at most 1 unless f is real; 0 lists all of a table"}},
		Options: []decl.Param{
			confidenceOption,
			{Name: "accuracy", Type: decl.Positive, Doc: "a bound on the error of each sampled coefficient; if absent, threshold/8 and at most 0.02, or for a sparse spectrum below the threshold"},
			{Name: "noisy", Type: decl.Bool, Doc: "the oracle's answers are random, and only their mean is the function"},
			{Name: "error", Type: decl.Number(0, math.Inf(1)), Doc: "a noisy oracle answers within this of the function"},
			{Name: "failure", Type: decl.Number(0, 1), Doc: "the probability that it does not"},
			decl.Seed, decl.Threads,
			budgetOption(fmt.Sprint(fourier.DefaultMaxQueries)),
		},
		Returns: "gl.SpectrumResult",
		Run:     spectrum,
	}, &decl.Func{
		Name:    "gl.walsh",
		Summary: "Lists every Walsh value of a Boolean function: the sum of (-1)^(f(x) + r.x), for each r in the order of a table.",
		Example: `assert(gl.json(gl.walsh(gl.oracle.table{0, 0, 0, 1})) == "[2,2,2,-2]")`,
		Params:  []decl.Param{oracleParam},
		Returns: "integer[]",
		Run:     onWholeTable(func(c *decl.Call, t *oracle.Table) (any, error) { return fourier.Walsh(c.Context(), t) }),
	}, &decl.Func{
		Name:    "gl.fourier",
		Summary: "Lists every Fourier coefficient E f(x) e(-r.x/p) as a pair {re, im}, for each r in the order of a table.",
		Params:  []decl.Param{oracleParam},
		Returns: "number[][]",
		Run: onWholeTable(func(c *decl.Call, t *oracle.Table) (any, error) {
			coefficients, err := fourier.Transform(c.Context(), t)
			return complexPairs(coefficients), err
		}),
	})
}

// onWholeTable adapts a function that makes a list from the table of the argument f.
func onWholeTable(run func(*decl.Call, *oracle.Table) (any, error)) func(*decl.Call) (any, error) {
	return func(c *decl.Call) (any, error) {
		table, err := listableTable(c, decl.Get[*oracle.Oracle](c, "f"))
		if err != nil {
			return nil, err
		}
		return run(c, table)
	}
}

func spectrum(c *decl.Call) (any, error) {
	f := decl.Get[*oracle.Oracle](c, "f")
	r, err := fourier.Spectrum(c.Context(), f, c.Float("threshold"), fourier.Settings{
		Seed: c.Seed(), MaxQueries: c.MaxQueries(), Confidence: c.Float("confidence"), Accuracy: c.Float("accuracy"),
		Noisy: c.Bool("noisy"), Error: c.Float("error"), Failure: c.Float("failure")})
	if err != nil {
		return nil, err
	}
	exact := r.Status == fourier.Exact
	if most := maxListedCoordinates / (f.Space().N() + 12); len(r.Coefficients) > most {
		return nil, c.Errorf("threshold", "%d coefficients reach it, past the limit of %d; raise it above %g",
			len(r.Coefficients), most, cmplx.Abs(r.Coefficients[most].Value))
	}
	coefficients := make([]decl.Record, len(r.Coefficients))
	for i, coefficient := range r.Coefficients {
		if coefficients[i], err = coefficientRecord(f, coefficient, exact); err != nil {
			return nil, err
		}
	}
	return spectrumResult.New(decl.Values{
		"coefficients": coefficients, "radius": r.Radius, "complete_above": orNil(r.CompleteAbove, !math.IsInf(r.CompleteAbove, 0)),
		"confidence": orNil(r.Confidence, !exact), "queries": r.Queries, "seed": c.Seed(), "status": r.Status,
		"message": orNil("the budget ran out, so coefficients may be missing or less accurate than asked; raise it with --max-queries (max_queries in Lua)",
			!exact && r.Status != fourier.Complete),
	}), nil
}

func coefficientRecord(f *oracle.Oracle, c fourier.Coefficient, exact bool) (decl.Record, error) {
	s, frequency := f.Space(), c.Frequency.Ints()
	var terms []field.Term
	for i, r := range frequency {
		if r != 0 {
			terms = append(terms, field.Term{Vars: []int{i}, Num: r})
		}
	}
	form, err := field.NewPoly(s, terms...)
	if err != nil {
		return decl.Record{}, err
	}
	return coefficientResult.New(decl.Values{
		"frequency": frequency, "form": form.WithNames(f.Names()), "re": real(c.Value), "im": imag(c.Value),
		"walsh": orNil(math.Round(math.Ldexp(real(c.Value), s.N())), exact && f.IsField() && s.P() == 2),
	}), nil
}
