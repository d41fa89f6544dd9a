package stages

import (
	"context"
	"errors"
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/convert"
	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/additive"
	"github.com/cubicgl/cubicgl/core/bilinear"
	"github.com/cubicgl/cubicgl/core/trilinear"
	"github.com/cubicgl/cubicgl/field"
	host "github.com/cubicgl/cubicgl/lua"
)

// A supplied is a Lua function that stands for a value. The stages call it
// on their own goroutine.
type supplied struct {
	home    *lua.LState
	fn      lua.LValue
	space   field.Space
	sampled bool
}

// A reader converts the first two results of a supplied function.
type reader[T any] func(first, second lua.LValue) (T, error)

// maxDepth bounds how deeply supplied functions may call one another.
const maxDepth = 100

type depthKey struct{}

// invoke calls the function and reads its results. An error names the arguments.
func invoke[T any](ctx context.Context, f supplied, read reader[T], args ...any) (result T, err error) {
	depth, _ := ctx.Value(depthKey{}).(int)
	if depth == maxDepth {
		return result, fmt.Errorf("the values of stages call one another %d deep; does one ask itself?", maxDepth)
	}
	ctx = context.WithValue(ctx, depthKey{}, depth+1)
	L, fn := host.Resolve(ctx, f.home, f.fn)
	values := make([]lua.LValue, len(args))
	for i, arg := range args {
		values[i] = decl.ToLua(L, arg)
	}
	results, err := host.Call(ctx, L, fn, values...)
	switch _, raised := errors.AsType[*host.Error](err); {
	case raised:
		err = fmt.Errorf("the Lua function raised an error: %w", err)
	case err != nil:
		return result, err
	default:
		results = append(results, lua.LNil, lua.LNil)
		if result, err = read(results[0], results[1]); err == nil {
			return result, nil
		}
		err = fmt.Errorf("the Lua function's result: %w", err)
	}
	shown := make([]string, len(args))
	for i, arg := range args {
		shown[i] = fmt.Sprint(arg)
	}
	return result, fmt.Errorf("at (%s): %w", strings.Join(shown, ", "), err)
}

// partial calls a function that returns a point, or nil outside its domain.
func (f supplied) partial(ctx context.Context, args ...any) (y field.Vector, defined bool, err error) {
	y, err = invoke(ctx, f, func(v, _ lua.LValue) (field.Vector, error) {
		if defined = lua.LVAsBool(v); !defined {
			return field.Vector{}, nil
		}
		return convert.ToVector(v, f.space)
	}, args...)
	return y, defined, err
}

// readMember refuses numbers, since 0 is true in Lua.
func readMember(v, _ lua.LValue) (bool, error) { return v == lua.LTrue, decl.Bool.Check(v) }

func readInteger(v, _ lua.LValue) (int, error) {
	n, _ := v.(lua.LNumber)
	return int(n), decl.Integer.Check(v)
}

func readIntegers(v, _ lua.LValue) ([]int, error) {
	if v.Type() == lua.LTNumber {
		n, err := readInteger(v, nil)
		return []int{n}, err
	}
	if err := decl.List(decl.Integer).Check(v); err != nil {
		return nil, err
	}
	entries, _ := decl.Entries(v.(*lua.LTable))
	list := make([]int, len(entries))
	for i, entry := range entries {
		list[i] = int(entry.(lua.LNumber))
	}
	return list, nil
}

func (f supplied) pairMap() (*bilinear.Map, error) {
	return bilinear.NewMap(f.space, f.sampled, func(ctx context.Context, x, y field.Vector) (field.Vector, bool, error) { return f.partial(ctx, x, y) })
}

func (f supplied) pairSet() (*bilinear.Set, error) {
	return bilinear.NewSet(f.space, f.sampled, func(ctx context.Context, x, y field.Vector) (bool, error) { return invoke(ctx, f, readMember, x, y) })
}

// constructor declares a function that makes a value from a Lua function.
func constructor(name, class, summary, fn, example string, lazy bool, run func(c call, f supplied) any) function {
	options := params(convert.P, convert.N, decl.Param{Name: "fn", Type: decl.Function, Required: true, Doc: fn})
	if lazy {
		options = append(options, tabulateOption, decl.Param{Name: "seed", Type: decl.Seed.Type, Doc: "the default seed of the stages that take it"})
	}
	return function{name: name, summary: summary, example: example, options: options, returns: "gl." + class, run: func(c call) any {
		return run(c, supplied{c.L, c.Value("fn"), must(convert.Space(c.Call))(c), lazy && !c.Bool("tabulate")})
	}}
}

