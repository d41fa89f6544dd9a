package oracle

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/command"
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
	// Command is split into words as a shell would, and run without a shell. On
	// Windows a backslash stands for itself, except before a double quote.
	Command string
	// Complex says that the answers are complex numbers in the unit disc.
	Complex bool
	// Timeout is how long to wait for the next answer; 0 means DefaultExecTimeout.
	Timeout time.Duration
	// Stderr receives the program's standard error; nil means os.Stderr.
	Stderr io.Writer
	// Processes is how many copies of the program share each batch, up to 1024;
	// 0 means one. They must all compute the same function.
	Processes int
	// Real says that each answer is one real number, in any units.
	Real bool
	// Bound is the largest modulus of a complex or real answer, as in Func.
	Bound float64
}

// Exec starts an external program and returns its oracle. Closing the Closer
// ends the program and all that it started. A batch that fails or is cancelled
// ends it too, and the next batch starts it afresh.
func Exec(s ExecSettings) (*Oracle, io.Closer, error) {
	words, err := command.Split(s.Command)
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
	if s.Processes < 0 || s.Processes > command.MaxCopies {
		return nil, nil, fmt.Errorf("want from 1 to %d processes, got %d", command.MaxCopies, s.Processes)
	}
	s.Timeout = cmp.Or(s.Timeout, DefaultExecTimeout)
	if s.Stderr == nil {
		s.Stderr = os.Stderr
	} else if _, isFile := s.Stderr.(*os.File); !isFile {
		s.Stderr = &lockedWriter{w: s.Stderr}
	}
	if s.Complex && s.Real {
		return nil, nil, errors.New("the answers are complex or real, not both")
	}
	// The oracle is serial however many copies there are: they divide each batch,
	// so an algorithm takes the same steps with any number of them.
	own := traits{space: s.Space, isField: !s.Complex && !s.Real, isReal: s.Real, serial: true, label: fmt.Sprintf("command %q", s.Command)}
	if own, err = own.withBound(s.Bound); err != nil {
		return nil, nil, err
	}
	e := &external{ExecSettings: s, traits: own, words: words, copies: make([]*process, max(1, s.Processes))}
	if err := e.start(); err != nil {
		return nil, nil, err
	}
	e.closed, e.markClosed = context.WithCancel(context.Background())
	return newOracle(own, e.answer), e, nil
}

// lockedWriter lets the copies of a program share a standard error.
type lockedWriter struct {
	mu sync.Mutex
	w  io.Writer
}

func (l *lockedWriter) Write(text []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.w.Write(text)
}

// external runs the copies of a program, and divides each batch among them.
type external struct {
	ExecSettings
	traits
	words      []string
	closed     context.Context
	markClosed func()
	signs      signs.Watch

	mu     sync.Mutex
	copies []*process // all nil between a failure and the next batch
}

// exitGrace is how long a program has to exit once its input ends. Ctrl-C waits
// for it, and must take under a second in all.
const exitGrace = 750 * time.Millisecond

var errClosed = errors.New("the oracle is closed")

// Close ends the program, even in the middle of a batch.
func (e *external) Close() error {
	e.markClosed()
	e.mu.Lock()
	defer e.mu.Unlock()
	e.stop(exitGrace)
	return nil
}

// start starts every copy, or none.
func (e *external) start() (err error) {
	for i := range e.copies {
		if e.copies[i], err = startProcess(e.words, e.Stderr); err != nil {
			e.stop(0)
			return err
		}
	}
	return nil
}

// stop ends the copies, all at once.
func (e *external) stop(grace time.Duration) {
	var stopped sync.WaitGroup
	for _, child := range e.copies {
		if child != nil {
			stopped.Go(func() { child.stop(grace) })
		}
	}
	stopped.Wait()
	clear(e.copies)
}

func (e *external) answer(ctx context.Context, q *query, out answers) error {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.closed.Err() != nil {
		return errClosed
	}
	if e.copies[0] == nil {
		if err := e.start(); err != nil {
			return err
		}
	}
	err := e.divide(ctx, e.copies[:min(len(e.copies), q.count)], q.points(), out)
	if err == nil && e.isField && e.signs.Reduce(e.Space, out.values) {
		err = errors.New("it answers only 1 and -1, which are equal in F_2; for signs, say --values complex")
	}
	if err == nil {
		return nil
	}
	e.stop(0)
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return fmt.Errorf("the command %q, %w", e.Command, err)
}

// divide gives the first copy its share of the points, and the others the rest.
// A failure cancels only the later shares, so the error is that of the earliest
// point at fault, as it is with one copy.
func (e *external) divide(ctx context.Context, copies []*process, points field.Points, out answers) error {
	if len(copies) == 1 {
		return e.exchange(ctx, copies[0], points, out)
	}
	share, count := points.Rows()/len(copies), points.Rows()
	laterCtx, cancelLater := context.WithCancel(ctx)
	defer cancelLater()
	var later sync.WaitGroup
	var laterErr error
	later.Go(func() { laterErr = e.divide(laterCtx, copies[1:], points.Slice(share, count), out.slice(share, count)) })
	err := e.exchange(ctx, copies[0], points.Slice(0, share), out.slice(0, share))
	if err != nil {
		cancelLater()
	}
	later.Wait()
	return cmp.Or(err, laterErr)
}
