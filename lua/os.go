package lua

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"syscall"
	"time"

	"github.com/cubicgl/cubicgl/lua/internal/vm"
	glua "github.com/yuin/gopher-lua"
)

var started = time.Now()

func openOS(L *glua.LState) {
	library{
		"clock":    func(L *glua.LState) int { return push(L, glua.LNumber(time.Since(started).Seconds())) },
		"difftime": func(L *glua.LState) int { return push(L, integer(intArg(L, 1)-optional(L, 2, intArg, 0))) },
		"remove":   func(L *glua.LState) int { return outcome(L, os.Remove(stringArg(L, 1)), stringArg(L, 1)) },
		"rename": func(L *glua.LState) int {
			return outcome(L, os.Rename(stringArg(L, 1), stringArg(L, 2)), stringArg(L, 1))
		},
		"date": osDate, "time": osTime, "execute": osExecute, "exit": osExit,
		"getenv": osGetenv, "setlocale": osSetlocale, "tmpname": osTmpname,
	}.install(L, "os")
}

func osExit(L *glua.LState) int {
	code := 0
	if v := L.Get(1); v == glua.LFalse {
		code = 1
	} else if v != glua.LTrue {
		code = optional(L, 1, intArg, 0)
	}
	Exit(L, code)
	return 0
}

// Exit does what os.exit does: it unwinds to the outermost [Protect], which
// returns an [*ExitError], so that the program can clean up.
func Exit(L *glua.LState, code int) {
	exit := &ExitError{code}
	hostOf(L).exit = exit
	vm.Throw(glua.LString(exit.Error()))
}

// shell returns a command that runs line with those standard streams of L that are real files.
func shell(ctx context.Context, L *glua.LState, line string) *exec.Cmd {
	command := exec.CommandContext(ctx, "/bin/sh", "-c", line)
	if runtime.GOOS == "windows" {
		command = exec.CommandContext(ctx, cmp.Or(os.Getenv("COMSPEC"), "cmd.exe"), "/c", line)
	}
	h := hostOf(L)
	if f := osFile(h.stdin.source.r); f != nil {
		command.Stdin = f
	}
	if f := osFile(h.stdout.writer); f != nil {
		command.Stdout = f
	}
	if f := osFile(h.stderr.writer); f != nil {
		command.Stderr = f
	}
	return command
}

// osFile returns the process's open file behind a stream, or nil.
func osFile(stream any) *os.File {
	if f, ok := stream.(*os.File); ok {
		return f
	}
	if wrapper, ok := stream.(interface{ Fd() uintptr }); ok && wrapper.Fd() == os.Stdout.Fd() {
		return os.Stdout
	}
	return nil
}

// osExecute returns what C's system does: on Unix, 256 times the exit code.
func osExecute(L *glua.LState) int {
	if L.Get(1) == glua.LNil {
		return push(L, integer(1))
	}
	command := shell(Context(L), L, stringArg(L, 1))
	_ = command.Run()
	checkContext(L)
	if command.ProcessState == nil {
		return push(L, integer(-1))
	}
	status := command.ProcessState.ExitCode()
	if wait, ok := command.ProcessState.Sys().(syscall.WaitStatus); ok && wait.Signaled() {
		status = int(wait.Signal())
	} else if runtime.GOOS != "windows" {
		status <<= 8
	}
	return push(L, integer(status))
}

func osGetenv(L *glua.LState) int {
	if value, ok := os.LookupEnv(stringArg(L, 1)); ok {
		return push(L, glua.LString(value))
	}
	return push(L, glua.LNil)
}

func osSetlocale(L *glua.LState) int {
	if name := optional(L, 1, stringArg, ""); name == "" || name == "C" || name == "POSIX" {
		return push(L, glua.LString("C"))
	}
	return push(L, glua.LNil)
}

func osTmpname(L *glua.LState) int {
	f, err := os.CreateTemp("", "lua")
	if err != nil {
		vm.Raise(L, "unable to generate a unique filename: %v", cause(err))
	}
	defer f.Close()
	return push(L, glua.LString(f.Name()))
}

func osTime(L *glua.LState) int {
	if L.Get(1) == glua.LNil {
		return push(L, glua.LNumber(time.Now().Unix()))
	}
	t := tableArg(L, 1)
	field := func(name string, fallback int) int {
		if x, ok := vm.ToNumber(L.GetField(t, name)); ok {
			return int(x)
		}
		if fallback < 0 {
			vm.Raise(L, "field '%s' missing in date table", name)
		}
		return fallback
	}
	day, month, year := field("day", -1), time.Month(field("month", -1)), field("year", -1)
	when := time.Date(year, month, day, field("hour", 12), field("min", 0), field("sec", 0), 0, time.Local)
	return push(L, glua.LNumber(when.Unix()))
}

func osDate(L *glua.LState) int {
	format, utc := strings.CutPrefix(optional(L, 1, stringArg, "%c"), "!")
	when := time.Unix(int64(optional(L, 2, intArg, int(time.Now().Unix()))), 0)
	if utc {
		when = when.In(time.FixedZone("GMT", 0))
	}
	if format == "*t" {
		return push(L, dateTable(L, when))
	}
	var out strings.Builder
	for i := 0; i < len(format); i++ {
		if format[i] != '%' || i+1 == len(format) {
			out.WriteByte(format[i])
		} else {
			i++
			out.WriteString(dateField(when, format[i]))
		}
	}
	return push(L, glua.LString(out.String()))
}

func dateTable(L *glua.LState, when time.Time) *glua.LTable {
	t := L.NewTable()
	values := []int{when.Year(), int(when.Month()), when.Day(), when.Hour(), when.Minute(), when.Second(),
		int(when.Weekday()) + 1, when.YearDay()}
	for i, name := range []string{"year", "month", "day", "hour", "min", "sec", "wday", "yday"} {
		t.RawSetString(name, integer(values[i]))
	}
	t.RawSetString("isdst", glua.LBool(when.IsDST()))
	return t
}

var dateLayouts = map[byte]string{
	'a': "Mon", 'A': "Monday", 'b': "Jan", 'h': "Jan", 'B': "January", 'c': time.ANSIC, 'd': "02", 'e': "_2",
	'D': "01/02/06", 'x': "01/02/06", 'F': time.DateOnly, 'H': "15", 'I': "03", 'j': "002", 'm': "01", 'M': "04",
	'n': "\n", 'p': "PM", 'r': "03:04:05 PM", 'R': "15:04", 'S': "05", 't': "\t", 'T': time.TimeOnly,
	'X': time.TimeOnly, 'y': "06", 'Y': "2006", 'z': "-0700", 'Z': "MST", '%': "%",
}

// dateField formats one conversion of C's strftime.
func dateField(when time.Time, verb byte) string {
	if layout, ok := dateLayouts[verb]; ok {
		return when.Format(layout)
	}
	sunday := int(when.Weekday()) // days since
	monday := (sunday + 6) % 7
	switch verb {
	case 's':
		return fmt.Sprint(when.Unix())
	case 'u':
		return fmt.Sprint(monday + 1)
	case 'w':
		return fmt.Sprint(sunday)
	case 'U':
		return fmt.Sprintf("%02d", (when.YearDay()+6-sunday)/7)
	case 'W':
		return fmt.Sprintf("%02d", (when.YearDay()+6-monday)/7)
	}
	return string([]byte{'%', verb})
}
