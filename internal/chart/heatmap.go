package chart

import (
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/palette"
	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A HeatMap colours a cell for each pair of names.
type HeatMap struct {
	XNames, YNames []string
	Cells          [][]float64 // by y and then x; NaN where there is no value
	ZLabel         string
}

func (h HeatMap) zRange() interval {
	zs := emptyInterval()
	for _, row := range h.Cells {
		zs.include(row...)
	}
	return zs.widened()
}

// shades runs from dark blue to yellow, evenly in lightness so that it survives a grey print.
func shades() palette.ColorMap {
	m, _ := moreland.NewLuminance([]color.Color{ // it fails only if the colours do not grow lighter
		color.NRGBA{0x30, 0x18, 0x60, 0xff}, color.NRGBA{0x2c, 0x70, 0x90, 0xff},
		color.NRGBA{0x40, 0xb8, 0x78, 0xff}, color.NRGBA{0xf8, 0xe8, 0x40, 0xff},
	})
	m.SetMax(1)
	return m
}

// fillCell overlaps the next cells a little, so that no seam shows.
func fillCell(c draw.Canvas, m palette.ColorMap, share float64, low, high vg.Point) {
	colour, _ := m.At(min(max(share, 0), 1))
	c.SetColor(colour)
	c.Fill(vg.Rectangle{Min: low, Max: high.Add(vg.Point{X: 0.3, Y: 0.3})}.Path())
}

func (h HeatMap) draw(l Labels, canvas draw.Canvas) {
	p, zs, m := newPlot(l), h.zRange(), shades()
	p.X.Min, p.X.Max = -0.5, float64(len(h.XNames))-0.5
	p.Y.Min, p.Y.Max, p.Y.Tick.Marker = -0.5, float64(len(h.YNames))-0.5, nameTicks(h.YNames)
	p.X.Padding, p.Y.Padding = 0, 0
	p.Add(painter(func(c draw.Canvas, at func(x, y float64) vg.Point) {
		for y, row := range h.Cells {
			for x, z := range row {
				if !math.IsNaN(z) {
					low, high := at(float64(x)-0.5, float64(y)-0.5), at(float64(x)+0.5, float64(y)+0.5)
					fillCell(c, m, zs.share(z), low, high)
					writeCell(c, p, label(z, 3), zs.share(z) < 0.55, vg.Rectangle{Min: low, Max: high})
				}
			}
		}
	}))
	scale := h.scale(zs, m)
	body := draw.Crop(canvas, 0, -(scale.DataCanvas(canvas).Min.X - canvas.Min.X + 9*vg.Millimeter), 0, 0)
	nameColumns(p, h.XNames, p.DataCanvas(body).Size().X)
	p.Draw(body)
	data := p.DataCanvas(body)
	canvas.Min, canvas.Max.Y = vg.Point{X: body.Max.X + 5*vg.Millimeter, Y: data.Min.Y}, data.Max.Y
	scale.Draw(canvas)
}

// writeCell writes a cell's value in it, if cells are large enough.
func writeCell(c draw.Canvas, p *plot.Plot, text string, dark bool, cell vg.Rectangle) {
	style := p.Y.Tick.Label
	style.Font, style.XAlign, style.YAlign = sans(8), draw.XCenter, draw.YCenter
	if dark {
		style.Color = color.White
	}
	if size := cell.Size(); size.X > max(style.Width(text), style.Width("0.000"))+2 && size.Y > style.Height(text)+2 {
		c.FillText(style, cell.Min.Add(cell.Max).Scale(0.5), text)
	}
}

// scale returns the plot that explains the colours.
func (h HeatMap) scale(zs interval, m palette.ColorMap) *plot.Plot {
	p := newPlot(Labels{Y: h.ZLabel})
	p.HideX()
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max, p.X.Padding, p.Y.Padding = 0, 1, zs.low, zs.high, 0, 0
	p.Add(painter(func(c draw.Canvas, at func(x, y float64) vg.Point) {
		const steps = 100
		for i := range steps {
			y, step := zs.low+float64(i)*(zs.high-zs.low)/steps, (zs.high-zs.low)/steps
			fillCell(c, m, zs.share(y+step/2), at(0, y), at(1, y+step))
		}
	}))
	return p
}

// Text shades each cell with a character.
func (h HeatMap) Text(l Labels) string {
	const ramp = ".:-=+*#%@"
	zs := h.zRange()
	var g grid
	for row := range gridHeight {
		for column := range gridWidth {
			if z := h.Cells[row*len(h.YNames)/gridHeight][column*len(h.XNames)/gridWidth]; !math.IsNaN(z) {
				g[row][column] = rune(ramp[int(math.Round(zs.share(z)*float64(len(ramp)-1)))])
			}
		}
	}
	outer := func(names []string) [2]string { return [2]string{printable(names[0]), printable(names[len(names)-1])} }
	key := fmt.Sprintf("  %s: %s %s %s", printable(h.ZLabel), label(zs.low, 4), ramp, label(zs.high, 4))
	return g.text(l, outer(h.XNames), outer(h.YNames)) + key + "\n"
}
