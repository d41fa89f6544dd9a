// Package lazy supports values that are computed on demand, many layers deep.
//
// A query at the bottom may fail, by a user's function, a budget or a
// cancelled context. The layers between have nothing to add, and must not
// remember a half-made answer, so the error unwinds the stack: Check starts
// that, and each exported function ends it with a deferred Catch.
package lazy

import (
	"cmp"
	"context"
	"fmt"

	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
	"github.com/cubicgl/cubicgl/core/stage"
)

type abort struct{ err error }

// Check unwinds to the nearest Catch unless err is nil.
func Check(err error) {
	if err != nil {
		panic(abort{err})
	}
}

// Must returns value after checking err.
func Must[T any](value T, err error) T {
	Check(err)
	return value
}

// Poll unwinds if the context is done.
func Poll(ctx context.Context) { Check(ctx.Err()) }

// Catch, when deferred, stores the error of a Check in *err.
func Catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case abort:
		*err = r.err
	default:
		panic(r)
	}
}

// Setting returns value, or automatic if value is 0. It unwinds unless value
// is from 0 to most.
func Setting[T int | float64](name string, value, automatic, most T) T {
	if !(value >= 0 && value <= most) {
		Check(fmt.Errorf("%s must be from 0 (automatic) to %v, not %v", name, most, value))
	}
	return cmp.Or(value, automatic)
}

// Either returns the first value on a tabulated group, else the second.
func Either[T any](g *packed.Group, tabulated, sampled T) T {
	if g.Tabulated {
		return tabulated
	}
	return sampled
}

// Fail unwinds with the failure of a stage.
func Fail(name, tune, format string, args ...any) {
	Check(&stage.Failure{Stage: name, Reason: fmt.Sprintf(format, args...), Tune: tune})
}
