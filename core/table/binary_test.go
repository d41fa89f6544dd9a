package table

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"codeberg.org/sbinet/npyio/npy"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/internal/dev/must"
)

// npyFile builds a .npy file from the parts of its header, and its data.
func npyFile(descr, fortran, shape string, data any) string {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': %s, }\n", descr, fortran, shape)
	var order binary.ByteOrder = binary.LittleEndian
	if descr[0] == '>' {
		order = binary.BigEndian
	}
	body, _ := binary.Append(nil, order, data)
	return "\x93NUMPY\x01\x00" + string([]byte{byte(len(header)), 0}) + header + string(body)
}

func converted[T uint8 | int16 | uint32 | int64 | float32 | float64](entries []uint64) []T {
	values := make([]T, len(entries))
	for i, v := range entries {
		values[i] = T(v)
	}
	return values
}

func binarySamples() []sample {
	muxBytes, reversed := converted[uint8](mux), []uint8{0, 0, 1, 1, 0, 1, 0, 1}
	return []sample{
		file("bool", npyFile("|b1", "False", "(8,)", muxBytes), mux),
		file("signs", npyFile("|i1", "False", "(8,)", []int8{1, 1, -1, 1, 1, -1, -1, -1}), mux),
		file("half", npyFile("<f2", "False", "(2,)", []uint16{0x3c00, 0xbc00}), []uint64{0, 1}),
		file("big-endian", npyFile(">i2", "False", "(256,)", converted[int16](aes)), aes),
		file("float", npyFile("<f4", "False", "(8, 1)", converted[float32](mux)), mux),
		file("cube", npyFile("<i8", "False", "(2, 2, 2)", converted[int64](mux)), mux),
		file("cube in Fortran order", npyFile("|u1", "True", "(2, 2, 2)", reversed), mux),
		file("cube with x1 first", npyFile("|u1", "False", "(2, 2, 2)", reversed), mux).with(Options{Order: "msb"}),
		file("ternary square", npyFile("<f8", "False", "(3, 3)", converted[float64](ternary)), ternary).with(overF3),
		file("ternary, x1 first", npyFile("<f8", "True", "(3, 3)", converted[float64](ternary)), ternary).with(Options{P: 3, Order: "msb"}),
		file("grid", npyFile("<u4", "False", "(16, 16)", converted[uint32](aes)), aes),
		file("rows in Fortran order", npyFile("|u1", "True", "(2, 4)", []uint8{0, 7, 3, 4, 6, 1, 5, 2}), []uint64{0, 3, 6, 5, 7, 4, 1, 2}),
		file("points", npyFile("|u1", "False", "(4, 3)", []uint8{1, 1, 1, 0, 0, 1, 0, 1, 0, 1, 0, 1}), []uint64{1, 1, 0, 1}),
		file("packbits in npy", npyFile("|u1", "False", "(1,)", []uint8{0x27}), mux).with(Options{Format: "packbits"}),
		file("byte.packed", "\xe4", mux),
		file("packbits", "\x27", mux).with(Options{Format: "packbits"}),
		file("by content", "\xe4\x00", append(slices.Clone(mux), make([]uint64, 8)...)),
		file("text-like.packed", "f", []uint64{0, 1, 1, 0, 0, 1, 1, 0}),
		file("parity", "\x96\x69", []uint64{0, 1, 1, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 1, 1, 0}),
		file("bytes", string(converted[uint8](aes)), aes).with(Options{Format: "bytes"}),
	}
}

func TestBinarySamples(t *testing.T) {
	var written bytes.Buffer
	if err := npy.Write(&written, converted[int64](aes)); err != nil {
		t.Fatal(err)
	}
	for _, s := range append(binarySamples(), file("by npyio", written.String(), aes)) {
		s.check(t)
	}
}

func TestNpyioReadsWhatWeWrite(t *testing.T) {
	table := tableOf(3, 2, ternary)
	var values []uint8
	var phases []complex128
	for into, table := range map[any]*oracle.Table{&values: table, &phases: must.Get(oracle.NewComplexTable(table.Space(), table.Phases()))} {
		var out bytes.Buffer
		if err := errors.Join(WriteTables(t.Context(), &out, "npy", table), npy.Read(&out, into)); err != nil {
			t.Fatal(err)
		}
	}
	if !slices.Equal(values, table.Values()) || !slices.Equal(phases, table.Phases()) {
		t.Errorf("got %v and %v", values, phases)
	}
}

func TestFaultyNPY(t *testing.T) {
	whole := npyFile("|u1", "False", "(8,)", converted[uint8](mux))
	for size := 1; size < len(whole); size++ {
		bad("cut.npy", whole[:size]).with(Options{Format: "npy"}).check(t)
	}
	for _, f := range []fault{
		bad("cut", whole[:len(whole)-1], "7 bytes", "needs 8"),
		bad("objects", npyFile("|O", "False", "(2,)", []byte{}), "type"),
		bad("count", npyFile("|u1", "False", "(3,)", []uint8{0, 1, 0}), "3 entries"),
		bad("no items", npyFile("|u1", "False", "(0, 4)", []byte{}), "0 entries"),
		bad("NaN", npyFile("<f8", "False", "(2,)", []float64{0, math.NaN()}), "NaN at index 1"),
		bad("modulus", npyFile("<c16", "False", "(2,)", []complex128{0, 1 + 1i}), "1+1i at index 1"),
		bad("shape", npyFile("|u1", "False", "(3, 3, 3)", converted[uint8](troika)), "--p"),
	} {
		f.check(t)
	}
}
