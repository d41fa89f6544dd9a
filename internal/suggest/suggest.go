// Package suggest finds the name that a user meant to type.
package suggest

import (
	"slices"
	"strings"
)

// Name returns the known name that a misspelt one most likely means, or ""
// if none is near.
func Name(name string, known []string) string {
	if best := Slip(name, known); best != "" {
		return best
	}
	for _, k := range known {
		if min(len(name), len(k)) >= 3 && (strings.Contains(k, name) || strings.Contains(name, k)) {
			return k
		}
	}
	return ""
}

// Slip returns the known name that a slip or two of the keyboard would turn
// into name, or "".
func Slip(name string, known []string) string {
	if len(name) > 100 {
		return ""
	}
	best, least := "", min(1+len(name)/5, len(name)-1, 3)+1
	for _, k := range slices.Sorted(slices.Values(known)) {
		if d := editDistance(strings.ToLower(name), strings.ToLower(k)); d < least {
			best, least = k, d
		}
	}
	return best
}

// editDistance counts insertions, deletions, substitutions and swaps of neighbours.
func editDistance(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			if i == 0 || j == 0 {
				d[i][j] = i + j
				continue
			}
			d[i][j] = min(d[i-1][j], d[i][j-1], d[i-1][j-1]) + 1
			if a[i-1] == b[j-1] {
				d[i][j] = d[i-1][j-1]
			} else if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				d[i][j] = min(d[i][j], d[i-2][j-2]+1)
			}
		}
	}
	return d[len(a)][len(b)]
}
