package chart

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"strings"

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
	TopDown        bool // the first row is drawn at the top, as in a matrix
}

const (
	// maxShapes is the most cells that are drawn one by one; more become an image.
	maxShapes = 4096
	// imageSide is the least number of pixels across that image: viewers blur a smaller one.
	imageSide = 1024
)

// level returns how many rows lie below row y, and so also the row at level y.
func (h HeatMap) level(y int) int {
	if h.TopDown {
		return len(h.YNames) - 1 - y
	}
	return y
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
	ticks := nameTicks(h.YNames)
	for i := range ticks {
		ticks[i].Value = float64(h.level(int(ticks[i].Value)))
	}
	p.Y.Min, p.Y.Max, p.Y.Tick.Marker = -0.5, float64(len(h.YNames))-0.5, ticks
	p.X.Padding, p.Y.Padding = 0, 0
	p.Add(painter(func(c draw.Canvas, at func(x, y float64) vg.Point) {
		if len(h.XNames)*len(h.YNames) > maxShapes {
			c.DrawImage(vg.Rectangle{Min: at(p.X.Min, p.Y.Min), Max: at(p.X.Max, p.Y.Max)}, h.image(zs, m))
			return
		}
		room := min(h.widestValue(), len("0.00"))
		for y := range h.Cells {
			for x, z := range h.Cells[h.level(y)] {
				if !math.IsNaN(z) {
					low, high := at(float64(x)-0.5, float64(y)-0.5), at(float64(x)+0.5, float64(y)+0.5)
					fillCell(c, m, zs.share(z), low, high)
					writeCell(c, p, cellLabel(z), room, zs.share(z) < 0.55, vg.Rectangle{Min: low, Max: high})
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

// image gives each cell a block of pixels, white if it has no value.
func (h HeatMap) image(zs interval, m palette.ColorMap) image.Image {
	const steps = 254
	shade := color.Palette{color.White}
	for i := range steps + 1 {
		colour, _ := m.At(float64(i) / steps)
		shade = append(shade, colour)
	}
	columns, rows := len(h.XNames), len(h.YNames)
	wide, tall := (imageSide-1)/columns+1, (imageSide-1)/rows+1
	picture := image.NewPaletted(image.Rect(0, 0, columns*wide, rows*tall), shade)
	for y := range rows * tall {
		row := h.Cells[h.level(rows-1-y/tall)]
		for x := range columns * wide {
			if z := row[x/wide]; !math.IsNaN(z) {
				picture.SetColorIndex(x, y, 1+uint8(math.Round(steps*min(max(zs.share(z), 0), 1))))
			}
		}
	}
	return picture
}

// cellLabel writes a count in full, and any other value to three digits.
func cellLabel(z float64) string {
	if z == math.Trunc(z) {
		return label(z, 7)
	}
	return label(z, 3)
}

// widestValue returns the most characters that a cell's value takes.
func (h HeatMap) widestValue() (width int) {
	for _, row := range h.Cells {
		for _, z := range row {
			if !math.IsNaN(z) {
				width = max(width, len(cellLabel(z)))
			}
		}
	}
	return width
}

// writeCell writes a cell's value in it, if it fits and cells have room for that many digits.
func writeCell(c draw.Canvas, p *plot.Plot, text string, room int, dark bool, cell vg.Rectangle) {
	style := p.Y.Tick.Label
	style.Font, style.XAlign, style.YAlign = sans(8), draw.XCenter, draw.YCenter
	if dark {
		style.Color = color.White
	}
	if size := cell.Size(); size.X > max(style.Width(text), style.Width(strings.Repeat("0", room)))+2 && size.Y > style.Height(text)+2 {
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
			if z := h.Cells[h.level(row*len(h.YNames)/gridHeight)][column*len(h.XNames)/gridWidth]; !math.IsNaN(z) {
				g[row][column] = rune(ramp[int(math.Round(zs.share(z)*float64(len(ramp)-1)))])
			}
		}
	}
	xEnds := [2]string{printable(h.XNames[0]), printable(h.XNames[len(h.XNames)-1])}
	yEnds := [2]string{printable(h.YNames[h.level(0)]), printable(h.YNames[h.level(len(h.YNames)-1)])}
	key := fmt.Sprintf("  %s: %s %s %s", printable(h.ZLabel), label(zs.low, 4), ramp, label(zs.high, 4))
	return g.text(l, xEnds, yEnds) + key + "\n"
}
