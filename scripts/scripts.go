// Package scripts holds glrepl's commands, which are Lua scripts, and the
// modules that they share. Each NAME.lua here is the command NAME, whose first
// line is its summary; glrepl/NAME.lua is the module "glrepl.NAME". The files
// under examples/ are not part of the program.
package scripts

import (
	"embed"
	"io/fs"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/internal/suggest"
	host "github.com/cubicgl/cubicgl/lua"
)

//go:embed *.lua glrepl/*.lua
var files embed.FS

// A Command is one of glrepl's commands.
type Command struct {
	Name    string
	Summary string
}

// Commands returns the commands, sorted by name.
func Commands() []Command {
	var commands []Command
	for _, name := range names("*.lua") {
		first, _, _ := strings.Cut(source(name), "\n")
		commands = append(commands, Command{name, strings.TrimSpace(strings.TrimPrefix(first, "--"))})
	}
	return commands
}

// Load compiles the command, which reads its arguments from the global arg.
// Positions in its errors begin with "scripts/".
func (c Command) Load(L *lua.LState) (*lua.LFunction, error) { return load(L, c.Name) }

// Preload lets L require the modules glrepl.*. The paper's engine is one of them.
func Preload(L *lua.LState) {
	for _, name := range names("glrepl/*.lua") {
		L.PreloadModule(strings.ReplaceAll(name, "/", "."), func(L *lua.LState) int {
			chunk, err := load(L, name)
			if err != nil {
				L.RaiseError("%s", err.Error())
			}
			L.Push(chunk)
			L.Call(0, 1)
			return 1
		})
	}
	L.PreloadModule("glrepl.suggest", func(L *lua.LState) int {
		L.Push(L.NewFunction(suggestName))
		return 1
	})
	L.PreloadModule("glrepl.path", func(L *lua.LState) int {
		L.Push(L.SetFuncs(L.NewTable(), map[string]lua.LGFunction{"same": samePath, "check_out": checkOut}))
		return 1
	})
}

// suggestName is the Lua function (name, known...) that returns the known name
// nearest to a misspelt one, or nothing.
func suggestName(L *lua.LState) int {
	var known []string
	for i := 2; i <= L.GetTop(); i++ {
		known = append(known, L.CheckString(i))
	}
	near := suggest.Name(L.CheckString(1), known)
	if near == "" {
		return 0
	}
	L.Push(lua.LString(near))
	return 1
}

// names lists the embedded files that match, without their extension.
func names(pattern string) []string {
	paths, _ := fs.Glob(files, pattern)
	for i, path := range paths {
		paths[i] = strings.TrimSuffix(path, ".lua")
	}
	return paths
}

func source(name string) string {
	text, _ := files.ReadFile(name + ".lua") // the name came from names
	return string(text)
}

func load(L *lua.LState, name string) (*lua.LFunction, error) {
	return host.Load(L, source(name), "scripts/"+name+".lua")
}
