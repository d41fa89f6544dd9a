package bindings

import (
	"strings"
	"testing"

	host "github.com/cubicgl/cubicgl/lua"
)

func TestEveryBitFunctionHasHelp(t *testing.T) {
	var out strings.Builder
	L := host.NewState(host.Settings{Stdout: &out})
	defer host.Close(L)
	defer Open(L).Close()
	printed := func(source string) string {
		out.Reset()
		chunk, err := host.Load(L, source, "test")
		if err == nil {
			_, err = host.Call(t.Context(), L, chunk)
		}
		if err != nil {
			t.Errorf("%s: %v", source, err)
		}
		return out.String()
	}
	for _, lib := range hostLibraries {
		names := strings.Fields(printed("for name in pairs(" + lib.name + ") do print(name) end"))
		if len(names) != len(lib.functions) {
			t.Errorf("%s has %d functions, and help on %d", lib.name, len(names), len(lib.functions))
		}
		for _, name := range names {
			name = lib.name + "." + name
			for _, topic := range []string{name, `"` + name + `"`, lib.name} {
				if !strings.Contains(printed("gl.help("+topic+")"), name+"(") {
					t.Errorf("help(%s) does not show %s", topic, name)
				}
			}
		}
	}
}
