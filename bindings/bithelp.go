package bindings

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	lua "github.com/yuin/gopher-lua"
)

// A hostLibrary is the help on a library that package lua supplies, beside gl.
type hostLibrary struct {
	name, about string
	functions   []hostFunction
}

type hostFunction struct{ name, params, summary string }

var hostLibraries = []hostLibrary{{
	name: "bit",
	about: "Operations on 32-bit words, as in LuaJIT. Arguments are taken modulo 2^32 and shifts modulo 32.\n" +
		"Results are signed; x % 2^32 makes one unsigned.",
	functions: append(slices.Clip(wordFunctions),
		hostFunction{"tobit", "x", "Gives x as a signed 32-bit word."},
		hostFunction{"tohex", "x [, digits]", "Gives 8 hexadecimal digits, or that many; in upper case if digits is negative."},
		hostFunction{"popcount", "x", "Counts the bits that are set, for x up to 2^53."},
		hostFunction{"parity", "x", "Gives the sum of the bits modulo 2, for x up to 2^53."},
		hostFunction{"pack", "x [, first, last]", "Gives the number whose bits, lowest first, are x[first..last]; at most 53."},
		hostFunction{"unpack", "word, n", "Lists the n lowest bits, lowest first."}),
}, {
	name:  "bit64",
	about: `Operations on unsigned 64-bit words. Shifts are taken modulo 64. Write a word from 2^53 on as a string, "0x...".`,
	functions: append(slices.Clip(wordFunctions),
		hostFunction{"new", "x", "Gives the word for a number, or for a string of hexadecimal digits."},
		hostFunction{"add", "x, ...", "Gives the sum modulo 2^64."},
		hostFunction{"sub", "x, ...", "Gives the difference modulo 2^64."},
		hostFunction{"mul", "x, ...", "Gives the product modulo 2^64."},
		hostFunction{"less", "x, y", "Tells whether x is below y."},
		hostFunction{"tohex", "x", "Gives 16 hexadecimal digits."},
		hostFunction{"popcount", "x", "Counts the bits that are set."},
		hostFunction{"parity", "x", "Gives the sum of the bits modulo 2."},
		hostFunction{"join", "high, low", "Makes a word of two 32-bit halves."},
		hostFunction{"split", "x", "Gives the high and the low half, unsigned."},
		hostFunction{"pack", "x [, first, last]", "Gives the word whose bits, lowest first, are x[first..last]; at most 64."},
		hostFunction{"unpack", "word [, n]", "Lists the 64 bits, or the n lowest, lowest first."}),
}}

// wordFunctions are those that words of either width have.
var wordFunctions = []hostFunction{
	{"band", "x, ...", "Gives the bitwise and."},
	{"bor", "x, ...", "Gives the bitwise or."},
	{"bxor", "x, ...", "Gives the bitwise exclusive or."},
	{"bnot", "x", "Flips every bit."},
	{"lshift", "x, n", "Shifts left by n bits."},
	{"rshift", "x, n", "Shifts right by n bits, bringing in zeros."},
	{"arshift", "x, n", "Shifts right by n bits, bringing in copies of the top bit."},
	{"rol", "x, n", "Rotates left by n bits."},
	{"ror", "x, n", "Rotates right by n bits."},
	{"bswap", "x", "Reverses the order of the bytes."},
}

// hostHelp returns the help on such a library or one of its functions, given by name or by itself, or else "".
func hostHelp(L *lua.LState, topic lua.LValue) string {
	for _, lib := range hostLibraries {
		module, loaded := L.G.Global.RawGetString(lib.name).(*lua.LTable)
		if !loaded {
			continue
		}
		if topic == module || topic == lua.LString(lib.name) {
			return lib.page()
		}
		for _, f := range lib.functions {
			isItself := topic.Type() == lua.LTFunction && topic == module.RawGetString(f.name)
			if isItself || topic == lua.LString(lib.name+"."+f.name) || topic == lua.LString(f.name) {
				return fmt.Sprintf("%s.%s(%s)\n%s\n\n%s\n", lib.name, f.name, f.params, f.summary, lib.about)
			}
		}
	}
	return ""
}

func (lib hostLibrary) page() string {
	var page strings.Builder
	w := tabwriter.NewWriter(&page, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "%s\n%s\n\nFunctions:\n", lib.name, lib.about)
	for _, f := range lib.functions {
		fmt.Fprintf(w, "  %s.%s(%s)\t%s\n", lib.name, f.name, f.params, f.summary)
	}
	w.Flush()
	return page.String()
}
