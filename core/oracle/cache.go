package oracle

import (
	"context"
	"sync"

	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/live"
)

// maxCacheBytes bounds the memory of one cache.
const maxCacheBytes = 1 << 30

// Cache returns the same function, asking o only about points not seen before.
// Once it holds about a gigabyte it stops remembering new points. The result
// is not Concurrent: two batches at once could both ask o about a new point.
func (o *Oracle) Cache() *Oracle {
	c := &cache{source: o, seen: map[string]complex128{}}
	c.capacity = maxCacheBytes / (80 + len(o.space.Zero().Key()))
	t := o.derived("cached")
	t.serial = true
	cached := newOracle(t, c.answer, part{o, 1})
	live.Of(cached).Concurrent = nil
	return cached
}

type cache struct {
	source   *Oracle
	capacity int
	mu       sync.Mutex
	seen     map[string]complex128 // a value in F_p is kept as a real number
}

// answer holds no lock while it asks the source, which may take long, or may
// query this very cache.
func (c *cache) answer(ctx context.Context, q *query, out answers) error {
	points := q.points()
	missing, place := field.NewMatrix(points.Space(), 0), map[string]int{}
	c.mu.Lock()
	for i := range q.count {
		key := points.Row(i).Key()
		_, known := c.seen[key]
		if _, listed := place[key]; !known && !listed {
			place[key] = missing.Rows()
			missing = missing.Append(points.Row(i))
		}
	}
	c.mu.Unlock()
	fresh := newAnswers(c.source.isField, missing.Rows())
	if missing.Rows() > 0 {
		if err := c.source.ask(ctx, listQuery(missing), fresh); err != nil {
			return err
		}
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	for i := range q.count {
		key := points.Row(i).Key()
		z, known := c.seen[key]
		if !known {
			if z = fresh.get(place[key]); len(c.seen) < c.capacity {
				c.seen[key] = z
			}
		}
		out.set(i, z)
	}
	return nil
}

func (a answers) get(i int) complex128 {
	if a.values != nil {
		return complex(float64(a.values[i]), 0)
	}
	return a.phases[i]
}

func (a answers) set(i int, z complex128) {
	if a.values != nil {
		a.values[i] = uint8(real(z))
	} else {
		a.phases[i] = z
	}
}
