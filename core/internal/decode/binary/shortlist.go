package binary

import (
	"math"
	"slices"
)

// A shortlist keeps the best of the items offered to it. Of equal scores the
// lower serial number wins, so the order of the offers makes no difference.
type shortlist[T any] struct {
	room  int
	heap  []ranking // the worst first
	items []T
}

type ranking struct {
	score  float64
	serial int32
	item   int32
}

func (a ranking) worse(b ranking) bool {
	return a.score < b.score || a.score == b.score && a.serial > b.serial
}

func (l *shortlist[T]) reset(room int) {
	l.room, l.heap, l.items = room, slices.Grow(l.heap[:0], room), slices.Grow(l.items[:0], room)
}

// bar returns the score below which an offer is sure to be refused.
func (l *shortlist[T]) bar() float64 {
	if len(l.heap) < l.room {
		return math.Inf(-1)
	}
	return l.heap[0].score
}

// offer returns the place where the caller must put an item with this score and
// serial number, or nil if it is refused.
func (l *shortlist[T]) offer(score float64, serial int) *T {
	r := ranking{score, int32(serial), int32(len(l.items))}
	if len(l.heap) < l.room {
		var item T
		l.heap, l.items = append(l.heap, r), append(l.items, item)
		i := len(l.heap) - 1
		for ; i > 0 && r.worse(l.heap[(i-1)/2]); i = (i - 1) / 2 {
			l.heap[i] = l.heap[(i-1)/2]
		}
		l.heap[i] = r
		return &l.items[r.item]
	}
	if r.worse(l.heap[0]) {
		return nil
	}
	r.item = l.heap[0].item
	l.replaceWorst(r)
	return &l.items[r.item]
}

func (l *shortlist[T]) replaceWorst(r ranking) {
	i := 0
	for child := 1; child < len(l.heap); i, child = child, 2*child+1 {
		if child+1 < len(l.heap) && l.heap[child+1].worse(l.heap[child]) {
			child++
		}
		if !l.heap[child].worse(r) {
			break
		}
		l.heap[i] = l.heap[child]
	}
	l.heap[i] = r
}

// merge offers l everything in other.
func (l *shortlist[T]) merge(other *shortlist[T]) {
	for _, r := range other.heap {
		if place := l.offer(r.score, int(r.serial)); place != nil {
			*place = other.items[r.item]
		}
	}
}

// drain empties l and returns its items, the best first.
func (l *shortlist[T]) drain() []T {
	sorted := make([]T, len(l.heap))
	for last := len(l.heap) - 1; last >= 0; last-- {
		sorted[last] = l.items[l.heap[0].item]
		r := l.heap[last]
		if l.heap = l.heap[:last]; last > 0 {
			l.replaceWorst(r)
		}
	}
	return sorted
}
