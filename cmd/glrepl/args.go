package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"
	"golang.org/x/term"

	"github.com/cubicgl/cubicgl/bindings"
	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/internal/suggest"
	"github.com/cubicgl/cubicgl/internal/sweep"
	"github.com/cubicgl/cubicgl/scripts"
)

// A job is what the command line asks for.
type job struct {
	message string           // text to print, in place of all else
	lines   []string         // the code given with -e
	command *scripts.Command // a command, or
	script  string           // a file, or neither for the REPL
	args    []string         // what follows the command or file

	threads int
	seed    *uint64
	shard   *sweep.Shard

	reported lua.LValue // the last partial result that was printed
}

// A usageError is a mistake in the command line.
type usageError string

func (e usageError) Error() string { return string(e) }

func usagef(format string, args ...any) error { return usageError(fmt.Sprintf(format, args...)) }

// ownFlags may stand before a script; each takes a value.
var ownFlags = []string{"-e", "--threads", "--seed", "--shard"}

// parseArgs reads glrepl's own flags, which end at the name of a script or
// command. Flags that stand before a command are handed to it.
func parseArgs(args []string) (*job, error) {
	j := new(job)
	if i := commandIndex(args); i >= 0 {
		j.command, j.args = findCommand(args[i]), slices.Concat(args[:i], args[i+1:])
		return j, nil
	}
	for len(args) > 0 && strings.HasPrefix(args[0], "-") && args[0] != "-" {
		name, value, joined := strings.Cut(args[0], "=")
		args = args[1:]
		switch {
		case name == "--":
			return j, j.setScript(args)
		case name == "--help" || name == "-h":
			return &job{message: usage()}, nil
		case name == "--version" || name == "-v":
			return &job{message: fmt.Sprintf("glrepl %s (%s, %s/%s)\n", version(), runtime.Version(), runtime.GOOS, runtime.GOARCH)}, nil
		case !slices.Contains(ownFlags, name):
			return j, usagef("unknown flag %s%s", name, didYouMean(name, append([]string{"--help", "--version"}, ownFlags[1:]...)))
		case !joined && len(args) == 0:
			return j, usagef("%s needs a value", name)
		case !joined:
			value, args = args[0], args[1:]
		}
		if err := j.setFlag(name, value); err != nil {
			return j, err
		}
	}
	if len(args) > 0 && args[0] == "help" {
		return parseArgs(append(args[1:], "--help"))
	}
	return j, j.setScript(args)
}

// commandIndex returns the place of the command, if only flags that every
// command takes stand before it, or else -1.
func commandIndex(args []string) int {
	for i := 0; i < len(args); i++ {
		switch name, _, joined := strings.Cut(args[i], "="); name {
		case "--json":
		case "--seed", "--threads", "--max-queries":
			if !joined {
				i++
			}
		default:
			if findCommand(args[i]) != nil {
				return i
			}
			return -1
		}
	}
	return -1
}

func findCommand(name string) *scripts.Command {
	for _, c := range scripts.Commands() {
		if c.Name == name {
			return &c
		}
	}
	return nil
}

func (j *job) setFlag(name, value string) error {
	switch name {
	case "-e":
		j.lines = append(j.lines, value)
	case "--shard":
		shard, err := sweep.ParseShard(value)
		if err != nil {
			return usagef("--shard: %v", err)
		}
		j.shard = &shard
	case "--threads":
		n, err := strconv.Atoi(value)
		if err != nil || n < 1 || n > 4096 {
			return usagef("--threads: want an integer from 1 to 4096, got '%s'", value)
		}
		j.threads = n
	case "--seed":
		seed, err := strconv.ParseUint(value, 10, 53)
		if err != nil {
			return usagef("--seed: want an integer from 0 to 2^53 - 1, got '%s'", value)
		}
		j.seed = &seed
	}
	return nil
}

// setScript takes the script and its arguments. A bare word that names no file
// is taken for a misspelt command.
func (j *job) setScript(args []string) error {
	if len(args) == 0 {
		return nil
	}
	j.script, j.args = args[0], args[1:]
	if _, err := os.Stat(j.script); err == nil || j.script == "-" || strings.ContainsAny(j.script, `./\`) {
		return nil
	}
	var names []string
	for _, c := range scripts.Commands() {
		names = append(names, c.Name)
	}
	if slices.Contains(names, j.script) {
		return usagef("-e and --shard go with a script, not with the command %s", j.script)
	}
	return usagef("'%s' is neither a command nor a file%s", j.script, didYouMean(j.script, names))
}

func didYouMean(word string, known []string) string {
	if near := suggest.Name(word, known); near != "" {
		return "; did you mean " + near + "?"
	}
	return ""
}

// interactive reports whether the job is the REPL on a terminal.
func (j *job) interactive() bool {
	return j.command == nil && j.script == "" && len(j.lines) == 0 && term.IsTerminal(int(os.Stdin.Fd()))
}

// settings puts the job's flags into ctx.
func (j *job) settings(ctx context.Context) context.Context {
	if j.seed != nil {
		ctx = bindings.WithSeed(ctx, *j.seed)
	}
	if j.shard != nil {
		ctx = sweep.WithShard(ctx, *j.shard)
	}
	return run.WithThreads(ctx, cmp.Or(j.threads, sweep.SlurmThreads(os.Getenv)))
}

func (j *job) argValues() []lua.LValue {
	values := make([]lua.LValue, len(j.args))
	for i, a := range j.args {
		values[i] = lua.LString(a)
	}
	return values
}

// argTable returns Lua's global arg: the script at 0, and glrepl itself at -1.
func (j *job) argTable(L *lua.LState) *lua.LTable {
	t := L.NewTable()
	t.RawSet(lua.LNumber(-1), lua.LString(os.Args[0]))
	t.RawSet(lua.LNumber(0), lua.LString(j.script))
	for i, v := range j.argValues() {
		t.RawSetInt(i+1, v)
	}
	return t
}

func usage() string {
	var commands strings.Builder
	for _, c := range scripts.Commands() {
		fmt.Fprintf(&commands, "  %-10s %s\n", c.Name, c.Summary)
	}
	return `glrepl finds the low-degree polynomial that a function looks like.

Usage:
  glrepl                     the Lua REPL, or a script on standard input
  glrepl FILE.lua [ARG...]   run a script
  glrepl -e CODE             run a line
  glrepl COMMAND [FLAG...]   glrepl COMMAND --help tells more

Commands:
` + commands.String() + `
Flags before a script:
  --threads T   how many cores to use (default all)
  --seed S      repeat the seeds of the functions that are given none
  --shard I/N   run part I, from 0, of N of each sweep
  --version     print the version
  --help        print this page

Exit status: 0 for an answer, "nothing found" included; 1 for bad input or a
failure; 2 for bad usage; 130 after Ctrl-C.
`
}

// release is the version, when the linker sets it.
var release string

// version returns the release, or else the version that the go command recorded.
func version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "v0.0.0-devel"
}
