package bindings

import (
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/sbox"
	"github.com/cubicgl/cubicgl/internal/atomicfile"
	"github.com/cubicgl/cubicgl/internal/chart"
)

// maxShownCells bounds a table that becomes a Lua list or a picture.
const maxShownCells = 1 << 20

// boxTable makes the table that the option table names, if any. It saves it if
// there is an option out, and else returns it.
func boxTable(c *decl.Call, box sbox.Box) ([][]int32, error) {
	kind, path := sbox.TableKind(c.String("table")), c.String("out")
	extension := strings.ToLower(filepath.Ext(path))
	cells := float64(len(box.Entries)) * math.Pow(float64(box.Inputs.P()), float64(box.Outputs))
	switch {
	case kind == "" && path == "":
		return nil, nil
	case kind == "":
		return nil, c.Errorf("out", "it saves a table, so name one: ddt, lat or bct")
	case path != "" && !slices.Contains([]string{".csv", ".png", ".svg", ".pdf"}, extension):
		return nil, c.Errorf("out", "cannot tell the format of %s: end the name with .csv, .png, .svg or .pdf", path)
	case extension != ".csv" && cells > maxShownCells:
		return nil, c.Errorf("table", "it has %d by %d^%d cells; up to 2^20 can be listed or drawn, and up to 2^24 saved as .csv",
			len(box.Entries), box.Inputs.P(), box.Outputs)
	}
	rows, err := sbox.Table(c.Context(), box, kind)
	switch {
	case err != nil || path == "":
		return rows, err
	case extension == ".csv":
		return nil, saveCounts(path, rows)
	}
	const width, height = 16, 14 // centimetres
	picture, labels := tableHeatMap(kind, rows)
	return nil, chart.Save(path, picture, labels, width, height)
}

// saveCounts writes a bare matrix as CSV, so that its indices are the masks or differences.
func saveCounts(path string, rows [][]int32) error {
	return atomicfile.Write(path, func(out io.Writer) error {
		var line []byte
		for _, row := range rows {
			line = line[:0]
			for _, count := range row {
				line = append(strconv.AppendInt(line, int64(count), 10), ',')
			}
			line[len(line)-1] = '\n'
			if _, err := out.Write(line); err != nil {
				return err
			}
		}
		return nil
	})
}

var tableLabels = map[sbox.TableKind]chart.Labels{
	sbox.DDT: {Title: "Difference table", X: "output difference", Y: "input difference"},
	sbox.LAT: {Title: "Linear table", X: "output mask", Y: "input mask"},
	sbox.BCT: {Title: "Boomerang table", X: "output difference", Y: "input difference"},
}

// tableHeatMap leaves blank the cells that are full for every box, which would use up the scale.
func tableHeatMap(kind sbox.TableKind, rows [][]int32) (chart.HeatMap, chart.Labels) {
	h := chart.HeatMap{ZLabel: "count", TopDown: true}
	if kind == sbox.LAT {
		h.ZLabel = "agreements beyond half"
	}
	for b := range rows[0] {
		h.XNames = append(h.XNames, strconv.Itoa(b))
	}
	for a, row := range rows {
		cells := make([]float64, len(row))
		for b, count := range row {
			if cells[b] = float64(count); a+b == 0 || kind == sbox.BCT && a*b == 0 {
				cells[b] = math.NaN()
			}
		}
		h.YNames, h.Cells = append(h.YNames, strconv.Itoa(a)), append(h.Cells, cells)
	}
	return h, tableLabels[kind]
}
