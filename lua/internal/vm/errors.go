package vm

import (
	"fmt"
	"reflect"
	"strings"

	glua "github.com/yuin/gopher-lua"
)

// An Operand says where an instruction's input came from.
type Operand struct {
	Register int    // -1 for a constant
	Origin   string // as "global 'f'"; empty if it has no name
}

// A Note holds what is needed to explain the failure of one instruction.
type Note struct {
	Operands []Operand
	Message  string // if set, the whole explanation
}

// Notes map instruction numbers to notes. They ride in a function's last constant.
type Notes map[int]Note

var frameField = field[glua.Debug]("frame")

func frameInt(d *glua.Debug, name string) int {
	return int(reflect.ValueOf(d).Elem().Field(frameField).Elem().FieldByName(name).Int())
}

// Depth returns the number of active calls on L.
func Depth(L *glua.LState) int {
	if d, ok := L.GetStack(0); ok {
		return frameInt(d, "Idx") + 1
	}
	return 0
}

// Frame describes the call that is level steps above the running one.
func Frame(L *glua.LState, level int) (*glua.Debug, *glua.LFunction) {
	d, ok := L.GetStack(level)
	if !ok {
		return nil, nil
	}
	fn, _ := L.GetInfo("Slf", d, glua.LNil)
	return d, fn.(*glua.LFunction)
}

// operators are the functions that stand for instructions. It is filled while the program starts.
var operators = map[*glua.LFunction]bool{}

// Operator wraps a Go function that compiled code calls in place of an instruction.
func Operator(fn glua.LGFunction) *glua.LFunction {
	wrapped := &glua.LFunction{IsG: true, GFunction: fn}
	operators[wrapped] = true
	return wrapped
}

// Level turns a level as a script counts it, without the calls of operators
// that lie between it and a metamethod, into one for [Frame].
func Level(L *glua.LState, level int) int {
	const searched = 64 // each step takes time in proportion to its level
	for i := 1; i <= min(level, searched); i++ {
		if _, fn := Frame(L, i); operators[fn] {
			level++
		}
	}
	return level
}

// Where returns "file:line: " for a call at that level, or nothing if it is not in Lua.
func Where(L *glua.LState, level int) string {
	if d, fn := Frame(L, level); fn != nil && !fn.IsG {
		return fmt.Sprintf("%s:%d: ", d.Source, d.CurrentLine)
	}
	return ""
}

// NoteAt returns the note on the instruction being run at that level.
func NoteAt(L *glua.LState, level int) Note {
	d, fn := Frame(L, level)
	if fn == nil || fn.IsG || len(fn.Proto.Constants) == 0 {
		return Note{}
	}
	last, ok := fn.Proto.Constants[len(fn.Proto.Constants)-1].(*glua.LUserData)
	if !ok {
		return Note{}
	}
	return last.Value.(Notes)[frameInt(d, "Pc")-1]
}

// Origin returns the origin of operand i, if it is known.
func (n Note) Origin(i int) string {
	if i < len(n.Operands) {
		return n.Operands[i].Origin
	}
	return ""
}

// Throw raises v as it is.
func Throw(v glua.LValue) { panic(&glua.ApiError{Type: glua.ApiErrorRun, Object: v}) }

// Raise raises a message at the position of the running Go function's caller.
func Raise(L *glua.LState, format string, args ...any) {
	Throw(glua.LString(Where(L, 1) + fmt.Sprintf(format, args...)))
}

func attempt(verb, origin string, v glua.LValue) string {
	if origin == "" {
		return fmt.Sprintf("attempt to %s a %s value", verb, v.Type())
	}
	return fmt.Sprintf("attempt to %s %s (a %s value)", verb, origin, v.Type())
}

const arithmetic = "perform arithmetic on"

// Explain rewords an error of the virtual machine as Lua 5.1 would put it,
// naming the variable at fault. The failed call must still be on the stack.
func Explain(L *glua.LState, v glua.LValue) glua.LValue {
	text, _ := v.(glua.LString)
	where := Where(L, 0)
	message, ok := strings.CutPrefix(string(text), where)
	if !ok || where == "" {
		return v
	}
	var verb string
	switch {
	case strings.HasPrefix(message, "attempt to index a non-table"):
		verb = "index"
	case message == "attempt to call a non-function object":
		verb = "call"
	case strings.HasPrefix(message, "cannot perform"), message == "__unm undefined":
		verb = arithmetic
	case message == "registry overflow":
		return glua.LString(where + "stack overflow")
	default:
		return v
	}
	note := NoteAt(L, 0)
	if note.Message != "" {
		return glua.LString(where + note.Message)
	}
	d, _ := L.GetStack(0)
	for _, o := range note.Operands {
		if o.Register < 0 {
			continue
		}
		_, value := L.GetLocal(d, o.Register+1)
		if _, isNumber := ToNumber(value); verb != arithmetic || !isNumber {
			return glua.LString(where + attempt(verb, o.Origin, value))
		}
	}
	return v
}
