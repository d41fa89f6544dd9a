package main

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A name is a line: its kind, its owner, and what a program may rely on.
//
//	lua gl.decode                       a function, module, method, property or operator
//	lua gl.decode option degree         also "argument 1", and a choice as `option engine "lift"`
//	flag decode --degree                also a choice, as "--values field"
//	json DecodeResult queries           a field that is declared
//	json decode .reading.n number       a field that a command was seen to print
//
// A line that ends in "required" runs the other way: it may go, but not come.
const required = " required"

// brokenNames returns what has gone, and what an old function or command now requires.
func brokenNames(released, current []string) (breaks []string) {
	for _, name := range released {
		if !strings.HasSuffix(name, required) && !slices.Contains(current, name) {
			breaks = append(breaks, name+": removed")
		}
	}
	for _, name := range current {
		owner := strings.Join(strings.Fields(name)[:2], " ")
		if strings.HasSuffix(name, required) && slices.Contains(released, owner) && !slices.Contains(released, name) {
			breaks = append(breaks, name+": it was not before")
		}
	}
	return breaks
}

// A survey collects the names of one source tree, from its glrepl and its annotations.
type survey struct {
	dir   string // holds the program, and is where it runs
	names []string
	err   error // the first
}

//go:embed globals.lua
var listGlobals string

// listNames builds the glrepl of the source at top, and returns its names, sorted.
func listNames(top string) ([]string, error) {
	annotations, err := os.ReadFile(filepath.Join(top, "docs", "gl.lua")) // a test of bindings keeps it current
	if err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "compat")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	if out, err := exec.Command("go", "build", "-C", top, "-buildvcs=false", "-o", dir, "./cmd/glrepl").CombinedOutput(); err != nil {
		return nil, fmt.Errorf("building glrepl: %w\n%s", err, out)
	}
	s := &survey{dir: dir}
	s.names = lines(s.glrepl("-e", listGlobals))
	s.addDeclared(string(annotations))
	s.addFlags()
	s.addPrinted()
	slices.Sort(s.names)
	return slices.Compact(s.names), s.err
}

func (s *survey) add(words ...string) { s.names = append(s.names, strings.Join(words, " ")) }

// glrepl returns what a command line prints.
func (s *survey) glrepl(args ...string) string {
	var complaint strings.Builder
	cmd := exec.Command(filepath.Join(s.dir, "glrepl"), args...)
	cmd.Dir, cmd.Stderr = s.dir, &complaint
	out, err := cmd.Output()
	if err != nil && s.err == nil {
		s.err = fmt.Errorf("glrepl %.80s: %w\n%s", strings.Join(args, " "), err, &complaint)
	}
	return string(out)
}

var (
	classLine    = regexp.MustCompile(`^---@class (?:\(exact\) )?gl\.(\S+)`)
	entryLine    = regexp.MustCompile(`^---@(field|param) ([^\s?]+)(\??) (\S+)`)
	operatorLine = regexp.MustCompile(`^---@(?:operator (\w+)|overload)`)
	functionLine = regexp.MustCompile(`^function ([^(]+)\(`)
	quotedChoice = regexp.MustCompile(`"[^" ]*"`)
)

// addDeclared reads the editor annotations, where the options and arguments of a function stand before it.
func (s *survey) addDeclared(annotations string) {
	var (
		class     string
		inputs    []string // of the next function
		arguments int
	)
	addInput := func(input string, optional bool, luaType string) {
		if inputs = append(inputs, input); !optional {
			inputs = append(inputs, input+required)
		}
		for _, choice := range quotedChoice.FindAllString(luaType, -1) {
			inputs = append(inputs, input+" "+choice)
		}
	}
	for _, line := range lines(annotations) {
		if m := classLine.FindStringSubmatch(line); m != nil {
			class = m[1]
		} else if m := operatorLine.FindStringSubmatch(line); m != nil {
			s.add("lua", class, "operator", strings.TrimPrefix(strings.TrimPrefix(m[0], "---@"), "operator "))
		} else if m := functionLine.FindStringSubmatch(line); m != nil {
			s.add("lua", m[1])
			for _, input := range inputs {
				s.add("lua", m[1], input)
			}
			inputs, arguments = nil, 0
		} else if m := entryLine.FindStringSubmatch(line); m != nil {
			switch tag, name, optional, luaType := m[1], m[2], m[3] != "", m[4]; {
			case tag == "param":
				arguments++
				addInput("argument "+strconv.Itoa(arguments), optional, luaType)
			case strings.HasPrefix(class, "options."):
				addInput("option "+name, optional, luaType)
			default:
				s.add("lua", class, "field", name)
				if !strings.Contains(line, "not in JSON") && !strings.Contains(annotations, "\nlocal "+class+" = ") {
					s.add("json", class, name)
				}
			}
		}
	}
}

