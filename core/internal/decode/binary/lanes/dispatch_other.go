//go:build (!amd64 && !arm64) || purego

package lanes

func rescale(x []Row, s Scaling)                            { rescaleGo(x, s) }
func fold(dst, y []Row, dir int, signs []uint32, s Scaling) { foldGo(dst, y, dir, signs, s) }
func minSum(dst, y []Row, dir int)                          { minSumGo(dst, y, dir) }
func product(dst, y []Row, dir int)                         { productGo(dst, y, dir) }
func mass(x []Row) int64                                    { return massGo(x) }
func energy(x []Row) int64                                  { return energyGo(x) }
func deriveOne(dst, y []Row, dir, from int)                 { deriveOneGo(dst, y, dir, from) }
func deriveAll(dst, y []Row, dir int)                       { deriveAllGo(dst, y, dir) }
func butterflies(x []Row, p Pass)                           { butterfliesGo(x, p) }
func fitForms(dst *[Forms]uint16, y *Row) uint16            { return fitFormsGo(dst, y) }

func peaks(dst *Peaks, x []Row, columns int, p Pass, floor int16) uint32 {
	return peaksGo(dst, x, columns, p, floor)
}
