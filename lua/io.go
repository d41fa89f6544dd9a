package lua

import (
	"context"
	"errors"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"sync"
	"syscall"

	"github.com/cubicgl/cubicgl/lua/internal/vm"
	glua "github.com/yuin/gopher-lua"
)

// Keys in the registry.
const (
	fileMetatable = "FILE*"
	defaultInput  = "io.input"
	defaultOutput = "io.output"
)

func openIO(L *glua.LState) {
	meta := library{
		"read": fileRead, "write": fileWrite, "lines": fileLines, "seek": fileSeek, "close": fileClose,
		"flush": fileFlush, "setvbuf": fileFlush, "__tostring": fileToString,
	}.fill(L.NewTypeMetatable(fileMetatable))
	meta.RawSetString("__index", meta)
	lib := library{
		"read": onDefault(defaultInput, fileRead), "write": onDefault(defaultOutput, fileWrite),
		"flush": onDefault(defaultOutput, fileFlush),
		"input": redirect(defaultInput, "r"), "output": redirect(defaultOutput, "w"),
		"open": ioOpen, "close": ioClose, "lines": ioLines, "popen": ioPopen, "tmpfile": ioTmpfile, "type": ioType,
	}.install(L, "io")
	h := hostOf(L)
	lib.RawSetString("stdin", fileValue(L, h.stdin))
	lib.RawSetString("stdout", fileValue(L, h.stdout))
	lib.RawSetString("stderr", fileValue(L, h.stderr))
	L.G.Registry.RawSetString(defaultInput, lib.RawGetString("stdin"))
	L.G.Registry.RawSetString(defaultOutput, lib.RawGetString("stdout"))
}

func fileValue(L *glua.LState, f *file) glua.LValue {
	return &glua.LUserData{Value: f, Env: L.Env, Metatable: L.GetTypeMetatable(fileMetatable)}
}

func asFile(v glua.LValue) *file {
	if ud, ok := v.(*glua.LUserData); ok {
		f, _ := ud.Value.(*file)
		return f
	}
	return nil
}

func fileArg(L *glua.LState) *file {
	f := asFile(L.Get(1))
	if f == nil {
		typeError(L, 1, fileMetatable)
	} else if f.isClosed() {
		vm.Raise(L, "attempt to use a closed file")
	}
	return f
}

func onDefault(key string, method glua.LGFunction) glua.LGFunction {
	return func(L *glua.LState) int {
		L.Insert(L.G.Registry.RawGetString(key), 1)
		return method(L)
	}
}

func redirect(key, mode string) glua.LGFunction {
	return func(L *glua.LState) int {
		if glua.LVCanConvToString(L.Get(1)) {
			L.G.Registry.RawSetString(key, mustOpen(L, mode))
		} else if L.Get(1) != glua.LNil {
			fileArg(L)
			L.G.Registry.RawSetString(key, L.Get(1))
		}
		return push(L, L.G.Registry.RawGetString(key))
	}
}

var openFlags = map[string]int{
	"r": os.O_RDONLY, "w": os.O_WRONLY | os.O_CREATE | os.O_TRUNC, "a": os.O_WRONLY | os.O_CREATE | os.O_APPEND,
	"r+": os.O_RDWR, "w+": os.O_RDWR | os.O_CREATE | os.O_TRUNC, "a+": os.O_RDWR | os.O_CREATE | os.O_APPEND,
}

func diskFile(L *glua.LState, disk *os.File) glua.LValue {
	f := standardFile(disk, disk, new(sync.Mutex))
	f.disk, f.closer = disk, disk
	return fileValue(L, f)
}

func openFile(path, mode string) (*os.File, error) {
	flags, ok := openFlags[strings.NewReplacer("b", "", "t", "").Replace(mode)]
	if !ok {
		return nil, syscall.EINVAL
	}
	return os.OpenFile(path, flags, 0o666)
}

// mustOpen opens the file named by the first argument.
func mustOpen(L *glua.LState, mode string) glua.LValue {
	path := stringArg(L, 1)
	disk, err := openFile(path, mode)
	if err != nil {
		outcome(L, err, path)
		argError(L, 1, L.ToString(-2))
	}
	return diskFile(L, disk)
}

func ioOpen(L *glua.LState) int {
	path := stringArg(L, 1)
	disk, err := openFile(path, optional(L, 2, stringArg, "r"))
	if err != nil {
		return outcome(L, err, path)
	}
	return push(L, diskFile(L, disk))
}

func ioTmpfile(L *glua.LState) int {
	disk, err := os.CreateTemp("", "lua")
	if err != nil {
		return outcome(L, err, "")
	}
	_ = os.Remove(disk.Name()) // Windows refuses, and leaves it in the temporary directory
	return push(L, diskFile(L, disk))
}

