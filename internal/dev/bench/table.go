package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"time"
)

// A table prints the figures of one row.
type table struct {
	out      io.Writer
	peerName string
	command  []string // nil if the peer was not given
}

// A unit writes a figure for people.
type unit func(float64) string

func seconds(v float64) string {
	switch {
	case v < 1e-3:
		return fmt.Sprintf("%.3g µs", v*1e6)
	case v < 1:
		return fmt.Sprintf("%.3g ms", v*1e3)
	}
	return fmt.Sprintf("%.2f s", v)
}

func count(v float64) string { return fmt.Sprintf("%.0f", v) }
func times(v float64) string { return fmt.Sprintf("%.2f×", v) }

func (t *table) line(work, measured, target string, met bool) {
	verdict := "MISSED"
	if met {
		verdict = "met"
	}
	fmt.Fprintf(t.out, "  %-46s %12s   %-38s %s\n", work, measured, target, verdict)
}

// note prints a figure that has no target.
func (t *table) note(work string, value float64, u unit) {
	fmt.Fprintf(t.out, "  %-46s %12s\n", work, u(value))
}

// atMost prints a figure that should not exceed limit.
func (t *table) atMost(work string, value, limit float64, u unit) {
	t.line(work, u(value), "at most "+u(limit), value <= limit)
}

// atLeast prints a figure that should reach limit.
func (t *table) atLeast(work string, value, limit float64, u unit) {
	t.line(work, u(value), "at least "+u(limit), value >= limit)
}

// besidePeer times short work, which should take at most share of the time that
// the peer takes on args. The two sides take turns and each keeps its best, so
// that a burst of load decides nothing.
func (t *table) besidePeer(ctx context.Context, work string, run func(), share float64, args ...string) error {
	ours, theirs := math.Inf(1), math.Inf(1)
	for range 3 {
		ours = min(ours, fastest(run))
		peer, err := t.askPeer(ctx, args...)
		if err != nil {
			return err
		}
		theirs = min(theirs, peer["seconds"])
	}
	t.compare(work, ours, theirs, share)
	return ctx.Err()
}

// compare prints two times; theirs is 0 if there is no peer.
func (t *table) compare(work string, ours, theirs, share float64) {
	if theirs == 0 {
		fmt.Fprintf(t.out, "  %-46s %12s   at most %g of %s (not given)\n", work, seconds(ours), share, t.peerName)
		return
	}
	target := fmt.Sprintf("%.2f of %s's %s, at most %g", ours/theirs, t.peerName, seconds(theirs), share)
	t.line(work, seconds(ours), target, ours/theirs <= share)
}

// elapsed returns the seconds that one call of work takes.
func elapsed(work func() error) (float64, error) {
	start := time.Now()
	err := work()
	return time.Since(start).Seconds(), err
}

// fastest returns the seconds that a call of work takes in the fastest of many
// batches, each of at least 0.2 ms. It runs for about 0.3 s.
func fastest(work func()) float64 {
	best, calls := math.Inf(1), 1
	for start, batches := time.Now(), 0; batches < 5 || time.Since(start) < 300*time.Millisecond; {
		before := time.Now()
		for range calls {
			work()
		}
		if took := time.Since(before); took < 200*time.Microsecond {
			calls *= 2
		} else {
			best = min(best, took.Seconds()/float64(calls))
			batches++
		}
	}
	return best
}
