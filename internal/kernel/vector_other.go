//go:build !amd64 || purego

package kernel

import "github.com/cubicgl/cubicgl/internal/isa"

// These exist only on amd64, and only a level that HasAVX2 calls them.
const noAssembly = "kernel: built without assembly"

func dftColumnsVector([]byte, int, int, int, []byte)                   { panic(noAssembly) }
func dftProductsVector(_, _, _, _ []byte, _, _, _ int)                 { panic(noAssembly) }
func twoLargestVector(isa.Level, []float32, uint32) (_, _ float32)     { panic(noAssembly) }
func firstAtLeastVector(isa.Level, []float32, uint32, float32) int     { panic(noAssembly) }
func signsVector(isa.Level, []byte, []uint64, uint32, uint32)          { panic(noAssembly) }
func momentsVector(isa.Level, []float32, []float32) (_, _, _ uint64)   { panic(noAssembly) }
func addLookupsVector(isa.Level, []uint64, int, []uint64, *subsetSums) { panic(noAssembly) }
