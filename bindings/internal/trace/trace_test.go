package trace_test

import (
	"os"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings"
	host "github.com/cubicgl/cubicgl/lua"
)

func newState(t testing.TB, s host.Settings) *lua.LState {
	L := host.NewState(s)
	session := bindings.Open(L)
	t.Cleanup(func() { _, _ = session.Close(), host.Close(L) })
	return L
}

func run(t testing.TB, L *lua.LState, source string, args ...lua.LValue) ([]lua.LValue, error) {
	fn, err := host.Load(L, source, "test")
	if err != nil {
		t.Fatal(err)
	}
	return host.Call(t.Context(), L, fn, args...)
}

func read(t testing.TB, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// newComparer returns compare.run of testdata/compare.lua, with the options as text.
func newComparer(t *testing.T) func(source, options string) (printed string, err error) {
	L := newState(t, host.Settings{Stdout: new(strings.Builder)})
	module, err := run(t, L, read(t, "testdata/compare.lua"))
	if err != nil {
		t.Fatal(err)
	}
	return func(source, options string) (string, error) {
		results, err := run(t, L, "local compare, source = ... return compare.run(source, {"+options+"})", module[0], lua.LString(source))
		if err != nil {
			return "", err
		}
		return results[0].String(), nil
	}
}

// Each case of the file starts with a line "--- OPTIONS -> the end of how the oracle prints".
func TestCases(t *testing.T) {
	compare := newComparer(t)
	for _, text := range strings.Split(read(t, "testdata/cases.txt"), "\n--- ")[1:] {
		head, source, _ := strings.Cut(text, "\n")
		options, want, _ := strings.Cut(head, " -> ")
		if printed, err := compare(source, options); err != nil || !strings.HasSuffix(printed, strings.TrimSpace(want)) {
			t.Errorf("%s\ngot %s %v", text, printed, err)
		}
	}
}
