package bindings

import (
	"errors"
	"io"
	"sync"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
)

const sessionKey = "gl.session"

// A session holds the external programs that a state and its workers have started.
type session struct {
	mu       sync.Mutex
	programs map[io.Closer]bool // nil once closed
}

func newSession(L *lua.LState) *session {
	s := &session{programs: map[io.Closer]bool{}}
	L.G.Registry.RawSetString(sessionKey, &lua.LUserData{Value: s, Metatable: lua.LNil})
	return s
}

func sessionOf(L *lua.LState) *session {
	s, _ := decl.As[*session](L.G.Registry.RawGetString(sessionKey))
	return s
}

// Close ends the programs that are still running.
func (s *session) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	var err error
	for program := range s.programs {
		err = errors.Join(err, program.Close())
	}
	s.programs = nil
	return err
}
