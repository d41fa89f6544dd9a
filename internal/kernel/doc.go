// Package kernel holds the inner loops that the rest of the module spends its
// time in: Fourier transforms, searches for peaks, and linear algebra on packed
// bits.
//
// Each has a version in plain Go and, on amd64, vector versions that package
// isa picks at run time. On arm64 the Walsh-Hadamard transforms and Xor have
// NEON versions. The folders gen and genneon generate the assembly; packages
// simd and neon say how another package can do the same. The build tag purego
// leaves the assembly out.
//
// A wrong length is a fault of the calling code, and panics.
package kernel

//go:generate go run ./gen -level avx2 -pkg kernel -out avx2_amd64.s -stubs avx2_amd64.go
//go:generate go run ./gen -level avx512 -pkg kernel -out avx512_amd64.s -stubs avx512_amd64.go
//go:generate go run ./genneon
