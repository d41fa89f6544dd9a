// Gen writes the assembly of package kernel.
package main

import "github.com/cubicgl/cubicgl/internal/dev/simd"

func main() {
	simd.Generate(whtLeaves, whtColumns, dftColumns, dftProducts, twoLargest, firstAtLeast, signs, moments, xor, addLookups)
}
