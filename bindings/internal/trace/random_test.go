package trace_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
)

var (
	programs  = flag.Int("programs", 300, "how many random programs to try")
	firstSeed = flag.Int("seed", 0, "that of the first")
)

// A grammar has the ways to write each <symbol>. The first few of them end soonest.
type grammar map[string][]string

func ways(text string) []string { return strings.Split(strings.Join(strings.Fields(text), " "), " | ") }

var common = grammar{
	"var":   ways(`a | b | c | d`),
	"i":     ways(`1 | 2 | 3 | 4`),
	"small": ways(`0 | 1 | 2 | 3 | 4 | 5 | 7 | 8 | 13 | 16 | 31 | 32 | 33`),
	"m":     ways(`2 | 3 | 4 | 5 | 7 | 16 | 251 | 256 | 1000 | 65536 | 65537 | 2^32`),
	"const": ways(`<small> | <small> | <m> | -1 | -3 | 255 | 0xffff | 0x80000000 | -0x80000000 | 0xffffffff | 0x9e3779b9`),
	"num": ways(`<var> | x[<i>] | <const> | <var> | <var> | (<num> + <num>) | (<num> - <num>) | (<num> * <small>) | (<num> % <m> * <var>) |
		(<num> % <m>) | math.floor(<num> / <m>) | math.ceil(<num> / <m>) | (- <num>) | math.abs(<num>) | math.min(<num>, <num>) |
		math.max(<num>, <num>, <num>) | (<cond> and <num> or <num>) | S[<num> % 16 + 1] | t[<num> % 4 + 1] | t[<i>] | f(<num>, <num>) |
		((<var> - <var> % <m>) / 2) | (<num> % (<num> % 5 + 1)) | math.floor(<num> / (<num> % 7 + 1)) | (-1) ^ (<num> % 9) |
		2 ^ (<num> % 9) | (<num> % 16) ^ <i> | M[<num> % 3][<num> % 4] | <special> | <special> | <special> | <special> | <special>`),
	"cond": ways(`x[<i>] == 1 | <var> < <const> | x[<i>] ~= x[<i>] | <num> < <num> | <num> <= <num> | <num> == <num> | <num> % 2 == 0 |
		<num> >= <small> | not (<cond>) | (<cond> and <cond>) | (<cond> or <cond>) | set[<num> % 8] | (<cond>) == (<cond>)`),
	"block": ways(`<stmt> | <stmt> <stmt> | <stmt> <stmt> <stmt>`),
	"stmt": ways(`<var> = <num>; | t[<i>] = <num>; | <var> = <num>; | <var>, <var> = <num>, <num>; | t[<num> % 4 + 1] = <num>; |
		if <cond> then <block> end | if <cond> then <block> else <block> end | if <cond> then <block> elseif <cond> then <block> else <block> end |
		if <cond> then <block> return <result> end | for i = 1, 3 do <var> = <var> % 99 + x[i]; <block> end |
		for i = 3, 1, -1 do <block> if <cond> then break end <var> = i; end | for i = <num> % 3, <num> % 4 do <var> = <var> % 50 + i; end |
		do local k = <num> % 6 while k > 0 do k = k - 1; <stmt> end end | do local k = 0 repeat k = k + 1; <stmt> until k > 2 or <cond> end |
		for _, v in ipairs(t) do <var> = <var> % 99 + v; end | for k, v in pairs{u = <num>, v = <num>, <num>} do <var> = <var> % 9 * 2 + v + #tostring(k); end |
		do local u = {<num>, <num>, <num>, <num>} if <cond> then t = u end end | t = {t[2], t[3], t[4], <num>}; |
		do table.insert(t, <num>); <var> = table.remove(t, 1); end | do local function g(y) <var> = y; return <num> end <var> = g(<num>); end |
		do local l = {} for i = 1, 3 do if x[i] > 0 then l[#l + 1] = <num> end end <var> = #l + (l[1] or 7); end |
		for i = 1, 2 do if <cond> then goto next end do <stmt> end ::next:: end | <var> = select(<i>, unpack(t)); |
		if <var> >= <m> then <var> = <var> - <m> end | <effect>`),
	"effect": ways(`<var> = <num>; | scratch[<i>] = <num>; | G = <num>; <var> = G; | last = <num>; | scratch[<num> % 3] = <cond>; |
		scratch.t = t; | assert(<cond> or <cond> or <cond>, "no"); | if <cond> and <cond> then error("bad " .. a) end |
		<var> = S[<num> % 18]; | <var> = <cond> and <num> or <cond> and <num> or <num>; | scratch[1] = <num>; <var> = scratch[1]; | <state>`),
	"state": ways(`last = 0; | last = last + 1; | <var> = scratch[2] or 0; | x[<i>] = <num> % 2; | x[5] = <num>; <var> = x[5] + #x;`),
}

