package lua

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	glua "github.com/yuin/gopher-lua"
)

func TestCancellationCannotBeCaught(t *testing.T) {
	for _, source := range []string{
		`while true do pcall(function() cancel() while true do end end) end`,
		`return pcall(function() cancel() while true do end end)`,
		`return xpcall(function() cancel() while true do end end, function() while true do end end)`,
		`return coroutine.resume(coroutine.create(function() cancel() while true do end end))`,
		`return load(function() cancel() while true do end end)`,
		`soon(); return pcall(string.find, ("a"):rep(200), ("a*"):rep(20) .. "b")`,
		`soon(); return pcall(io.read)`,
		`soon(); return pcall(table.insert, {}, -1e15, 1)`,
	} {
		silent, closer := io.Pipe()
		L := NewState(Settings{Stdin: silent})
		ctx, cancel := context.WithCancel(t.Context())
		L.Register("cancel", func(*glua.LState) int { cancel(); return 0 })
		L.Register("soon", func(*glua.LState) int { time.AfterFunc(5*time.Millisecond, cancel); return 0 })
		if _, err := Call(ctx, L, compiled(t, L, "kept = 7; "+source)); err != context.Canceled {
			t.Errorf("%s: got %v", source, err)
		}
		if got := mustRun(t, L, "return kept")[0]; got != glua.LNumber(7) {
			t.Errorf("%s: the state was lost: %v", source, got)
		}
		if err := errors.Join(Close(L), closer.Close()); err != nil {
			t.Error(err)
		}
	}
}

func TestCoroutineOutlivesItsContext(t *testing.T) {
	L, _ := newTestState(t)
	ctx, cancel := context.WithCancel(t.Context())
	_, err := Call(ctx, L, compiled(t, L, `count = coroutine.wrap(function() for i = 1, 9 do coroutine.yield(i) end end); count()`))
	if cancel(); err != nil {
		t.Fatal(err)
	}
	if got := mustRun(t, L, "return count()")[0]; got != glua.LNumber(2) {
		t.Errorf("got %v", got)
	}
}

func TestAbandonedCoroutinesAreFreed(t *testing.T) {
	L, _ := newTestState(t)
	mustRun(t, L, `for _ = 1, 300 do coroutine.wrap(function() while true do pcall(coroutine.yield) end end)() end`)
	for try := 0; len(hostOf(L).coroutines.started) > 10; try++ {
		if try == 1000 {
			t.Fatalf("%d are left", len(hostOf(L).coroutines.started))
		}
		runtime.GC()
		mustRun(t, L, `coroutine.wrap(function() end)()`)
	}
}

func TestExit(t *testing.T) {
	for argument, want := range map[string]int{"nil": 0, "true": 0, "false": 1, "3": 3} {
		L, out := newTestState(t)
		_, err := Call(t.Context(), L, compiled(t, L, `io.write("kept"); pcall(coroutine.wrap(os.exit), `+argument+`); print("on")`))
		var exit *ExitError
		if !errors.As(err, &exit) || exit.Code != want || out.String() != "kept" {
			t.Errorf("os.exit(%s): got %v, %q", argument, err, out)
		}
	}
}

func TestErrors(t *testing.T) {
	L, _ := newTestState(t)
	L.Register("broken", func(L *glua.LState) int { return []int{}[L.GetTop()] })
	for source, want := range map[string]string{
		"broken()":          "stdin:1: internal error: runtime error: index out of range [0] with length 0",
		"error({code = 4})": "error: {code = 4}",
		"error(setmetatable({}, {__tostring = error}))": "(error object is a table value)",
	} {
		_, err := Call(t.Context(), L, compiled(t, L, source))
		var e *Error
		if !errors.As(err, &e) || e.Message != want || e.Traceback != "stack traceback:\n\tstdin:1: in main chunk" {
			t.Errorf("%s: got %#v", source, err)
		}
	}
}

