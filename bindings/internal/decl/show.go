package decl

import (
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// shownDigits is the precision of readable output; JSON has every digit.
const shownDigits = 10

// Show returns a value as a result prints it. A record takes a line a field,
// with each figure's scale; a list of records takes a line an entry.
func Show(v lua.LValue) string {
	return strings.Join(printer{}.lines(v), "\n")
}

// A printer holds the tables that are being printed, to catch cycles.
type printer map[*lua.LTable]bool

func (p printer) lines(v lua.LValue) []string {
	t, ok := v.(*lua.LTable)
	if !ok || p[t] || len(p) == maxDepth {
		return strings.Split(p.inline(v), "\n")
	}
	entries, isList := listOf(t)
	if isList && (len(entries) == 0 || entries[0].Type() != lua.LTTable && entries[0].Type() != lua.LTUserData) {
		return []string{p.inline(v)}
	}
	p[t] = true
	defer delete(p, t)
	if isList {
		return p.rows(entries)
	}
	return p.record(t)
}

// rows gives a line an entry, after a legend of the entries' scales.
func (p printer) rows(entries []lua.LValue) []string {
	var lines []string
	if first, ok := entries[0].(*lua.LTable); ok && resultOf(first) != nil {
		for _, f := range resultOf(first).Fields {
			if f.Scale != "" && first.RawGetString(f.Name) != lua.LNil {
				lines = append(lines, fmt.Sprintf("(%s: %s)", f.Name, f.Scale))
			}
		}
	}
	for _, e := range entries {
		lines = append(lines, strings.Split(p.inline(e), "\n")...)
	}
	return lines
}

func (p printer) record(t *lua.LTable) []string {
	fields, _ := fieldsOf(t)
	width := 0
	for _, f := range fields {
		if t.RawGetString(f.Name) != lua.LNil {
			width = max(width, len(f.Name))
		}
	}
	var lines []string
	for _, f := range fields {
		v := t.RawGetString(f.Name)
		if v == lua.LNil || f.Quiet {
			continue
		}
		value := p.lines(v)
		if f.Scale != "" && len(value) == 1 {
			value[0] += "  (" + f.Scale + ")"
		} else if f.Scale != "" {
			value = append([]string{"(" + f.Scale + ")"}, value...)
		}
		label := f.Name
		for _, line := range value {
			lines = append(lines, fmt.Sprintf("%-*s  %s", width, label, line))
			label = ""
		}
	}
	return lines
}

func (p printer) inline(v lua.LValue) string {
	if k, value := objectOf(v); k != nil {
		return k.brief(value)
	}
	switch v := v.(type) {
	case lua.LNumber:
		return formatNumber(float64(v), shownDigits)
	case *lua.LTable:
		if p[v] || len(p) >= maxDepth {
			return "{...}"
		}
		p[v] = true
		defer delete(p, v)
		return p.inlineTable(v)
	}
	return v.String()
}

func (p printer) inlineTable(t *lua.LTable) string {
	var parts []string
	if entries, ok := listOf(t); ok {
		for _, e := range entries {
			parts = append(parts, p.inline(e))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	}
	fields, _ := fieldsOf(t)
	for _, f := range fields {
		if v := t.RawGetString(f.Name); v != lua.LNil && !f.Quiet {
			parts = append(parts, f.Name+" = "+p.inline(v))
		}
	}
	return "{" + strings.Join(parts, ", ") + "}"
}
