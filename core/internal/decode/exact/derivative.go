package exact

import (
	"context"
	"math"
	"sync/atomic"

	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/internal/kernel"
	"github.com/cubicgl/cubicgl/internal/par"
)

// maxDerivativeVariables is the size beyond which derivativeBound takes too long.
const maxDerivativeVariables = 20

// derivativeBound returns Carlet's lower bound on the distance from a Boolean
// table to the quadratics. The derivatives of a quadratic q are affine, so the
// square of Σ (-1)^(f+q) is at most the sum, over all directions, of the largest
// Walsh value of the derivative of f. It costs O(n·4^n); directions that are not
// done when ctx ends count with the largest possible value.
func derivativeBound(ctx context.Context, values []uint8) int {
	size := len(values)
	var direction, square atomic.Int64
	square.Store(int64(size) * int64(size))
	_ = par.For(ctx, run.Threads(ctx), func(ctx context.Context, _ int) error {
		walsh := make([]float32, size)
		for a := int(direction.Add(1)); a < size && ctx.Err() == nil; a = int(direction.Add(1)) {
			for x, v := range values {
				walsh[x] = float32(1 - 2*int32(v^values[x^a]))
			}
			kernel.WHT32(walsh)
			peak, _ := kernel.Top2(walsh, true)
			square.Add(int64(math.Abs(float64(walsh[peak]))) - int64(size))
		}
		return nil
	})
	return (size - int(math.Sqrt(float64(square.Load()))) + 1) / 2
}
