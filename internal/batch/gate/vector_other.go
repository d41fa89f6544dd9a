//go:build !amd64 || purego

package gate

import "github.com/cubicgl/cubicgl/internal/isa"

func run(_ isa.Level, memory []Plane, gates []Gate, planes int) { runGo(memory, gates, planes) }
