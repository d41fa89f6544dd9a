package main

import (
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/cubicgl/cubicgl/internal/dev/termtest"
)

// The package lua tests the line editor. This tests gl within it.
func TestTerminal(t *testing.T) {
	command := exec.Command("glrepl", "--threads", "1")
	command.Env = append(command.Environ(), "GLREPL_HISTORY=")
	term := termtest.Start(t, command)
	term.Send("", "help() lists", "> ")

	term.Enter("P = gl.poly.ran\t{n = 30, deg\t3, seed = 1}", "")
	term.Enter("P", "so does tostring in Lua)")
	term.Enter("P.deg\t", "3")
	term.Enter("help", "help(name) explains one.")
	term.Enter("help(gl.json)", "Returns string.")
	term.Enter("gl.decode(gl.oracle.new{n = 9, fn = function() end})", "is a return missing?")
	term.Enter(`box = gl.oracle.exec("blackbox", {n = 4})`, "")

	// Long work shows progress. Ctrl-C stops it, and keeps the state and the external program.
	term.Send("gl.decode(gl.oracle.random{n = 11}, {degree = 2, exact = true, time_limit = 100})\r", "% |")
	term.Send("\x03", "lower_bound", "status       interrupted", "> ")
	term.Enter("gl.partial().optimal, box:query{1, 1, 1, 0}", "false\t1")
	term.Send(`print "started" gl.matrix.random{p = 251, n = 6000}:inverse()`+"\r", "started\r\n")
	term.Send("\x03", "interrupted", "> ")
	term.Enter("P.n", "30")

	// So does work of unknown length, and work that has yet to report.
	term.Send("gl.decode(gl.oracle.new{n = 40, fn = function() while true do end end})\r", " gl.decode ", "s]")
	term.Send("\x03", "interrupted", "> ")
	term.Send(`gl.sweep{trials = 3, out = "`+filepath.Join(t.TempDir(), "runs.jsonl")+`", `+
		"run = function(point) while point.trial > 1 do end return {} end}\r", "(1/3)")
	term.Send("\x03", "1 of 3 trials are in", "interrupted", "> ")

	term.Send("\x04")
	if err := command.Wait(); err != nil {
		t.Errorf("after Ctrl-D: %v", err)
	}
}
