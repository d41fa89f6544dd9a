//go:build !purego

package lanes

import "testing"

func TestAVX2KernelsMatchTwins(t *testing.T) {
	if !useAVX512 {
		t.Skip("the kernels in use are tested already")
	}
	useAVX512 = false
	defer func() { useAVX512 = true }()
	checkKernels(t)
}
