package lua

import (
	"fmt"
	"math/bits"

	"github.com/cubicgl/cubicgl/internal/word64"
	glua "github.com/yuin/gopher-lua"
)

// openBit64 installs the library of unsigned 64-bit words; package word64 says how they are held.
func openBit64(L *glua.LState) {
	library{
		"new":     unary64(func(x uint64) uint64 { return x }),
		"bnot":    unary64(func(x uint64) uint64 { return ^x }),
		"bswap":   unary64(bits.ReverseBytes64),
		"band":    folding64(func(x, y uint64) uint64 { return x & y }),
		"bor":     folding64(func(x, y uint64) uint64 { return x | y }),
		"bxor":    folding64(func(x, y uint64) uint64 { return x ^ y }),
		"add":     folding64(func(x, y uint64) uint64 { return x + y }),
		"sub":     folding64(func(x, y uint64) uint64 { return x - y }),
		"mul":     folding64(func(x, y uint64) uint64 { return x * y }),
		"lshift":  shift64(func(x uint64, n int) uint64 { return x << n }),
		"rshift":  shift64(func(x uint64, n int) uint64 { return x >> n }),
		"arshift": shift64(func(x uint64, n int) uint64 { return uint64(int64(x) >> n) }),
		"rol":     shift64(bits.RotateLeft64),
		"ror":     shift64(func(x uint64, n int) uint64 { return bits.RotateLeft64(x, -n) }),

		"popcount": unary64(func(x uint64) uint64 { return uint64(bits.OnesCount64(x)) }),
		"parity":   unary64(func(x uint64) uint64 { return uint64(bits.OnesCount64(x) & 1) }),
		"less":     func(L *glua.LState) int { return push(L, glua.LBool(word64Arg(L, 1) < word64Arg(L, 2))) },
		"tohex":    func(L *glua.LState) int { return push(L, glua.LString(fmt.Sprintf("%016x", word64Arg(L, 1)))) },

		"join": func(L *glua.LState) int { return pushWord64(L, uint64(wordArg(L, 1))<<32|uint64(wordArg(L, 2))) },
		"split": func(L *glua.LState) int {
			x := word64Arg(L, 1)
			return push(L, glua.LNumber(x>>32), glua.LNumber(uint32(x)))
		},
		"pack":   func(L *glua.LState) int { return pushWord64(L, packBits(L, "bit64.pack", "word", 64)) },
		"unpack": func(L *glua.LState) int { return unpackBits(L, word64Arg(L, 1), optional(L, 2, intArg, 64), 64) },
	}.install(L, "bit64")
}

func word64Arg(L *glua.LState, i int) uint64 {
	w, ok := word64.Read(L.Get(i))
	switch x, isNumber := L.Get(i).(glua.LNumber); {
	case ok:
	case isNumber && x >= 1<<word64.NumberBits:
		argError(L, i, `a number from 2^53 on has lost its low bits; write the word as a string, "0x..."`)
	case isNumber && x < 0:
		argError(L, i, "a word is not negative; x % 2^32 makes a result of bit unsigned")
	case isNumber, L.Get(i).Type() == glua.LTString:
		argError(L, i, `whole number, or "0x" and up to 16 hexadecimal digits, expected`)
	default:
		typeError(L, i, "word")
	}
	return w
}

func pushWord64(L *glua.LState, x uint64) int { return push(L, word64.Value(x)) }

func unary64(op func(uint64) uint64) glua.LGFunction {
	return func(L *glua.LState) int { return pushWord64(L, op(word64Arg(L, 1))) }
}

func shift64(op func(uint64, int) uint64) glua.LGFunction {
	return func(L *glua.LState) int { return pushWord64(L, op(word64Arg(L, 1), int(wordArg(L, 2)&63))) }
}

func folding64(op func(x, y uint64) uint64) glua.LGFunction {
	return func(L *glua.LState) int {
		x := word64Arg(L, 1)
		for i := 2; i <= L.GetTop(); i++ {
			x = op(x, word64Arg(L, i))
		}
		return pushWord64(L, x)
	}
}
