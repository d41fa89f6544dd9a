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
	"time"

	"github.com/creack/pty"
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

type terminal struct {
	*testing.T
	pty    *os.File
	output chan string
	unread string
}

func startTerminal(t *testing.T, history string) *terminal {
	command := exec.Command(os.Args[0])
	command.Env = append(os.Environ(), "TEST_REPL_HISTORY="+history, "TERM=xterm")
	f, err := pty.StartWithSize(command, &pty.Winsize{Rows: 24, Cols: 200})
	if err != nil {
		t.Skip("no terminal:", err)
	}
	t.Cleanup(func() { _, _, _ = command.Process.Kill(), command.Wait(), f.Close() })
	term := &terminal{T: t, pty: f, output: make(chan string, 1<<16)}
	go func() {
		defer close(term.output)
		for buffer := make([]byte, 4096); ; {
			n, err := f.Read(buffer)
			if term.output <- string(buffer[:n]); err != nil {
				return
			}
		}
	}()
	term.send("", "welcome\r\n", "> ")
	return term
}

// send types keys, and waits for each of the wanted texts in turn.
func (t *terminal) send(keys string, wanted ...string) {
	t.Helper()
	if _, err := t.pty.WriteString(keys); err != nil {
		t.Fatal(err)
	}
	for _, want := range wanted {
		for !strings.Contains(t.unread, want) {
			select {
			case piece, open := <-t.output:
				if t.unread += piece; !open {
					t.Fatalf("after %q, the program ended without %q: %q", keys, want, t.unread)
				}
			case <-time.After(30 * time.Second):
				t.Fatalf("after %q, no %q in %q", keys, want, t.unread)
			}
		}
		_, t.unread, _ = strings.Cut(t.unread, want)
	}
}

// enter types a line, and waits for the output and the next prompt.
func (t *terminal) enter(line, want string) {
	t.Helper()
	t.send(line+"\r", want+"\r\n", "> ")
}

func TestTerminal(t *testing.T) {
	history := filepath.Join(t.TempDir(), "new", "history")
	term := startTerminal(t, history)
	term.enter("6 * 7", "42")
	term.enter("_ + 1, {x = 'y'}", "43\t{x = \"y\"}")
	term.enter("local kept = 500", "")
	term.enter("io.write('no', 'newline')", "nonewline\r\ntrue")
	term.enter("nothing()", "stdin:1: attempt to call global 'nothing' (a nil value)")
	term.enter("x = = 1", "stdin:1: syntax error near '='")

	term.send("function double(n)\r", ">> ")
	term.send("\treturn 2 * n -- a comment\r", "\r\n", ">> ")
	term.enter("end", "")
	term.send("double(kept) +\r", ">> ")
	term.enter("1", "1001")

	term.enter("mat\t.flo\t(99.5 + 1)", "100")
	term.enter("m = {f = function(_, t) return t.degree + 1 end}", "")
	term.enter("m.f(0, {de\t76})", "77")
	term.enter("\x1b[A", "77")
	term.enter("s = 'abc'", "")
	term.enter("s:upp\t()", `"ABC"`)

	term.send("half a line\x03", "^C", "> ")
	term.send("if true then\r", ">> ")
	term.send("\x03", "^C", "> ")
	term.send("print('busy' .. 1) while true do pcall(function() while true do end end) end\r", "busy1")
	term.send("\x03", "interrupted", "partial result", "> ")
	term.send("print('wait' .. 1) io.read()\r", "wait1")
	term.send("\x03", "interrupted", "> ")
	term.send("print('name' .. 1) print(io.read():upper())\r", "name1")
	term.enter("typed", "TYPED")
	term.send("a = 1\rb = 2\ra + b + kept\r", "503\r\n", "> ")
	term.enter("111 * 3", "333")
	term.send("\x04", "ended with <nil>")

	term = startTerminal(t, history)
	term.enter("\x1b[A", "333")
	term.send("os.exit(3)\r", "ended with os.exit(3)")
}
