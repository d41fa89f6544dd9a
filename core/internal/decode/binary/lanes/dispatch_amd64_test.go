//go:build !purego

package lanes

import (
	"testing"

	"github.com/cubicgl/cubicgl/internal/isa"
)

func TestEveryLevelMatchesTwins(t *testing.T) {
	defer func() { level = isa.Best }()
	for _, level = range isa.Supported() {
		t.Run(level.String(), checkKernels)
	}
}
