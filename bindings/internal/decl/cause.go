package decl

import (
	"errors"
	"strings"

	lua "github.com/yuin/gopher-lua"

	host "github.com/cubicgl/cubicgl/lua"
)

// raisedKey names the last raised in a state's registry.
const raisedKey = "gl.raised"

// A raised is a Go error, and the text that it became in Lua.
type raised struct {
	cause error
	text  string
}

// Raise raises err in Lua on behalf of the named function. Scripts see a
// string, as they do of any error; Cause gives err back to Go.
func Raise(L *lua.LState, name string, err error) {
	last := raised{Cause(L, err), name + ": " + err.Error()}
	L.G.Registry.RawSetString(raisedKey, &lua.LUserData{Value: last})
	L.RaiseError("%s", last.text)
}

// Cause returns the Go error behind the error of a call into Lua, if that
// began in Raise, and else err itself.
func Cause(L *lua.LState, err error) error {
	last, known := As[raised](L.G.Registry.RawGetString(raisedKey))
	if inLua, ok := errors.AsType[*host.Error](err); ok && known && strings.HasSuffix(inLua.Message, last.text) {
		return last.cause
	}
	return err
}
