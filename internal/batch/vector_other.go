//go:build !amd64 || purego

package batch

import "github.com/cubicgl/cubicgl/internal/isa"

func applyInVectors(isa.Level, op, []float64, [3][]float64, int) bool { return false }
