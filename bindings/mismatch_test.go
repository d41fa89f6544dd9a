package bindings

import (
	"context"
	"regexp"
	"strings"
	"testing"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/internal/rng"
	host "github.com/cubicgl/cubicgl/lua"
)

// oddValues are of every type, in spaces that do not match, and at the edges.
const oddValues = `
local values = {-1, 0, 1, 2, 3, 4, 0.5, 251, 2^31, 2^53 - 1, 1 - 2^53, true, false, "", "x1*x2", "x1/4", "complex",
  {}, {0}, {1, 0}, {1, 0, 1}, {0, 1, 1, 0}, {{}}, {{1, 0}}, {{1, 0}, {1, 0}}, {{vars = {1}, den = 6}}, function() return 1 end}
for _, s in ipairs{{2, 0}, {2, 1}, {2, 2}, {3, 2}, {2, 3}} do
  local p, n = s[1], s[2]
  local P = gl.poly.random{p = p, n = n, degree = 2, classical = n ~= 3}
  local f = gl.oracle.poly(P)
  for _, v in ipairs{P, f, f:scale(0), f:tabulate(), f:budget(1), {f, f}, gl.vector.random{p = p, n = n},
    gl.matrix.random{p = p, n = n}, gl.matrix.random{p = p, n = n, rows = 0}, gl.matrix.random{p = p, n = n, rows = 3},
    gl.flat.random{p = p, n = n, dim = math.max(n - 1, 0)}, gl.subspace.random{p = p, n = n, dim = n}, gl.sampler.points{p = p, n = n}} do
    values[#values + 1] = v
  end
end
return values`

// The packages below bindings panic on mismatched shapes. Arguments of the right
// types that do not fit each other must get an error that says so instead.
func TestMismatchedArguments(t *testing.T) {
	L := host.NewState(host.Settings{})
	defer host.Close(L)
	defer Open(L).Close()
	chunk, err := host.Load(L, oddValues, "values")
	if err != nil {
		t.Fatal(err)
	}
	made, err := host.Call(WithSeed(t.Context(), 1), L, chunk)
	if err != nil {
		t.Fatal(err)
	}
	values, _ := decl.Entries(made[0].(*lua.LTable))
	r := rng.New(1)
	pick := func(kind decl.Type) lua.LValue {
		for _, i := range r.Perm(len(values)) {
			if kind.Accept(values[i]) {
				return values[i]
			}
		}
		return lua.LNil
	}
	// Functions that touch files or programs are left out.
	tried := regexp.MustCompile(`^(gl\.(vector|matrix|flat|subspace|sampler)\.|gl\.poly\.(parse|random|new|from_json|interpolate)$|` +
		`gl\.oracle\.(poly|table|new|random|sum|product)$|gl\.(decode|find|gowers|spectrum|walsh|fourier|json)$|` +
		`(Vector|Matrix|Flat|Subspace|Sampler|Poly|Oracle)[.:])`)
	for _, f := range decl.Funcs() {
		if !tried.MatchString(f.Name) || strings.HasSuffix(f.Name, ":save") {
			continue
		}
		for range 60 {
			fn, args := randomCall(L, f, pick, func() bool { return r.IntN(5) == 0 })
			ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
			_, err := host.Call(ctx, L, fn, args...)
			cancel()
			if err != nil && strings.Contains(err.Error(), "internal error") {
				t.Errorf("%v\nwith %s", err, host.Inspect(L, decl.ToLua(L, args)))
				break
			}
		}
	}
}

// randomCall returns f as Lua sees it, and arguments of the types that it declares.
func randomCall(L *lua.LState, f *decl.Func, pick func(decl.Type) lua.LValue, sometimes func() bool) (fn lua.LValue, args []lua.LValue) {
	path := strings.FieldsFunc(f.Name, func(c rune) bool { return c == '.' || c == ':' })
	if fn = L.GetGlobal("gl"); path[0] != "gl" {
		self := pick(decl.Object(path[0]))
		if fn = self; strings.HasPrefix(path[1], "__") {
			fn = L.GetMetatable(self)
		}
		if strings.Contains(f.Name, ":") {
			args = append(args, self)
		}
	}
	for _, name := range path[1:] {
		fn = L.GetField(fn, name)
	}
	for _, p := range f.Params {
		args = append(args, pick(p.Type))
	}
	if len(f.Options) > 0 {
		options := L.NewTable()
		for _, p := range f.Options {
			if p.Required || sometimes() {
				options.RawSetString(p.Name, pick(p.Type))
			}
		}
		args = append(args, options)
	}
	return fn, args
}
