// Package core holds no code: it is the map of the packages beneath it, by the
// question that each answers.
//
// How do I hand over my function?
//   - [github.com/cubicgl/cubicgl/core/oracle]: as a black box, a table or a program
//   - [github.com/cubicgl/cubicgl/core/table]: as a file
//   - [github.com/cubicgl/cubicgl/core/trace]: as the trace of a polynomial over GF(p^n)
//
// Which polynomial is it near?
//   - [github.com/cubicgl/cubicgl/core/lift]: the best that is found, from queries alone
//   - [github.com/cubicgl/cubicgl/core/reedmuller]: the nearest to a table, with a proof if wanted, or to log-likelihood ratios
//   - [github.com/cubicgl/cubicgl/core/sbox]: the same for each component of an S-box, and its standard criteria
//   - [github.com/cubicgl/cubicgl/core/stabilizer]: the nearest stabilizer state to a state of qubits
//
// How much structure does it have?
//   - [github.com/cubicgl/cubicgl/core/fourier]: its large Fourier coefficients
//   - [github.com/cubicgl/cubicgl/core/gowers]: its Gowers norms
//   - [github.com/cubicgl/cubicgl/core/decompose]: a sum of phases, and a uniform rest
//
// How does "Cubic Goldreich-Levin" itself proceed?
//   - [github.com/cubicgl/cubicgl/core/additive]: from a map that is often additive to an affine one
//   - [github.com/cubicgl/cubicgl/core/bilinear]: from the peaks of second derivatives to a bi-affine map
//   - [github.com/cubicgl/cubicgl/core/trilinear]: from that map to a cubic
//   - [github.com/cubicgl/cubicgl/core/stage]: what those stages share
//
// How do I control a computation?
//   - [github.com/cubicgl/cubicgl/core/run]: threads and progress
//   - [github.com/cubicgl/cubicgl/core/sample]: seeded random points
package core
