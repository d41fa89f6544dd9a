package bindings

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/lift"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/reedmuller"
	"github.com/cubicgl/cubicgl/field"
)

// maxSoftQueries is the most points of a real black box that decode reads unasked.
const maxSoftQueries = 1 << 25

var softResult = &decl.Result{Name: "SoftResult", Summary: "The likeliest polynomial that was found for log-likelihood ratios.",
	Fields: []decl.Field{
		{Name: "found", Type: "boolean", Doc: "whether there is a polynomial; if not, its figures are nil"},
		{Name: "poly", Type: "gl.Poly?", Doc: "the polynomial P"},
		{Name: "correlation", Type: "number?", Doc: "with certain bits counted as 0", Scale: "the mean of the ratios times (-1)^P"},
		{Name: "interval", Type: "number[]?", Doc: "the correlation twice, since it is exact", Quiet: true},
		{Name: "agreement", Type: "number?", Doc: "nil if all is erased", Scale: "the share of the signs that P has, erasures aside"},
		{Name: "distance", Type: "integer?", Doc: "an erasure never counts", Scale: "the number of signs that P contradicts"},
		{Name: "discrepancy", Type: "number?", Doc: "the likeliest polynomial has the least", Scale: "the sum of the magnitudes of those ratios"},
		{Name: "optimal", Type: "boolean?", Doc: "never true unless determined", Scale: "whether it is proved that no polynomial is likelier"},
		{Name: "erasures", Type: "integer", Doc: "how many ratios are 0"},
		{Name: "determined", Type: "boolean?", Doc: "nil if it is not known", Scale: "whether the points that are not erased tell all polynomials apart"},
		{Name: "free", Type: "integer", Optional: true, Doc: "given if not determined", Scale: "2^free polynomials agree with P on those points"},
		byDegreeField(true), decl.QueriesField, decl.SeedField,
		{Name: "status", Type: "string", Doc: "found; ambiguous if not determined; not_found if the certain bits contradict; time_limit or interrupted"},
		messageField,
	}}

var decodeParam = decl.Param{Name: "f", Type: decl.OneOf(oracleType, wordType),
	Doc: "the function; real values are log-likelihood ratios, and give a SoftResult (docs/soft-decoding.md)"}

func init() { decl.Register(softResult) }

// isSoft reports whether the argument f of gl.decode stands for log-likelihood ratios.
func isSoft(c *decl.Call) bool {
	f, isOracle := decl.As[*oracle.Oracle](c.Value("f"))
	if !isOracle || f.IsReal() {
		return true
	}
	if f.Table() == nil || f.Space().P() != 2 {
		return false
	}
	_, isReal := f.Table().Reals()
	return isReal
}

// decodeSoft returns its best result beside the error of a cancelled context.
func decodeSoft(c *decl.Call) (any, error) {
	settings := tableSettings(c)
	ratios, names, err := receive(c, settings)
	if err != nil {
		return nil, err
	}
	v := decl.Values{"found": false, "queries": len(ratios), "seed": c.Seed(), "status": "found"}
	r, err := reedmuller.DecodeSoft(c.Context(), ratios, settings)
	switch {
	case errors.Is(err, reedmuller.ErrContradiction):
		v["status"], v["message"], err = "not_found", err.Error(), nil
	case r.CutShort && err != nil:
		v["status"] = "interrupted"
	case err != nil:
		return nil, err
	case r.Free > 0:
		v["status"], v["message"] = "ambiguous", fmt.Sprintf("the word does not determine the answer: this is one of 2^%d that differ only where it is erased", r.Free)
	case r.CutShort:
		v["status"], v["message"] = "time_limit", "the search was cut short"
	case r.Free < 0:
		v["message"] = "the code is too large to check that the word determines the answer"
	case likeProbabilities(ratios):
		v["message"] = "every entry lies from 0 to 1, and so speaks for 0; if they are probabilities q of a 1, give ln((1-q)/q)"
	}
	if v["erasures"] = r.Erasures; r.Poly != nil {
		known := int64(len(ratios)) - r.Erasures
		best := lift.Result{Poly: r.Poly.WithNames(names), Correlation: r.Correlation, Interval: [2]float64{r.Correlation, r.Correlation}}
		maps.Copy(v, phaseValues(best))
		v["found"], v["optimal"], v["by_degree"] = true, r.Optimal, byDegree(c, best)
		v["distance"], v["discrepancy"], v["agreement"] = r.Distance, r.Discrepancy, orNil(1-float64(r.Distance)/float64(known), known > 0)
		v["determined"], v["free"] = orNil(r.Free == 0, r.Free >= 0), orNil(r.Free, r.Free > 0)
	}
	return softResult.New(v), err
}

// likeProbabilities reports whether the ratios vary, and all lie from 0 to 1.
func likeProbabilities(ratios []float64) bool {
	return !slices.ContainsFunc(ratios, func(v float64) bool { return v < 0 || v > 1 }) &&
		slices.ContainsFunc(ratios, func(v float64) bool { return v != 0 && v != 1 && v != ratios[0] })
}

// receive returns the ratios that the argument f stands for. It reads an oracle whole.
func receive(c *decl.Call, settings reedmuller.Settings) ([]float64, field.Names, error) {
	f, isOracle := decl.As[*oracle.Oracle](c.Value("f"))
	if !isOracle {
		word, err := wordArgument(c, "f")
		if err != nil {
			return nil, field.Names{}, err
		}
		return word.Ratios, word.Names(), checkWholeRead(c, len(word.Ratios))
	}
	if c.Has("max_queries") {
		f = f.Limit(c.MaxQueries())
	} else if f.Table() == nil {
		f = f.Limit(maxSoftQueries)
	}
	if !f.Space().SizeAtMost(2 * maxSoftQueries) {
		return nil, field.Names{}, fmt.Errorf("real values are decoded from every point, and %v has too many: use find, with classical", f.Space())
	}
	if err := settings.CheckSoft(f.Space()); err != nil {
		return nil, field.Names{}, err
	}
	table, err := f.Tabulate(c.Context())
	if err != nil {
		return nil, field.Names{}, fmt.Errorf("real values are decoded from every point: %w", err)
	}
	ratios, _ := table.Reals()
	return ratios, f.Names(), nil
}
