package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func put(text string, result error) func(io.Writer) error {
	return func(w io.Writer) error {
		io.WriteString(w, text)
		return result
	}
}

func checkContent(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Fatalf("%s holds %q (%v), want %q", path, got, err, want)
	}
}

func TestFailureKeepsOldFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "f")
	if err := Write(path, put("old", nil)); err != nil {
		t.Fatal(err)
	}
	failure := errors.New("stopped")
	if err := Write(path, put(strings.Repeat("new", 1e5), failure)); !errors.Is(err, failure) {
		t.Fatalf("got %v, want the error of fill", err)
	}
	checkContent(t, path, "old")
	if left, _ := os.ReadDir(dir); len(left) != 1 {
		t.Errorf("the directory holds %v", left)
	}
}

func TestKeepsLinkAndPermissions(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix permissions")
	}
	dir := t.TempDir()
	path, link := filepath.Join(dir, "f"), filepath.Join(dir, "link")
	err := errors.Join(os.WriteFile(path, nil, 0o600), os.Symlink("f", link), Write(link, put("new", nil)))
	if err != nil {
		t.Fatal(err)
	}
	checkContent(t, path, "new")
	if info, _ := os.Stat(path); info.Mode().Perm() != 0o600 {
		t.Errorf("mode is now %v", info.Mode())
	}
}

func TestErrorsNameTheFile(t *testing.T) {
	dir := t.TempDir()
	for _, path := range []string{dir, filepath.Join(dir, "absent", "f")} {
		err := Write(path, put("", nil))
		if err == nil || !strings.Contains(err.Error(), path) || strings.Contains(err.Error(), ".tmp") {
			t.Errorf("writing %s: %v", path, err)
		}
	}
}
