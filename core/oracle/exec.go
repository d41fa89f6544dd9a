package oracle

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"sync"
	"time"

	"github.com/kballard/go-shellquote"

	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/signs"
)

// DefaultExecTimeout is how long an external program may stay silent.
const DefaultExecTimeout = 10 * time.Second

// ExecSettings describes an external program that answers queries.
//
// It reads one point a line, x1 first: n digits when p < 10, else n numbers
// separated by spaces. It writes one line for each, in order: an integer, taken
// modulo p, or for complex values the real and, optionally, the imaginary part.
// Queries are pipelined, so it must flush before it waits for input. The end of
// its input tells it to exit.
type ExecSettings struct {
	Space field.Space
	// Command is split into words as a shell would, and run without a shell.
	Command string
	// Complex says that the answers are complex numbers in the unit disc.
	Complex bool
	// Timeout is how long to wait for the next answer; 0 means DefaultExecTimeout.
	Timeout time.Duration
	// Stderr receives the program's standard error; nil means os.Stderr.
	Stderr io.Writer
}

// Exec starts an external program and returns its oracle. Closing the Closer
// ends the program and all that it started. A batch that fails or is cancelled
// ends it too, and the next batch starts it afresh.
func Exec(s ExecSettings) (*Oracle, io.Closer, error) {
	words, err := shellquote.Split(s.Command)
	if err != nil {
		return nil, nil, fmt.Errorf("the command %q: %w", s.Command, err)
	}
	if len(words) == 0 {
		return nil, nil, errors.New("the command is empty")
	}
	if _, err := field.NewSpace(s.Space.P(), s.Space.N()); err != nil {
		return nil, nil, err
	}
	if s.Timeout < 0 {
		return nil, nil, fmt.Errorf("the timeout %v is negative", s.Timeout)
	}
	s.Timeout = cmp.Or(s.Timeout, DefaultExecTimeout)
	if s.Stderr == nil {
		s.Stderr = os.Stderr
	}
	e := &external{ExecSettings: s, words: words}
	if e.child, err = startProcess(words, s.Stderr); err != nil {
		return nil, nil, err
	}
	e.closed, e.markClosed = context.WithCancel(context.Background())
	own := traits{space: s.Space, isField: !s.Complex, serial: true, bound: 1, label: fmt.Sprintf("command %q", s.Command)}
	return newOracle(own, e.answer), e, nil
}

// external speaks the line protocol with a program.
type external struct {
	ExecSettings
	words      []string
	closed     context.Context
	markClosed func()
	signs      signs.Watch

	mu    sync.Mutex
	child *process // nil between a failure and the next batch
}

// exitGrace is how long a program has to exit once its input ends. Ctrl-C waits
// for it, and must take under a second in all.
const exitGrace = 750 * time.Millisecond

// Close ends the program, even in the middle of a batch.
func (e *external) Close() error {
	e.markClosed()
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.child != nil {
		e.child.stop(exitGrace)
		e.child = nil
	}
	return nil
}

var (
	errClosed = errors.New("the oracle is closed")
	// Answers that run ahead of the queries belong to the wrong points.
	errAhead = errors.New("it wrote more lines than it was sent points")
)

func (e *external) answer(ctx context.Context, q *query, out answers) (err error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.closed.Err() != nil {
		return errClosed
	}
	if e.child == nil {
		if e.child, err = startProcess(e.words, e.Stderr); err != nil {
			return err
		}
	}
	if err = e.exchange(ctx, q.points(), out); err == nil {
		return nil
	}
	e.child.stop(0)
	e.child = nil
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return fmt.Errorf("the command %q, %w", e.Command, err)
}

