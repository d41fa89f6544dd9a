package memory

import (
	"runtime"
	"strings"
	"testing"
)

func TestCheck(t *testing.T) {
	if err := Check("a table", 2*small); err != nil {
		t.Error(err)
	}
	if err := Check("a table", 1<<55); runtime.GOOS == "linux" && (err == nil || !strings.Contains(err.Error(), "a table needs")) {
		t.Errorf("got %v", err)
	}
}
