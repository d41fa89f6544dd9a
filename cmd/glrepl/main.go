// Glrepl finds the low-degree polynomial that a function looks like. It is a
// Lua 5.1 interpreter with the module gl, and a set of commands written in it.
// Run glrepl --help, or see docs/commands.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings"
	host "github.com/cubicgl/cubicgl/lua"
	"github.com/cubicgl/cubicgl/scripts"
)

func main() { os.Exit(glrepl(os.Args[1:])) }

// glrepl runs a command line and returns the exit status.
func glrepl(args []string) int {
	job, err := parseArgs(args)
	if err != nil {
		return report(job, err)
	}
	if job.message != "" {
		_, err := fmt.Print(job.message)
		return report(job, err)
	}
	ctx, stop := context.WithCancelCause(context.Background())
	defer stop(nil)
	L := host.NewState(host.Settings{Stdout: output{stop}})
	programs := bindings.Open(L)
	defer programs.Close()
	scripts.Preload(L)
	L.SetGlobal("help", L.GetField(L.GetGlobal("gl"), "help"))
	L.SetGlobal("arg", job.argTable(L))
	workEnded := stopOnSignals(ctx, stop, programs, !job.interactive())

	err = job.run(job.settings(ctx), L)
	workEnded()
	if errors.Is(err, context.Canceled) {
		job.reportPartial(L)
	}
	if closeErr := host.Close(L); closeErr != nil && status(err) == 0 {
		err = closeErr
	}
	if cause := context.Cause(ctx); cause != nil {
		err = cause
	}
	return report(job, err)
}

// run runs the lines given with -e, and then the command, the script or the REPL.
func (j *job) run(ctx context.Context, L *lua.LState) error {
	call := func(chunk *lua.LFunction, err error) error {
		if err == nil {
			_, err = host.Call(ctx, L, chunk, j.argValues()...)
		}
		return err
	}
	for _, line := range j.lines {
		if err := call(host.Load(L, line, "(command line)")); err != nil {
			return err
		}
	}
	switch {
	case j.command != nil:
		return call(j.command.Load(L))
	case j.script != "":
		return call(loadScript(L, j.script))
	case len(j.lines) > 0:
		return nil
	}
	return host.REPL{
		Banner:      "glrepl " + version() + ". help() lists the functions; Ctrl-D leaves.",
		HistoryFile: historyFile(),
		Complete:    memberNames,
		Format:      format,
	}.Run(ctx, L)
}

// reportPartial prints the best result of a search that was interrupted.
func (j *job) reportPartial(L *lua.LState) {
	code := `if gl.partial() then print(gl.partial()) end`
	if j.command != nil {
		code = `require("glrepl.cli").interrupted()`
	}
	chunk, err := host.Load(L, code, "glrepl")
	if err == nil {
		_, err = host.Call(context.Background(), L, chunk)
	}
	if err != nil {
		report(j, err)
	}
}

func loadScript(L *lua.LState, path string) (*lua.LFunction, error) {
	if path != "-" {
		return host.LoadFile(L, path)
	}
	source, err := io.ReadAll(os.Stdin)
	if err != nil {
		return nil, err
	}
	return host.Load(L, string(source), "stdin")
}

// historyFile returns where the REPL keeps its history, or "" for nowhere.
func historyFile() string {
	if path, set := os.LookupEnv("GLREPL_HISTORY"); set {
		return path
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return ""
	}
	return filepath.Join(home, ".glrepl_history")
}

// memberNames lists the fields and methods of an object of gl.
func memberNames(L *lua.LState, v lua.LValue) (names []string) {
	if list, ok := L.GetMetaField(v, "__names").(*lua.LTable); ok {
		list.ForEach(func(_, name lua.LValue) { names = append(names, name.String()) })
	}
	return names
}

// format shows a value in the REPL, abridged if it is a huge object of gl.
func format(L *lua.LState, v lua.LValue) string {
	if brief := L.GetMetaField(v, "__brief"); brief != lua.LNil {
		if text, err := host.Call(host.Context(L), L, brief, v); err == nil && len(text) == 1 {
			return text[0].String()
		}
	}
	return host.Inspect(L, v)
}
