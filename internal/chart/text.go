package chart

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

const gridWidth, gridHeight = 60, 13

// A grid is the inside of a chart drawn as text, lowest row first.
type grid [gridHeight][gridWidth]rune

// set marks the place that lies these shares of the way across and up.
func (g *grid) set(x, y float64, mark rune) {
	cell := func(share float64, n int) int { return min(max(int(math.Round(share*float64(n-1))), 0), n-1) }
	g[cell(y, gridHeight)][cell(x, gridWidth)] = mark
}

func ends(r interval, logarithmic bool) [2]string {
	if logarithmic {
		r = interval{math.Pow(10, r.low), math.Pow(10, r.high)}
	}
	digits := 4
	for digits < 12 && label(r.low, digits) == label(r.high, digits) {
		digits++
	}
	return [2]string{label(r.low, digits), label(r.high, digits)}
}

// text frames the grid with its labels, and the values at the ends of each axis.
func (g *grid) text(l Labels, xEnds, yEnds [2]string) string {
	var out strings.Builder
	line := func(format string, args ...any) {
		if s := strings.TrimRight(fmt.Sprintf(format, args...), " "); s != "" {
			out.WriteString(s + "\n")
		}
	}
	margin := min(max(len(yEnds[0]), len(yEnds[1])), 16)
	line("%s", printable(l.Title))
	line("%s", printable(l.Y))
	for i, row := range slices.Backward(g[:]) {
		for j, r := range row {
			row[j] = cmp.Or(r, ' ')
		}
		line("%*.16s |%s", margin, map[int]string{0: yEnds[0], gridHeight - 1: yEnds[1]}[i], string(row[:]))
	}
	line("%*s +%s", margin, "", strings.Repeat("-", gridWidth))
	line("%*s  %-*.*s%*.*s", margin, "", gridWidth/2, gridWidth/2, xEnds[0], gridWidth/2, gridWidth/2, xEnds[1])
	line("%*s", margin+2+(gridWidth+len(l.X))/2, printable(l.X))
	return out.String()
}