func ioPopen(L *glua.LState) int {
	line, mode := stringArg(L, 1), optional(L, 2, stringArg, "r")
	if mode != "r" && mode != "w" {
		return outcome(L, syscall.EINVAL, line)
	}
	theirs, ours, err := os.Pipe()
	if err != nil {
		return outcome(L, err, line)
	}
	command := shell(context.Background(), L, line)
	var f *file
	if mode == "r" {
		ours, theirs = theirs, ours
		command.Stdout, f = theirs, standardFile(ours, nil, new(sync.Mutex))
	} else {
		command.Stdin, f = theirs, standardFile(nil, ours, new(sync.Mutex))
	}
	defer theirs.Close()
	if err := command.Start(); err != nil {
		return outcome(L, errors.Join(err, ours.Close()), line)
	}
	f.closer, f.command = ours, command
	h := hostOf(L)
	h.pipes = append(slices.DeleteFunc(h.pipes, (*file).isClosed), f)
	return push(L, fileValue(L, f))
}

func (h *host) closePipes() (err error) {
	ended, cancel := context.WithCancel(context.Background())
	cancel()
	for _, f := range h.pipes {
		ctx := ended
		if f.writer != nil {
			ctx = context.Background()
		}
		err = errors.Join(err, f.close(ctx))
	}
	return err
}

func ioType(L *glua.LState) int {
	switch f := asFile(anyArg(L, 1)); {
	case f == nil:
		return push(L, glua.LNil)
	case f.isClosed():
		return push(L, glua.LString("closed file"))
	}
	return push(L, glua.LString("file"))
}

func ioClose(L *glua.LState) int {
	if L.GetTop() == 0 {
		L.Push(L.G.Registry.RawGetString(defaultOutput))
	}
	return fileClose(L)
}

func ioLines(L *glua.LState) int {
	if L.Get(1) == glua.LNil {
		return onDefault(defaultInput, fileLines)(L)
	}
	return push(L, lineIterator(asFile(mustOpen(L, "r")), true))
}

func fileLines(L *glua.LState) int { return push(L, lineIterator(fileArg(L), false)) }

func lineIterator(f *file, closeAtEnd bool) *glua.LFunction {
	return builtin(func(L *glua.LState) int {
		if f.isClosed() {
			vm.Raise(L, "file is already closed")
		}
		line, err := f.read(L, glua.LString("*l"))
		if err == nil && line == glua.LNil && closeAtEnd {
			err = f.close(Context(L))
		}
		if err != nil {
			vm.Raise(L, "%v", cause(err))
		}
		return push(L, line)
	})
}

// read reads in one of the formats of file:read.
func (f *file) read(L *glua.LState, format glua.LValue) (v glua.LValue, err error) {
	defer f.acquire(Context(L))()
	n, isCount := format.(glua.LNumber)
	switch name := format.String(); {
	case f.reader == nil:
		err = syscall.EBADF
	case isCount:
		v, err = f.readBytes(L, int(max(0, min(n, math.MaxInt32))))
	case strings.HasPrefix(name, "*l"):
		v, err = f.readLine(L)
	case strings.HasPrefix(name, "*n"):
		v, err = f.readNumber()
	case strings.HasPrefix(name, "*a"):
		if v, err = f.readBytes(L, math.MaxInt); v == glua.LNil {
			v = glua.LString("")
		}
	default:
		vm.Raise(L, `bad argument to 'read' (invalid format %q: use "*l", "*n", "*a" or a count)`, name)
	}
	if err == io.EOF {
		err = nil
	}
	return v, err
}

func fileRead(L *glua.LState) int {
	f, formats := fileArg(L), arguments(L, 2)
	if len(formats) == 0 {
		formats = append(formats, glua.LString("*l"))
	}
	for i, format := range formats {
		v, err := f.read(L, format)
		if err != nil {
			return outcome(L, err, "")
		}
		if L.Push(v); v == glua.LNil {
			return i + 1
		}
	}
	return len(formats)
}

func fileWrite(L *glua.LState) int {
	f := fileArg(L)
	var out strings.Builder
	for i := 2; i <= L.GetTop(); i++ {
		s, ok := vm.ToString(L.Get(i))
		if !ok {
			vm.Raise(L, "bad argument #%d to 'write' (string expected, got %s)", i-1, L.Get(i).Type())
		}
		out.WriteString(s)
	}
	return outcome(L, f.write(out.String()), "")
}

func fileSeek(L *glua.LState) int {
	f, name := fileArg(L), optional(L, 2, stringArg, "cur")
	whence := slices.Index([]string{io.SeekStart: "set", io.SeekCurrent: "cur", io.SeekEnd: "end"}, name)
	if whence < 0 {
		argError(L, 2, "invalid option '"+name+"'")
	}
	defer f.acquire(Context(L))()
	at, err := f.seek(int64(optional(L, 3, intArg, 0)), whence)
	if err != nil {
		return outcome(L, err, "")
	}
	return push(L, glua.LNumber(at))
}

func fileClose(L *glua.LState) int { return outcome(L, fileArg(L).close(Context(L)), "") }

func fileFlush(L *glua.LState) int {
	fileArg(L)
	return push(L, glua.LTrue)
}

func fileToString(L *glua.LState) int {
	if f := asFile(L.Get(1)); f != nil && f.isClosed() {
		return push(L, glua.LString("file (closed)"))
	}
	return push(L, glua.LString("file ("+strings.TrimPrefix(L.Get(1).String(), "userdata: ")+")"))
}
