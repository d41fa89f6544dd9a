package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A bar stands on 0, between two values of x.
type bar struct{ left, right, height float64 }

// bars are a histogram or a spectrum.
type bars struct {
	bars           []bar
	wholeX, wholeY bool // ticks fall on integers only
	stems          bool // draw lines, not boxes
}

// Histogram counts values, of which there is at least one, in equal bins. With
// bins 0 it picks round edges, which lie between integers if the values are integers.
func Histogram(values []float64, bins int) Chart {
	r := interval{slices.Min(values), slices.Max(values)}
	whole := r.high < 1e9 && r.low > -1e9 && !slices.ContainsFunc(values, func(x float64) bool { return x != math.Trunc(x) })
	if !whole || bins > 0 {
		r = r.widened()
	}
	start, width := r.low, (r.high-r.low)/float64(bins)
	if bins == 0 {
		width = (r.high - r.low) / min(4*math.Cbrt(float64(len(values))), 100)
		if whole {
			width = roundStep(max(width, 1))
			start = math.Floor(r.low/width)*width - 0.5
		} else {
			width = roundStep(width)
			start = math.Floor(r.low/width) * width
		}
		bins = int((r.high-start)/width) + 1
	}
	h := bars{bars: make([]bar, bins), wholeX: whole, wholeY: true}
	for i := range h.bars {
		h.bars[i] = bar{left: start + float64(i)*width, right: start + float64(i+1)*width}
	}
	for _, x := range values {
		h.bars[min(max(int((x-start)/width+1e-9), 0), bins-1)].height++
	}
	return h
}

// mostStems is about as many stems as can be told apart.
const mostStems = 2048

// Spectrum draws a stem for each value, of which there is at least one, at
// first, first+1 and so on. Of many values, it draws the extremes of each run.
func Spectrum(values []float64, first int) Chart {
	s := bars{wholeX: true, stems: true}
	run := (len(values)-1)/mostStems + 1
	for start := 0; start < len(values); start += run {
		part := values[start:min(start+run, len(values))]
		for _, y := range slices.Compact([]float64{slices.Min(part), slices.Max(part)}) {
			x := float64(first + start + slices.Index(part, y))
			s.bars = append(s.bars, bar{x - 0.5, x + 0.5, y})
		}
	}
	return s
}

func (b bars) ranges() (xs, ys interval) {
	xs = emptyInterval()
	for _, bar := range b.bars {
		xs.include(bar.left, bar.right)
		ys.include(bar.height)
	}
	return xs.widened(), ys.widened()
}

func (b bars) draw(l Labels, canvas draw.Canvas) {
	p := newPlot(l)
	addGrid(p)
	p.Add(painter(func(c draw.Canvas, at func(x, y float64) vg.Point) {
		for _, bar := range b.bars {
			if b.stems {
				b.drawStem(c, at((bar.left+bar.right)/2, 0), at((bar.left+bar.right)/2, bar.height))
				continue
			}
			box := vg.Rectangle{Min: at(bar.left, 0), Max: at(bar.right, bar.height)}
			box.Max.X -= box.Size().X / 16
			c.SetColor(colours[0])
			c.Fill(box.Path())
		}
	}))
	xs, ys := b.ranges()
	room := (ys.high - ys.low) / 25
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = xs.low, xs.high, ys.low, ys.high+room
	if ys.low < 0 {
		p.Y.Min -= room
	}
	if b.wholeX {
		p.X.Tick.Marker = plot.TickerFunc(wholeTicks)
	}
	if b.wholeY {
		p.Y.Tick.Marker = plot.TickerFunc(wholeTicks)
	}
	p.Draw(canvas)
}

func (b bars) drawStem(c draw.Canvas, foot, head vg.Point) {
	c.StrokeLines(draw.LineStyle{Color: colours[0], Width: 0.9}, []vg.Point{foot, head})
	if len(b.bars) <= 2*mostMarks {
		c.DrawGlyphNoClip(draw.GlyphStyle{Color: colours[0], Radius: 2, Shape: draw.CircleGlyph{}}, head)
	}
}

func (b bars) Text(l Labels) string {
	xs, ys := b.ranges()
	var g grid
	for _, bar := range b.bars {
		left, right, mark := xs.share(bar.left), xs.share(bar.right), '#'
		if b.stems {
			left, right, mark = (left+right)/2, (left+right)/2, '|'
		}
		for x := left; x <= right && bar.height != 0; x += 0.5 / gridWidth {
			for k := range 2*gridHeight + 1 {
				g.set(x, ys.share(bar.height*float64(k)/(2*gridHeight)), mark)
			}
		}
	}
	if b.wholeX {
		xs = interval{math.Floor(xs.low + 0.5), math.Ceil(xs.high - 0.5)}
	}
	return g.text(l, ends(xs, false), ends(ys, false))
}
