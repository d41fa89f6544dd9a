package chart

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Point lies on a curve. Low and High bound its error band, and are NaN if it has none.
type Point struct{ X, Y, Low, High float64 }

// A Series is one curve, in order of X.
type Series struct {
	Name   string
	Points []Point
}

// Curves are series on shared axes. On a logarithmic axis, X or Y must be positive.
type Curves struct {
	Series     []Series
	XNames     []string // if set, X is an index into it
	LogX, LogY bool
}

// placed returns the series in the axes' coordinates, and the ranges of those.
func (c Curves) placed() (all []Series, xs, ys interval) {
	xs, ys = emptyInterval(), emptyInterval()
	for _, s := range c.Series {
		points := make([]Point, len(s.Points))
		for i, p := range s.Points {
			if math.IsNaN(p.Low + p.High) {
				p.Low, p.High = p.Y, p.Y
			}
			if c.LogX {
				p.X = math.Log10(p.X)
			}
			if c.LogY { // a band that reaches 0 has an infinite end here
				p.Y, p.Low, p.High = math.Log10(p.Y), math.Log10(max(p.Low, 0)), math.Log10(max(p.High, p.Y))
			}
			points[i] = p
			xs.include(p.X)
			if ys.include(p.Y, p.High); !math.IsInf(p.Low, 0) {
				ys.include(p.Low)
			}
		}
		all = append(all, Series{printable(s.Name), points})
	}
	return all, xs.widened(), ys.widened()
}

var shapes = []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}, draw.SquareGlyph{}}

// mostMarks is the most points that a curve may have and still show each.
const mostMarks = 60

func (c Curves) draw(l Labels, canvas draw.Canvas) {
	p, legend := newPlot(l), plot.NewLegend()
	addGrid(p)
	series, xs, ys := c.placed()
	for i, s := range series {
		p.Add(band(s.Points, i, ys.low))
	}
	legend.TextStyle.Font, legend.Top, legend.Left, legend.Padding = sans(9), true, true, 3
	var legendWidth vg.Length
	for i, s := range series {
		line, marks := curve(s.Points, i)
		if p.Add(line); len(s.Points) <= mostMarks {
			p.Add(marks)
		}
		if s.Name != "" {
			legend.Add(s.Name, line, marks)
			legendWidth = max(legendWidth, legend.TextStyle.Width(s.Name)+legend.ThumbnailWidth+4*vg.Millimeter)
		}
	}
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = xs.low, xs.high, ys.low, ys.high
	if c.LogX {
		p.X.Tick.Marker = plot.TickerFunc(logTicks)
	}
	if c.LogY {
		p.Y.Tick.Marker = plot.TickerFunc(logTicks)
	}
	// The legend stands beside the plot, where it can hide no curve.
	body := draw.Crop(canvas, 0, -min(legendWidth, canvas.Size().X/2), 0, 0)
	if c.XNames != nil {
		nameColumns(p, c.XNames, p.DataCanvas(body).Size().X)
	}
	p.Draw(body)
	canvas.Min.X, canvas.Max.Y = body.Max.X+3*vg.Millimeter, p.DataCanvas(body).Max.Y
	legend.Draw(canvas)
}

func curve(points []Point, style int) (*plotter.Line, *plotter.Scatter) {
	xys := make(plotter.XYs, len(points))
	for i, p := range points {
		xys[i] = plotter.XY{X: p.X, Y: p.Y}
	}
	colour := colours[style%len(colours)]
	return &plotter.Line{XYs: xys, LineStyle: draw.LineStyle{Color: colour, Width: 1.3, Dashes: plotutil.Dashes(style / len(colours))}},
		&plotter.Scatter{XYs: xys, GlyphStyle: draw.GlyphStyle{Color: colour, Radius: 2.4, Shape: shapes[style%len(shapes)]}}
}

// A painter is a plot.Plotter that is given the function which places a point.
type painter func(c draw.Canvas, at func(x, y float64) vg.Point)

func (paint painter) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	paint(c, func(x, y float64) vg.Point { return vg.Point{X: toX(x), Y: toY(y)} })
}

// band shades between Low and High, down to floor at most. A lone point gets a bar.
func band(points []Point, style int, floor float64) painter {
	return func(c draw.Canvas, at func(x, y float64) vg.Point) {
		edge := make([]vg.Point, 2*len(points))
		for i, p := range points {
			edge[i], edge[len(edge)-1-i] = at(p.X, p.High), at(p.X, max(p.Low, floor))
		}
		colour := colours[style%len(colours)]
		if len(points) == 1 {
			c.StrokeLines(draw.LineStyle{Color: colour, Width: 1}, edge)
		} else if colour.A = 0x28; slices.ContainsFunc(points, func(p Point) bool { return p.Low != p.High }) {
			c.FillPolygon(colour, edge)
		}
	}
}

// Text draws each series with a character of its own, and no bands.
func (c Curves) Text(l Labels) string {
	const characters = "*o+x#@%&"
	series, xs, ys := c.placed()
	var g grid
	var key strings.Builder
	for _, s := range series {
		for i := 1; i < len(s.Points); i++ {
			a, b := s.Points[i-1], s.Points[i]
			for t := 0.0; t < 1; t += 1.0 / gridWidth {
				g.set(xs.share(a.X+t*(b.X-a.X)), ys.share(a.Y+t*(b.Y-a.Y)), '.')
			}
		}
	}
	for i, s := range series {
		mark := rune(characters[i%len(characters)])
		for _, p := range s.Points {
			g.set(xs.share(p.X), ys.share(p.Y), mark)
		}
		if s.Name != "" {
			key.WriteString("  " + string(mark) + " " + s.Name + "\n")
		}
	}
	xEnds := ends(xs, c.LogX)
	if c.XNames != nil {
		xEnds = [2]string{printable(c.XNames[0]), printable(c.XNames[len(c.XNames)-1])}
	}
	return g.text(l, xEnds, ends(ys, c.LogY)) + key.String()
}
