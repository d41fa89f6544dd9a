package decl

import (
	"fmt"
	"strings"
)

// A stubFile lays out annotations for the Lua language server.
type stubFile struct{ strings.Builder }

func (s *stubFile) line(format string, args ...any) { fmt.Fprintf(s, format+"\n", args...) }

// comment starts a block with the given paragraphs.
func (s *stubFile) comment(paragraphs ...string) {
	s.line("")
	for line := range strings.SplitSeq(strings.TrimSpace(strings.Join(paragraphs, "\n\n")), "\n") {
		s.line("---%s", line)
	}
}

func (s *stubFile) entry(tag, name string, optional bool, luaType, doc string) {
	if optional {
		name += "?"
	}
	s.line("---@%s %s %s %s", tag, name, luaType, strings.ReplaceAll(doc, "\n", " "))
}

func (s *stubFile) class(name string, fields []Field) {
	s.line("---@class gl.%s", name)
	for _, f := range fields {
		s.entry("field", f.Name, f.Optional, f.Type, f.describe())
	}
}

// operator annotates a metamethod, within its class.
func (s *stubFile) operator(f *Func) {
	_, member := splitName(f.Name)
	name := strings.TrimPrefix(member, "__")
	switch {
	case name == "index":
		s.line("---@field [%s] %s", f.Params[0].Type.Lua, f.Returns)
	case name == "call":
		var params []string
		for _, p := range f.Params {
			params = append(params, p.Name+": "+p.Type.Lua)
		}
		s.line("---@overload fun(%s): %s", strings.Join(params, ", "), f.Returns)
	case len(f.Params) == 0:
		s.line("---@operator %s: %s", name, f.Returns)
	default:
		s.line("---@operator %s(%s): %s", name, f.Params[len(f.Params)-1].Type.Lua, f.Returns)
	}
}

func (s *stubFile) function(f *Func) {
	optionsClass := "gl.options." + strings.NewReplacer("gl.", "", ":", ".").Replace(f.Name)
	anyRequired := false
	if len(f.Options) > 0 {
		s.line("\n---@class (exact) %s", optionsClass)
		for _, p := range f.Options {
			s.entry("field", p.Name, !p.Required, p.Type.Lua, p.describe())
			anyRequired = anyRequired || p.Required
		}
	}
	s.comment(f.Summary, f.Doc)
	names := paramNames(f.Params)
	for _, p := range f.Params {
		luaType := p.Type.Lua
		if p.Named {
			luaType += "|table"
		}
		s.entry("param", p.Name, p.Optional || p.Default != nil, luaType, p.describe())
	}
	if len(f.Options) > 0 {
		s.entry("param", "options", !anyRequired, optionsClass, "the options")
		names = append(names, "options")
	}
	if f.Returns != "" {
		s.line("---@return %s", f.Returns)
	}
	s.line("function %s(%s) end", f.Name, strings.Join(names, ", "))
}

// Annotations returns gl as a definition file for the Lua language server.
func Annotations() string {
	var s stubFile
	s.line("---@meta gl\n-- Generated from the declarations in bindings/ by `%s`.", regenerate)
	for _, name := range sortedNames(modules) {
		s.comment(modules[name].Summary)
		s.line("%s = {}", name)
	}
	for _, name := range sortedNames(results) {
		s.comment(results[name].Summary)
		s.class(name, results[name].Fields)
	}
	for _, name := range sortedNames(classes) {
		s.comment(classes[name].summary, classes[name].doc)
		s.class(name, classes[name].properties)
		for _, f := range members(name) {
			if f.isOperator() {
				s.operator(f)
			}
		}
		s.line("local %s = {}", name)
	}
	for _, f := range Funcs() {
		if !f.isOperator() {
			s.function(f)
		}
	}
	s.line("\nhelp = gl.help\n\nreturn gl")
	return s.String()
}
