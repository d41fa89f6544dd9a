package decl

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// regenerate is the command that rewrites the generated files.
const regenerate = "go test ./bindings -run TestGenerated -update"

func sortedNames[T any](m map[string]T) []string { return slices.Sorted(maps.Keys(m)) }

// Funcs returns every function and method, sorted by name.
func Funcs() []*Func {
	var all []*Func
	for _, name := range sortedNames(funcs) {
		all = append(all, funcs[name])
	}
	return all
}

// A markdownPage lays out paragraphs and tables.
type markdownPage struct{ helpPage }

// table writes rows of a name, a type and a meaning.
func (m *markdownPage) table(heading string, rows [][]string) {
	if len(rows) == 0 {
		return
	}
	m.paragraph("| " + heading + " | Type | Meaning |\n|---|---|---|")
	cell := strings.NewReplacer("|", `\|`, "\n", " ").Replace
	for _, row := range rows {
		fmt.Fprintf(m, "| `%s` | `%s` | %s |\n", row[0], cell(row[1]), cell(prose(row[2])))
	}
}

// prose keeps the stars of a formula from being read as emphasis, outside code.
func prose(text string) string {
	parts := strings.Split(text, "`")
	for i := 0; i < len(parts); i += 2 {
		parts[i] = strings.ReplaceAll(parts[i], "*", `\*`)
	}
	return strings.Join(parts, "`")
}

func link(name string) string {
	return fmt.Sprintf("[%s](#%s)", name, strings.ToLower(strings.ReplaceAll(name, ".", "")))
}

func (m *markdownPage) contents(heading string, names []string) {
	var links []string
	for _, name := range names {
		links = append(links, link(name))
	}
	m.paragraph(heading + ": " + strings.Join(links, ", ") + ".")
}

func (m *markdownPage) functions(owner string) {
	for _, f := range members(owner) {
		m.paragraph("### `" + f.signature() + "`")
		returns := ""
		if name := strings.TrimPrefix(f.Returns, "gl."); results[name] != nil || classes[name] != nil {
			returns = " Returns " + link(name) + "."
		} else if f.Returns != "" {
			returns = " Returns `" + f.Returns + "`."
		}
		m.paragraph(prose(f.Summary) + returns)
		m.paragraph(prose(f.Doc))
		if !f.isOperator() {
			m.table("Argument", paramRows(f.Params))
		}
		m.table("Option", paramRows(f.Options))
		if f.Example != "" {
			m.paragraph("```lua\n" + strings.TrimSpace(f.Example) + "\n```")
		}
	}
}

// Reference returns the manual's page of every function, class and result.
func Reference() string {
	var m markdownPage
	m.WriteString("# Lua reference\n")
	m.paragraph("<!-- Generated from the declarations in bindings/ by `" + regenerate + "`. -->")
	m.paragraph("`gl` is a global, and `require \"gl\"` returns it too. Options go in one table after the arguments, and an unknown\n" +
		"key is an error. In glrepl, `help(name)` prints an entry of this page. [gl.lua](gl.lua) holds the same as annotations:\n" +
		"add it to `workspace.library` of the Lua language server for completion and type checks in an editor.")
	m.contents("Modules", sortedNames(modules))
	m.contents("Objects", sortedNames(classes))
	m.contents("Results", sortedNames(results))
	for _, name := range sortedNames(modules) {
		m.paragraph("## " + name)
		m.paragraph(prose(modules[name].Summary))
		m.functions(name)
	}
	for _, name := range sortedNames(classes) {
		m.paragraph("## " + name)
		m.paragraph(prose(classes[name].summary))
		m.paragraph(prose(classes[name].doc))
		m.table("Field", fieldRows(classes[name].properties))
		m.functions(name)
	}
	for _, name := range sortedNames(results) {
		m.paragraph("## " + name)
		m.paragraph(prose(results[name].Summary))
		m.table("Field", fieldRows(results[name].Fields))
	}
	return m.String()
}
