//go:build unix

package lua

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/cubicgl/cubicgl/internal/dev/termtest"
	glua "github.com/yuin/gopher-lua"
)

// TestMain lets the test binary stand in for a program with a REPL.
func TestMain(m *testing.M) {
	history := os.Getenv("TEST_REPL_HISTORY")
	if history == "" {
		os.Exit(m.Run())
	}
	err := REPL{
		Banner: "welcome", HistoryFile: history,
		Options:     func(name string) []string { return map[string][]string{"m.f": {"degree"}}[name] },
		Interrupted: func(L *glua.LState) { fmt.Fprintln(Stdout(L), "partial result") },
	}.Run(context.Background(), NewState(Settings{}))
	fmt.Println("ended with", err)
}

func startTerminal(t *testing.T, history string) *termtest.Terminal {
	command := exec.Command(os.Args[0])
	command.Env = append(os.Environ(), "TEST_REPL_HISTORY="+history, "TERM=xterm")
	term := termtest.Start(t, command)
	term.Send("", "welcome\r\n", "> ")
	return term
}

func TestTerminal(t *testing.T) {
	history := filepath.Join(t.TempDir(), "new", "history")
	term := startTerminal(t, history)
	term.Enter("6 * 7", "42")
	term.Enter("_ + 1, {x = 'y'}", "43\t{x = \"y\"}")
	term.Enter("local kept = 500", "")
	term.Enter("io.write('no', 'newline')", "nonewline\r\ntrue")
	term.Enter("nothing()", "stdin:1: attempt to call global 'nothing' (a nil value)")
	term.Enter("x = = 1", "stdin:1: syntax error near '='")
	term.Enter("1 << 3", "stdin:1: syntax error near '<<' (Lua 5.1 has no bit operators: use bit.lshift)")
	term.Enter("kept != 3", `(write ~= for "not equal")`)
	term.Enter("kept += 3", "(write a = a + b)")
	term.Enter("x = 7 // 2", "(write math.floor(a / b) to divide, or -- for a comment)")
	term.Enter("exit", "to leave, press Ctrl-D or call os.exit()")

	term.Send("function double(n)\r", ">> ")
	term.Send("\treturn 2 * n -- a comment\r", "\r\n", ">> ")
	term.Enter("end", "")
	term.Send("double(kept) +\r", ">> ")
	term.Enter("1", "1001")
	term.Enter("\x1b[A", "1001") // the history has both lines as one
	term.Send("5 + -- a comment ends with its line\r", ">> ")
	term.Enter("60 + 6", "71")
	term.Enter("\x1b[A", "66")

	term.Enter("mat\t.flo\t(99.5 + 1)", "100")
	term.Enter("m = {f = function(_, t) return t.degree + 1 end}", "")
	term.Enter("m.f(0, {de\t76})", "77")
	term.Enter("\x1b[A", "77")
	term.Enter("s = 'abc'", "")
	term.Enter("s:upp\t()", `"ABC"`)

	term.Send("half a line\x03", "^C", "> ")
	term.Send("if true then\r", ">> ")
	term.Send("\x03", "^C", "> ")
	term.Send("print('busy' .. 1) while true do pcall(function() while true do end end) end\r", "busy1")
	term.Send("\x03", "interrupted", "partial result", "> ")
	term.Send("print('wait' .. 1) io.read()\r", "wait1")
	term.Send("\x03", "interrupted", "> ")
	term.Send("print('name' .. 1) print(io.read():upper())\r", "name1")
	term.Enter("typed", "TYPED")
	term.Send("a = 1\rb = 2\ra + b + kept\r", "503\r\n", "> ")
	term.Enter("111 * 3", "333")
	term.Send("\x04", "ended with <nil>")

	term = startTerminal(t, history)
	term.Enter("\x1b[A", "333")
	term.Send("os.exit(3)\r", "ended with os.exit(3)")
}
