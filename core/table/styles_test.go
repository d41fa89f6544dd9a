package table

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"github.com/cubicgl/cubicgl/internal/rng"
)

// functionsOn returns tables of several kinds. The structured ones are those
// most easily taken for an index or for labels.
func functionsOn(n int, seed uint64) map[string][]uint64 {
	size := 1 << n
	by := func(f func(x int) int) []uint64 {
		entries := make([]uint64, size)
		for x := range entries {
			entries[x] = uint64(f(x))
		}
		return entries
	}
	shuffle := rng.New(seed).Perm(size)
	return map[string][]uint64{
		"Boolean":     randomEntries(seed, size, 2),
		"compressing": randomEntries(seed, size, 4),
		"square":      randomEntries(seed, size, uint64(size)),
		"bytes":       randomEntries(seed, size, 256),
		"bijection":   by(func(x int) int { return shuffle[x] }),
		"zero":        by(func(int) int { return 0 }),
		"parity":      by(func(x int) int { return bits.OnesCount(uint(x)) % 2 }),
		"weight":      by(func(x int) int { return bits.OnesCount(uint(x)) }),
		"identity":    by(func(x int) int { return x }),
		"Gray code":   by(func(x int) int { return x ^ x>>1 }),
		"rotation":    by(func(x int) int { return (x<<1 | x>>(n-1)) % size }),
		"Toffoli":     by(func(x int) int { return x ^ x>>(n-1)&(x>>(n-2))&1 }),
	}
}

// stylesOf writes a table in many ways that all mean it.
func stylesOf(entries []uint64) map[string]string {
	size := len(entries)
	order := rng.New(uint64(size)).Perm(size)
	styles := map[string]string{
		"line":         join(entries, "%d", " "),
		"column":       join(entries, "%d", "\n"),
		"marked":       join(entries, "0x%02x", "\n"),
		"list":         "[" + join(entries, "%d", ", ") + "]",
		"floats":       join(entries, "%d.0", ","),
		"index row":    join(upTo(size), "%d", "\t") + "\n" + join(entries, "%d", "\t"),
		"index column": each(entries, "%d,%d\n"),
		"named rows":   "x " + join(upTo(size), "%x", " ") + "\nS(x) " + join(entries, "%#x", " "),
		"header":       "x;value\n" + each(entries, "%d;%d\n"),
		"points.csv":   points(entries, 2, order, ","),
		"peigen":       "box," + join(entries, "%02x", ""),
	}
	if slices.Max(entries) > 255 {
		delete(styles, "peigen")
	}
	for perRow := 4; perRow < size && perRow <= 32; perRow *= 2 {
		add := func(name, text string) { styles[fmt.Sprint(name, " by ", perRow)] = text }
		add("rows", wrap(entries, perRow, "%d", " ", "%[1]s\n"))
		add("code", "int s[] = {\n"+wrap(entries, perRow, "%#x", ", ", "%[1]s,\n")+"};")
		add("grid", "\t"+join(upTo(perRow), "%d", "\t")+"\n"+wrap(entries, perRow, "%d", "\t", "%[2]d\t%[1]s\n"))
	}
	return styles
}

// A file is read rightly, or refused with a flag that settles it.
func TestNoStyleIsMisread(t *testing.T) {
	read, refused := 0, 0
	for n := 3; n <= 8; n++ {
		for kind, entries := range functionsOn(n, uint64(n)) {
			for style, text := range stylesOf(entries) {
				s := file(fmt.Sprintf("%s, n = %d, as %s", kind, n, style), text, entries)
				_, err := readText(t, s.name, s.text, s.opts)
				if err != nil && (strings.Contains(err.Error(), "--") || strings.Contains(err.Error(), "header")) {
					t.Log(err)
					refused++
					continue
				}
				s.check(t)
				read++
			}
		}
	}
	if refused*10 > read {
		t.Errorf("read %d files and refused %d", read, refused)
	}
}
