package bilinear

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/cubicgl/cubicgl/core/additive"
	"github.com/cubicgl/cubicgl/core/internal/chance"
	"github.com/cubicgl/cubicgl/core/internal/stages/affine"
	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
	"github.com/cubicgl/cubicgl/core/internal/stages/peaks"
	"github.com/cubicgl/cubicgl/field"
)

// fewHeights is the number of sampled rows that settle a plain question.
const fewHeights = 8

// CoverSettings control Bogolyubov and NewCover.
type CoverSettings struct {
	// Threshold is the least Fourier coefficient of a row of box f that
	// counts, as a multiple of the mean of box f (automatic: 0.25).
	Threshold float64
	// Uncovered is the share ξ of rows that may keep a peak (0.1).
	Uncovered float64
	// MaxMaps bounds the maps (12).
	MaxMaps int
	// Restarts bounds the starts of each affine fit (256 or 64).
	Restarts int
	// Rows is the number of rows y over which a sampled f(x,y)·conj f(x,y+h)
	// is averaged (8), and Heights the most rows h that measure the uncovered
	// share (32).
	Rows, Heights int
	Seed          uint64
}

// A Cover is a list of affine maps T_i such that the large Fourier
// coefficients of most rows h of box f are among the T_i(h).
type Cover struct {
	// Deprecated: the field was exported by accident. Call its methods on the value itself.
	lazy.Base
	g        *packed.Group
	f        *Function
	maps     []packed.Affine
	settings CoverSettings
	pool     pool
	scale    float64                  // the mean of box f, for f ≥ 0
	energy   float64                  // the mean square of vertical
	spectra  *lazy.Memo[[]peaks.Peak] // by row; without the frequency 0
}

// Bogolyubov returns the paper's bogo-aff-map of f. It starts from the zero
// map, and while too many rows have an uncovered peak fits a further map to
// those peaks, unless chance would give as good a one. Row 0 is ignored.
func Bogolyubov(ctx context.Context, f *Function, s CoverSettings) (c *Cover, err error) {
	defer lazy.Catch(&err)
	g, before := f.g, f.Queries()
	c = newCover(ctx, f, s)
	s = c.settings
	c.maps = []packed.Affine{{Linear: make(packed.Linear, g.N)}}
	for len(c.maps) < s.MaxMaps {
		rows, of := c.countUncovered(ctx)
		if float64(rows) <= s.Uncovered*float64(of) {
			break
		}
		fit := c.nextMap(ctx)
		if fit.Hits == 0 || g.Tabulated && byChance(g, fit, rows) {
			break
		}
		c.maps = append(c.maps, fit.Map)
	}
	c.note(ctx, before)
	return c, nil
}

// byChance reports whether random peaks, in so many rows of a table, would
// allow as good a fit. Its forms would only cut the cells down to points.
func byChance(g *packed.Group, fit affine.Fit, rows int) bool {
	const risk = 0.1
	size := float64(len(g.Points))
	determined, coversAll := fit.Hits <= g.N+1, fit.Hits == rows // any n+1 points lie on some map
	evidence := chance.Hits(float64(fit.Hits), float64(fit.Tried), 1/size)
	return determined || !coversAll && !chance.Beats(evidence, float64(g.N+1)*math.Log(size), risk)
}

// NewCover returns the given maps as a cover of f, and measures how good it is.
func NewCover(ctx context.Context, f *Function, maps []*additive.Affine, s CoverSettings) (c *Cover, err error) {
	defer lazy.Catch(&err)
	before := f.Queries()
	c = newCover(ctx, f, s)
	for _, t := range maps {
		c.maps = append(c.maps, packed.Affine{Linear: lazy.Must(f.g.PackMatrix(t.Linear())), Offset: lazy.Must(f.g.Pack(t.Offset()))})
	}
	c.note(ctx, before)
	return c, nil
}

func newCover(ctx context.Context, f *Function, s CoverSettings) *Cover {
	g := f.g
	s.Threshold = lazy.Setting("threshold", s.Threshold, 0.25, 1)
	s.Uncovered = lazy.Setting("uncovered", s.Uncovered, 0.1, 1)
	s.MaxMaps = lazy.Setting("max_maps", s.MaxMaps, 12, 256)
	s.Restarts = lazy.Setting("restarts", s.Restarts, lazy.Either(g, 256, 64), lazy.Most)
	s.Rows = lazy.Setting("rows", s.Rows, 8, lazy.Most)
	s.Heights = lazy.Setting("heights", s.Heights, 32, lazy.Most)
	c := &Cover{Base: lazy.Derive(f.Base), g: g, f: f, settings: s, pool: newPool(g, s.Seed)}
	heights := c.pool.someHeights(fewHeights)
	for _, h := range heights {
		sum, squares, count := 0.0, 0.0, 0.0
		for x := range c.pool.across([]point{h}, 32) {
			v := cmplx.Abs(c.vertical(ctx, x, h))
			sum, squares, count = sum+v, squares+v*v, count+1
		}
		c.scale += sum * sum / (count * count * float64(len(heights)))
		c.energy += squares / (count * float64(len(heights)))
	}
	if c.scale == 0 {
		lazy.FailOn(f.Base, "bogolyubov", "lower a_prime.target, or raise bogolyubov.rows", "no column that was tried holds two points")
	}
	// With the same coins, all rows read f(x, y) at the same points.
	c.spectra = lazy.NewMemo(g, func(ctx context.Context, h, _ point) []peaks.Peak {
		row := peaks.Pointwise(g, func(ctx context.Context, x point) complex128 { return c.vertical(ctx, x, h) })
		return peaks.Find(ctx, g, row, peaks.Search{Threshold: math.Sqrt(s.Threshold * c.scale), Centred: true, AboveNoise: true, Coins: packed.Toss(s.Seed)})
	})
	return c
}

