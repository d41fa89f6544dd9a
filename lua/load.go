package lua

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/cubicgl/cubicgl/lua/internal/compile"
	"github.com/cubicgl/cubicgl/lua/internal/vm"
	glua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"
	"github.com/yuin/gopher-lua/parse"
)

// Load compiles source, skipping a byte-order mark and a first line that
// starts with #!. Messages give name as its position.
func Load(L *glua.LState, source, name string) (*glua.LFunction, error) {
	return load(source, name, func(tree []ast.Stmt) (*glua.LFunction, error) {
		proto, err := compile.Chunk(tree, name)
		if err != nil {
			return nil, err
		}
		return L.NewFunctionFromProto(proto), nil
	})
}

// load parses source, and gives the tree to build.
func load(source, name string, build func([]ast.Stmt) (*glua.LFunction, error)) (fn *glua.LFunction, err error) {
	if source, err = prepare(source, name); err != nil {
		return nil, err
	}
	tree, err := parse.Parse(strings.NewReader(source), name)
	if err == nil {
		fn, err = build(tree)
	}
	if err != nil {
		return nil, explainSyntax(err, source, name)
	}
	return fn, nil
}

// LoadFile compiles a file, as [Load] does.
func LoadFile(L *glua.LState, path string) (*glua.LFunction, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot open %s: %w", path, cause(err))
	}
	defer f.Close()
	return loadFrom(L, f, path)
}

func loadFrom(L *glua.LState, r io.Reader, name string) (*glua.LFunction, error) {
	const maxSource = 1 << 28
	source, err := io.ReadAll(io.LimitReader(r, maxSource+1))
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", name, cause(err))
	}
	if len(source) > maxSource {
		return nil, fmt.Errorf("cannot read %s: a script holds at most %d bytes", name, maxSource)
	}
	return Load(L, string(source), name)
}

func openLoaders(L *glua.LState) {
	library{"load": loadPieces, "loadstring": loadString, "loadfile": loadFile, "dofile": doFile}.fill(L.G.Global)
	L.GetField(L.G.Registry, "_LOADERS").(*glua.LTable).RawSetInt(2, builtin(searchPath))
	pkg := L.GetGlobal("package")
	L.SetField(pkg, "loadlib", builtin(func(L *glua.LState) int {
		return push(L, glua.LNil, glua.LString("C modules are not supported"), glua.LString("absent"))
	}))
	L.G.Registry.RawSetString("package", pkg)
	L.SetField(L.GetField(pkg, "loaded"), "package", pkg)
}

// chunkName is the position that Lua gives to a chunk loaded under name.
func chunkName(name string) string {
	if name != "" && (name[0] == '=' || name[0] == '@') {
		return name[1:]
	}
	line, _, _ := strings.Cut(name, "\n")
	if line = line[:min(len(line), 43)]; line != name {
		line += "..."
	}
	return `[string "` + line + `"]`
}

func pushLoaded(L *glua.LState, fn *glua.LFunction, err error) int {
	if err != nil {
		return push(L, glua.LNil, glua.LString(err.Error()))
	}
	return push(L, fn)
}

func loadString(L *glua.LState) int {
	source := stringArg(L, 1)
	fn, err := Load(L, source, chunkName(optional(L, 2, stringArg, source)))
	return pushLoaded(L, fn, err)
}

func loadPieces(L *glua.LState) int {
	next, name := functionArg(L, 1), optional(L, 2, stringArg, "=(load)")
	var source strings.Builder
	failure := try(L, 0, func(L *glua.LState) int {
		for {
			v := vm.Call1(L, next)
			piece, ok := vm.ToString(v)
			if !ok && v != glua.LNil {
				vm.Raise(L, "reader function must return a string")
			}
			if piece == "" {
				return 0
			}
			checkContext(L)
			vm.CheckLength(L, float64(source.Len()+len(piece)))
			source.WriteString(piece)
		}
	}, nil)
	if failure != nil {
		return push(L, glua.LNil, caught(L, failure))
	}
	fn, err := Load(L, source.String(), chunkName(name))
	return pushLoaded(L, fn, err)
}

// loadFileArg compiles the file named by the first argument, or standard input.
func loadFileArg(L *glua.LState) (*glua.LFunction, error) {
	if L.Get(1) != glua.LNil {
		return LoadFile(L, stringArg(L, 1))
	}
	in := hostOf(L).stdin
	defer in.acquire(Context(L))()
	return loadFrom(L, in.reader, "stdin")
}

func loadFile(L *glua.LState) int {
	fn, err := loadFileArg(L)
	return pushLoaded(L, fn, err)
}

func doFile(L *glua.LState) int {
	fn, err := loadFileArg(L)
	if err != nil {
		vm.Throw(glua.LString(err.Error()))
	}
	L.SetTop(0)
	L.Push(fn)
	L.Call(0, glua.MultRet)
	return L.GetTop()
}

// searchPath is require's loader for Lua files.
func searchPath(L *glua.LState) int {
	name := stringArg(L, 1)
	templates, ok := L.GetField(L.G.Registry.RawGetString("package"), "path").(glua.LString)
	if !ok {
		vm.Raise(L, "'package.path' must be a string")
	}
	var missing []string
	for template := range strings.SplitSeq(string(templates), ";") {
		path := strings.ReplaceAll(template, "?", strings.ReplaceAll(name, ".", glua.LuaDirSep))
		if info, err := os.Stat(path); err != nil || info.IsDir() {
			missing = append(missing, "no file '"+path+"'")
			continue
		}
		fn, err := LoadFile(L, path)
		if err != nil {
			vm.Raise(L, "error loading module '%s' from file '%s':\n\t%v", name, path, err)
		}
		return push(L, fn)
	}
	return push(L, glua.LString(strings.Join(missing, "\n\t")))
}
