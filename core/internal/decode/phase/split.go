package phase

import (
	"math"

	"github.com/cubicgl/cubicgl/field"
)

// A direction in F_p^k has last coordinate 1, and is named by the index of its
// other coordinates. Each of its lines meets the hyperplane of last coordinate
// 0 in one point, which names the line.

// minLags is the number of doubling steps that fix a constant modulo any prime
// below 256.
const minLags = 8

// derive sets dst to harmonics that follow the derivative along a direction of
// the polynomial that w follows.
//
// Over F_2 that is a function of the line, in one variable fewer. Over an odd
// field it is the formal derivative, in the same variables: channel m sums
// w_j(x+ua)·conj w_j(x-ua) over the channels j of w, where 2ju = m.
func (s *solver) derive(dst *harmonics, w harmonics, direction, channels int) {
	if s.p == 2 {
		s.deriveBinary(dst, w, direction)
		return
	}
	p, lines := s.p, w.size()/s.p
	dst.reshape(w.k, w.size(), channels)
	s.ahead, s.behind = resize(s.ahead, lines), resize(s.behind, lines)
	for _, channel := range dst.channels {
		clear(channel)
	}
	for j, source := range w.channels {
		half := field.MustSpace(p, 1).Inv(2 * s.multipliers[j])
		for i, target := range dst.channels {
			if !s.spend(float64(2*w.size() + 3*p)) {
				return
			}
			u := s.multipliers[i] * half % p
			s.affineIndex(s.ahead, 1, direction, u)
			s.affineIndex(s.behind, 1, direction, p-u)
			ahead, behind := s.ahead, s.behind[:len(s.ahead)]
			up, down := u*lines, (p-u)*lines
			for at := 0; at < len(target); at += lines {
				row, above, below := target[at:][:len(ahead)], source[up:], source[down:]
				for y, a := range ahead {
					row[y] += mulConj(above[a], below[behind[y]])
				}
				up, down = wrap(up+lines, len(target)), wrap(down+lines, len(target))
			}
		}
	}
}

// wrap returns i mod n, for 0 ≤ i < 2n.
func wrap(i, n int) int {
	if i >= n {
		return i - n
	}
	return i
}

func (s *solver) deriveBinary(dst *harmonics, w harmonics, direction int) {
	lines := w.size() / 2
	dst.reshape(w.k-1, lines, 1)
	s.spend(float64(lines))
	low, high := w.channels[0][:lines], w.channels[0][lines:]
	out := dst.channels[0][:len(low)]
	if s.nonClassical {
		for y, z := range low {
			out[y] = mulConj(high[y^direction], z)
		}
		return
	}
	for y, z := range low { // a classical slope is real: the rest is noise
		out[y] = complex(real(mulConj(high[y^direction], z)), 0)
	}
}

// fold sets f.folded to the sums of w over the lines of a direction, with
// f.slope undone. Over an odd field it replaces f.slope by the rise: the value
// at step t of each line, less that at step 0.
func (s *solver) fold(f *frame, w harmonics, direction int) {
	lines := w.size() / s.p
	f.folded.reshape(w.k-1, lines, len(w.channels))
	s.spend(2 * float64(w.entries()))
	if s.p == 2 {
		low, high, out := w.channels[0][:lines], w.channels[0][lines:], f.folded.channels[0]
		for y, v := range f.slope {
			out[y] = low[y] + mul(high[y^direction], s.undo[v])
		}
		return
	}
	s.integrate(f, lines, direction)
	s.align(f, w)
	for i, out := range f.folded.channels {
		flat := s.flatten(f, w, i)
		copy(out, flat)
		for at := lines; at < len(flat); at += lines {
			for y, z := range flat[at:][:len(out)] {
				out[y] += z
			}
		}
	}
}

// integrate lists in f.lines the point at each step of each line, and replaces
// f.slope by a rise that is right up to a multiple of the step.
func (s *solver) integrate(f *frame, lines, direction int) {
	p := s.p
	f.lines = resize(f.lines, p*lines)
	for t := range p {
		points := f.lines[t*lines:][:lines]
		s.affineIndex(points, 1, direction, t)
		for y := range points {
			points[y] += int32(t * lines)
		}
	}
	rise := resize(f.trial, p*lines)
	clear(rise[:lines])
	for t := 0; t != p-2; t = (t + 2) % p { // P(x+2a) = P(x) + 2·slope(x+a) + constant
		from, to := rise[t*lines:], rise[(t+2)%p*lines:]
		for y, x := range f.lines[(t+1)%p*lines:][:lines] {
			to[y] = s.add(from[y], s.add(f.slope[x], f.slope[x]))
		}
	}
	f.slope, f.trial = rise, f.slope
}

// align adds to the rise the multiple of the step that gives the folded table
// the most energy, as the autocorrelation along the lines shows it.
func (s *solver) align(f *frame, w harmonics) {
	p, lines := s.p, w.size()/s.p
	lags := s.multipliers[:min(len(s.multipliers), max(minLags, len(f.derivative.channels)))]
	var byMultiple [256]complex64
	for i := range w.channels {
		flat := s.flatten(f, w, i)
		for _, lag := range lags {
			s.spend(float64(len(flat)))
			cut := len(flat) - lag*lines
			byMultiple[s.multipliers[i]*lag%p] += inner(flat[lag*lines:], flat[:cut]) + inner(flat[:lag*lines], flat[cut:])
		}
	}
	var energy [256]float32
	for m, z := range byMultiple[:p] {
		for b, mb := 0, 0; z != 0 && b < p; b, mb = b+1, wrap(mb+m, p) {
			energy[b] += real(mul(z, s.undo[mb]))
		}
	}
	best, top := 0, float32(math.Inf(-1))
	for b, e := range energy[:p] {
		if e > top {
			best, top = b, e
		}
	}
	for t := 1; t < p; t++ {
		rise, step := f.slope[t*lines:][:lines], uint8(best*t%p)
		for y, v := range rise {
			rise[y] = s.add(v, step)
		}
	}
}

// inner returns the sum of a·conj b.
func inner(a, b []complex64) complex64 {
	var sum complex128
	for i, z := range b[:len(a)] {
		sum += complex128(mulConj(a[i], z))
	}
	return complex64(sum)
}

// flatten returns channel i of w in the order of f.lines, with the rise undone.
// The result is valid until the next call.
func (s *solver) flatten(f *frame, w harmonics, i int) []complex64 {
	var undo [256]complex64
	for v, mv := 0, 0; v < s.p; v, mv = v+1, wrap(mv+s.multipliers[i], s.p) {
		undo[v] = s.undo[mv]
	}
	s.spend(2 * float64(w.size()))
	s.scratch = resize(s.scratch, w.size())
	flat, channel, rise := s.scratch, w.channels[i], f.slope
	for at, x := range f.lines {
		flat[at] = mul(channel[x], undo[rise[at]])
	}
	return flat
}

// unfold writes to dst the polynomial that is f.base at the start of each line
// and rises along it as fold assumed.
func (s *solver) unfold(dst []uint8, f *frame, direction int) {
	lines := len(f.base)
	if s.p == 2 {
		copy(dst, f.base)
		high := dst[lines:]
		for y, v := range f.base {
			high[y^direction] = (v + f.slope[y]) % binaryDen
		}
		return
	}
	for at := 0; at < len(dst); at += lines {
		points, rise := f.lines[at:][:lines], f.slope[at:][:lines]
		for y, v := range f.base {
			dst[points[y]] = s.add(v, rise[y])
		}
	}
}