// vertical returns the mean over y of f(x,y)·conj f(x,y+h). The squared
// moduli of its Fourier coefficients in x are those of row h of box f.
func (c *Cover) vertical(ctx context.Context, x, h point) complex128 {
	if c.g.Tabulated {
		return c.f.tabulate(ctx).vertical[c.g.Index(h)][c.g.Index(x)]
	}
	var sum complex128
	for k := range c.settings.Rows {
		sum += c.f.edge(ctx, x, c.pool.row(k), h)
	}
	return sum / complex(float64(c.settings.Rows), 0)
}

// missed returns the peaks of row h that no map covers.
func (c *Cover) missed(ctx context.Context, h point) (list []point) {
	if h == 0 {
		return nil
	}
	for _, peak := range c.spectra.At(ctx, h, 0) {
		if !slices.ContainsFunc(c.maps, func(t packed.Affine) bool { return c.g.At(t, h) == peak.Frequency }) {
			list = append(list, peak.Frequency)
		}
	}
	return list
}

// uncovered returns one of them at random.
func (c *Cover) uncovered(ctx context.Context, h point) lazy.Value {
	list, coins := c.missed(ctx, h), packed.Toss(c.settings.Seed, h, point(len(c.maps)))
	if list == nil {
		return lazy.Value{}
	}
	return lazy.Some(list[coins.Below(len(list))])
}

// nextMap fits a map to the uncovered peaks. Where a sampled fit to all of them
// covers no majority of the rows, it fits one peak of each, which is dearer.
func (c *Cover) nextMap(ctx context.Context) affine.Fit {
	const starts = 3 // one is lost if either of its first two rows lacks its peak
	s := affine.Settings{Restarts: c.settings.Restarts, Checks: fewHeights}
	for start := range uint64(starts) {
		// With the same seeds, the sampled fits of all maps ask about the same rows.
		s.Seed = packed.Salt(c.settings.Seed+lazy.Either(c.g, uint64(len(c.maps)), start), "cover")
		fit := affine.FindAmong(ctx, c.g, func(h point) []point { return c.missed(ctx, h) }, s)
		if c.g.Tabulated || fit.Agreement() > 0.5 {
			return fit
		}
	}
	s.Seed, s.Checks = s.Seed+uint64(len(c.maps)), 2*fewHeights
	return affine.Find(ctx, c.g, c.uncovered, s)
}

// countUncovered ends a sample early if its first rows all say the same.
func (c *Cover) countUncovered(ctx context.Context) (rows, of int) {
	for _, h := range c.pool.someHeights(c.settings.Heights) {
		if of++; c.uncovered(ctx, h).Defined {
			rows++
		}
		if unanimous := rows == 0 || rows == of; unanimous && of == fewHeights && !c.g.Tabulated {
			break
		}
	}
	return rows, of
}

func (c *Cover) note(ctx context.Context, before int64) {
	rows, of := c.countUncovered(ctx)
	lazy.Note(&c.Base, "bogolyubov", before, lazy.Figure("maps", len(c.maps)), lazy.Figure("uncovered", float64(rows)/float64(of)))
}

// Maps returns the maps T_i.
func (c *Cover) Maps() []*additive.Affine {
	list := make([]*additive.Affine, len(c.maps))
	for i, t := range c.maps {
		// Every point is of c's space, so nothing can fail.
		list[i], _ = additive.NewAffine(c.Space(), func(x field.Vector) (field.Vector, error) {
			h, err := c.g.Pack(x)
			return c.g.Vector(c.g.At(t, h)), err
		})
	}
	return list
}

// Uncovered returns the paper's query-sigma: the map that takes a row to a
// peak other than 0 that is not covered. Its domain is the set Q.
func (c *Cover) Uncovered() (*additive.Map, error) {
	return additive.NewMap(c.Space(), !c.Tabulated(), func(ctx context.Context, h field.Vector) (field.Vector, bool, error) {
		v, err := ask(ctx, c.g, func(ctx context.Context, h, _ point) lazy.Value { return c.uncovered(ctx, h) }, h, h)
		return c.g.Vector(v.Point), v.Defined, err
	})
}

// Coefficient returns the Fourier coefficient of row y of box f at T_i(y):
// the paper's mod-bogo-u. With distinct it is bogo-u, which is 0 where an
// earlier map has the same value.
func (c *Cover) Coefficient(ctx context.Context, i int, y field.Vector, distinct bool) (float64, error) {
	if i < 0 || i >= len(c.maps) {
		return 0, fmt.Errorf("the cover has %d maps", len(c.maps))
	}
	return ask(ctx, c.g, func(ctx context.Context, y, _ point) float64 { return c.coefficient(ctx, i, y, distinct, fewColumns) }, y, y)
}

// fewColumns is the sample that estimates one of many coefficients.
const fewColumns = 64

func (c *Cover) coefficient(ctx context.Context, i int, y point, distinct bool, columns int) float64 {
	g := c.g
	u := g.At(c.maps[i], y)
	if distinct && slices.ContainsFunc(c.maps[:i], func(t packed.Affine) bool { return g.At(t, y) == u }) {
		return 0
	}
	var sum complex128
	count := 0.0
	for x := range c.pool.across([]point{y}, columns) {
		sum, count = sum+c.vertical(ctx, x, y)*peaks.Conjugate(g, u, x), count+1
	}
	return math.Pow(cmplx.Abs(sum)/count, 2)
}
