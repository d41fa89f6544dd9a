package bindings

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
)

var update = flag.Bool("update", false, "rewrite the generated files under docs")

// The examples in the reference are run with the rest of the manual, by cmd/glrepl.
func TestGenerated(t *testing.T) {
	for name, want := range map[string]string{"reference.md": decl.Reference(), "gl.lua": decl.Annotations()} {
		path := filepath.Join("..", "docs", name)
		if *update {
			if err := os.WriteFile(path, []byte(want), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		got, err := os.ReadFile(path)
		if err != nil || strings.ReplaceAll(string(got), "\r\n", "\n") != want {
			t.Errorf("docs/%s is not current (%v); run go test ./bindings -run TestGenerated -update", name, err)
		}
	}
}

func TestDeclarationsAreComplete(t *testing.T) {
	topics := decl.Topics()
	for _, f := range decl.Funcs() {
		if owner := f.Name[:strings.LastIndexAny(f.Name, ".:")]; !slices.Contains(topics, owner) {
			t.Errorf("%s belongs to %s, which is not declared", f.Name, owner)
		}
		if f.Summary == "" || f.Run == nil {
			t.Errorf("%s lacks a summary or a body", f.Name)
		}
		seen := map[string]bool{}
		for _, p := range slices.Concat(f.Params, f.Options) {
			if p.Doc == "" || seen[p.Name] {
				t.Errorf("%s: %s is not documented, or is declared twice", f.Name, p.Name)
			}
			seen[p.Name] = true
			if p.Default != nil && p.Type.Check(p.Default) != nil {
				t.Errorf("%s: the default of %s is not of its type", f.Name, p.Name)
			}
		}
	}
	for _, m := range regexp.MustCompile(`\bgl\.([A-Z]\w*)`).FindAllStringSubmatch(decl.Annotations(), -1) {
		if !slices.Contains(topics, m[1]) {
			t.Errorf("the type %s is not declared", m[0])
		}
	}
}

// An embedding program may have a state that the package lua did not make.
func TestStockState(t *testing.T) {
	L := lua.NewState()
	defer L.Close()
	defer Open(L).Close()
	err := L.DoString(`
		assert(require "gl" == gl)
		local f = gl.oracle.new{p = 3, n = 2, fn = function(x) return x[1] * x[2] + 1 end}
		assert(f:poly() == gl.poly.parse("x1*x2 + 1", {p = 3}))
		local ok, message = pcall(gl.poly.random, {n = 2.7, degree = 1})
		assert(not ok and message:find "got 2.7", message)`)
	if err != nil {
		t.Fatal(err)
	}
}
