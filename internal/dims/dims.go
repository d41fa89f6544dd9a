// Package dims sizes the flats into which work on F_p^n is cut.
package dims

// AtMost returns the largest k <= n with p^k <= limit, or 0, and p^k.
func AtMost(p, n, limit int) (k, size int) {
	for size = 1; k < n && size <= limit/p; k++ {
		size *= p
	}
	return k, size
}

// AtLeast returns the smallest k with p^k >= points, and p^k, but no more than
// AtMost allows within limit.
func AtLeast(p int, points float64, limit int) (k, size int) {
	for size = 1; float64(size) < points && size <= limit/p; k++ {
		size *= p
	}
	return k, size
}
