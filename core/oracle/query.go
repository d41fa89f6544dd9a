package oracle

import (
	"context"
	"errors"
	"fmt"

	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dims"
	"github.com/cubicgl/cubicgl/internal/par"
)

var errNotField = errors.New("the oracle has real or complex values, not values in F_p")

// Values writes the value in F_p at each point to dst.
func (o *Oracle) Values(ctx context.Context, dst []uint8, points field.Points) error {
	if !o.isField {
		return errNotField
	}
	return o.askPoints(ctx, answers{values: dst}, points)
}

// Phases writes the complex value at each point to dst.
func (o *Oracle) Phases(ctx context.Context, dst []complex128, points field.Points) error {
	return o.askPoints(ctx, answers{phases: dst}, points)
}

// FlatValues is Values on every point of a flat, in table order. It is much
// faster than listing them when the oracle is built from polynomials.
func (o *Oracle) FlatValues(ctx context.Context, dst []uint8, flat field.Flat) error {
	if !o.isField {
		return errNotField
	}
	return o.askFlat(ctx, answers{values: dst}, flat)
}

// FlatPhases is Phases on every point of a flat, in table order.
func (o *Oracle) FlatPhases(ctx context.Context, dst []complex128, flat field.Flat) error {
	return o.askFlat(ctx, answers{phases: dst}, flat)
}

// admit checks a whole batch before any piece of it is asked.
func (o *Oracle) admit(s field.Space, count int, out answers) error {
	if s != o.space {
		return fmt.Errorf("the points lie in %v, but the oracle is on %v", s, o.space)
	}
	if room := len(out.values) + len(out.phases); room < count {
		return fmt.Errorf("there is room for %d answers to %d queries", room, count)
	}
	if asked := o.Queries(); int64(count) > o.limit-asked {
		return o.refusal(asked, count)
	}
	return nil
}

// One task takes at most piecePoints listed points, or flatPiecePoints of a flat,
// of pieceWords words in all.
const piecePoints, flatPiecePoints, pieceWords = 1 << 12, 1 << 16, 1 << 18

// pieceSize returns the most points, up to limit, that one task should take.
func (o *Oracle) pieceSize(limit int) int {
	return max(1, min(limit, pieceWords/max(1, len(o.space.Zero().Words()))))
}

// batchContext returns the context for the pieces of a batch. One that may run
// into a limit beneath o gets one thread, so that it always stops at the same piece.
func (o *Oracle) batchContext(ctx context.Context, count, pieceSize int) context.Context {
	if count <= pieceSize || int64(count) > o.Remaining() {
		return par.WithThreads(ctx, 1)
	}
	return o.Context(ctx)
}

func (o *Oracle) askPoints(ctx context.Context, out answers, points field.Points) error {
	if err := o.admit(points.Space(), points.Rows(), out); err != nil {
		return err
	}
	size := o.pieceSize(piecePoints)
	return par.Chunks(o.batchContext(ctx, points.Rows(), size), points.Rows(), size, func(_ context.Context, lo, hi int) error {
		return o.ask(ctx, listQuery(points.Slice(lo, hi)), out.slice(lo, hi))
	})
}

func (o *Oracle) askFlat(ctx context.Context, out answers, flat field.Flat) error {
	count, ok := flat.Domain().Size()
	if !ok {
		return fmt.Errorf("a %v has too many points to query", flat)
	}
	if err := o.admit(flat.Space(), count, out); err != nil {
		return err
	}
	k, size := dims.AtMost(o.space.P(), flat.Dim(), o.pieceSize(flatPiecePoints))
	return par.For(o.batchContext(ctx, count, size), count/size, func(_ context.Context, i int) error {
		piece := flat.Part(k, i)
		return o.ask(ctx, &query{count: size, flat: &piece}, out.slice(i*size, (i+1)*size))
	})
}
