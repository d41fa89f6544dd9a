package kernel

import "unsafe"

// Number is the types that the transforms act on.
type Number interface {
	int32 | float32 | float64 | complex64 | complex128
}

// An element names a Number to the assembly.
type element int

const (
	float32s element = iota
	float64s
	int32s
	complex64s
	complex128s
)

func elementOf[T Number]() element {
	switch any(*new(T)).(type) {
	case float32:
		return float32s
	case float64:
		return float64s
	case int32:
		return int32s
	case complex64:
		return complex64s
	}
	return complex128s
}

// lane returns the type of the real and imaginary parts.
func (e element) lane() element { return e % complex64s }

func sizeOf[T Number | byte]() int { return int(unsafe.Sizeof(*new(T))) }

// view returns the memory of x as a slice of another type, no larger than T.
func view[U, T Number | byte](x []T) []U {
	return unsafe.Slice((*U)(unsafe.Pointer(unsafe.SliceData(x))), len(x)*sizeOf[T]()/sizeOf[U]())
}
