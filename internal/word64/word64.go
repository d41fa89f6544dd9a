// Package word64 holds an unsigned 64-bit word in a Lua value.
//
// A word below 2^53 is an ordinary number, so it compares, indexes and adds as one.
// A larger word is a string such as "0x8000000000008082ULL". So equal words are
// equal values, and arithmetic that would round one is an error.
package word64

import (
	"encoding/binary"
	"encoding/hex"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// NumberBits is the width of the words that are numbers.
const NumberBits = 53

// Value returns the Lua value of a word.
func Value(w uint64) lua.LValue {
	if w>>NumberBits == 0 {
		return lua.LNumber(w)
	}
	var raw [8]byte
	binary.BigEndian.PutUint64(raw[:], w)
	text := []byte("0x0000000000000000ULL")
	hex.Encode(text[2:], raw[:])
	return lua.LString(text)
}

// Read returns the word that v holds, or spells in hexadecimal after "0x".
func Read(v lua.LValue) (w uint64, ok bool) {
	switch v := v.(type) {
	case lua.LNumber:
		return uint64(v), v >= 0 && v < 1<<NumberBits && lua.LNumber(uint64(v)) == v
	case lua.LString:
		digits, isHex := strings.CutPrefix(strings.TrimSuffix(string(v), "ULL"), "0x")
		w, err := strconv.ParseUint(digits, 16, 64)
		return w, isHex && err == nil
	}
	return 0, false
}

// Large returns the word of which s is the value.
func Large(s lua.LString) (w uint64, ok bool) {
	w, ok = Read(s)
	return w, ok && Value(w) == s
}
