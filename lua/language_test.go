package lua

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	glua "github.com/yuin/gopher-lua"
)

func newTestState(t testing.TB) (*glua.LState, *bytes.Buffer) {
	out := new(bytes.Buffer)
	L := NewState(Settings{Stdin: strings.NewReader(""), Stdout: out, Stderr: out})
	t.Cleanup(func() {
		if err := Close(L); err != nil {
			t.Error(err)
		}
	})
	return L, out
}

func compiled(t testing.TB, L *glua.LState, source string) *glua.LFunction {
	t.Helper()
	fn, err := Load(L, source, "stdin")
	if err != nil {
		t.Fatal(err)
	}
	return fn
}

func mustRun(t testing.TB, L *glua.LState, source string) []glua.LValue {
	t.Helper()
	results, err := Call(t.Context(), L, compiled(t, L, source))
	if err != nil {
		t.Fatal(err)
	}
	return results
}

// reference runs source under the reference interpreter, if that is installed.
func reference(t *testing.T, source string) string {
	t.Helper()
	if _, err := exec.LookPath("lua5.1"); err != nil {
		t.Skip("lua5.1 is not installed")
	}
	command := exec.Command("lua5.1", "-")
	command.Stdin = strings.NewReader(source)
	out, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("lua5.1: %v\n%s", err, out[max(len(out)-1000, 0):])
	}
	return string(out)
}

func TestLanguage(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.lua")
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".lua")
		if name == "check" {
			continue
		}
		source := fmt.Sprintf("package.path = 'testdata/?.lua'; dofile(%q)", path)
		t.Run(name, func(t *testing.T) {
			L, _ := newTestState(t)
			mustRun(t, L, source)
		})
		if name != "extensions" {
			t.Run(name+"_on_reference", func(t *testing.T) { reference(t, source) })
		}
	}
}

// TestAgainstReference compares the output of random programs with the
// reference interpreter's. LUA_PROGRAMS asks for more of them.
func TestAgainstReference(t *testing.T) {
	count, _ := strconv.Atoi(os.Getenv("LUA_PROGRAMS"))
	for seed := range max(count, 5) {
		g := generator{Rand: rand.New(rand.NewPCG(uint64(seed), 0))}
		cases := g.cases()
		source := prelude + strings.Join(cases, "\n")
		want := strings.Split(reference(t, source), "\n")
		L := NewState(Settings{Stdout: &g.output})
		mustRun(t, L, source)
		if err := Close(L); err != nil {
			t.Fatal(err)
		}
		for i, got := range strings.Split(g.output.String(), "\n") {
			if got != want[i] {
				t.Errorf("seed %d: %s\n got %s\nwant %s", seed, cases[i], got, want[i])
			}
		}
	}
}

// prelude defines case, which prints one line: all that a function logs and returns.
const prelude = `
local log
local function show(v)
  if type(v) == "number" then return v ~= v and "nan" or v == 0 and "0" or ("%.17g"):format(v) end
  if type(v) == "string" then return (("%q"):format(v):gsub("\n", "n")) end
  return type(v) == "boolean" and tostring(v) or type(v)
end
function out(...)
  for i = 1, select("#", ...) do log[#log + 1] = show((select(i, ...))) end
  return ...
end
function num(v) return type(v) == "number" and v ~= 0 and v or 3 end
function try(f, ...) return (function(ok, ...) if ok then return ... end return "error" end)(pcall(f, ...)) end
function case(f, ...) log, G, T = {}, 1, {1, 2, k = 3}; out(try(f, ...)); print(table.concat(log, " ")) end
`

// A generator writes random programs that always end.
type generator struct {
	*rand.Rand
	output bytes.Buffer
}

func (g *generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *generator) cases() (cases []string) {
	for range 150 {
		cases = append(cases,
			g.expand("case(function(a, b, ...) local c, d = 5, 6; <block> <block> return a, b, c, d, G, T[1], T.k end, 1, 2, 3, 4)", 4),
			g.expand("case(<call>)", 4), g.expand("case(<call>)", 4), g.expand("case(<call>)", 4))
	}
	return cases
}

