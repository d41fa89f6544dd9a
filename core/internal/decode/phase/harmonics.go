package phase

import "math"

// Harmonics are what the recursion decodes: tables on F_p^k, of which channel i
// follows e(m·P) for the i-th of the code's multipliers m. A user's table has
// one channel. Over an odd field its derivatives at different step lengths make
// more, and each adds signal.
type harmonics struct {
	k        int
	channels [][]complex64
}

func oneChannel(k int, values []complex64) harmonics {
	return harmonics{k, [][]complex64{values}}
}

// size returns the number of entries of one channel.
func (w harmonics) size() int { return len(w.channels[0]) }

// entries returns the number of entries of all channels.
func (w harmonics) entries() int { return len(w.channels) * w.size() }

// reshape makes room for the given channels, keeping storage but not contents.
func (w *harmonics) reshape(k, size, channels int) {
	w.k = k
	if channels > cap(w.channels) {
		w.channels = append(make([][]complex64, 0, channels), w.channels[:cap(w.channels)]...)
	}
	w.channels = w.channels[:channels]
	for i := range w.channels {
		w.channels[i] = resize(w.channels[i], size)
	}
}

// keepInRange returns the mean square of w, and rescales w if that is so far from 1
// that repeated products could leave the range of float32. The entries have
// then been multiplied by gain.
func (w harmonics) keepInRange() (power, gain float64) {
	for _, channel := range w.channels {
		power += meanSquare(channel) / float64(len(w.channels))
	}
	const vanishing, low, high = 1e-30, 1e-3, 1e3
	if power < vanishing || low < power && power < high {
		return power, 1
	}
	gain = 1 / math.Sqrt(power)
	for _, channel := range w.channels {
		scale(channel, channel, complex(gain, 0))
	}
	return power, gain
}

// resize returns a slice of length n, in the storage of s if that suffices.
func resize[T complex64 | float32 | uint8 | int32](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	return make([]T, n)
}

// mul returns a·b. The built-in product goes through double precision, which
// is slower.
func mul(a, b complex64) complex64 {
	return complex(real(a)*real(b)-imag(a)*imag(b), real(a)*imag(b)+imag(a)*real(b))
}

// mulConj returns a times the conjugate of b.
func mulConj(a, b complex64) complex64 {
	return complex(real(a)*real(b)+imag(a)*imag(b), imag(a)*real(b)-real(a)*imag(b))
}

func square(z complex64) float32 { return real(z)*real(z) + imag(z)*imag(z) }

// meanSquare returns the mean of |z|², for values of any scale.
func meanSquare(values []complex64) float64 {
	var re, im float64
	for _, z := range values {
		re += float64(real(z)) * float64(real(z))
		im += float64(imag(z)) * float64(imag(z))
	}
	return (re + im) / float64(len(values))
}

// scale sets dst to factor·src.
func scale(dst, src []complex64, factor complex128) {
	for i, z := range src {
		dst[i] = complex64(complex128(z) * factor)
	}
}
