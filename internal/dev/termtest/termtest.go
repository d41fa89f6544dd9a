// Package termtest drives a program through a real terminal, for tests.
package termtest

import (
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"
)

// A Terminal is the user's side of a running program.
type Terminal struct {
	t      *testing.T
	pty    *os.File
	output chan string
	unread string
}

// Start runs the command on a new terminal, and kills it when the test ends. It
// skips the test where there are no terminals.
func Start(t *testing.T, command *exec.Cmd) *Terminal {
	command.Env = append(command.Environ(), "TERM=xterm")
	f, err := pty.StartWithSize(command, &pty.Winsize{Rows: 24, Cols: 200})
	if err != nil {
		t.Skip("no terminal:", err)
	}
	t.Cleanup(func() { _, _, _ = command.Process.Kill(), command.Wait(), f.Close() })
	term := &Terminal{t: t, pty: f, output: make(chan string, 1<<16)}
	go func() {
		defer close(term.output)
		for buffer := make([]byte, 4096); ; {
			n, err := f.Read(buffer)
			if term.output <- string(buffer[:n]); err != nil {
				return
			}
		}
	}()
	return term
}

// Send types keys, and waits for each of the wanted texts in turn.
func (term *Terminal) Send(keys string, wanted ...string) {
	term.t.Helper()
	if _, err := term.pty.WriteString(keys); err != nil {
		term.t.Fatal(err)
	}
	for _, want := range wanted {
		for !strings.Contains(term.unread, want) {
			select {
			case piece, open := <-term.output:
				if term.unread += piece; !open {
					term.t.Fatalf("after %q, the program ended without %q: %q", keys, want, term.unread)
				}
			case <-time.After(30 * time.Second):
				term.t.Fatalf("after %q, no %q in %q", keys, want, term.unread)
			}
		}
		_, term.unread, _ = strings.Cut(term.unread, want)
	}
}

// Enter types a line, and waits for the output and the next prompt.
func (term *Terminal) Enter(line, want string) {
	term.t.Helper()
	term.Send(line+"\r", want+"\r\n", "> ")
}
