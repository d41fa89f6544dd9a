//go:build !amd64 || purego

package kernel

import "github.com/cubicgl/cubicgl/internal/isa"

// Without assembly the only level is isa.Go, which calls none of these.
const noAssembly = "kernel: built without assembly"

func whtLeavesVector(isa.Level, []byte, element, int)                  { panic(noAssembly) }
func whtColumnsVector(isa.Level, []byte, int, int, element, int)       { panic(noAssembly) }
func dftColumnsVector([]byte, int, int, int, []byte)                   { panic(noAssembly) }
func dftProductsVector(_, _, _, _ []byte, _, _, _ int)                 { panic(noAssembly) }
func twoLargestVector(isa.Level, []float32, uint32) (_, _ float32)     { panic(noAssembly) }
func firstAtLeastVector(isa.Level, []float32, uint32, float32) int     { panic(noAssembly) }
func signsVector(isa.Level, []byte, []uint64, uint32, uint32)          { panic(noAssembly) }
func momentsVector(isa.Level, []float32, []float32) (_, _, _ uint64)   { panic(noAssembly) }
func xorVector(isa.Level, []uint64, []uint64)                          { panic(noAssembly) }
func addLookupsVector(isa.Level, []uint64, int, []uint64, *subsetSums) { panic(noAssembly) }
