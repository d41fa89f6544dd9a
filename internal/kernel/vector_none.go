//go:build (!amd64 && !arm64) || purego

package kernel

import "github.com/cubicgl/cubicgl/internal/isa"

// Without assembly the only level is isa.Go, which calls none of these.

func whtLeavesVector(isa.Level, []byte, element, int)            { panic(noAssembly) }
func whtColumnsVector(isa.Level, []byte, int, int, element, int) { panic(noAssembly) }
func xorVector(isa.Level, []uint64, []uint64)                    { panic(noAssembly) }