// themes add numbers of their own kind, and the way that a result is given.
var themes = map[string]grammar{
	"bits": {"result": ways(`<num>`), "special": ways(`bit.band(<num>, <num>) | bit.bor(<num>, <num>) | bit.bxor(<num>, <num>, <num>) |
		bit.bnot(<num>) | bit.lshift(<num>, <small>) | bit.rshift(<num>, <small>) | bit.arshift(<num>, <small>) | bit.rol(<num>, <small>) |
		bit.ror(<num>, <num>) | bit.rshift(<num>, <num>) | bit.lshift(<num>, <num>) | bit.arshift(<num>, <num>) | bit.bswap(<num>) |
		bit.tobit(<num> / 4) | bit.popcount(<num> % 2^40) | bit.parity(bit.tobit(<num>)) | bit.pack{<num> % 2, x[1] % 2, <num> % 2} |
		bit.unpack(<num> % 256, 8)[<i>] | (<num> * <const> % 2^32)`)},
	"reals": {"result": ways(`<num> | math.atan2(<num>, -1)`), "special": ways(`0.1 | (<num> * 0.7) | (<num> / <num>) | (<num> / <m>) |
		(<num> * <num>) | (<num> % <num>) | math.floor(<num>) | math.sqrt(math.abs(<num>)) | math.cos(2 * math.pi * <num> / 7) | 2^53 | -0 |
		(2^52 + <num>) | (<num> * 1103515245 % 2^31) | math.fmod(<num>, <m>) | math.exp(<num> % 3) | 1e-300 | (<num> * 1e300 % 7) | 0.5 |
		(<num> % 0.75) | math.ceil(<num>) | (math.modf(<num> % 9 / 4)) | select(2, math.modf(<num> / 4)) | math.min(math.huge, (math.modf(<num>))) |
		 (<num> % -3) | (<num> + 2^-40) | bit.tobit(<num> % 100 * 0.3)`)},
	// This theme is all control flow, on tables that are made, shared and written on some ways only.
	"flow": {"result": ways(`t[1] + 2 * t[2] + 3 * t[3] + 5 * t[4] + other[1] + 7 * other[2] + b % 64`), "special": ways(`other[<i>]`),
		"cond": ways(`x[<i>] == 0 | x[#x] == 1 | x[#x - 1] == x[<i>] | x[#x - 2] > 0 | (<cond> and <cond>) | (<cond> or <cond>) | t == other`),
		"stmt": ways(`t[<i>] = <num>; | t = {t[2], <num>, t[4], t[1]}; | t, other = other, t; | other = t; | other[<i>] = <num>; |
		if <cond> then <block> end | if <cond> then <block> else <block> end | if <cond> then <block> return <result> end |
		for i = 1, 2 do <block> if <cond> then <stmt> break end <stmt> end | for i = 1, 2 do if <cond> then <stmt> if <cond> then break end end <stmt> end |
		for i = 1, 2 do if <cond> then <stmt> if <cond> then goto next end end do <stmt> end ::next:: end |
		<var> = (function() <block> return <num> end)(); | for i = 1, x[<i>] % 3 do <block> end | (<cond> and t or other)[<i>] = <num>;`)},
	// This one works on the Lua state, so that many of its programs must be refused.
	"state": {"result": ways(`<num>`), "special": ways(`#list | list[<i>] or 0 | scratch[<i>] or 5 | G or 1 | list[<var> % 2 + 1] or 0`),
		"stmt": ways(`list[<i>] = <var>; | scratch[<i>] = <num>; | G = <num>; | list[1] = <num>; list[2] = 0; | scratch[<i>] = nil; | last = <cond>; |
		if <cond> then <block> end | if <cond> then <block> else <block> end | if <cond> then <block> return <result> end | <var> = <num>; |
		for i = 1, #list do list[i] = x[1] + i; end | for i = #list, 1, -1 do list[i] = nil; end for i = 1, 4 do list[#list + 1] = <num>; end |
		table.insert(list, <num>); <stmt> <var> = table.remove(list); | for k in pairs(list) do list[k] = <var>; end | scratch = {<num>}; |
		for k in pairs(scratch) do scratch[k] = nil; end | for k, v in pairs(list) do <var> = <var> % 7 * k + v; end | list = {1, 2, a, b}; |
		setmetatable(scratch, <cond> and {__index = S} or nil); | scratch[<num> % 4 + 1] = <num>; | assert(<cond> or <cond> or <cond>); |
		list[5] = <cond> and 1 or nil; | do local old = list[1]; list[1] = <num>; <var> = list[1]; list[1] = old; end`)},
	"words": {"result": ways(`<num>`), "special": ways(`bit64.band(<word>, 0xfffff) | bit64.rshift(<word>, 40) | bit64.popcount(<word>) |
		select(2, bit64.split(<word>)) + 0 | (<word> == <word> and 1 or 0) | (bit64.less(<word>, <word>) and 1 or 0) | bit64.parity(<word>) |
		bit64.unpack(<word>)[60 + <i>] | #type(<word>)`),
		"word": ways(`<var> % 2^32 | "0x9e3779b97f4a7c15" | bit64.join(<var>, <var>) | bit64.mul(<word>, "0xbf58476d1ce4e5b9") | bit64.bnot(<word>) |
		bit64.add(<word>, <word>) | bit64.sub(<word>, <word>) | bit64.mul(<word>, <word>) | bit64.bxor(<word>, <word>) | bit64.bor(<word>, <word>) |
		bit64.rol(<word>, <num>) | bit64.ror(<word>, 41) | bit64.lshift(<word>, <small>) | bit64.arshift(<word>, <num>) | bit64.bswap(<word>) |
		(<cond> and <word> or <word>) | W[<num> % 3 + 1] | bit64.rshift(<word>, <num>)`)},
	"objects": {"result": ways(`<num>`), "special": ways(`(V(<num>) + V(<num>)).v | (V(<num>) < V(<num>) and 1 or 0) | V(<num>):twice() |
		(V(<num>) == V(<num>) and 1 or 0) | (<cond> and math.min or f)(<num>, <num>) | ({u = <num>, v = <num>})[<cond> and "u" or "v"] |
		tonumber(<num> % 2 .. <num> % 2 .. "1", 2) | ("0110100"):byte(<num> % 7 + 1) | tonumber(table.concat{<num> % 10, 3, x[<i>]}) |
		#tostring(<num> % 200 + 0) | (<cond> and t or S)[<i>] | setmetatable({5}, {__index = S})[<num> % 16 + 1] | select(2, pcall(f, <num>, 1)) + 0 |
		string.char(<num> % 256, 7):reverse():byte(2) | ({[1e9] = 4, [-5] = 6})[<num>  * 5 - 5] and 1 or 2`)},
}

