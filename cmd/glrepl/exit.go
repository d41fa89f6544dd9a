package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"regexp"
	"runtime"
	"strings"
	"sync/atomic"
	"syscall"
	"time"

	host "github.com/cubicgl/cubicgl/lua"
)

// A stopped error is the signal that ended the program.
type stopped syscall.Signal

func (s stopped) Error() string { return syscall.Signal(s).String() }

// grace is how long the program has to wind up once it has been told to stop.
const grace = time.Second

// stopOnSignals cancels ctx on a signal to end, Ctrl-C among them if interrupt
// is set. If the work goes on past the grace, perhaps waiting for input, it ends
// the external programs and exits. The returned function says that the work has ended.
func stopOnSignals(ctx context.Context, stop context.CancelCauseFunc, programs io.Closer, interrupt bool) func() {
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT} {
		if !signal.Ignored(s) { // as under nohup
			signal.Notify(signals, s)
		}
	}
	if interrupt {
		signal.Notify(signals, os.Interrupt)
	}
	// A write to a closed pipe must fail, not kill the program before it has wound up.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	var ended atomic.Bool
	go func() {
		select {
		case s := <-signals:
			stop(stopped(s.(syscall.Signal)))
		case <-ctx.Done():
		}
		time.Sleep(grace)
		if ended.Load() {
			// The last result is being written. Only a fresh signal may cut that short.
			select {
			case <-signals:
			default:
			}
			<-signals
		}
		programs.Close()
		os.Exit(status(context.Cause(ctx)))
	}()
	return func() { ended.Store(true) }
}

// output is standard output. A write that fails stops the program.
type output struct{ stop context.CancelCauseFunc }

// Fd lets the programs that a script starts inherit standard output itself.
func (output) Fd() uintptr { return os.Stdout.Fd() }

func (o output) Write(p []byte) (int, error) {
	n, err := os.Stdout.Write(p)
	if closedPipe(err) {
		o.stop(stopped(syscall.SIGPIPE))
	} else if err != nil {
		o.stop(err)
	}
	return n, err
}

func closedPipe(err error) bool {
	const windowsBrokenPipe, windowsNoData = syscall.Errno(109), syscall.Errno(232)
	return errors.Is(err, syscall.EPIPE) ||
		runtime.GOOS == "windows" && (errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsNoData))
}

// status returns the exit status that err calls for.
func status(err error) int {
	if exit, ok := errors.AsType[*host.ExitError](err); ok {
		return exit.Code
	}
	if s, ok := errors.AsType[stopped](err); ok {
		return 128 + int(s)
	}
	if _, ok := errors.AsType[usageError](err); ok {
		return 2
	}
	if errors.Is(err, context.Canceled) {
		return 128 + int(syscall.SIGINT)
	}
	if err != nil {
		return 1
	}
	return 0
}

// report prints err, if it needs words, and returns the exit status.
func report(j *job, err error) int {
	code := status(err)
	if _, exited := errors.AsType[*host.ExitError](err); exited || code == 0 || code > 128 {
		return code
	}
	failure, inLua := errors.AsType[*host.Error](err)
	switch {
	case j.command != nil:
		fmt.Fprintf(os.Stderr, "glrepl %s: %s\n", j.command.Name, forCommandLine(err.Error()))
	case code == 2:
		fmt.Fprintf(os.Stderr, "glrepl: %v\nglrepl --help lists the commands and flags.\n", err)
	case inLua && failure.Traceback != "":
		fmt.Fprintf(os.Stderr, "glrepl: %s\n%s\n", strings.TrimSpace(failure.Message), failure.Traceback)
	default:
		fmt.Fprintf(os.Stderr, "glrepl: %s\n", strings.TrimSpace(err.Error()))
	}
	return code
}

// bundledLine matches positions in the bundled scripts.
const bundledLine = `(?:scripts/[a-z/]+\.lua:\d+:|\s)*`

var (
	// bundledPlace is where in a bundled script, and in which function, an error arose.
	bundledPlace = regexp.MustCompile(`^` + bundledLine + `(?:(gl(?:\.\w+)+|[A-Z]\w+:\w+): )?` + bundledLine)
	luaArgument  = regexp.MustCompile(`^(?:option '(\w+)'|argument \d+ \((\w+)\)): `)
)

// renamedFlags are the flags that are not named after the Lua argument that they fill.
var renamedFlags = map[string]string{
	"gl.correlate poly": "with", "gl.oracle.exec bound": "value-bound", "gl.oracle.exec command": "exec", "gl.poly.parse text": "poly",
}

// forCommandLine words a command's error for someone who gave flags, and wrote no Lua.
func forCommandLine(message string) string {
	place := bundledPlace.FindStringSubmatch(message) // it may be empty, so it always matches
	message = strings.TrimSpace(message[len(place[0]):])
	if m := luaArgument.FindStringSubmatch(message); m != nil {
		name := m[1] + m[2]
		return "--" + cmp.Or(renamedFlags[place[1]+" "+name], strings.ReplaceAll(name, "_", "-")) + ": " + message[len(m[0]):]
	}
	return message
}
