package declared

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"codeberg.org/sbinet/npyio/npy/float16"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/sheet"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
	"github.com/cubicgl/cubicgl/internal/memory"
)

// npyMagic starts every .npy file.
const npyMagic = "\x93NUMPY"

// An npyArray is a NumPy array whose header has been checked against its data.
// The header is parsed here because npyio's reader panics on a damaged one,
// and allocates whatever a header claims.
type npyArray struct {
	kind    byte // b, i, u, f or c
	size    int  // of an item, in bytes
	order   binary.ByteOrder
	fortran bool
	shape   []int // without the axes of length 1
	count   int
	data    []byte
}

var (
	npyType    = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|=]?)(b1|[iu][1248]|f[248]|c8|c16)['"]`)
	npyFortran = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	npyShape   = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\dL,\s]*)\)`)
	errNPY     = errors.New("the header of the .npy file is damaged")
)

// cutNPYHeader returns the text of the header, and the data after it.
func cutNPYHeader(file []byte) (header string, data []byte, err error) {
	rest, ok := bytes.CutPrefix(file, []byte(npyMagic))
	if !ok {
		return "", nil, errors.New("the file does not start as a .npy file does")
	}
	if len(rest) < 6 {
		return "", nil, errNPY
	}
	var size int
	switch rest[0] {
	case 1:
		size, rest = int(binary.LittleEndian.Uint16(rest[2:])), rest[4:]
	case 2, 3:
		size, rest = int(binary.LittleEndian.Uint32(rest[2:])), rest[6:]
	default:
		return "", nil, fmt.Errorf("version %d of the .npy format is not supported", rest[0])
	}
	if size > min(len(rest), 1<<16) {
		return "", nil, errNPY
	}
	return string(rest[:size]), rest[size:], nil
}

func parseNPY(file []byte) (*npyArray, error) {
	header, data, err := cutNPYHeader(file)
	if err != nil {
		return nil, err
	}
	kind, fortran, shape := npyType.FindStringSubmatch(header), npyFortran.FindStringSubmatch(header), npyShape.FindStringSubmatch(header)
	if fortran == nil || shape == nil {
		return nil, errNPY
	}
	if kind == nil {
		return nil, fmt.Errorf("the array is not of a bool, integer, float or complex type: its header is %.80q", strings.TrimSpace(header))
	}
	a := &npyArray{kind: kind[2][0], order: binary.LittleEndian, fortran: fortran[1] == "True", count: 1, data: data}
	if a.size, _ = strconv.Atoi(kind[2][1:]); kind[1] == ">" {
		a.order = binary.BigEndian
	}
	for digits := range strings.FieldsFuncSeq(shape[1], func(c rune) bool { return c < '0' || c > '9' }) {
		axis, err := strconv.Atoi(digits)
		if err != nil || axis > reading.MaxBytes/a.size/max(a.count, 1) {
			return nil, fmt.Errorf("the shape (%.80s) is past the limit of %d bytes", shape[1], reading.MaxBytes)
		}
		if a.count *= axis; axis != 1 {
			a.shape = append(a.shape, axis)
		}
	}
	if len(data) != a.count*a.size {
		return nil, fmt.Errorf("found %d bytes of data, but the shape (%.80s) needs %d", len(data), shape[1], a.count*a.size)
	}
	return a, nil
}

// item returns the bytes of item i, counting with the last axis fastest.
func (a *npyArray) item(i int) []byte {
	if a.fortran {
		at := 0
		for _, axis := range slices.Backward(a.shape) {
			at, i = at*axis+i%axis, i/axis
		}
		i = at
	}
	return a.data[i*a.size : (i+1)*a.size]
}

func (a *npyArray) unsigned(b []byte) uint64 {
	switch len(b) {
	case 1:
		return uint64(b[0])
	case 2:
		return uint64(a.order.Uint16(b))
	case 4:
		return uint64(a.order.Uint32(b))
	}
	return a.order.Uint64(b)
}

func (a *npyArray) float(b []byte) float64 {
	switch v := a.unsigned(b); len(b) {
	case 2:
		return float64(float16.Float16Frombits(uint16(v)).Float32())
	case 4:
		return float64(math.Float32frombits(uint32(v)))
	default:
		return math.Float64frombits(v)
	}
}

func (a *npyArray) number(i int) text.Number {
	switch b := a.item(i); a.kind {
	case 'b':
		return text.Whole(uint64(min(b[0], 1)), false)
	case 'u':
		return text.Whole(a.unsigned(b), false)
	case 'i':
		shift := 64 - 8*a.size
		v := int64(a.unsigned(b)) << shift >> shift
		return text.Whole(uint64(max(v, -v)), v < 0)
	case 'f':
		return text.Real(a.float(b))
	default:
		return text.Number{Z: complex(a.float(b[:a.size/2]), a.float(b[a.size/2:]))}
	}
}

func (a *npyArray) text(i int) string {
	switch v := a.number(i); {
	case v.Whole && !v.Negative:
		return strconv.FormatUint(v.Size, 10)
	case a.kind == 'c':
		return strings.Trim(strconv.FormatComplex(v.Z, 'g', -1, 128), "()")
	default:
		return strconv.FormatFloat(real(v.Z), 'g', -1, 64)
	}
}

func (a *npyArray) numbers() reading.Numbers {
	where := func(i int) string { return fmt.Sprintf("%s at index %d", a.text(i), i) }
	at := func(i int) (text.Number, error) {
		v := a.number(i)
		if !v.Whole && (cmplx.IsNaN(v.Z) || cmplx.IsInf(v.Z)) {
			return v, fmt.Errorf("%s is not a finite number", where(i))
		}
		return v, nil
	}
	return reading.Numbers{Count: a.count, At: at, Where: where}
}

// readNPY reads a NumPy array, flattened as numpy.ravel would.
func (r *reader) readNPY(file []byte) ([]*reading.Function, error) {
	a, err := parseNPY(file)
	if err != nil {
		return nil, err
	}
	isCube := !slices.ContainsFunc(a.shape, func(axis int) bool { return axis != r.Prime })
	switch {
	case r.Format == reading.Packed || r.Format == reading.Packbits:
		if a.kind != 'u' || a.fortran && len(a.shape) > 1 || a.size > 1 && (r.Format == reading.Packbits || a.order == binary.BigEndian) {
			return nil, errors.New("packed bits in a .npy file must be a flat array of uint8")
		}
		return reading.Single(r.readPacked(bytes.NewReader(a.data), len(a.data)))
	case len(a.shape) == 2 && a.count > 0 && r.Format != reading.List && (!isCube || r.Format == reading.Matrix || r.Values == reading.Amplitudes):
		return r.readNPYRows(a)
	case len(a.shape) > 2 && !isCube && r.Format != reading.List:
		return nil, fmt.Errorf("the shape %v is neither flat nor (%d, ..., %d): give --p, or --format list to flatten it", a.shape, r.Prime, r.Prime)
	}
	f, err := r.Tabulate(a.numbers(), reading.NPY)
	if err != nil {
		return nil, err
	}
	if len(a.shape) > 1 && isCube {
		axis := "last"
		if r.Order == reading.MSB {
			axis = "first"
		}
		f.Note("the %s axis is x1", axis)
	}
	return reading.Single(f, nil)
}

// readNPYRows reads a two-dimensional array by the rules for the same rows in a text.
func (r *reader) readNPYRows(a *npyArray) ([]*reading.Function, error) {
	if a.count > reading.MaxCells/4 {
		return nil, errors.New("the two-dimensional array is too large to tell its layout: save it flat, or give --format list")
	}
	if err := memory.Check("reading the array", 128*int64(a.count)); err != nil {
		return nil, err
	}
	var src strings.Builder
	s, row := &sheet.Sheet{Shape: sheet.Nested}, []text.Span{}
	for i := range a.count {
		if _, err := a.numbers().At(i); err != nil {
			return nil, err
		}
		start := src.Len()
		src.WriteString(a.text(i))
		if row = append(row, text.Between(start, src.Len())); len(row) < a.shape[1] {
			src.WriteByte(' ')
			continue
		}
		src.WriteByte('\n')
		s.AddRow(row)
		row = row[:0]
	}
	rows := sheet.Reader{Request: r.Request, Source: text.Source(src.String())}
	if rows.Base = 10; r.Format == reading.NPY {
		rows.Format = ""
	}
	return rows.Read(s)
}