const prelude = `
local S, M = {12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2}, {[0] = {[0] = 1, 2, 3, 4}, {[0] = -5, 0, 7, 1}, {[0] = 9, 9, 300, 2}}
local set, scratch, last, W = {[1] = true, [4] = true, [6] = false}, {}, 0, {bit64.new "0xfedcba9876543210", 5, bit64.bnot(0)}
local list = {4, 3, 2, 1}
local function f(u, v) if u % 3 == 1 then return v end return u - v end
local class = {__lt = function(u, v) return u.v < v.v end, __eq = function(u, v) return u.v % 2 == v.v % 2 end}
local function V(v) return setmetatable({v = v}, class) end
class.__add, class.__index = function(u, v) return V(u.v + v.v) end, {twice = function(u) return 2 * u.v end}
return function(x)
local a, b, c, d = x[1] + 2 * x[2] + 4 * x[3], 0, x[4] * 37 - x[2] * 11, x[3]
for i = 1, #x do b = b * 5 + x[i] end
local t, other = {a, b, x[1], 9}, {1, 2, c, d}
`

var symbol = regexp.MustCompile(`<[a-z]+>`)

func expand(text string, theme grammar, r *rand.Rand, depth int) string {
	return symbol.ReplaceAllStringFunc(text, func(s string) string {
		name := s[1 : len(s)-1]
		choices := theme[name]
		if choices == nil || r.IntN(8) == 0 && common[name] != nil {
			choices = common[name]
		}
		if isRecursive := strings.Contains("num cond stmt block word", name); isRecursive && len(name) > 1 && depth <= r.IntN(3) {
			choices = choices[:3]
		}
		text := choices[r.IntN(len(choices))]
		if name == "special" {
			text = "(" + text + ")"
		}
		if name == "stmt" {
			text += "\n"
		}
		return expand(text, theme, r, depth-1)
	})
}

func TestRandomPrograms(t *testing.T) {
	compare := newComparer(t)
	spaces := []string{"p = 2, n = 4", "p = 2, n = 7", "p = 3, n = 4", "p = 2, n = 6", "p = 3, n = 4", "p = 251, n = 4", "p = 5, n = 4"}
	compiled, reasons := 0, map[string]int{}
	for seed := *firstSeed; seed < *firstSeed+*programs; seed++ {
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		name := []string{"bits", "reals", "words", "objects", "flow", "state"}[seed%6]
		options := spaces[r.IntN(len(spaces))]
		if name == "reals" || r.IntN(2) == 0 {
			options += `, values = "real"`
		}
		source := prelude + expand("<stmt> <stmt> <stmt> return <result> + a % 8 + t[1] % 4", themes[name], r, 3+r.IntN(4)) +
			"\nend, function() return scratch, last, list, getmetatable(scratch) end"
		printed, err := compare(source, options)
		if err != nil {
			t.Fatalf("seed %d, %s: %v\n%s", seed, options, err, source[len(prelude):])
		}
		if strings.HasSuffix(printed, "compiled") {
			compiled++
		} else if reasons[printed[strings.LastIndex(printed, ": "):]]++; strings.Contains(printed, "internal error") {
			t.Errorf("seed %d: %s", seed, printed)
		}
	}
	summary := fmt.Sprintf("%d of %d compiled; the others: %v", compiled, *programs, reasons)
	if t.Log(summary); compiled < *programs*4/5 {
		t.Error("too few")
	}
}
