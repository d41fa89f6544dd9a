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
	"github.com/cubicgl/cubicgl/internal/memory"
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
	go memory.Watch(ctx, stop)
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
		Options:     bindings.Options,
		Format:      format,
		Interrupted: j.reportPartial,
	}.Run(ctx, L)
}

// reportPartial prints the best result of a search that was interrupted, once.
func (j *job) reportPartial(L *lua.LState) {
	best := bindings.Partial(L)
	if best == lua.LNil || best == j.reported {
		return
	}
	j.reported = best
	code := `print(...)`
	if j.command != nil {
		code = `require("glrepl.cli").interrupted(...)`
	}
	chunk, err := host.Load(L, code, "glrepl")
	if err == nil {
		_, err = host.Call(context.Background(), L, chunk, best)
	}
	report(j, err)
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

// format shows a value in the REPL, abridged if it is a huge object of gl.
func format(L *lua.LState, v lua.LValue) string {
	if v.Type() == lua.LTFunction && v == L.G.Global.RawGetString("help") {
		return "help() lists the functions, and help(name) explains one."
	}
	if brief := L.CallMeta(v, "__brief"); brief != lua.LNil {
		return brief.String()
	}
	return host.Inspect(L, v)
}
