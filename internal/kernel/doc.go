// Package kernel holds the inner loops that the rest of the module spends its
// time in: Walsh-Hadamard transforms, searches for peaks, and linear algebra on
// packed bits.
//
// A wrong length is a fault of the calling code, and panics.
package kernel
