package main

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/cubicgl/cubicgl/scripts"
)

var install = flag.Bool("install", false, "clone the committed source, and build and install it twice")

const sweep = `gl.sweep{grid = {n = {4}}, trials = 4, seed = 1, out = "runs.jsonl", run = function(p) return {twice = 2 * p.n} end}`

// uses gives, for each command, command lines and a part of what the last must print.
var uses = map[string]struct {
	lines [][]string
	want  string
}{
	"demo":      {[][]string{{"demo", "--seed", "1"}}, "Recovered exactly"},
	"decode":    {[][]string{{"decode", "--degree", "2", "--exact", "--json", "table.hex"}}, `"distance":1,"optimal":true`},
	"find":      {[][]string{{"find", "--degree", "3", "--engine", "paper", "--seed", "1", "--poly", "x1*x2*x3 + x4*x5*x6", "--n", "6"}}, "x1*x2*x3 + x4*x5*x6"},
	"decompose": {[][]string{{"decompose", "--degree", "2", "--epsilon", "0.1", "--poly", "x1*x2", "--n", "12"}}, "x1*x2"},
	"correlate": {[][]string{{"correlate", "--with", "1", "--json", "table.hex"}}, `"correlation":0.75`},
	"fidelity":  {[][]string{{"fidelity", "--exact", "--json", "table.hex"}}, `"fidelity":0.5625`},
	"profile":   {[][]string{{"profile", "--json", "present.txt"}}, `"differential_uniformity":4`},
	"gowers":    {[][]string{{"gowers", "--k", "4", "--json", "table.hex"}}, `"norm":1,`},
	"spectrum":  {[][]string{{"spectrum", "--threshold", "0.7", "--json", "table.hex"}}, `"re":-0.75`},
	"sbox":      {[][]string{{"sbox", "--degree", "1", "--json", "present.txt"}}, `"distance":4,`},
	"merge": {[][]string{{"--shard", "0/2", "-e", sweep}, {"--shard", "1/2", "-e", sweep},
		{"merge", "all.jsonl", "runs.0-of-2.jsonl", "runs.1-of-2.jsonl"}, {"-e", `print(io.open("all.jsonl"):read "*a")`}}, `"twice":8`},
}

func TestEveryCommandHasAUse(t *testing.T) {
	for _, c := range scripts.Commands() {
		if _, ok := uses[c.Name]; !ok {
			t.Errorf("TestInstalled would not try the command %s", c.Name)
		}
	}
}

// TestInstalled installs glrepl from an archive and with go install, removes
// the checkout that they came from, and runs every command.
func TestInstalled(t *testing.T) {
	if !*install {
		t.Skip("slow; run go test ./internal/dev/release -install")
	}
	top, _ := filepath.Abs(filepath.Join("..", "..", ".."))
	home := t.TempDir()
	checkout := filepath.Join(home, "checkout")
	run(t, home, "git", "clone", "--quiet", "file://"+filepath.ToSlash(top), checkout)
	t.Setenv("GOBIN", filepath.Join(home, "bin"))
	run(t, checkout, "go", "install", "./cmd/glrepl")
	archives, err := release{checkout, home, "v0.0.1", []string{runtime.GOOS + "/" + runtime.GOARCH}}.build()
	if err != nil {
		t.Fatal(err)
	}
	run(t, home, "tar", "-xf", archives[0])
	if err := os.RemoveAll(checkout); err != nil {
		t.Fatal(err)
	}

	unpacked := filepath.Join(home, "glrepl-v0.0.1-"+runtime.GOOS+"-"+runtime.GOARCH)
	if out := run(t, unpacked, filepath.Join(unpacked, "glrepl"), "--version"); !strings.HasPrefix(out, "glrepl v0.0.1 ") {
		t.Errorf("the version is %q", out)
	}
	run(t, unpacked, filepath.Join(unpacked, "glrepl"), filepath.Join("scripts", "examples", "s4.lua"))
	t.Run("archive", func(t *testing.T) { useEveryCommand(t, filepath.Join(unpacked, "glrepl")) })
	t.Run("clone", func(t *testing.T) { useEveryCommand(t, filepath.Join(home, "bin", "glrepl")) })
}

func useEveryCommand(t *testing.T, program string) {
	dir := t.TempDir()
	for name, text := range map[string]string{"table.hex": "0x7f\n", "present.txt": "12,5,6,11,9,0,10,13,3,14,15,8,4,7,1,2\n"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for name, use := range uses {
		var out string
		for _, line := range use.lines {
			out = run(t, dir, program, line...)
		}
		if !strings.Contains(out, use.want) {
			t.Errorf("%s: %q is missing from\n%s", name, use.want, out)
		}
	}
}

func run(t *testing.T, dir, program string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s %s: %v\n%s", program, strings.Join(args, " "), err, out)
	}
	return string(out)
}
