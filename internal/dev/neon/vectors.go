package neon

import (
	"encoding/binary"
	"fmt"
)

// Bytes is the size of a vector.
const Bytes = 16

// Lanes says how an instruction divides its vectors.
type Lanes struct {
	size  uint32 // the base-2 logarithm of a lane's bytes
	float bool
}

// The kinds of lane.
var (
	Int8, Int16, Int32, Int64 = Lanes{size: 0}, Lanes{size: 1}, Lanes{size: 2}, Lanes{size: 3}
	Float32, Float64          = Lanes{2, true}, Lanes{3, true}
)

// Bytes returns the size of one lane.
func (l Lanes) Bytes() int { return 1 << l.size }

// arm and plan9 name the lanes in Arm's manual and in Go's assembler.
func (l Lanes) arm() string   { return [...]string{"16b", "8h", "4s", "2d"}[l.size] }
func (l Lanes) plan9() string { return [...]string{"B16", "H8", "S4", "D2"}[l.size] }

func (l Lanes) wider() Lanes { return Lanes{size: l.size + 1} }

// sizeField returns the bits by which an instruction on such lanes says so.
func (l Lanes) sizeField() uint32 {
	if l.float {
		return (l.size - 2) << 22
	}
	return l.size << 22
}

// encode writes an instruction whose registers go into the fields Rd, Rn and Rm
// of opcode. Its syntax, in Arm's notation, has a %d for each.
func encode(opcode uint32, syntax string, defines bool, registers ...*register) {
	emit(instruction{registers, defines, func(registers []*register) string {
		word, numbers := opcode, []any{}
		for i, r := range registers {
			word |= uint32(r.number) << [...]int{0, 5, 16}[i]
			numbers = append(numbers, r.number)
		}
		return fmt.Sprintf("WORD $0x%08x // %s", word, fmt.Sprintf(syntax, numbers...))
	}})
}

// compute is encode for an instruction that writes a fresh vector.
func compute(opcode uint32, syntax string, operands ...*register) V {
	v := newVector()
	encode(opcode, syntax, true, append([]*register{v.register}, operands...)...)
	return v
}

func (l Lanes) unary(name string, opcode uint32, a V) V {
	return compute(opcode|l.sizeField(), fmt.Sprintf("%s v%%d.%s, v%%d.%[2]s", name, l.arm()), a.register)
}

func (l Lanes) syntax(name string) string {
	return fmt.Sprintf("%s v%%d.%s, v%%d.%[2]s, v%%d.%[2]s", name, l.arm())
}

func (l Lanes) binary(name string, opcode uint32, a, b V) V {
	return compute(opcode|l.sizeField(), l.syntax(name), a.register, b.register)
}

func (l Lanes) update(name string, opcode uint32, dst, a, b V) {
	encode(opcode|l.sizeField(), l.syntax(name), false, dst.register, a.register, b.register)
}

// either picks the form of an instruction for integers or for floats.
func (l Lanes) either(name string, integers, floats uint32) (string, uint32) {
	if l.float {
		return "f" + name, floats
	}
	return name, integers
}

// Add returns a+b.
func (l Lanes) Add(a, b V) V {
	name, opcode := l.either("add", 0x4e208400, 0x4e20d400)
	return l.binary(name, opcode, a, b)
}

// Sub returns a-b.
func (l Lanes) Sub(a, b V) V {
	name, opcode := l.either("sub", 0x6e208400, 0x4ea0d400)
	return l.binary(name, opcode, a, b)
}

// Mul returns a·b.
func (l Lanes) Mul(a, b V) V {
	name, opcode := l.either("mul", 0x4e209c00, 0x6e20dc00)
	return l.binary(name, opcode, a, b)
}

// AddProduct adds a·b to sum. Floats are rounded once.
func (l Lanes) AddProduct(sum, a, b V) {
	name, opcode := l.either("mla", 0x4e209400, 0x4e20cc00)
	l.update(name, opcode, sum, a, b)
}

// Abs returns the magnitudes of integers.
func (l Lanes) Abs(a V) V { return l.unary("abs", 0x4e20b800, a) }

// Round returns the integers nearest to floats.
func (l Lanes) Round(a V) V { return l.unary("frintn", 0x4e218800, a) }

// Max returns the larger of signed integers.
func (l Lanes) Max(a, b V) V { return l.binary("smax", 0x4e206400, a, b) }

// Min returns the smaller of signed integers.
func (l Lanes) Min(a, b V) V { return l.binary("smin", 0x4e206c00, a, b) }

// MaxUnsigned returns the larger of unsigned integers.
func (l Lanes) MaxUnsigned(a, b V) V { return l.binary("umax", 0x6e206400, a, b) }

// Greater returns all ones where the signed a exceeds b.
func (l Lanes) Greater(a, b V) V { return l.binary("cmgt", 0x4e203400, a, b) }

// Overlap returns all ones where a and b share a bit.
func (l Lanes) Overlap(a, b V) V { return l.binary("cmtst", 0x4e208c00, a, b) }

// Shift returns the unsigned a shifted left by count, or right if that is negative.
func (l Lanes) Shift(a, count V) V { return l.binary("ushl", 0x6e204400, a, count) }

// Evens returns the even lanes of a and then those of b.
func (l Lanes) Evens(a, b V) V { return Lanes{size: l.size}.binary("uzp1", 0x4e001800, a, b) }

// Odds returns the odd lanes of a and then those of b.
func (l Lanes) Odds(a, b V) V { return Lanes{size: l.size}.binary("uzp2", 0x4e005800, a, b) }

