// Package limit checks and applies the effort and the time limit of a search, for both of which 0 is the default.
package limit

import (
	"context"
	"fmt"
	"math"
	"time"
)

// Check returns an error unless both are finite and not negative.
func Check(effort float64, timeLimit time.Duration) error {
	switch {
	case !(effort >= 0) || math.IsInf(effort, 0):
		return fmt.Errorf("the effort must be positive and finite, not %v", effort)
	case timeLimit < 0:
		return fmt.Errorf("the time limit must be positive, not %v", timeLimit)
	}
	return nil
}

// Time is context.WithTimeout if the time limit is positive, and else gives ctx back.
func Time(ctx context.Context, timeLimit time.Duration) (context.Context, context.CancelFunc) {
	if timeLimit <= 0 {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, timeLimit)
}
