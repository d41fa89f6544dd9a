package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cubicgl/cubicgl/internal/dev/must"
)

const top = "../../.."

func TestReleasedProgramsKeepWorking(t *testing.T) {
	if err := check(top); err != nil {
		t.Error(err)
	}
}

func TestARemovedNameOfEachKindIsABreak(t *testing.T) {
	released := lines(string(must.Get(os.ReadFile(filepath.Join(top, namesFile)))))
	for _, name := range []string{
		"lua gl.decode", "lua bit.parity", "lua file:seek", "lua Oracle:noisy", "lua Vector operator add", "lua gl.sweep option retry",
		`lua gl.find option engine "paper"`, "flag glrepl --shard", "flag merge --keep-first", "flag find --engine paper",
		"json GowersResult fraction", "json sbox .reading.text string",
	} {
		current := slices.DeleteFunc(slices.Clone(released), func(n string) bool { return n == name })
		if got := brokenNames(released, append(current, "lua gl.new", "lua gl.new option n required")); !slices.Equal(got, []string{name + ": removed"}) {
			t.Errorf("without %s: got %q", name, got)
		}
	}
	if got := brokenNames(released, append(slices.Clone(released), "lua gl.sweep option retry required")); len(got) != 1 {
		t.Errorf("with a newly required option: got %q", got)
	}
}

func TestAChangedExportIsABreak(t *testing.T) {
	compile := func(source string) []*types.Package {
		files := token.NewFileSet()
		file := must.Get(parser.ParseFile(files, "p.go", "package p;"+source, 0))
		return []*types.Package{must.Get(new(types.Config).Check(modulePath+"/p", files, []*ast.File{file}, nil))}
	}
	path := filepath.Join(t.TempDir(), "exports.zip")
	if err := writeExports(path, compile("type T struct{ A int }; func F(T) {}")); err != nil {
		t.Fatal(err)
	}
	for source, want := range map[string]string{
		"type T struct{ A, B int }; func F(T) {}; func G() {}": "",
		"type T struct{ A int }":                               "F: removed",
		"type T struct{ A, b int }; func F(T) {}":              "p.T: it has gained its first unexported field",
		"type T struct{ A int; B []int }; func F(T) {}":        "old is comparable, new is not",
		"type T struct{ B int }; func F(T) {}":                 "T.A: removed",
		"type T struct{ A int }; func F(*T) {}":                "F: changed",
	} {
		got := strings.Join(brokenExports(must.Get(readExports(path)), compile(source)), "\n")
		if !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("%s: got %q, want %q", source, got, want)
		}
	}
}
