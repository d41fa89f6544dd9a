package decl

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// maxDepth bounds the nesting of tables that are printed or written to JSON.
const maxDepth = 64

var errTooDeep = errors.New("a table contains itself, or is nested too deep")

// AppendJSON appends v as one line of JSON. Fields come in a fixed order, an
// empty table is [], and integers are written in full. A function, NaN or an
// infinity is an error.
func AppendJSON(dst []byte, v lua.LValue) ([]byte, error) { return appendJSON(dst, v, 0) }

func appendJSON(dst []byte, v lua.LValue, depth int) ([]byte, error) {
	switch v := v.(type) {
	case *lua.LNilType:
		return append(dst, "null"...), nil
	case lua.LBool:
		return append(dst, v.String()...), nil
	case lua.LNumber:
		if x := float64(v); !math.IsNaN(x) && !math.IsInf(x, 0) {
			return append(dst, formatNumber(x, -1)...), nil
		}
	case lua.LString:
		return appendString(dst, string(v)), nil
	case *lua.LTable:
		if depth == maxDepth {
			return nil, errTooDeep
		}
		if entries, ok := listOf(v); ok {
			return appendList(dst, entries, depth+1)
		}
		return appendRecord(dst, v, depth+1)
	case *lua.LUserData:
		if k, value := objectOf(v); k != nil && k.json != nil {
			text, err := k.json(value)
			return append(dst, text...), err
		}
		if m, ok := v.Value.(json.Marshaler); ok {
			text, err := m.MarshalJSON()
			return append(dst, text...), err
		}
	}
	return nil, fmt.Errorf("%s has no form in JSON", Describe(v))
}

func appendString(dst []byte, s string) []byte {
	if !strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' }) {
		return append(append(append(dst, '"'), s...), '"')
	}
	buf := bytes.NewBuffer(dst)
	enc := json.NewEncoder(buf)
	enc.SetEscapeHTML(false)
	_ = enc.Encode(s) // a string always encodes
	return bytes.TrimSuffix(buf.Bytes(), []byte("\n"))
}

func appendList(dst []byte, entries []lua.LValue, depth int) (_ []byte, err error) {
	dst = append(dst, '[')
	for i, e := range entries {
		if i > 0 {
			dst = append(dst, ',')
		}
		if dst, err = appendJSON(dst, e, depth); err != nil {
			return nil, err
		}
	}
	return append(dst, ']'), nil
}

func appendRecord(dst []byte, t *lua.LTable, depth int) ([]byte, error) {
	fields, err := fieldsOf(t)
	if err != nil {
		return nil, err
	}
	dst = append(dst, '{')
	start := len(dst)
	for _, f := range fields {
		v := t.RawGetString(f.Name)
		if f.Transient || v == lua.LNil && f.Optional {
			continue
		}
		if len(dst) > start {
			dst = append(dst, ',')
		}
		dst = append(appendString(dst, f.Name), ':')
		if dst, err = appendJSON(dst, v, depth); errors.Is(err, errTooDeep) {
			return nil, err
		} else if err != nil {
			return nil, fmt.Errorf("field '%s': %w", f.Name, err)
		}
	}
	return append(dst, '}'), nil
}
