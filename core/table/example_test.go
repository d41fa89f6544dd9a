package table_test

import (
	"context"
	"fmt"
	"strings"

	"github.com/cubicgl/cubicgl/core/table"
)

// A source file gives its tables by name, whatever code surrounds them.
func ExampleRead() {
	const source = `
#include <stdint.h>
static const uint8_t sbox[8] = {0, 1, 3, 6, 7, 4, 5, 2};
static const uint8_t rounds[3] = {10, 12, 14};
uint8_t substitute(uint8_t x) { return sbox[x % 8]; }
`
	functions, err := table.Read(context.Background(), strings.NewReader(source), "cipher.c", table.Options{Name: "sbox"})
	if err != nil {
		panic(err)
	}
	box := functions[0]
	lowest, _ := box.Component(1)
	poly, _ := lowest.Table().Poly()
	fmt.Println(box.Name, "has", box.Outputs(), "outputs, and the lowest is", poly)
	// Output: sbox has 3 outputs, and the lowest is x2*x3 + x1 + x2 + x3
}
