package lua

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"syscall"

	"github.com/cubicgl/cubicgl/lua/internal/number"
	"github.com/cubicgl/cubicgl/lua/internal/vm"
	glua "github.com/yuin/gopher-lua"
)

// A file is a Lua file handle. Writes are not buffered, so an exit or a kill
// loses none. Workers share handles, so every use holds the lock.
type file struct {
	mu      *sync.Mutex
	reader  *bufio.Reader // nil if it is not open for reading
	source  *patientReader
	writer  io.Writer // nil if it is not open for writing
	disk    *os.File  // nil for a standard stream or a pipe
	closer  io.Closer // nil for a standard stream
	command *exec.Cmd
	closed  bool
	midLine bool // the last write did not end a line
}

func standardFile(r io.Reader, w io.Writer, mu *sync.Mutex) *file {
	f := &file{mu: mu, writer: w}
	if r != nil {
		f.source = &patientReader{r: r, ctx: context.Background()}
		f.reader = bufio.NewReaderSize(f.source, 1<<15)
	}
	return f
}

// acquire locks f for work under ctx, and returns the function that unlocks it.
func (f *file) acquire(ctx context.Context) func() {
	f.mu.Lock()
	if f.source != nil {
		f.source.ctx = ctx
	}
	return f.mu.Unlock
}

// A patientReader gives up a read that blocks when its context ends, and keeps
// the bytes that come later for the next read.
type patientReader struct {
	r       io.Reader
	ctx     context.Context
	pending chan struct{} // closed when the read in progress has set data and err
	data    []byte
	err     error
}

func (p *patientReader) Read(dst []byte) (int, error) {
	if p.pending == nil {
		done, buffer := make(chan struct{}), make([]byte, min(len(dst), 1<<16))
		p.pending = done
		go func() {
			defer close(done)
			n, err := p.r.Read(buffer)
			p.data, p.err = buffer[:n], err
		}()
	}
	select {
	case <-p.ctx.Done():
		return 0, p.ctx.Err()
	case <-p.pending:
	}
	n := copy(dst, p.data)
	if p.data = p.data[n:]; len(p.data) > 0 {
		return n, nil
	}
	p.pending = nil
	return n, p.err
}

func (f *file) write(s string) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.writer == nil {
		return syscall.EBADF
	}
	if f.disk != nil && f.reader.Buffered() > 0 {
		if _, err := f.seek(0, io.SeekCurrent); err != nil {
			return err
		}
	}
	if s != "" {
		f.midLine = !strings.HasSuffix(s, "\n")
	}
	_, err := io.WriteString(f.writer, s)
	return err
}

// endLine finishes a partial line, which the prompt would erase.
func (f *file) endLine() {
	if f.midLine {
		_ = f.write("\n") // the write before it has reported any error
	}
}

func (f *file) seek(offset int64, whence int) (int64, error) {
	if f.disk == nil || f.source.pending != nil {
		return 0, syscall.ESPIPE
	}
	if whence == io.SeekCurrent {
		offset -= int64(f.reader.Buffered())
	}
	at, err := f.disk.Seek(offset, whence)
	if err == nil {
		f.reader.Reset(f.source)
	}
	return at, err
}

// close closes f, and waits for its command; if ctx ends first, it kills that.
func (f *file) close(ctx context.Context) error {
	defer f.acquire(ctx)()
	if f.closed {
		return nil
	}
	if f.closer == nil {
		return errors.New("cannot close standard file")
	}
	f.closed = true
	err := f.closer.Close()
	if f.command != nil {
		defer context.AfterFunc(ctx, func() { _ = f.command.Process.Kill() })()
		_ = f.command.Wait() // Lua 5.1 does not report the command's status
	}
	return err
}

func (f *file) isClosed() bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.closed
}

// readWhile reads a part of the file piece by piece, until more says that it is whole.
func (f *file) readWhile(L *glua.LState, more func(out *bytes.Buffer) (bool, error)) (string, error) {
	var out bytes.Buffer
	for {
		again, err := more(&out)
		if vm.CheckLength(L, float64(out.Len())); !again {
			return out.String(), err
		}
		checkContext(L)
	}
}

// readLine returns the next line without its newline, or nil at the end.
func (f *file) readLine(L *glua.LState) (glua.LValue, error) {
	line, err := f.readWhile(L, func(out *bytes.Buffer) (bool, error) {
		piece, err := f.reader.ReadSlice('\n')
		out.Write(piece)
		return err == bufio.ErrBufferFull, err
	})
	if line == "" {
		return glua.LNil, err
	}
	return glua.LString(strings.TrimSuffix(line, "\n")), err
}

// readBytes returns up to n bytes, or nil at the end.
func (f *file) readBytes(L *glua.LState, n int) (glua.LValue, error) {
	if _, err := f.reader.Peek(1); err != nil {
		return glua.LNil, err
	}
	s, err := f.readWhile(L, func(out *bytes.Buffer) (bool, error) {
		_, err := io.CopyN(out, f.reader, int64(min(n-out.Len(), 1<<20)))
		return err == nil && out.Len() < n, err
	})
	return glua.LString(s), err
}

// readNumber reads the longest numeral after any spaces, or returns nil.
func (f *file) readNumber() (glua.LValue, error) {
	const longest = 400 // room for any double written without an exponent
	var token []byte
	for len(token) < longest {
		next, err := f.reader.Peek(1)
		if err == io.EOF {
			break
		} else if err != nil {
			return glua.LNil, err
		}
		if len(token) > 0 || strings.IndexByte(number.Space, next[0]) < 0 {
			if _, ok := number.Parse(string(token) + string(next) + "0"); !ok {
				break
			}
			token = append(token, next[0])
		}
		_, _ = f.reader.Discard(1)
	}
	if x, ok := number.Parse(string(token)); ok {
		return vm.Number(x), nil
	}
	return glua.LNil, nil
}

// cause strips from err the operation and path that Go adds.
func cause(err error) error {
	var errno syscall.Errno
	if errors.As(err, &errno) {
		return errno
	}
	return err
}

// outcome returns true, or Lua's nil, message and error number.
func outcome(L *glua.LState, err error, path string) int {
	if err == nil {
		return push(L, glua.LTrue)
	}
	checkContext(L)
	message := cause(err).Error()
	errno, ok := cause(err).(syscall.Errno)
	if ok {
		message = strings.ToUpper(message[:1]) + message[1:]
	}
	if path != "" {
		message = path + ": " + message
	}
	return push(L, glua.LNil, glua.LString(message), integer(int(errno)))
}
