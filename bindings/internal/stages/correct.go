package stages

import (
	"cmp"
	"context"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/lift"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/core/trilinear"
	"github.com/cubicgl/cubicgl/field"
)

const (
	// A word of up to cachedPoints is asked at most once about each, whatever the
	// number of its multiples that are searched.
	cachedPoints = 1 << 20
	// One part in checkShare of a budget is kept from a search, to compare its answer with the word.
	checkShare = 8
)

var codewordResult = &decl.Result{Name: "StageCodeword", Summary: "A classical polynomial near a word.", Fields: []decl.Field{
	{Name: "poly", Type: "gl.Poly", Doc: "the polynomial"},
	{Name: "agreement", Type: "number", Doc: "where it equals the word", Scale: "a share of the points"},
	{Name: "exact", Type: "boolean", Doc: "whether that counts all points, and not 65536 fresh ones"},
	{Name: "multiplier", Type: "integer", Doc: "the t whose phase e(t f/p) gave it"},
	decl.QueriesField,
}}

func init() {
	decl.Register(codewordResult)
	register(function{name: "self_correct", summary: "Finds a classical cubic near a word: the paper's self-correction of Reed-Muller codes.",
		doc: "It runs the engine paper on t·f for t = 1 to (p - 1)/2, or on f over F_2, and takes the best Q/t plus a constant.\n" +
			"If that finds nothing it raises the stage's failure, where `gl.decode` returns a result.",
		params: params(param("f", "Oracle", "the word, with values in F_p")), returns: "gl.StageCodeword",
		options: append(params(
			decl.Param{Name: "find", Type: decl.Function, Doc: "in place of the chain: takes an oracle, and returns a classical Poly, or nil"},
			decl.Param{Name: "seed_dim", Type: decl.Int(1, 64), Doc: "the dimension of the flat"}, decl.MaxQueries), chainOptions...),
		run: func(c call) any {
			word := must(NewWord(c.Call, 3))(c)
			best, err := word.Correct(c.Context())
			c.reraise(nil, err)
			return codewordResult.New(decl.Values{"poly": best.Poly, "agreement": best.Agreement, "exact": best.Exact,
				"multiplier": best.Multiplier, "queries": word.Queries()})
		}})
}

// A Word is the argument f of a call, under its budget and behind a cache.
type Word struct {
	// Oracle is the word itself.
	Oracle *oracle.Oracle

	c       *decl.Call
	degree  int
	counted *oracle.Oracle
	read    bool // whole, so that the budget no longer matters
}

// NewWord prepares the word for a code of the given degree. Its default budget
// is that of a search for each multiple, and of reading a table.
func NewWord(c *decl.Call, degree int) (Word, error) {
	f := decl.Get[*oracle.Oracle](c, "f")
	budget := lift.DefaultBudget(f.Space(), degree) * int64(f.Space().P()/2)
	if f.Table() != nil {
		budget += int64(f.Table().Len())
	}
	counted := f.Limit(cmp.Or(c.MaxQueries(), budget))
	w := Word{Oracle: counted, c: c, degree: degree, counted: counted}
	switch {
	case f.Table() != nil && int64(f.Table().Len()) <= counted.Remaining():
		table, err := counted.Tabulate(c.Context())
		if err != nil {
			return w, err
		}
		w.Oracle, w.read = oracle.FromTable(table).WithNames(f.Names()), true
	case f.Space().SizeAtMost(cachedPoints):
		w.Oracle = counted.Cache()
	}
	return w, nil
}

// Queries returns the number of points that f has been asked.
func (w Word) Queries() int64 { return w.counted.Queries() }

// Correct runs the paper's self-correction with the call's finder.
func (w Word) Correct(ctx context.Context) (trilinear.Codeword, error) {
	return trilinear.SelfCorrect(ctx, w.Oracle, w.c.Seed(), func(ctx context.Context, f *oracle.Oracle) (*field.Poly, error) {
		request := Request{Degree: w.degree, Classical: true, Seed: w.c.Seed()}
		if left := w.counted.Remaining(); !w.read {
			request.MaxQueries = max(left-left/checkShare, 1)
		}
		return Find(ctx, w.c, f, request, false)
	})
}
