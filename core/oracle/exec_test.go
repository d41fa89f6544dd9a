//go:build unix

package oracle

import (
	"context"
	"errors"
	"io"
	"math/rand/v2"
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
	for len(closer.(*external).copies[0].output) == 0 {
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

func TestPointsAreWrittenAsTheyPrint(t *testing.T) {
	for _, p := range []int{2, 3, 7, 11, 251} {
		for _, n := range []int{0, 1, 8, 63, 64, 65, 2000} {
			points := field.RandomMatrix(field.MustSpace(p, n), 70, rand.New(rand.NewPCG(1, 2)))
			var text strings.Builder
			if writePoints(&text, nil, points); text.String() != points.String()+"\n" {
				t.Errorf("p = %d, n = %d: the text differs", p, n)
			}
		}
	}
}

func TestExecCopiesChangeNoAnswerAndNoError(t *testing.T) {
	s := field.MustSpace(2, 6)
	for _, copies := range []int{1, 2, 5} {
		var log strings.Builder
		script := `echo started >&2; while read x; do case $x in 1?1*) echo 3;; ?1*) echo 1;; *) echo 0;; esac; done`
		o, closer := shellOracle(t, ExecSettings{Space: s, Processes: copies, Stderr: &log}, script)
		agrees(t, "copies", o, 1, func(x field.Vector) complex128 { return field.Root(x.At(0)&x.At(2)|x.At(1), 2) })
		if closer.Close(); strings.Count(log.String(), "started") != copies {
			t.Errorf("%d copies wrote %q", copies, log.String())
		}
		for script, want := range map[string]string{
			// The fault at the earliest point comes last, and the last copy never answers.
			`while read x; do case $x in 100000) sleep 0.1; echo early;; 111111) sleep 600;; ?????1) echo late;; *) echo 0;; esac; done`: `x = 100000 (x1 first): it answered "early"`,
			// No copy sees both signs when there are two.
			`while read x; do case $x in *1) echo -1;; *) echo 1;; esac; done`: "only 1 and -1",
		} {
			o, _ := shellOracle(t, ExecSettings{Space: s, Processes: copies, Timeout: time.Hour}, script)
			if _, err := o.Tabulate(t.Context()); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%d copies: got %v, want %q", copies, err, want)
			}
		}
	}
}

// Each copy answers only when all have been sent a point.
func TestExecCopiesWorkAtOnce(t *testing.T) {
	script := "cd " + shellquote.Join(t.TempDir()) + `; while read x; do : >$x; until [ $(ls | wc -l) = 4 ]; do sleep 0.01; done; echo 1; done`
	o, _ := shellOracle(t, ExecSettings{Space: field.MustSpace(2, 2), Processes: 4}, script)
	if _, err := o.Tabulate(t.Context()); err != nil {
		t.Error(err)
	}
}