var (
	commandList = regexp.MustCompile(`(?s)\nCommands:\n(.*?)\n\n`)
	flagLine    = regexp.MustCompile(`(?m)^  (?:glrepl )?(--?[a-z][a-z-]*)(?:.*\[(\w+(?:\|\w+)*)\])?`)
)

// addFlags reads the pages of --help. A command's is written from its table of flags.
func (s *survey) addFlags() {
	pages := map[string]string{"glrepl": s.glrepl("--help")}
	for _, list := range commandList.FindAllStringSubmatch(pages["glrepl"], 1) {
		for _, line := range lines(list[1]) {
			command := strings.Fields(line)[0]
			pages[command] = s.glrepl(command, "--help")
		}
	}
	for command, page := range pages {
		s.add("flag", command)
		for _, m := range flagLine.FindAllStringSubmatch(page, -1) {
			s.add("flag", command, m[1])
			for choice := range strings.FieldsSeq(strings.ReplaceAll(m[2], "|", " ")) {
				s.add("flag", command, m[1], choice)
			}
		}
	}
}

const sweep = `gl.sweep{grid = {n = {4}}, trials = 2, out = "runs.jsonl", run = function() return {} end}`

// samples are quick command lines, by the owner of the fields that they print.
// They catch the fields that a script adds, and a change of type.
var samples = map[string]string{
	"decode":       "decode --degree 2 --poly x1*x2+x3 --n 24",
	"decode-table": "decode --degree 2 --exact table.hex",
	"find":         "find --degree 2 --poly x1*x2+x3 --n 24",
	"find-list":    "find --degree 1 --threshold 0.5 table.hex",
	"decompose":    "decompose --degree 2 --epsilon 0.1 --poly x1*x2 --n 6",
	"gowers":       "gowers --k 2 --poly x1 --n 40",
	"gowers-table": "gowers --k 2 table.hex",
	"spectrum":     "spectrum --threshold 0.5 table.hex",
	"sbox":         "sbox --degree 1 box.txt",
	"demo":         "demo --n 16 --degree 2 --rate 0.1",
	"merge":        "merge all.jsonl runs.jsonl",
}

// addPrinted runs the samples.
func (s *survey) addPrinted() {
	s.glrepl("--seed", "1", "--threads", "1", "--shard", "0/1", "-e", sweep+`os.rename("runs.0-of-1.jsonl", "runs.jsonl")
		io.open("table.hex", "w"):write "0x8000\n"
		io.open("box.txt", "w"):write "0, 1, 3, 6, 7, 4, 5, 2\n"`)
	for owner, line := range samples {
		var result any
		out := s.glrepl(append(strings.Fields(line), "--json", "--seed", "1", "--threads", "1")...)
		if err := json.Unmarshal([]byte(out), &result); err != nil && s.err == nil {
			s.err = fmt.Errorf("glrepl %s: %w", line, err)
		}
		s.addFields(owner, "", result)
	}
}

func (s *survey) addFields(owner, path string, value any) {
	switch value := value.(type) {
	case map[string]any:
		for name, field := range value {
			s.addFields(owner, path+"."+name, field)
		}
	case []any:
		s.add("json", owner, path, "list")
		for _, entry := range value {
			s.addFields(owner, path+"[]", entry)
		}
	case float64:
		s.add("json", owner, path, "number")
	case string, bool:
		s.add("json", owner, path, fmt.Sprintf("%T", value))
	}
}
