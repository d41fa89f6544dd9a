package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
)

func init() {
	register(row{name: "arm64", about: "instructions executed for each entry on arm64, counted under qemu-aarch64", measure: measureARM64})
}

const (
	module        = "github.com/cubicgl/cubicgl/"
	levelsPackage = module + "core/internal/levels"
)

// benchmarkLine matches the work, the level and the entries in a line of BenchmarkLevels.
var benchmarkLine = regexp.MustCompile(`(?m)^BenchmarkLevels/(\S+)/(\w+)\s.*\s([\d.]+) entries/op`)

func measureARM64(ctx context.Context, t *table) error {
	if _, err := exec.LookPath("qemu-aarch64"); err != nil {
		fmt.Fprintln(t.out, "  not measured: qemu-aarch64 is not installed")
		return nil
	}
	dir, err := os.MkdirTemp("", "bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	program := filepath.Join(dir, "levels.test")
	build := exec.CommandContext(ctx, "go", "test", "-c", "-o", program, levelsPackage)
	build.Env = append(os.Environ(), "GOOS=linux", "GOARCH=arm64")
	if out, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("building for arm64: %w: %s", err, out)
	}
	report, counts, err := emulate(ctx, program, "-test.run=^$", "-test.bench=Levels", "-test.benchtime=1x")
	if err != nil {
		return err
	}
	lines := benchmarkLine.FindAllStringSubmatch(report, -1)
	if len(lines) == 0 || len(lines) != len(counts) {
		return fmt.Errorf("%d benchmarks ran, and %d were counted", len(lines), len(counts))
	}
	for i, line := range lines {
		entries, err := strconv.ParseFloat(line[3], 64)
		if err != nil {
			return err
		}
		t.note(line[1]+", "+line[2], float64(counts[i])/entries, func(v float64) string { return fmt.Sprintf("%.2f", v) })
	}
	return nil
}

// emulate runs an arm64 program on one thread, and without collecting garbage,
// which keeps the log short. It returns what the program prints, and its counts
// of instructions.
func emulate(ctx context.Context, command ...string) (string, []int64, error) {
	var report bytes.Buffer
	qemu := exec.CommandContext(ctx, "qemu-aarch64", append([]string{"-d", "in_asm,exec,nochain"}, command...)...)
	qemu.Env, qemu.Stdout = append(os.Environ(), "GOMAXPROCS=1", "GOGC=off", "GODEBUG=asyncpreemptoff=1"), &report
	log, err := qemu.StderrPipe()
	if err != nil {
		return "", nil, err
	}
	if err := qemu.Start(); err != nil {
		return "", nil, err
	}
	counts, err := countInstructions(log)
	if err != nil {
		_ = qemu.Process.Kill() // it may have ended already
	}
	err = errors.Join(err, qemu.Wait())
	return report.String(), counts, err
}

// countInstructions returns the number of instructions that the module's own
// functions run from each call of startCounting to the next of stopCounting. Go's
// runtime is left out, since what its scheduler does depends on the clock.
//
// Qemu's log lists a block's instructions when it is translated:
//
//	IN: runtime.main
//	0x000922d0:  f94003e0  ldr      x0, [sp]
//
// and has a line, with the block's address and function, each time that it runs:
//
//	Trace 0: 0x7fbf64000200 [0000000001009331/00000000000922d0/00000001/00000200] runtime.main
func countInstructions(log io.Reader) (counts []int64, err error) {
	sizes := map[uint64]int64{} // by the address of the block
	var block uint64
	var total int64
	lines := bufio.NewScanner(log)
	for lines.Scan() {
		switch line := lines.Bytes(); {
		case bytes.HasPrefix(line, []byte("IN:")):
			block = 0
		case bytes.HasPrefix(line, []byte("0x")):
			if block == 0 {
				block = hexBefore(line[2:], ":")
				sizes[block] = 0
			}
			sizes[block]++
		case bytes.HasSuffix(line, []byte(".startCounting")):
			total = 0
		case bytes.HasSuffix(line, []byte(".stopCounting")):
			counts = append(counts, total)
		case bytes.HasPrefix(line, []byte("Trace")) && bytes.Contains(line, []byte(module)):
			_, address, _ := bytes.Cut(line, []byte("/"))
			size := sizes[hexBefore(address, "/")]
			if size == 0 {
				return nil, fmt.Errorf("qemu ran a block that it had not listed: %s", line)
			}
			total += size
		}
	}
	return counts, lines.Err()
}

// hexBefore returns the number that text starts with, or 0 if there is none.
func hexBefore(text []byte, end string) uint64 {
	digits, _, _ := bytes.Cut(text, []byte(end))
	n, _ := strconv.ParseUint(string(digits), 16, 64)
	return n
}
