package bindings

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/convert"
	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/bindings/internal/trace"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/interp"
	"github.com/cubicgl/cubicgl/internal/signs"
	"github.com/cubicgl/cubicgl/internal/where"
	"github.com/cubicgl/cubicgl/internal/word64"
	host "github.com/cubicgl/cubicgl/lua"
)

// boxed holds the coordinates as Lua values, so that filling x allocates nothing.
var boxed = func() (values [field.MaxPrime]lua.LValue) {
	for i := range values {
		values[i] = lua.LNumber(i)
	}
	return values
}()

// A callback is a Lua function of a point.
type callback struct {
	home *lua.LState
	fn   lua.LValue
}

// maxDepth bounds how deeply callbacks may ask callbacks; depthKey holds the depth in a context.
const maxDepth = 200

type depthKey struct{}

var errTooDeep = fmt.Errorf("queries of Lua functions are nested more than %d deep; does an oracle query itself?", maxDepth)

// A quickContext has its Done channel at hand. The interpreter asks for it at
// every instruction, which would otherwise walk a long chain of contexts.
type quickContext struct {
	context.Context
	done <-chan struct{}
}

func (c quickContext) Done() <-chan struct{} { return c.done }

// A pointTable is the table x, which is refilled for each call.
type pointTable struct {
	x, meta  *lua.LTable
	extended bool       // the call gave x a key of its own
	missed   lua.LValue // a number that the call looked up in x in vain, or nil
}

func newPointTable(L *lua.LState) *pointTable {
	t := new(pointTable)
	t.meta = L.SetFuncs(L.CreateTable(0, 2), map[string]lua.LGFunction{
		"__index": func(L *lua.LState) int {
			if key := L.Get(2); key.Type() == lua.LTNumber {
				t.missed = key
			}
			return 0
		},
		"__newindex": func(L *lua.LState) int {
			t.extended = true
			L.RawSet(L.CheckTable(1), L.Get(2), L.Get(3))
			return 0
		},
	})
	return t
}

// fill returns a table with the point's coordinates and nothing else, even if the
// last call used x as a shift register or for scratch.
func (t *pointTable) fill(L *lua.LState, point field.Vector, n int) *lua.LTable {
	if t.x == nil || t.extended || t.x.Len() != n || t.x.Metatable != t.meta {
		t.x = L.CreateTable(n, 0)
		t.x.Metatable = t.meta
	}
	t.extended, t.missed = false, nil
	for j := range n {
		t.x.RawSetInt(j+1, boxed[point.At(j)])
	}
	return t.x
}

// each calls the function on every point, and hands its first two results to
// accept. An error names the point.
func (f callback) each(ctx context.Context, points field.Points, accept func(i int, first, second lua.LValue) error) error {
	depth, _ := ctx.Value(depthKey{}).(int)
	if depth == maxDepth {
		return errTooDeep
	}
	ctx = interp.Resume(ctx)
	ctx = quickContext{context.WithValue(ctx, depthKey{}, depth+1), ctx.Done()}
	L, fn := host.Resolve(ctx, f.home, f.fn)
	var i int
	var refused error
	table, n := newPointTable(L), points.Cols()
	err := host.Protect(ctx, L, func() {
		for ; i < points.Rows(); i++ {
			L.Push(fn)
			L.Push(table.fill(L, points.Row(i), n))
			L.Call(1, 2)
			if refused = accept(i, L.Get(-2), L.Get(-1)); refused != nil {
				return
			}
			L.Pop(2)
		}
	})
	if e, raised := errors.AsType[*host.Error](err); raised {
		if strings.HasSuffix(e.Message, errTooDeep.Error()) {
			return errTooDeep // once, and not for each level
		}
		refused = fmt.Errorf("the Lua function raised an error: %w", err)
	}
	if refused != nil && table.missed != nil {
		refused = fmt.Errorf("%w (it read x[%v], but the coordinates are x[1] to x[%d])", refused, table.missed, n)
	}
	if refused != nil {
		return where.Point(points.Row(i), refused)
	}
	return err
}

// interpret answers by calling the function. A value in F_p is left as signs.Byte gives it.
func (f callback) interpret(ctx context.Context, points field.Points, to trace.Answers) error {
	if to.Values == nil {
		return f.each(ctx, points, func(i int, re, im lua.LValue) (err error) {
			if to.Phases[i], err = convert.ToComplex(re, im); err != nil {
				return fmt.Errorf("the Lua function returned %w", err)
			}
			return nil
		})
	}
	s := points.Space()
	return f.each(ctx, points, func(i int, v, _ lua.LValue) error {
		n, ok := v.(lua.LNumber)
		if text, isString := v.(lua.LString); isString {
			var w uint64
			w, ok = word64.Large(text)
			n = lua.LNumber(w%uint64(s.P()) + uint64(s.P())) // congruent, and no sign
		}
		if !ok || float64(n) != math.Trunc(float64(n)) || math.Abs(float64(n)) > decl.MaxExact {
			return badFieldValue(v)
		}
		to.Values[i] = signs.Byte(s, int(n))
		return nil
	})
}

func badFieldValue(v lua.LValue) error {
	hint := ""
	switch v := v.(type) {
	case *lua.LNilType:
		hint = "; is a return missing?"
	case lua.LBool:
		hint = "; write `condition and 1 or 0`"
	case lua.LNumber:
		if x := math.Abs(float64(v)); x > math.Floor(x) {
			hint = `; for fractions, say values = "complex" or "real"`
		} else if x > decl.MaxExact && !math.IsInf(x, 0) {
			hint = "; from 2^53 on its low digits are lost, so reduce modulo p sooner"
		}
	}
	return fmt.Errorf("the Lua function returned %s, not an integer%s", decl.Describe(v), hint)
}
