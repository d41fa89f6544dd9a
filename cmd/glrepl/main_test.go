package main

import (
	"errors"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// root is the top of the repository.
var root, _ = filepath.Abs(filepath.Join("..", ".."))

// TestMain puts glrepl and blackbox on the PATH; both are this test binary.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"glrepl": main, "blackbox": blackbox})
}

// TestCommandLine runs testdata/cli/*.txtar. Beside testscript's own commands
// there is `status N PROGRAM ARG...`, which wants that exit status.
func TestCommandLine(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:  filepath.Join(root, "testdata", "cli"),
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": wantStatus, "ended": wantEnded},
		Setup: func(env *testscript.Env) error {
			env.Setenv("ROOT", root)
			return nil
		},
	})
}

func wantStatus(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: status N PROGRAM ARG...")
	}
	got := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
	if stderr := ts.ReadFile("stderr"); strings.Contains(stderr, "goroutine ") || strings.Contains(stderr, "internal error") {
		ts.Fatalf("a Go panic reached the user")
	}
}

// runEach runs every Lua file that matches in a glrepl and a directory of its
// own, with the arguments listed under its name.
func runEach(t *testing.T, pattern string, args map[string][]string) {
	paths, err := filepath.Glob(filepath.Join(root, filepath.FromSlash(pattern)))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no file matches %s: %v", pattern, err)
	}
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".lua"), func(t *testing.T) {
			t.Parallel()
			runIn(t, t.TempDir(), append([]string{"glrepl", path}, args[filepath.Base(path)]...)...)
		})
	}
}

func TestLua(t *testing.T) { runEach(t, "testdata/lua/*.lua", nil) }

func TestExamples(t *testing.T) {
	runEach(t, "scripts/examples/*.lua", map[string][]string{"simon.lua": {"2"}}) // two rounds are much quicker than three
}