func TestWorkers(t *testing.T) {
	L, out := newTestState(t)
	L.SetGlobal("object", &glua.LUserData{Value: 1, Metatable: glua.LNil})
	results := mustRun(t, L, `
		local count, shared, chain = 0, {}, nil
		for _ = 1, 1000 do chain = {chain} end
		shared.self, shared[shared] = shared, setmetatable({}, {__index = function() return count end})
		local function bump() count = count + 1 end
		local words = ("a b"):gmatch("%a")
		function string.twice(s) return s .. s end
		return function()
			for _ = 1, 1000 do bump() end
			total = (total or 0) + 1
			math.randomseed(1)
			assert(shared.self[shared].anything == 1000 and total == 1 and words():twice() == "aa" and chain[1][1])
			assert(require "bit" == bit and loadstring("return total")() == 1 and _G.total == 1)
			io.write("w")
			return math.random(), object
		end, bump`)
	var group sync.WaitGroup
	var draws [4]glua.LValue
	for i := range draws {
		group.Go(func() {
			w := NewWorker(L, func(v any) any {
				if n, ok := v.(int); ok {
					return n + 1
				}
				return v
			})
			defer Close(w.State)
			ctx := w.Context(t.Context())
			got, err := Call(ctx, w.State, w.Copy(results[0]))
			if err != nil || got[1].(*glua.LUserData).Value != 2 {
				t.Errorf("got %v, %v", got, err)
				return
			}
			if thread, fn := Resolve(ctx, L, results[1]); thread != w.State || fn != w.Copy(results[1]) || fn == results[1] {
				t.Error("Resolve did not give the worker's copy")
			}
			draws[i] = got[0]
		})
	}
	group.Wait()
	if L.GetGlobal("total") != glua.LNil || out.String() != "wwww" {
		t.Errorf("total is %v, and the output %q", L.GetGlobal("total"), out)
	}
	if own := mustRun(t, L, "math.randomseed(1); return math.random()")[0]; draws != [4]glua.LValue{own, own, own, own} {
		t.Errorf("the generators are not separate: %v", draws)
	}
}

func TestInspect(t *testing.T) {
	L, _ := newTestState(t)
	for source, want := range map[string]string{
		`return {1, "a\n\200é", b = true, a = {}, ["end"] = 0.5, [5] = 2^53}`: `{1, "a\n\200é", [5] = 9007199254740992, a = {}, b = true, ["end"] = 0.5}`,
		`local t = {}; t.t = t; return t`:                                     `{t = <cycle>}`,
		`return {setmetatable({}, {__tostring = function() return "P" end})}`: `{P}`,
		`return {a = ("x"):rep(90), b = {1}}`:                                 "{\n  a = \"" + strings.Repeat("x", 90) + "\",\n  b = {1}\n}",
		`local t = {}; for i = 1, 1e4 do t[i] = 0 end; return t`:              "0, ... 9900 more\n}",
	} {
		if got := Inspect(L, mustRun(t, L, source)[0]); !strings.HasSuffix(got, want) {
			t.Errorf("%s: got %s", source, got)
		}
	}
}

func TestPipedInputIsAScript(t *testing.T) {
	var out strings.Builder
	L := NewState(Settings{Stdin: strings.NewReader("\uFEFFlocal x =\r\n 2\r\nio.write(x)\r\nerror('end')"), Stdout: &out})
	defer Close(L)
	if err := (REPL{Banner: "hello"}).Run(t.Context(), L); err == nil || err.Error() != "stdin:4: end" || out.String() != "2" {
		t.Errorf("got %v, %q", err, out.String())
	}
}

// FuzzText gives arbitrary text to the compiler, and to the functions that parse a pattern or format.
func FuzzText(f *testing.F) {
	f.Add("local a, b = ...; for i = 1, 2 do a = {b % i, k = function() b = a end} end --[[ ]] return '\\0'")
	f.Add("(%b())[^%a-]*%f[x]%1 %-5.2s")
	L, _ := newTestState(f)
	use := compiled(f, L, `local s = ...; return select(2, pcall(string.gsub, "a(b)c", s, s)), select(2, pcall(string.format, s, 1, "x"))`)
	f.Fuzz(func(t *testing.T, source string) {
		_, syntax := Load(L, source, "s")
		results, err := Call(t.Context(), L, use, glua.LString(source))
		if all := fmt.Sprint(syntax, results); err != nil || strings.Contains(all, "runtime error") && !strings.Contains(source, "runtime") {
			t.Error(all, err)
		}
	})
}

func BenchmarkNewState(b *testing.B) {
	for b.Loop() {
		_ = Close(NewState(Settings{}))
	}
}

func BenchmarkNewWorker(b *testing.B) {
	L, _ := newTestState(b)
	for b.Loop() {
		_ = Close(NewWorker(L, func(v any) any { return v }).State)
	}
}

// BenchmarkOracle times a typical oracle under our compiler and under gopher-lua's.
func BenchmarkOracle(b *testing.B) {
	const source = `
		local x, word = {}, 123456789
		for i = 1, 64 do x[i] = i % 2 end
		local function f(x) word = (word * 5 + 1) % 2^32; return (x[1] * x[2] * x[3] + x[4] + word) % 2 end
		for _ = 1, ... do f(x) end`
	L, _ := newTestState(b)
	stock, _ := L.LoadString(source)
	for name, fn := range map[string]*glua.LFunction{"ours": compiled(b, L, source), "stock": stock} {
		b.Run(name, func(b *testing.B) {
			if _, err := Call(b.Context(), L, fn, integer(b.N)); err != nil {
				b.Fatal(err)
			}
		})
	}
}
