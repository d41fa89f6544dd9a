package bilinear

import (
	"context"
	"fmt"

	"github.com/cubicgl/cubicgl/core/internal/stages/lazy"
	"github.com/cubicgl/cubicgl/core/internal/stages/packed"
	"github.com/cubicgl/cubicgl/field"
)

// A BiAffine is the bilinear part T of a bi-affine map G × G → G: all that
// parallelograms see of it, and all that the later stages need.
type BiAffine struct {
	// Deprecated: the field was exported by accident. Call its methods on the value itself.
	lazy.Base
	g    *packed.Group
	t    packed.Bilinear
	free []packed.Linear
	ties []packed.Bilinear
}

// NewBiAffine returns the bilinear part of a map, from its values where x and
// y are 0 or basis vectors. They must be defined.
func NewBiAffine(ctx context.Context, m *Map) (t *BiAffine, err error) {
	defer lazy.Catch(&err)
	g := m.g
	at := func(x, y point) point {
		v := m.at(ctx, x, y)
		if !v.Defined {
			lazy.Check(fmt.Errorf("a bi-affine map must have a value at (%v, %v)", g.Vector(x), g.Vector(y)))
		}
		return v.Point
	}
	return &BiAffine{Base: lazy.NewBase(g, nil), g: g, t: g.NewBilinear(func(i, j int) point {
		x, y := g.Unit(i), g.Unit(j)
		return g.Sub(g.Add(at(x, y), at(0, 0)), g.Add(at(x, 0), at(0, y)))
	})}, nil
}

// At returns T(x, y).
func (t *BiAffine) At(x, y field.Vector) (field.Vector, error) {
	z, err := ask(context.Background(), t.g, func(_ context.Context, x, y point) point { return t.g.Apply2(t.t, x, y) }, x, y)
	return t.g.Vector(z), err
}

// Freedom returns matrices K that span what the data left open: for any
// vector v, T(x,y) + (x·Ky)·v fits them as well as T.
func (t *BiAffine) Freedom() []field.Matrix {
	list := make([]field.Matrix, len(t.free))
	for i, k := range t.free {
		list[i] = t.g.Matrix(k)
	}
	return list
}

// Ties takes the place of Freedom where the data were cosets: T plus any
// combination of these maps fits them as well as T.
func (t *BiAffine) Ties() []*BiAffine {
	list := make([]*BiAffine, len(t.ties))
	for i, open := range t.ties {
		list[i] = &BiAffine{Base: lazy.Derive(t.Base), g: t.g, t: open}
	}
	return list
}

// PlantSettings describe a test input.
type PlantSettings struct {
	// Junk is the share of the values that are replaced by uniform ones.
	Junk float64
	// Sampled forbids tabulating, even on a small space.
	Sampled bool
	Seed    uint64
}

// Plant returns a φ on which to try the stages: T plus random affine maps of x
// and of y, with a share of junk.
func (t *BiAffine) Plant(s PlantSettings) (phi *Map, err error) {
	defer lazy.Catch(&err)
	g, junk := lazy.Must(packed.NewGroup(t.Space(), s.Sampled)), lazy.Setting("junk", s.Junk, 0, 1)
	coins := packed.Toss(packed.Salt(s.Seed, "plant"))
	ofX, ofY, seed := g.RandomLinear(&coins), packed.Affine{Linear: g.RandomLinear(&coins), Offset: g.Random(&coins)}, coins.Next()
	rows := lazy.NewMemo(g, func(_ context.Context, y, _ point) packed.Affine {
		return packed.Affine{Linear: g.Combine(g.Row(t.t, y), 1, ofX), Offset: g.At(ofY, y)}
	})
	return sourceMap(g, lazy.NewMemo(g, func(ctx context.Context, x, y point) lazy.Value {
		if coins := packed.Toss(seed, x, y); coins.Float() < junk {
			return lazy.Some(g.Random(&coins))
		}
		return lazy.Some(g.At(rows.At(ctx, y, 0), x))
	})), nil
}
