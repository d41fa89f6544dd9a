// Package chart draws curves, heat maps, spectra and histograms, into PNG, SVG
// and PDF files or as text.
package chart

import (
	"fmt"
	"image/color"
	"io"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/cubicgl/cubicgl/internal/atomicfile"
)

const (
	dotsPerInch = 200
	// MaxMagnitude bounds the numbers drawn, beyond which the choice of ticks overflows.
	MaxMagnitude = 1e150
)

// Labels are the words round a chart. They are drawn as they are, never as markup.
type Labels struct{ Title, X, Y string }

// A Chart is something to draw.
type Chart interface {
	// Text draws the chart for a terminal, 80 columns wide at most.
	Text(Labels) string
	draw(Labels, draw.Canvas)
}

// Save draws c in the format that the extension of path names. The size is in centimetres.
func Save(path string, c Chart, labels Labels, width, height float64) error {
	w, h := vg.Length(width)*vg.Centimeter, vg.Length(height)*vg.Centimeter
	var canvas vg.CanvasWriterTo
	switch strings.ToLower(filepath.Ext(path)) {
	case ".png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(w, h), vgimg.UseDPI(dotsPerInch))}
	case ".svg":
		canvas = svgCanvas{vgsvg.New(w, h)}
	case ".pdf":
		canvas = pdfCanvas{vgpdf.New(w, h)}
	default:
		return fmt.Errorf("cannot tell the format of %s: end the name with .png, .svg or .pdf", path)
	}
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Rectangle.Path())
	const margin = 2 * vg.Millimeter
	c.draw(labels, draw.Crop(page, margin, -2*margin, margin, -margin))
	return atomicfile.Write(path, func(out io.Writer) error {
		_, err := canvas.WriteTo(out)
		return err
	})
}

// An svgCanvas names fonts of the same widths for viewers that lack ours, and gives
// an image its true type, which vgsvg misstates.
type svgCanvas struct{ *vgsvg.Canvas }

func (c svgCanvas) WriteTo(out io.Writer) (int64, error) {
	const family = `style="font-family:Liberation Sans`
	var text strings.Builder
	_, _ = c.Canvas.WriteTo(&text) // a Builder cannot fail
	mend := strings.NewReplacer(family, family+",Arial,Helvetica,sans-serif", `href="data:image/jpg;`, `href="data:image/png;`)
	return strings.NewReader(mend.Replace(text.String())).WriteTo(out)
}

// printable replaces what would break an SVG file or steer a terminal.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return ' '
	}, s)
}

func sans(points vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: points}
}

func newPlot(l Labels) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = printable(l.Title), printable(l.X), printable(l.Y)
	p.Title.TextStyle.Font, p.Title.Padding = sans(11), 6
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Label.Padding, axis.Tick.Label.Font = sans(10), 4, sans(9)
		axis.Tick.Length, axis.Tick.Marker = 4, plot.TickerFunc(linearTicks)
	}
	return p
}

func addGrid(p *plot.Plot) {
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{0xe0}, color.Gray{0xe0}
	p.Add(grid)
}

// colours are Okabe and Ito's, which most colour-blind readers can tell apart.
var colours = []color.NRGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0xcc, 0x79, 0xa7, 0xff},
	{0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff}, {0x00, 0x00, 0x00, 0xff},
}

// An interval is the range of an axis.
type interval struct{ low, high float64 }

func emptyInterval() interval { return interval{math.Inf(1), math.Inf(-1)} }

func (r *interval) include(xs ...float64) {
	for _, x := range xs {
		if !math.IsNaN(x) {
			r.low, r.high = min(r.low, x), max(r.high, x)
		}
	}
}

// widened returns r with a length that can be divided into ticks.
func (r interval) widened() interval {
	size := max(math.Abs(r.low), math.Abs(r.high))
	switch {
	case r.low > r.high || size < 1/MaxMagnitude:
		return interval{0, 1}
	case r.high-r.low < size*1e-9:
		return interval{r.low - size/10, r.high + size/10}
	}
	return r
}

// share returns how far along r x lies, from 0 to 1.
func (r interval) share(x float64) float64 { return (x - r.low) / (r.high - r.low) }

// roundStep returns the least of 1, 2 and 5 times a power of ten that is at least x.
func roundStep(x float64) float64 {
	unit := math.Pow10(int(math.Floor(math.Log10(x))))
	for _, k := range []float64{1, 2, 5} {
		if k*unit >= x*(1-1e-9) {
			return k * unit
		}
	}
	return 10 * unit
}

// label writes x to at most that many significant digits.
func label(x float64, digits int) string {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	if size := math.Abs(x); size == 0 || size >= 1e-4 && size < 1e7 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-").Replace(strconv.FormatFloat(x, 'e', -1, 64))
}

func ticksEvery(step, low, high float64) (ticks []plot.Tick) {
	for k := int64(math.Ceil(low/step - 1e-9)); float64(k) <= high/step+1e-9; k++ {
		x := float64(k) * step
		ticks = append(ticks, plot.Tick{Value: min(max(x, low), high), Label: label(x, 12)})
	}
	return ticks
}

func linearTicks(low, high float64) []plot.Tick {
	return ticksEvery(roundStep((high-low)/7), low, high)
}

func wholeTicks(low, high float64) []plot.Tick {
	return ticksEvery(max(roundStep((high-low)/7), 1), low, high)
}

// logTicks marks an axis whose coordinate is the decimal logarithm.
func logTicks(low, high float64) (ticks []plot.Tick) {
	if high-low < 1 {
		for _, t := range linearTicks(math.Pow(10, low), math.Pow(10, high)) {
			ticks = append(ticks, plot.Tick{Value: min(max(math.Log10(t.Value), low), high), Label: t.Label})
		}
		return ticks
	}
	every := int(high-low)/8 + 1
	for e := int(math.Floor(low)); float64(e) <= high+1e-9; e++ {
		for k := 1; k < 10 && (k == 1 || every == 1); k++ {
			x := float64(k) * math.Pow10(e)
			t := plot.Tick{Value: math.Log10(x)}
			if k == 1 && e%every == 0 || (k == 2 || k == 5) && high-low < 2.5 {
				t.Label = label(x, 1)
			}
			if t.Value >= low-1e-9 && t.Value <= high+1e-9 {
				t.Value = min(max(t.Value, low), high)
				ticks = append(ticks, t)
			}
		}
	}
	return ticks
}

// nameTicks puts names at 0, 1, 2 and so on, leaving some out if they are many.
func nameTicks(names []string) plot.ConstantTicks {
	var ticks []plot.Tick
	for i := 0; i < len(names); i += (len(names)-1)/12 + 1 {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: printable(names[i])})
	}
	return ticks
}

// nameColumns puts names along the horizontal axis of a plot that is about that
// wide, and slants them if they would run into each other.
func nameColumns(p *plot.Plot, names []string, width vg.Length) {
	ticks, style := nameTicks(names), &p.X.Tick.Label
	p.X.Tick.Marker = ticks
	for i := 1; i < len(ticks); i++ {
		if (style.Width(ticks[i-1].Label)+style.Width(ticks[i].Label))/2+vg.Millimeter > width/vg.Length(len(ticks)) {
			style.Rotation, style.XAlign = math.Pi/4, draw.XRight
		}
	}
}
