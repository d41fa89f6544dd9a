//go:build unix

package oracle

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/kballard/go-shellquote"

	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/dev/must"
)

func shellOracle(t *testing.T, s ExecSettings, script string) (*Oracle, io.Closer) {
	t.Helper()
	s.Command = shellquote.Join("sh", "-c", script)
	o, closer, err := Exec(s)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { closer.Close() })
	return o, closer
}

func TestExecSpeaksTheProtocol(t *testing.T) {
	wide, _ := shellOracle(t, ExecSettings{Space: field.MustSpace(11, 3)}, `while read a b c; do echo $((a*b - 100*c + 11*987654321987)); done`)
	agrees(t, "p = 11", wide, 2, func(x field.Vector) complex128 { return field.Root(x.At(0)*x.At(1)-100*x.At(2), 11) })
	script := `while read x; do case $x in 1*) printf '0 -0.5\r\n';; *) echo 1;; esac; done`
	complexValued, _ := shellOracle(t, ExecSettings{Space: field.MustSpace(2, 9), Complex: true}, script)
	agrees(t, "complex", complexValued, 6, func(x field.Vector) complex128 { return []complex128{1, -0.5i}[x.At(0)] })
}

func TestExecFaultsNameCauseAndPoint(t *testing.T) {
	for _, c := range []struct {
		script, want string
		timeout      time.Duration
	}{
		{`read x; echo 0; exit 3`, "x = 100 (x1 first): it stopped before answering", 0},
		{`while read x; do echo 0.5; done`, `x = 000 (x1 first): it answered "0.5"`, 0},
		{`cat >/dev/null`, "did it flush", 50 * time.Millisecond},
		{`while read x; do case $x in 1*) echo -1;; *) echo 1.0;; esac; done`, "only 1 and -1", 0},
		{`yes 0`, "more lines", 0},
		{`cat /dev/zero`, "without a newline", 0},
	} {
		o, _ := shellOracle(t, ExecSettings{Space: field.MustSpace(2, 3), Timeout: c.timeout}, c.script)
		if _, err := o.Tabulate(t.Context()); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.script, err, c.want)
		}
	}
	if _, _, err := Exec(ExecSettings{Space: field.MustSpace(2, 3), Command: "./no-such-program"}); err == nil {
		t.Error("a missing program started")
	}
}

func TestExecSurvivesCancellationAndLeavesNoChild(t *testing.T) {
	file := filepath.Join(t.TempDir(), "pid")
	script := `if [ -e "$F" ]; then while read x; do echo 1; done; else echo $$ >"$F.new"; mv "$F.new" "$F"; exec sleep 600; fi`
	o, _ := shellOracle(t, ExecSettings{Space: field.MustSpace(2, 3), Timeout: time.Minute}, "F="+shellquote.Join(file)+"; "+script)
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		for _, err := os.Stat(file); err != nil; _, err = os.Stat(file) {
			time.Sleep(time.Millisecond)
		}
		cancel()
	}()
	if _, err := o.Tabulate(ctx); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	if pid := must.Get(strconv.Atoi(strings.TrimSpace(string(must.Get(os.ReadFile(file)))))); syscall.Kill(pid, 0) == nil {
		t.Error("the program outlived its cancelled batch")
	}
	if table, err := o.Tabulate(t.Context()); err != nil || table.Bits()[0] != 0xff {
		t.Errorf("after a restart: %v", err)
	}
}

func TestExecRefusesALineWrittenBetweenBatches(t *testing.T) {
	s, file := field.MustSpace(2, 3), filepath.Join(t.TempDir(), "go")
	script := `read x; echo 0; until [ -e "$F" ]; do sleep 0.01; done; echo 1; while read x; do sleep 0.1; echo 0; done`
	o, closer := shellOracle(t, ExecSettings{Space: s}, "F="+shellquote.Join(file)+"; "+script)
	dst, points := make([]uint8, 1), field.NewMatrix(s, 1)
	if err := errors.Join(o.Values(t.Context(), dst, points), os.WriteFile(file, nil, 0o600)); err != nil {
		t.Fatal(err)
	}
	for len(closer.(*external).child.output) == 0 {
		time.Sleep(time.Millisecond)
	}
	if err := o.Values(t.Context(), dst, points); err == nil || !strings.Contains(err.Error(), "more lines") {
		t.Errorf("got %v and the answer %d", err, dst[0])
	}
}

func TestExecNeedsASpace(t *testing.T) {
	if _, closer, err := Exec(ExecSettings{Command: "cat"}); err == nil {
		closer.Close()
		t.Error("the zero Space was taken")
	}
}
