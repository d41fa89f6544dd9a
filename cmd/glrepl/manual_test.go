package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// TestManual runs the code blocks of the README and of docs/, a page at a time
// in a directory of its own, which holds a copy of scripts/examples:
//
//   - ```LANG file=NAME is saved as that file;
//   - in ```console, each "$ command" runs under sh and must succeed, and the lines
//     below it must appear in its output, in order, with "..." standing for anything;
//   - the ```lua blocks then run in one state, each seeing the locals of those before it,
//     and a line "print(...) --> text" must print that text;
//   - a ```go block of package main runs, and must print what follows "// Output: ";
//   - ```lua skip and other languages are not run.
func TestManual(t *testing.T) {
	pages, _ := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	for _, path := range append(pages, filepath.Join(root, "README.md")) {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".md"), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			page := strings.ReplaceAll(string(text), "\r\n", "\n")
			checkLinks(t, filepath.Dir(path), page)
			runPage(t, page)
		})
	}
}

var (
	codeBlock = regexp.MustCompile("(?ms)^```([^\n]*)\n(.*?)^```$")
	printed   = regexp.MustCompile(`(?m)^print\(.*--> (.*)$`)
	localLink = regexp.MustCompile(`\]\(([\w./-]+\.\w+)(?:#[^)]*)?\)`)
)

func checkLinks(t *testing.T, dir, page string) {
	for _, m := range localLink.FindAllStringSubmatch(codeBlock.ReplaceAllString(page, ""), -1) {
		if _, err := os.Stat(filepath.Join(dir, m[1])); err != nil {
			t.Errorf("a link is broken: %v", err)
		}
	}
}

func runPage(t *testing.T, page string) {
	dir := t.TempDir()
	examples := filepath.Join("scripts", "examples")
	if err := os.CopyFS(filepath.Join(dir, examples), os.DirFS(filepath.Join(root, examples))); err != nil {
		t.Fatal(err)
	}
	var script string // the Lua blocks, each on its own lines of the page
	for _, at := range codeBlock.FindAllStringSubmatchIndex(page, -1) {
		info, code := page[at[2]:at[3]], page[at[4]:at[5]]
		if _, name, isFile := strings.Cut(info, " file="); isFile {
			writeFile(t, filepath.Join(dir, name), code)
		} else if info == "console" {
			runSession(t, dir, code)
		} else if info == "go" && strings.HasPrefix(code, "package main") {
			runGo(t, dir, code)
		} else if info == "lua" {
			script += strings.Repeat("\n", strings.Count(page[:at[4]], "\n")-strings.Count(script, "\n")) + code
		}
	}
	if script == "" {
		return
	}
	writeFile(t, filepath.Join(dir, "page.lua"), script)
	out := runIn(t, dir, "glrepl", "page.lua")
	var shown string
	for _, m := range printed.FindAllStringSubmatch(script, -1) {
		shown += m[1] + "\n"
	}
	if err := appearsIn(out, shown); err != nil {
		t.Errorf("%v in the output:\n%s", err, out)
	}
}

func writeFile(t *testing.T, path, text string) {
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func runIn(t *testing.T, dir string, words ...string) string {
	cmd := exec.CommandContext(t.Context(), words[0], words[1:]...)
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), "LUA_PATH=./?.lua;"+filepath.Join(root, "testdata", "lib", "?.lua"))
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", strings.Join(words, " "), err, out)
	}
	return string(out)
}

func runGo(t *testing.T, dir, program string) {
	path := filepath.Join(dir, "main.go")
	writeFile(t, path, program)
	out := runIn(t, root, "go", "run", "-ldflags=-s -w", path)
	if !strings.Contains(program, "// Output: "+out) || out == "" {
		t.Errorf("the program printed %q:\n%s", out, program)
	}
}

func runSession(t *testing.T, dir, session string) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the page's commands need sh")
	}
	for _, step := range strings.Split("\n"+strings.ReplaceAll(session, "\\\n", ""), "\n$ ")[1:] {
		command, shown, _ := strings.Cut(step, "\n")
		out := runIn(t, dir, "sh", "-c", command)
		if err := appearsIn(out, shown); err != nil {
			t.Errorf("$ %s\n%v in the output:\n%s", command, err, out)
		}
	}
}

// appearsIn looks for the shown lines in the output. Runs of spaces count as one.
func appearsIn(output, shown string) error {
	squeeze := func(s string) string { return regexp.MustCompile(`[ \t]+`).ReplaceAllString(s, " ") }
	output = squeeze(output)
	for line := range strings.Lines(shown) {
		if line = strings.TrimSpace(line); line == "" || line == "..." {
			continue
		}
		pattern := strings.ReplaceAll(regexp.QuoteMeta(squeeze(line)), `\.\.\.`, ".*")
		at := regexp.MustCompile(`(?m)^ ?` + pattern + ` ?$`).FindStringIndex(output)
		if at == nil {
			return fmt.Errorf("the line %q is missing", line)
		}
		output = output[at[1]:]
	}
	return nil
}
