package main

import (
	"bufio"
	"crypto/sha256"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"os/signal"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

// blackbox is the external program of the --exec tests. It computes
// x1*x2*x3 + x2*x4 + xn, using nothing of cubicgl, and misbehaves on request.
func blackbox() {
	var (
		p       = flag.Int("p", 2, "the prime")
		noise   = flag.Float64("noise", 0, "the share of values to change")
		modulus = flag.Float64("complex", 0, "write phases of this modulus")
		after   = flag.Int("after", 0, "how many points to answer before the fault")
		fault   = flag.String("fault", "", "die, quit, rubbish, silent or linger")
		pid     = flag.String("pid", "", "a file for the process id")
		count   = flag.String("count", "", "a file for the number of points answered")
	)
	flag.Parse()
	if *pid != "" {
		os.WriteFile(*pid, []byte(strconv.Itoa(os.Getpid())), 0o666)
	}
	if *fault == "linger" || *fault == "silent" {
		signal.Ignore(syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE)
		defer time.Sleep(time.Minute)
	}
	in, out := bufio.NewReaderSize(os.Stdin, 1<<16), bufio.NewWriter(os.Stdout)
	for answered := 0; ; answered++ {
		if in.Buffered() == 0 {
			if *count != "" {
				os.WriteFile(*count, fmt.Appendf(nil, `"queries":%d,`, answered), 0o666)
			}
			out.Flush()
		}
		line, err := in.ReadString('\n')
		if err != nil {
			return
		}
		if answered >= *after && misbehave(*fault, in, out) {
			continue
		}
		value := hiddenValue(strings.TrimSuffix(line, "\n"), *p, *noise)
		if *modulus == 0 {
			fmt.Fprintln(out, value)
		} else {
			sin, cos := math.Sincos(2 * math.Pi * float64(value) / float64(*p))
			fmt.Fprintln(out, *modulus*cos, *modulus*sin)
		}
	}
}

// misbehave commits the fault, and reports whether that took the place of an answer.
func misbehave(fault string, in io.Reader, out *bufio.Writer) bool {
	switch fault {
	case "die":
		out.Flush()
		fmt.Fprintln(os.Stderr, "blackbox: out of cheese")
		os.Exit(3)
	case "quit":
		out.Flush()
		os.Exit(0)
	case "rubbish":
		out.WriteString("hello\n")
	case "silent":
		io.Copy(io.Discard, in)
	default:
		return false
	}
	return true
}

func hiddenValue(line string, p int, noise float64) int {
	words := strings.Split(line, "")
	if p >= 10 {
		words = strings.Split(line, " ")
	}
	x := func(i int) int {
		v, _ := strconv.Atoi(words[i-1])
		return v
	}
	value := x(1)*x(2)*x(3) + x(2)*x(4) + x(len(words))
	if digest := sha256.Sum256([]byte(line)); float64(digest[0]) < 256*noise {
		value += 1 + int(digest[1])%(p-1)
	}
	return value
}

// wantEnded is the script command `ended FILE`: the process whose id is in FILE has ended.
func wantEnded(ts *testscript.TestScript, _ bool, args []string) {
	pid, err := strconv.Atoi(ts.ReadFile(args[0]))
	ts.Check(err)
	if process, err := os.FindProcess(pid); err == nil && runtime.GOOS != "windows" && process.Signal(syscall.Signal(0)) == nil {
		process.Kill()
		ts.Fatalf("process %d outlived glrepl", pid)
	}
}
