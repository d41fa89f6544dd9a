//go:build unix

package lua

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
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
	term.Enter("x = = 1", "stdin:1: unexpected symbol near '='")
	term.Enter("1 << 3", "stdin:1: unexpected symbol near '<' (Lua 5.1 has no bit operators: use bit.lshift)")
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

func TestEditingKeys(t *testing.T) {
	term := startTerminal(t, filepath.Join(t.TempDir(), "history"))
	term.Enter("\x1b[3~\x00\x1b[3~40 + 2", "42")                    // Delete and Ctrl-Space on an empty line
	term.Enter("x\x1b[D\x1b[3~\x1b[3~40 + 3", "43")                 // Delete, until the line is empty
	term.Enter("0 + 4\x1b[1~5\x1b[4~0", "90")                       // Home and End, as tmux sends them
	term.Enter("1 + 20 + 300\x1b[1;5D\x1b[1;5D7\x1b[1;5C4", "5021") // Ctrl-Left and Ctrl-Right
	term.Send("print('name' .. 1) print(io.read():upper())\r", "name1")
	term.Enter("typed", "TYPED")
	term.Enter("local record = {field = 600}", "")
	term.Send("1 + reco\t", "record")
	term.Send(".f\t", "field")
	term.Enter("", "601")
	term.Enter("local record = error('no' .. 1)", "no1")
	term.Enter("local _ = 1", "")
	term.Enter("record.field + 2", "602")
	term.Enter("_ + 1", "603")
}

// A script prints the same when it is pasted, with or without the terminal's marks.
func TestPastedScriptsActAsFiles(t *testing.T) {
	const script = `local ma	= 3
local	key = 1
local first = function() return key end
local key = 2
function early() return late end
local late = "local"
local tostring = function(v) return "<" .. tostring(v) .. ">" end
local function sum(n, ta)
	if n == 0 then return ta	end
	return n + sum(n - 1, ta	)
end
local total = ma	-- a comment
	-- another
	+ sum(3, 10)
ty	= #"a	b	" + ("	"):byte()
key = key * 10
print(table.concat({math.floor(ma),	first(), key, tostring(early()), total, ty, tostring(_G.late)}, " "))
`
	L, out := newTestState(t)
	if mustRun(t, L, script); out.String() != "3 1 20 <nil> 19 13 <nil>\n" {
		t.Fatalf("the file prints %q", out)
	}
	typed := strings.ReplaceAll(script, "\n", "\r")
	for _, paste := range []string{typed, pasteStart + typed + pasteEnd, pasteStart + "\x04" + strings.ReplaceAll(script, "\n", "\r\n") + pasteEnd} {
		startTerminal(t, filepath.Join(t.TempDir(), "history")).Send(paste, strings.TrimSpace(out.String()))
	}
	term := startTerminal(t, filepath.Join(t.TempDir(), "history"))
	term.Send(pasteStart+"x = mat\t\rprint('busy' .. 1) while true do end\rx = 1\r"+pasteEnd, "busy1")
	term.Send("\x03", "interrupted", "> ")
	term.Enter("type(x) .. 1", `"nil1"`)
}
