package bindings

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"sync/atomic"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/convert"
	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/sample"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/rng"
)

// A sampler draws a sequence of independent values. Draw i depends only on its seed and on i.
type sampler struct {
	label  string
	key    uint64
	draw   func(ctx context.Context, r *rand.Rand) (any, error)
	drawn  atomic.Uint64
	tested atomic.Int64
}

func newSampler(c *decl.Call, label string, draw func(r *rand.Rand) any) *sampler {
	return &sampler{label: label, key: convert.Rand(c).Uint64(),
		draw: func(_ context.Context, r *rand.Rand) (any, error) { return draw(r), nil }}
}

func (s *sampler) String() string { return "sampler of " + s.label }

func (s *sampler) next(ctx context.Context) (any, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return s.draw(ctx, rng.New(s.key, s.drawn.Add(1)))
}

func init() {
	decl.Register(
		&decl.Module{Name: "gl.sampler", Summary: "Streams of random points, flats, cubes and members of a set."},
		&decl.Class[*sampler]{
			Name: "Sampler", Summary: "A stream of independent draws, fixed by a seed.",
			Properties: []decl.Property[*sampler]{
				{Name: "drawn", Type: "integer", Doc: "how many draws were asked for", Get: func(s *sampler) any { return s.drawn.Load() }},
				{Name: "tested", Type: "integer", Doc: "how many points rejection has tested; drawn/tested estimates the set's density",
					Get: func(s *sampler) any { return s.tested.Load() }},
			},
		},
		&decl.Func{
			Name: "Sampler:next", Summary: "Draws one value.", Returns: "any",
			Run: func(c *decl.Call) (any, error) { return decl.Self[*sampler](c).next(c.Context()) },
		},
		&decl.Func{
			Name: "Sampler:take", Summary: "Draws a list of values.",
			Params: []decl.Param{{Name: "count", Type: decl.Int(0, 1<<20), Doc: "how many"}}, Returns: "any[]",
			Run: func(c *decl.Call) (_ any, err error) {
				values := make([]any, c.Int("count"))
				for i := 0; i < len(values) && err == nil; i++ {
					values[i], err = decl.Self[*sampler](c).next(c.Context())
				}
				return values, err
			},
		},
		&decl.Func{
			Name: "gl.sampler.points", Summary: "Draws uniform points of F_p^n, each a Vector.",
			Example: "for _, x in ipairs(gl.sampler.points{n = 8, seed = 1}:take(3)) do print(x) end",
			Options: []decl.Param{convert.P, convert.N, decl.Seed}, Returns: "gl.Sampler",
			Run: inSpace(func(c *decl.Call, s field.Space) (any, error) {
				return newSampler(c, fmt.Sprint("points of ", s), func(r *rand.Rand) any { return s.Random(r) }), nil
			}),
		},
		&decl.Func{
			Name: "gl.sampler.on", Summary: "Draws uniform points of a flat or subspace, each a Vector.",
			Params:  []decl.Param{{Name: "where", Type: decl.OneOf(decl.Object("Flat"), decl.Object("Subspace")), Doc: "where the points lie"}},
			Options: []decl.Param{decl.Seed}, Returns: "gl.Sampler",
			Run: func(c *decl.Call) (any, error) {
				flat := decl.Get[field.Flat](c, "where")
				if u, ok := decl.As[field.Subspace](c.Value("where")); ok {
					flat = field.Flat{Offset: u.Space().Zero(), Basis: u.Basis()}
				}
				return newSampler(c, fmt.Sprint("points of a ", flat), func(r *rand.Rand) any { return sample.OnFlat(flat, 1, r).Row(0) }), nil
			},
		},
		&decl.Func{
			Name: "gl.sampler.flats", Summary: "Draws uniform flats of one dimension, each a Flat.",
			Options: []decl.Param{convert.P, convert.N, dimOption, decl.Seed}, Returns: "gl.Sampler",
			Run: inSpace(func(c *decl.Call, s field.Space) (any, error) {
				k := c.Int("dim")
				return newSampler(c, fmt.Sprintf("flats of dimension %d in %v", k, s),
					func(r *rand.Rand) any { return field.RandomFlat(s, k, r) }), checkDim(c, s)
			}),
		},
		&decl.Func{
			Name: "gl.sampler.cubes", Summary: "Draws the cubes of the U^k norm, each a Matrix of 2^k vertices.",
			Doc: "Row w + 1 is x + w1*h1 + ... + wk*hk, where w1 is the lowest bit of w, and x and the h are uniform.",
			Options: []decl.Param{convert.P, convert.N,
				{Name: "k", Type: decl.Int(0, sample.MaxCubeDim), Required: true, Doc: "the number of directions"}, decl.Seed},
			Returns: "gl.Sampler",
			Run: inSpace(func(c *decl.Call, s field.Space) (any, error) {
				k := c.Int("k")
				cubes := newSampler(c, fmt.Sprintf("cubes of dimension %d in %v", k, s), nil)
				cubes.draw = func(_ context.Context, r *rand.Rand) (any, error) { return sample.Cube(s, k, r) }
				return cubes, convert.CheckSize(1<<k, s.N())
			}),
		},
		&decl.Func{
			Name: "gl.sampler.members", Summary: "Draws uniform members of a set by rejection, each a Vector.",
			Example: "local s = gl.sampler.members{n = 20, test = function(x) return x[1] + x[2] == 2 end}\nassert(s:next()[1] == 1)",
			Options: []decl.Param{convert.P, convert.N,
				{Name: "test", Type: decl.Function, Required: true, Doc: "returns true or false for a point, given as to an oracle"},
				{Name: "max_tries", Type: decl.Int(1, decl.MaxExact), Default: lua.LNumber(1e6), Doc: "the most points to test for one member"},
				decl.Seed},
			Returns: "gl.Sampler", Run: inSpace(memberSampler),
		},
	)
}

func memberSampler(c *decl.Call, s field.Space) (any, error) {
	test, tries := callback{home: c.L, fn: c.Value("test")}, c.Int("max_tries")
	set := func(ctx context.Context, dst []bool, points field.Points) error {
		return test.each(ctx, points, func(i int, v, _ lua.LValue) error {
			if dst[i] = v == lua.LTrue; v.Type() != lua.LTBool {
				return fmt.Errorf("the test returned %s, not true or false", decl.Describe(v))
			}
			return nil
		})
	}
	members := newSampler(c, fmt.Sprint("members of a set in ", s), nil)
	members.draw = func(ctx context.Context, r *rand.Rand) (any, error) {
		found, tested, err := sample.Members(ctx, s, set, 1, tries, r)
		members.tested.Add(int64(tested))
		if errors.Is(err, sample.ErrSparse) {
			return nil, fmt.Errorf("%w; max_tries allows more", err)
		} else if err != nil {
			return nil, err
		}
		return found.Row(0), nil
	}
	return members, nil
}
