package bindings

import (
	"errors"
	"io"
	"sync"

	lua "github.com/yuin/gopher-lua"
	"golang.org/x/sync/errgroup"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/oracle"
)

const sessionKey = "gl.session"

// A session holds the external programs that a state and its workers have started.
type session struct {
	mu       sync.Mutex
	programs map[*oracle.Oracle]io.Closer // nil once closed
}

func newSession(L *lua.LState) *session {
	s := &session{programs: map[*oracle.Oracle]io.Closer{}}
	L.G.Registry.RawSetString(sessionKey, &lua.LUserData{Value: s, Metatable: lua.LNil})
	return s
}

func sessionOf(L *lua.LState) *session {
	s, _ := decl.As[*session](L.G.Registry.RawGetString(sessionKey))
	return s
}

// adopt makes the session answer for the program behind f.
func (s *session) adopt(f *oracle.Oracle, program io.Closer) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.programs == nil {
		return errors.Join(errors.New("gl has been closed"), program.Close())
	}
	s.programs[f] = program
	return nil
}

// release ends the program behind f, if there is one.
func (s *session) release(f *oracle.Oracle) error {
	s.mu.Lock()
	program := s.programs[f]
	s.mu.Unlock()
	if program == nil {
		return nil
	}
	err := program.Close()
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.programs, f)
	return err
}

// Close ends the programs that are still running, all at once, since each may
// take a moment to go.
func (s *session) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	var group errgroup.Group
	for _, program := range s.programs {
		group.Go(program.Close)
	}
	s.programs = nil
	return group.Wait()
}