func init() {
	register(
		constructor("vector_map", "VectorMap", "Makes a partial map G → G from a Lua function, which is asked once about each point.",
			"`fn(x)` takes a Vector, and returns a point, or nil outside the domain",
			"local twice = gl.stage.vector_map{p = 5, n = 3, fn = function(x) return x + x end}\nassert(twice{1, 2, 3} == gl.vector.new({2, 4, 1}, {p = 5}))",
			true, func(c call, f supplied) any {
				return made(additive.NewMap(f.space, f.sampled, func(ctx context.Context, x field.Vector) (field.Vector, bool, error) { return f.partial(ctx, x) }))(c)
			}),
		constructor("vector_set", "VectorMap", "Makes a subset of G from a Lua function, as the map that is 0 on it.",
			"`fn(x)` takes a Vector, and returns true or false", "", true, func(c call, f supplied) any {
				return made(additive.NewMap(f.space, f.sampled, func(ctx context.Context, x field.Vector) (field.Vector, bool, error) {
					member, err := invoke(ctx, f, readMember, x)
					return f.space.Zero(), member, err
				}))(c)
			}),
		constructor("pair_map", "PairMap", "Makes a partial map G × G → G from a Lua function, which is asked once about each point.",
			"`fn(x, y)` takes Vectors, and returns a point, or nil outside the domain", "",
			true, func(c call, f supplied) any { return made(f.pairMap())(c) }),
		constructor("pair_set", "PairSet", "Makes a subset of G × G from a Lua function, which is asked once about each point.",
			"`fn(x, y)` takes Vectors, and returns true or false",
			"local A = gl.stage.pair_set{n = 4, fn = function(x, y) return x:dot(y) == 0 end}\nassert(A:density() == 17 / 32)",
			true, func(c call, f supplied) any { return made(f.pairSet())(c) }),
		constructor("pair_function", "PairFunction", "Makes a function from G × G to the unit disc from a Lua function: the paper's approx-f.",
			"`fn(x, y)` takes Vectors, and returns the real and, optionally, the imaginary part", "", true, func(c call, f supplied) any {
				return made(bilinear.NewFunction(f.space, f.sampled, func(ctx context.Context, x, y field.Vector) (complex128, error) {
					return invoke(ctx, f, convert.ToComplex, x, y)
				}))(c)
			}),
		constructor("distribution", "Distribution", "Makes a law on G at each point of G × G from a Lua function that draws from it.",
			"`fn(w, h, k)` returns draw number k, counted from 1, or nil where there is no law", "", true, func(c call, f supplied) any {
				return made(bilinear.NewDistribution(f.space, f.sampled, func(ctx context.Context, w, h field.Vector, k int) (field.Vector, bool, error) {
					return f.partial(ctx, w, h, k+1)
				}))(c)
			}),
		constructor("forms", "Forms", "Makes a bi-affine map G × G → F_p^k from a Lua function, which is read at 0 and the basis.",
			"`fn(x, y)` takes Vectors, and returns an integer or a list of k", "", false, func(c call, f supplied) any {
				return made(bilinear.NewForms(c.Context(), f.space, func(ctx context.Context, x, y field.Vector) ([]int, error) {
					return invoke(ctx, f, readIntegers, x, y)
				}))(c)
			}),
		constructor("bi_affine_map", "BiAffine", "Makes the bilinear part of a bi-affine map from a Lua function, which is read at 0 and the basis.",
			"`fn(x, y)` takes Vectors, and returns a point", "", false, func(c call, f supplied) any {
				return made(bilinear.NewBiAffine(c.Context(), must(f.pairMap())(c)))(c)
			}),
		constructor("trilinear", "Trilinear", "Makes a trilinear form from a Lua function, which is read at the basis.",
			"`fn(x, y, z)` takes Vectors, and returns an integer", "", false, func(c call, f supplied) any {
				return made(trilinear.NewForm(f.space, func(i, j, k int) (int, error) {
					return invoke(c.Context(), f, readInteger, f.space.Unit(i), f.space.Unit(j), f.space.Unit(k))
				}))(c)
			}),
		constructor("affine_map", "AffineMap", "Makes an affine map G → G from a Lua function, which is read at 0 and the basis.",
			"`fn(x)` takes a Vector, and returns a point", "", false, func(c call, f supplied) any {
				return made(additive.NewAffine(f.space, func(x field.Vector) (field.Vector, error) {
					return invoke(c.Context(), f, func(v, _ lua.LValue) (field.Vector, error) { return convert.ToVector(v, f.space) }, x)
				}))(c)
			}),
	)
}

// setParam is a set that may be given as a Lua function; call.restricted reads it.
func setParam(doc string) decl.Param {
	return decl.Param{Name: "A", Type: decl.OneOf(decl.Object("PairSet"), decl.Function), Doc: doc + ", or a function (x, y) that tests membership"}
}

// restricted returns the named map on the set A.
func (c call) restricted(name string) *bilinear.Map {
	phi := get[*bilinear.Map](c, name)
	a, ok := find[*bilinear.Set](c, c.Value("A"))
	if !ok {
		a = must(supplied{c.L, c.Value("A"), phi.Space(), !phi.Tabulated()}.pairSet())(c)
	}
	return must(phi.Restrict(a))(c)
}
