package declared

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
	"github.com/cubicgl/cubicgl/field"
)

// readPolyJSON reads polynomials: objects one after another or in a list, on
// their own or as the "poly" of a result.
func (r *reader) readPolyJSON() ([]*reading.Function, error) {
	var functions []*reading.Function
	decoder := json.NewDecoder(strings.NewReader(string(r.Source)))
	for {
		start := uint32(decoder.InputOffset())
		var value json.RawMessage
		err := decoder.Decode(&value)
		if errors.Is(err, io.EOF) {
			break
		}
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			return nil, r.Errorf(text.Span{Start: uint32(min(int(syntax.Offset), len(r.Source)))}, "not valid JSON: %w", err)
		}
		if err == nil {
			functions, err = r.appendPolys(functions, value, 0)
		}
		if err != nil {
			return nil, r.Errorf(r.Trim(text.Between(start, uint32(len(r.Source))), " \t\n"), "%w", err)
		}
	}
	if functions == nil {
		return nil, errors.New("the file holds no polynomial")
	}
	return functions, nil
}

// appendPolys appends the polynomials within a JSON value.
func (r *reader) appendPolys(functions []*reading.Function, value json.RawMessage, depth int) ([]*reading.Function, error) {
	var object struct {
		P          json.RawMessage
		Poly       json.RawMessage
		Terms      []json.RawMessage
		Components []json.RawMessage
	}
	var inner []json.RawMessage
	var err error
	switch {
	case depth > 3 || len(functions) >= reading.MaxFunctions:
		return nil, fmt.Errorf("the JSON is past the limit of %d polynomials, nested 3 deep", reading.MaxFunctions)
	case value[0] == '[':
		err = json.Unmarshal(value, &inner)
	case value[0] != '{':
		return nil, fmt.Errorf("found %.40s where a polynomial should be", value)
	default:
		err = json.Unmarshal(value, &object)
		inner = append(object.Terms, object.Components...)
	}
	switch {
	case err != nil:
		return nil, err
	case object.Poly != nil:
		inner = []json.RawMessage{object.Poly}
	case value[0] == '{' && (object.P != nil || len(inner) == 0 || !strings.Contains(string(inner[0]), `"poly"`)):
		f, err := r.polyFunction(value)
		return append(functions, f), err
	}
	for _, v := range inner {
		if functions, err = r.appendPolys(functions, v, depth+1); err != nil {
			return nil, err
		}
	}
	return functions, r.Ctx.Err()
}

func (r *reader) polyFunction(value json.RawMessage) (*reading.Function, error) {
	g := new(field.Poly)
	err := json.Unmarshal(value, g)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		err = fmt.Errorf("%q cannot be the %s: a polynomial has whole numbers, written without a point or quotes", strings.ToLower(wrong.Field), wrong.Value)
	}
	if err == nil && r.P > 0 && g.Space().P() != r.P {
		err = fmt.Errorf("the polynomial is over F_%d, not F_%d", g.Space().P(), r.P)
	}
	if err == nil && r.N > 0 {
		g, err = g.WithDim(r.N)
	}
	if err != nil {
		return nil, err
	}
	f := &reading.Function{Format: reading.JSON, Space: g.Space(), Polys: []*field.Poly{g}, Named: true}
	return f, r.CheckOutputs(f)
}
