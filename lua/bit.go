package lua

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/cubicgl/cubicgl/lua/internal/vm"
	glua "github.com/yuin/gopher-lua"
)

// openBit installs LuaJIT's bit library, whose results are signed 32-bit
// numbers, and helpers between words and lists of bits.
func openBit(L *glua.LState) {
	library{
		"tobit":    unary(func(x uint32) uint32 { return x }),
		"bnot":     unary(func(x uint32) uint32 { return ^x }),
		"bswap":    unary(bits.ReverseBytes32),
		"band":     folding(func(x, y uint32) uint32 { return x & y }),
		"bor":      folding(func(x, y uint32) uint32 { return x | y }),
		"bxor":     folding(func(x, y uint32) uint32 { return x ^ y }),
		"lshift":   shift(func(x uint32, n int) uint32 { return x << n }),
		"rshift":   shift(func(x uint32, n int) uint32 { return x >> n }),
		"arshift":  shift(func(x uint32, n int) uint32 { return uint32(int32(x) >> n) }),
		"rol":      shift(bits.RotateLeft32),
		"ror":      shift(func(x uint32, n int) uint32 { return bits.RotateLeft32(x, -n) }),
		"popcount": func(L *glua.LState) int { return push(L, integer(bits.OnesCount64(wideArg(L, 1)))) },
		"parity":   func(L *glua.LState) int { return push(L, integer(bits.OnesCount64(wideArg(L, 1))&1)) },
		"tohex":    bitToHex, "pack": bitPack, "unpack": bitUnpack,
	}.install(L, "bit")
	openBit64(L)
}

// maxWidth is the number of bits that a Lua number holds exactly.
const maxWidth = 53

// wordArg rounds to the nearest integer, and reduces it modulo 2^32.
func wordArg(L *glua.LState, i int) uint32 {
	x := math.RoundToEven(numberArg(L, i))
	if !(math.Abs(x) <= 1<<maxWidth) {
		argError(L, i, "number is beyond 2^53, and has lost its low bits")
	}
	return uint32(int64(x))
}

// wideArg reads a whole number up to 2^53, or a negative one as its 32 bits.
func wideArg(L *glua.LState, i int) uint64 {
	x := numberArg(L, i)
	if x != math.Trunc(x) || x < math.MinInt32 || x > 1<<maxWidth {
		argError(L, i, "whole number from -2^31 to 2^53 expected")
	}
	if x < 0 {
		return uint64(uint32(int32(x)))
	}
	return uint64(x)
}

func pushWord(L *glua.LState, x uint32) int { return push(L, integer(int(int32(x)))) }

func unary(op func(uint32) uint32) glua.LGFunction {
	return func(L *glua.LState) int { return pushWord(L, op(wordArg(L, 1))) }
}

func shift(op func(uint32, int) uint32) glua.LGFunction {
	return func(L *glua.LState) int { return pushWord(L, op(wordArg(L, 1), int(wordArg(L, 2)&31))) }
}

func folding(op func(x, y uint32) uint32) glua.LGFunction {
	return func(L *glua.LState) int {
		x := wordArg(L, 1)
		for i := L.GetTop(); i > 1; i-- {
			x = op(x, wordArg(L, i))
		}
		return pushWord(L, x)
	}
}

func bitToHex(L *glua.LState) int {
	n, format := optional(L, 2, intArg, 8), "%08x"
	if n < 0 {
		n, format = -n, "%08X"
	}
	return push(L, glua.LString(fmt.Sprintf(format, wordArg(L, 1))[8-min(n, 8):]))
}

func bitPack(L *glua.LState) int { return pushWord64(L, packBits(L, "bit.pack", "number", maxWidth)) }

// packBits reads the arguments (x [, first [, last]]), and returns the word whose bits, lowest first, are x[first..last].
func packBits(L *glua.LState, name, holder string, most int) uint64 {
	x := L.Get(1)
	if x.Type() != glua.LTTable && x.Type() != glua.LTUserData {
		typeError(L, 1, "list of bits")
	}
	length := 0
	if t, ok := x.(*glua.LTable); ok {
		length = Len(t)
	} else {
		length = L.ObjLen(x)
	}
	first, last := optional(L, 2, intArg, 1), optional(L, 3, intArg, length)
	if last-first >= most {
		vm.Raise(L, "%s: %d bits do not fit in a %s, which holds %d; give a range", name, last-first+1, holder, most)
	}
	var word uint64
	for i := last; i >= first; i-- {
		v := L.GetTable(x, integer(i))
		b, ok := v.(glua.LNumber)
		if !ok || b != 0 && b != 1 {
			vm.Raise(L, "%s: entry %d is %s, not 0 or 1", name, i, Inspect(L, v))
		}
		word = 2*word + uint64(b)
	}
	return word
}

func bitUnpack(L *glua.LState) int { return unpackBits(L, wideArg(L, 1), intArg(L, 2), maxWidth) }

// unpackBits pushes the list of the n lowest bits, lowest first.
func unpackBits(L *glua.LState, word uint64, n, most int) int {
	if n < 0 || n > most {
		argError(L, 2, fmt.Sprintf("count from 0 to %d expected", most))
	}
	list := L.CreateTable(n, 0)
	for i := range n {
		list.RawSetInt(i+1, integer(int(word>>i&1)))
	}
	return push(L, list)
}
