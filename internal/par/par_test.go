package par

import (
	"context"
	"fmt"
	"slices"
	"testing"
)

func TestChunksCoverEverythingOnce(t *testing.T) {
	for _, threads := range []int{1, 3} {
		seen := make([]int, 100)
		err := Chunks(WithThreads(t.Context(), threads), 100, 7, func(_ context.Context, lo, hi int) error {
			for i := lo; i < hi; i++ {
				seen[i]++
			}
			return nil
		})
		if err != nil || slices.Min(seen) != 1 || slices.Max(seen) != 1 {
			t.Errorf("%d threads: %v, %v", threads, err, seen)
		}
	}
}

func TestTheLowestFailureWins(t *testing.T) {
	err := For(WithThreads(t.Context(), 4), 50, func(_ context.Context, i int) error {
		if i < 10 {
			return nil
		}
		return fmt.Errorf("task %d", i)
	})
	if err == nil || err.Error() != "task 10" {
		t.Errorf("got %v", err)
	}
}

func TestPanicsReachTheCaller(t *testing.T) {
	defer func() {
		if got := recover(); got != "broken" {
			t.Errorf("recovered %v", got)
		}
	}()
	_ = For(WithThreads(t.Context(), 4), 8, func(context.Context, int) error { panic("broken") })
}