// And returns a&b.
func And(a, b V) V { return Int8.binary("and", 0x4e201c00, a, b) }

// Or returns a|b.
func Or(a, b V) V { return Int8.binary("orr", 0x4ea01c00, a, b) }

// Xor returns a^b.
func Xor(a, b V) V { return Int8.binary("eor", 0x6e201c00, a, b) }

// Insert copies to dst the bits of a where mask is set.
func Insert(dst, a, mask V) { Int8.update("bit", 0x6ea01c00, dst, a, mask) }

// Shuffle returns byte control[i] of a in byte i.
func Shuffle(a, control V) V {
	return compute(0x4e000000, "tbl v%d.16b, {v%d.16b}, v%d.16b", a.register, control.register)
}

// MulFraction returns a·b/2^15, rounded, in 16-bit lanes.
func MulFraction(a, b V) V { return Int16.binary("sqrdmulh", 0x6e20b400, a, b) }

// MulFractionByLane is MulFraction by one lane of b.
func MulFractionByLane(a, b V, lane int) V {
	b.low = true
	index := uint32(lane>>2<<11 | lane&3<<20)
	return compute(0x4f40d000|index, fmt.Sprintf("sqrdmulh v%%d.8h, v%%d.8h, v%%d.h[%d]", lane), a.register, b.register)
}

// SumsOfSquares returns a[i]² + a[i+4]² in 32-bit lanes, from 16-bit ones.
func SumsOfSquares(a V) V {
	sum := compute(0x0e60c000, "smull v%d.4s, v%d.4h, v%d.4h", a.register, a.register)
	encode(0x4e608000, "smlal2 v%d.4s, v%d.8h, v%d.8h", false, sum.register, a.register, a.register)
	return sum
}

// AddPairs adds the unsigned lanes 2i and 2i+1 of a to lane i of sum, which is twice as wide.
func (l Lanes) AddPairs(sum, a V) {
	encode(0x6e206800|l.sizeField(), "uadalp v%d."+l.wider().arm()+", v%d."+l.arm(), false, sum.register, a.register)
}

// Lane returns one lane of a, unsigned.
func (l Lanes) Lane(a V, i int) R { return Calc("VMOV %v.%s[%d]", a, l.plan9()[:1], i) }

func (l Lanes) reduce(name string, opcode uint32, a V) R {
	return l.Lane(compute(opcode|l.sizeField(), name+" "+l.arm()[len(l.arm())-1:]+"%d, v%d."+l.arm(), a.register), 0)
}

// Largest returns the largest unsigned lane of a. Lanes have at most 32 bits.
func (l Lanes) Largest(a V) R { return l.reduce("umaxv", 0x6e30a800, a) }

// Total returns the sum of the lanes of a, within a lane's bits: at most 32.
func (l Lanes) Total(a V) R { return l.reduce("addv", 0x4e31b800, a) }

// Splat returns a vector with the low bits of r in every lane.
func (l Lanes) Splat(r R) V {
	v := newVector()
	Op("VDUP %v, %v.%s", r, v, l.plan9())
	return v
}

// LoadSplat returns a vector with the value at p in every lane, and moves p past it.
func (l Lanes) LoadSplat(p R) V {
	v := newVector()
	Op("VLD1R.P %d(%v), [%v.%s]", l.Bytes(), p, v, l.plan9())
	return v
}

// Constant returns a vector whose lane i is lane(i).
func (l Lanes) Constant(lane func(i int) int) V {
	var bytes []byte
	for i := range Bytes / l.Bytes() {
		bytes = append(bytes, binary.LittleEndian.AppendUint64(nil, uint64(lane(i)))[:l.Bytes()]...)
	}
	v := newVector()
	Op("VMOVQ $0x%016x, $0x%016x, %v", binary.LittleEndian.Uint64(bytes), binary.LittleEndian.Uint64(bytes[8:]), v)
	return v
}

// Zero returns a vector of zeros.
func Zero() V { return compute(0x6f00e400, "movi v%d.2d, #0") }

// Load returns the vector that lies offset bytes after p. It need not be aligned.
func Load(p R, offset int) V {
	v := newVector()
	Op("FMOVQ %d(%v), %v", offset, p, asFloat(v))
	return v
}

// LoadIndexed returns the vector that lies offset bytes after p.
func LoadIndexed(p, offset R) V {
	return compute(0x3ce06800, "ldr q%d, [x%d, x%d]", p.register, offset.register)
}

// LoadRun returns n consecutive vectors, an even number.
func LoadRun(p R, offset, n int) (run []V) {
	for i := 0; i < n; i += 2 {
		a, b := newVector(), newVector()
		Op("FLDPQ %d(%v), (%v, %v)", offset+i*Bytes, p, asFloat(a), asFloat(b))
		run = append(run, a, b)
	}
	return run
}

// Store writes consecutive vectors, offset bytes after p.
func Store(p R, offset int, run ...V) {
	for ; len(run) >= 2; run, offset = run[2:], offset+2*Bytes {
		Op("FSTPQ (%v, %v), %d(%v)", asFloat(run[0]), asFloat(run[1]), offset, p)
	}
	if len(run) == 1 {
		Op("FMOVQ %v, %d(%v)", asFloat(run[0]), offset, p)
	}
}

// Append writes an even number of vectors at p, and moves p past them.
func Append(p R, run ...V) {
	for i := 0; i < len(run); i += 2 {
		Op("FSTPQ.P (%v, %v), %d(%v)", asFloat(run[i]), asFloat(run[i+1]), 2*Bytes, p)
	}
}
