package lua

import (
	"runtime"
	"testing"

	glua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/internal/interp"
)

func liveBytes() int {
	var m runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&m)
	return int(m.HeapAlloc)
}

func TestMemoryFollowsContent(t *testing.T) {
	const little = 200_000
	for source, most := range map[string]int{
		`for i = 1, 20 do t[i] = {[1e6 - i] = true} end`:                                             little,
		`for i = 1, 20 do t[i] = {1, 2, [6e7] = true} end`:                                           little,
		`for i = 1, 20 do t[i] = setmetatable({}, {__index = {}}); t[i][2^24 + i] = true end`:        little,
		`for i = 1, 2^25, 2^20 do t[i] = true; rawset(t, i + 2^25, true) end`:                        little,
		`for i = 1, 20 do t[i] = {}; table.insert(t[i], 1e6, true) end`:                              little,
		`for i = 1, 1e5 do t[2^30 + i] = true; t[2^30 + i] = nil end`:                                little,
		`t.a = 1; for i = 1, 1e5 do t["k" .. i] = true; t["k" .. i - 5] = nil end`:                   little,
		`for i = 1, 1e5 do t[i] = i; t[i - 10] = nil end`:                                            little,
		`for i = 1, 5e4 do t["k" .. i] = true end; while next(t) do t[next(t)] = nil end`:            little,
		`for i = 1, 1e5 do t[i] = true end; for i = 1, 1e5 do t[i] = nil end; local k = 5; t[k] = 1`: little,
		`for i = 1, 2e4 do t[i * 7919 % 2^24] = true end`:                                            2e4 * 200,
		`for i = 2^17, 1, -1 do t[i] = true end`:                                                     1 << 17 * 24,
		`for i = 1, 2^16 do t[i * 40503 % 2^17 + 1] = true end`:                                      1 << 17 * 24,
	} {
		L, _ := newTestState(t)
		before := liveBytes()
		mustRun(t, L, "t = {}; "+source)
		if grown := liveBytes() - before; grown > most {
			t.Errorf("%s: holds %d bytes", source, grown)
		}
	}
}

func TestOtherStatesKeepLongLists(t *testing.T) {
	stock := glua.NewState()
	defer stock.Close()
	list := stock.NewTable()
	if list.RawSetInt(1<<20+9, glua.LTrue); list.Len() != 1<<20+9 {
		t.Errorf("the length is %d", list.Len())
	}
}

func TestGoCodeAndWorkersSeeSparseKeys(t *testing.T) {
	L, _ := newTestState(t)
	results := mustRun(t, L, `local meta = {__call = function() return 3 end}
		local set = setmetatable({[1e6] = 1, [2e6] = 2}, meta)
		return set, function() assert(getmetatable(set) == meta and set[1e6] + set[2e6] == set()) end`)
	if got := Inspect(L, results[0]); got != "{[1000000] = 1, [2000000] = 2}" || Index(results[0].(*glua.LTable), 2e6) != glua.LNumber(2) {
		t.Errorf("got %s", got)
	}
	w := NewWorker(L, func(v any) any { return v })
	defer Close(w.State)
	if _, err := Call(t.Context(), w.State, w.Copy(results[1])); err != nil {
		t.Error(err)
	}
}

// Sweep files hold fingerprints. This one is from a file of version 1.
func TestFingerprintsAreKept(t *testing.T) {
	L, _ := newTestState(t)
	fn := mustRun(t, L, `return function(p) local t, k = {[p.seed] = 1, 2}, 1 for i = 1, 9 do t[i], t[k] = i, function() k = i end end return {} end`)[0]
	if got := interp.Fingerprint(L, fn.(*glua.LFunction)); got != "55af8c6a6fcf43ac" {
		t.Errorf("got %s", got)
	}
}
