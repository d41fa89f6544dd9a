package decl

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/internal/suggest"
)

// operatorForms gives how each metamethod is written, with its operands as %[1]s and %[2]s.
var operatorForms = map[string]string{
	"__add": "%[1]s + %[2]s", "__sub": "%[1]s - %[2]s", "__mul": "%[1]s * %[2]s", "__div": "%[1]s / %[2]s",
	"__pow": "%[1]s ^ %[2]s", "__unm": "-%[1]s", "__len": "#%[1]s", "__index": "%[1]s[%[2]s]", "__call": "%[1]s(%[2]s)",
}

// title names f in an error.
func (f *Func) title() string {
	if f.isOperator() {
		return f.signature()
	}
	return f.Name
}

// signature shows how f is called: "gl.decode(f, {options})", "Poly + other".
func (f *Func) signature() string {
	args := paramNames(f.Params)
	owner, member := splitName(f.Name)
	if form, ok := operatorForms[member]; ok {
		if !f.isMethod() {
			args = args[1:]
		}
		return fmt.Sprintf(form, owner, strings.Join(args, ", "))
	}
	if len(f.Options) > 0 {
		if len(args) == 0 {
			return f.Name + "{options}"
		}
		args = append(args, "{options}")
	}
	return f.Name + "(" + strings.Join(args, ", ") + ")"
}

// describe gives a parameter's meaning, with its default or whether it may be left out.
func (p Param) describe() string {
	switch {
	case p.Default != nil && p.Default.Type() == lua.LTString:
		return fmt.Sprintf("%s (default %q)", p.Doc, p.Default.String())
	case p.Default != nil:
		return fmt.Sprintf("%s (default %s)", p.Doc, Describe(p.Default))
	case p.Required:
		return p.Doc + " (required)"
	case p.Named:
		return p.Doc + " (or give it among the options)"
	case p.Optional:
		return p.Doc + " (optional)"
	}
	return p.Doc
}

func (f Field) describe() string {
	if f.Scale != "" {
		return f.Doc + " (" + f.Scale + ")"
	}
	return f.Doc
}

// TopicOf returns the name under which a Lua value is documented, or "".
func TopicOf(v lua.LValue) string {
	if k, _ := objectOf(v); k != nil {
		return k.name
	}
	switch v := v.(type) {
	case lua.LString:
		return string(v)
	case *lua.LFunction:
		if v.IsG && len(v.Upvalues) == 1 {
			return lua.LVAsString(v.Upvalues[0].Value())
		}
	case *lua.LTable:
		if meta, ok := v.Metatable.(*lua.LTable); ok {
			return lua.LVAsString(meta.RawGetString("__name"))
		}
	}
	return ""
}

// Topics returns every documented name, sorted.
func Topics() []string {
	var names []string
	for name, f := range funcs {
		if !f.isOperator() {
			names = append(names, name)
		}
	}
	names = slices.AppendSeq(names, maps.Keys(modules))
	names = slices.AppendSeq(names, maps.Keys(classes))
	names = slices.AppendSeq(names, maps.Keys(results))
	slices.Sort(names)
	return names
}

// OptionNames returns the options of the named function, for completion.
func OptionNames(function string) []string {
	if f := funcs[function]; f != nil {
		return paramNames(f.Options)
	}
	return nil
}

// Help returns the text about a module, function, class or result. The leading
// "gl." may be left out, and so may a method's class.
func Help(topic string) (string, error) {
	topics := Topics()
	var matches []string
	for _, name := range []string{topic, "gl." + topic, strings.TrimPrefix(topic, "gl."), strings.Replace(topic, ".", ":", 1)} {
		if slices.Contains(topics, name) {
			return helpText(name), nil
		}
	}
	var short []string
	for _, name := range topics {
		_, member := splitName(name)
		if short = append(short, member, strings.TrimPrefix(name, "gl.")); member == topic {
			matches = append(matches, helpText(name))
		}
	}
	if len(matches) > 0 {
		return strings.Join(matches, "\n"), nil
	}
	if near := suggest.Name(strings.TrimPrefix(topic, "gl."), short); near != "" {
		return "", fmt.Errorf("nothing is named '%s'; did you mean '%s'?", topic, near)
	}
	return "", fmt.Errorf("nothing is named '%s'; help() lists the names", topic)
}

// A helpPage lays out paragraphs and aligned lists.
type helpPage struct{ strings.Builder }

func (h *helpPage) paragraph(text string) {
	if text != "" {
		h.WriteString("\n" + strings.TrimSpace(text) + "\n")
	}
}

// widestType is the longest type that has a column; a longer one follows its meaning.
const widestType = 24

func (h *helpPage) list(heading string, rows [][]string) {
	if len(rows) == 0 {
		return
	}
	h.paragraph(heading + ":")
	w := tabwriter.NewWriter(h, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		if len(row) == 3 && len(row[1]) > widestType {
			row = []string{row[0], "", row[2] + "; " + row[1]}
		}
		fmt.Fprintln(w, "  "+strings.Join(row, "\t"))
	}
	w.Flush()
}

func paramRows(params []Param) (rows [][]string) {
	for _, p := range params {
		rows = append(rows, []string{p.Name, p.Type.Lua, p.describe()})
	}
	return rows
}

func fieldRows(fields []Field) (rows [][]string) {
	for _, f := range fields {
		rows = append(rows, []string{f.Name, f.Type, f.describe()})
	}
	return rows
}

func memberRows(owner string) (rows [][]string) {
	for _, f := range members(owner) {
		rows = append(rows, []string{f.title(), f.Summary})
	}
	for _, name := range sortedNames(modules) {
		if o, _ := splitName(name); o == owner {
			rows = append(rows, []string{name + ".*", modules[name].Summary})
		}
	}
	return rows
}

func helpText(name string) string {
	var h helpPage
	switch f, k, r := funcs[name], classes[name], results[name]; {
	case f != nil:
		h.paragraph(f.signature() + "\n" + f.Summary)
		h.paragraph(f.Doc)
		h.list("Arguments", paramRows(f.Params))
		h.list("Options", paramRows(f.Options))
		if r := results[strings.TrimPrefix(f.Returns, "gl.")]; r != nil {
			h.list("Returns "+f.Returns, fieldRows(r.Fields))
		} else if f.Returns != "" {
			h.paragraph("Returns " + f.Returns + ".")
		}
		if f.Example != "" {
			h.paragraph("Example:\n  " + strings.ReplaceAll(strings.TrimSpace(f.Example), "\n", "\n  "))
		}
	case k != nil:
		h.paragraph(name + "\n" + k.summary)
		h.paragraph(k.doc)
		h.list("Fields", fieldRows(k.properties))
		h.list("Methods", memberRows(name))
	case r != nil:
		h.paragraph(name + "\n" + r.Summary)
		h.list("Fields", fieldRows(r.Fields))
	default:
		h.paragraph(name + "\n" + modules[name].Summary)
		h.list("Functions", memberRows(name))
	}
	return strings.TrimPrefix(h.String(), "\n")
}