func (e *external) exchange(ctx context.Context, points field.Points, out answers) error {
	if e.child.answered && e.child.hasUnread() {
		return AtPoint(points.Row(0), errAhead)
	}
	sent := e.child.send(encodePoints(points))
	silence := time.NewTimer(e.Timeout)
	defer silence.Stop()
	var batch signs.Batch
	for i := range points.Rows() {
		line, err := e.nextLine(ctx, silence)
		if err == nil {
			err = e.parse(bytes.TrimSpace(line), out, i, &batch)
		}
		if err != nil {
			return AtPoint(points.Row(i), err)
		}
	}
	last := points.Row(points.Rows() - 1)
	if e.child.answered = true; e.child.hasUnread() {
		return AtPoint(last, errAhead)
	}
	if e.signs.OnlySigns(e.Space, batch) {
		return errors.New("it answers only 1 and -1, which are equal in F_2; for signs, say --values complex")
	}
	select {
	case <-sent:
		return nil
	case <-e.closed.Done():
		return errClosed
	case <-ctx.Done():
		return ctx.Err()
	case <-silence.C:
		return AtPoint(last, errors.New("it answered without reading its input"))
	}
}

// maxAnswerLine bounds the length of one answer.
const maxAnswerLine = 1 << 16

func (e *external) nextLine(ctx context.Context, silence *time.Timer) ([]byte, error) {
	c := e.child
	for waited := false; ; waited = true {
		if line, rest, ok := bytes.Cut(c.unread, []byte{'\n'}); ok {
			c.unread = rest
			return line, nil
		}
		if len(c.unread) > maxAnswerLine {
			return nil, fmt.Errorf("it wrote %d bytes without a newline", len(c.unread))
		}
		if !waited {
			silence.Reset(e.Timeout)
		}
		select {
		case chunk, open := <-c.output:
			if !open {
				return nil, fmt.Errorf("it stopped before answering (%s)", c.fate())
			}
			c.unread = append(c.unread, chunk...)
		case <-silence.C:
			return nil, fmt.Errorf("it gave no answer for %v: did it flush its output after the newline? "+
				"If it is only slow, raise --timeout (timeout in Lua)", e.Timeout)
		case <-e.closed.Done():
			return nil, errClosed
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

func encodePoints(points field.Points) []byte {
	n, spaced := points.Cols(), points.Space().P() > 10
	text := make([]byte, 0, points.Rows()*(n+1))
	for i := range points.Rows() {
		x := points.Row(i)
		for j := range n {
			if !spaced {
				text = append(text, '0'+byte(x.At(j)))
				continue
			}
			if j > 0 {
				text = append(text, ' ')
			}
			text = strconv.AppendInt(text, int64(x.At(j)), 10)
		}
		text = append(text, '\n')
	}
	return text
}

// parse reads a line into answer i.
func (e *external) parse(line []byte, out answers, i int, batch *signs.Batch) error {
	if !e.Complex {
		v, ok := parseInteger(line, e.Space.P())
		if !ok {
			return fmt.Errorf("it answered %.60q, which is not an integer", line)
		}
		out.values[i] = uint8(e.Space.Mod(v))
		batch.Add(v)
		return nil
	}
	var parts [2]float64
	words := bytes.Fields(line)
	ok := len(words) == 1 || len(words) == 2
	for j := 0; ok && j < len(words); j++ {
		var err error
		parts[j], err = strconv.ParseFloat(string(words[j]), 64)
		ok = err == nil
	}
	if !ok {
		return fmt.Errorf("it answered %.60q, which is not a real part and, optionally, an imaginary part", line)
	}
	out.phases[i] = complex(parts[0], parts[1])
	return CheckComplex(out.phases[i])
}

// parseInteger reads an integer of any length, which may end in ".0". A large
// one comes back as another large one that is equal to it modulo p.
func parseInteger(text []byte, p int) (int, bool) {
	text, fraction, _ := bytes.Cut(text, []byte{'.'})
	digits, negative := bytes.CutPrefix(text, []byte{'-'})
	if !negative {
		digits = bytes.TrimPrefix(digits, []byte{'+'})
	}
	v := 0
	for _, d := range digits {
		if d < '0' || d > '9' {
			return 0, false
		}
		if v = 10*v + int(d-'0'); v > 1<<24 {
			v = v%p + 2*p
		}
	}
	if negative {
		v = -v
	}
	return v, len(digits) > 0 && len(bytes.Trim(fraction, "0")) == 0
}