// grammar gives the forms of each symbol, split at "¦". The first ends the recursion.
var grammar = map[string]string{
	"var":   "a¦b¦c¦d",
	"place": "<var>¦<var>¦<var>¦G¦T.k¦T[1]¦T[num(<var>) > 2]¦T[<var> or 1]",
	"list":  "<e>¦<e>, <e>¦<e>, <e>, <e>¦<e>, ...¦out(<e>, <e>)¦...",
	"e": "<var>¦<var>¦<place>¦nil¦true¦false¦7¦'s'¦(...)¦<n>¦<n>¦not <e>¦(<e> and <e>)¦(<e> or <e>)¦<e> and <e> or <e>¦" +
		"(<e> == <e>)¦(<e> ~= <e>)¦(<n> < <n>)¦(<n> >= <n>)¦out(<list>)¦(out(<list>))¦({<list>})[2]¦({k = <e>, <list>}).k¦" +
		"(num(<n>) .. 'x' .. num(<e>))¦<f>(<list>)¦try(<f>, <list>)¦select('#', <list>)¦('s'):rep(2)",
	"n":     "num(<var>)¦2¦-1.5¦num(<e>)¦(<n> + <n>)¦(<n> - <n>)¦<n> * <n>¦(<n> % num(<n>))¦(<n> / num(<n>))¦- <n>¦#{<n>, 2}",
	"f":     "(function() end)¦(function(<var>, ...) <block> return <list> end)¦(function(...) <var> = <e>; return <e> end)",
	"block": "out(a);¦<s>;¦<s>; <s>;¦<s>; <s>; <s>;",
	"s": "<var> = <e>¦<place> = <e>¦<place>, <place> = <list>¦<var>, <var>, <place> = <list>¦local <var> = <e>¦" +
		"local <var>, <var> = <list>¦local <var>¦out(<list>)¦if <e> then <block> end¦" +
		"if <e> then <block> elseif <e> then <block> else <block> end¦for <var> = 1, 2 do <block> end¦" +
		"for <var>, <var> in next, {4, 5} do <block> if <e> then <block> break end end¦" +
		"while <e> do <block> break end¦do local i = 0 repeat i = i + 1; <block> until i > 1 or <e> end¦" +
		"try(function(...) <block> error() end)¦do local old = F; F = function() return <var> end; out(old and T.seen and old()); T.seen = 1 end¦" +
		"local function set(v) <var> = v end <block> set(<e>)¦if <e> then return <list> end",
	"call": "string.find, <text>, '<pattern>', <int>¦string.match, <text>, '<pattern>'¦" +
		"string.gsub, <text>, '<pattern>', <with>¦function() for x, y in (<text>):gmatch('<pattern>') do out(x, y) end end¦" +
		"string.sub, <text>, <int>, <int>¦string.byte, <text>, <int>, <int>¦string.format, '%<flags><verb>', <real>¦" +
		"string.format, '%<flags><verb>', <int>¦tostring, <real>¦tonumber, '<numeral><numeral><numeral>'¦" +
		"tonumber, '<numeral><numeral>', 16¦function(x, y) return x % y, math.fmod(x, y), math.floor(x) end, <real>, <real>¦" +
		"function(x, y) return tostring(math.abs(x) ^ y), tostring(math.log(math.abs(x))), tostring(math.exp(y)) end, <real>, <real>¦" +
		"function(t) table.insert(t, <int> % 4 + 1, 9); return table.remove(t, <int>), unpack(t, -3, 6) end, {1, 2, 3}¦" +
		"function(t) table.sort(t, function(x, y) return math.abs(x) < math.abs(y) end); return unpack(t) end, {<ints><ints><ints>}¦" +
		"select, <int>, 1, 2, 3",
	"text":    "'aab (c1) A.b'¦''¦'abab'¦'(a(b))12 '",
	"pattern": "<item>¦<item><pattern>¦<item><repeat><pattern>¦(<pattern>)<pattern>¦^<pattern>¦<pattern>$¦<item><repeat>",
	"item":    "a¦b¦.¦%a¦%S¦%d¦%p¦[a-c]¦[^%sb]¦%b()¦%f[%w]¦()¦%1¦%(",
	"repeat":  "*¦+¦-¦?",
	"with":    "'<%0>'¦'%1%%'¦{a = 1, b = false}¦out¦'', 1",
	"int":     "1¦0¦2¦3¦5¦-1¦-2¦-3¦20",
	"ints":    "<int>,¦<int>, <int>, <ints>",
	"real":    "0.1¦2.5¦-7¦1/3¦123456.789¦-1e-7¦1e14¦2^53¦255¦1000¦0.5",
	"flags":   "¦<flag>¦<flag><flag>8¦<flag>.0¦<flag>12.3¦.10",
	"flag":    "-¦+¦ ¦#¦0",
	"verb":    "d¦i¦x¦X¦o¦u¦e¦E¦f¦g¦G¦s",
	"numeral": "1¦0¦0x¦.¦e¦-¦ ¦f¦9¦p",
}

// expand replaces each <symbol> in form.
func (g *generator) expand(form string, depth int) string {
	var out strings.Builder
	for {
		before, rest, found := strings.Cut(form, "<")
		if out.WriteString(before); !found {
			return out.String()
		}
		symbol, after, _ := strings.Cut(rest, ">")
		forms := strings.Split(grammar[symbol], "¦")
		switch _, known := grammar[symbol]; {
		case !known:
			out.WriteString("<")
			after = rest
		case depth > 0 || !strings.Contains(grammar[symbol], "<"):
			out.WriteString(g.expand(g.pick(forms...), depth-g.IntN(2)))
		default:
			out.WriteString(g.expand(forms[0], 0))
		}
		form = after
	}
}
