package gate

import (
	"unsafe"

	"github.com/cubicgl/cubicgl/internal/isa"
	"github.com/cubicgl/cubicgl/internal/sliced"
)

//go:generate go run ./gen -level avx2 -pkg gate -out avx2_amd64.s -stubs avx2_amd64.go
//go:generate go run ./gen -level avx512 -pkg gate -out avx512_amd64.s -stubs avx512_amd64.go

// Width is the number of points in a Plane.
const Width = sliced.Width

// A Plane holds one bit for each of Width points. Point 8i + w is bit i of word w.
type Plane = sliced.Lane

const planeBytes = Width / 8

// alignedPlanes returns n planes, each within one cache line.
func alignedPlanes(n int) []Plane {
	room := make([]Plane, n+1)
	start := unsafe.Pointer(&room[0])
	return unsafe.Slice((*Plane)(unsafe.Add(start, -uintptr(start)%planeBytes)), n)
}

// Run runs the gates of a stage on the first few planes of each slot, in the memory of its schedule.
func Run(memory []Plane, gates []Gate, planes int) { run(isa.Best, memory, gates, planes) }

// runGo is the plain twin of Run.
func runGo(memory []Plane, gates []Gate, planes int) {
	for p := range planes {
		base := unsafe.Pointer(&memory[p])
		for i := range gates {
			g := &gates[i]
			d, a := (*Plane)(unsafe.Add(base, g[0])), (*Plane)(unsafe.Add(base, g[1]))
			b, c, e := (*Plane)(unsafe.Add(base, g[2])), (*Plane)(unsafe.Add(base, g[3])), (*Plane)(unsafe.Add(base, g[4]))
			d[0], d[1] = a[0]^(b[0]^c[0])&e[0], a[1]^(b[1]^c[1])&e[1]
			d[2], d[3] = a[2]^(b[2]^c[2])&e[2], a[3]^(b[3]^c[3])&e[3]
			d[4], d[5] = a[4]^(b[4]^c[4])&e[4], a[5]^(b[5]^c[5])&e[5]
			d[6], d[7] = a[6]^(b[6]^c[6])&e[6], a[7]^(b[7]^c[7])&e[7]
		}
	}
}
