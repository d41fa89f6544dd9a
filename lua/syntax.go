package lua

import (
	"errors"
	"fmt"
	"strings"

	"github.com/cubicgl/cubicgl/lua/internal/syntax"
	"github.com/yuin/gopher-lua/parse"
)

// A syntaxError is a fault in source.
type syntaxError struct {
	error
	offset     int
	incomplete bool // more input could mend it
}

func isIncomplete(err error) bool {
	e, _ := errors.AsType[syntaxError](err)
	return e.incomplete
}

// explainSyntax words the failure to compile source as Lua 5.1 would.
func explainSyntax(failure error, source, name string) error {
	fault := syntax.Diagnose(source)
	if fault == nil {
		e, fromParser := errors.AsType[*parse.Error](failure)
		if !fromParser {
			return failure // a limit of the compiler
		}
		fault = &syntax.Error{Line: max(e.Pos.Line, 1), Problem: e.Message, Near: e.Token}
	}
	message := fmt.Sprintf("%s:%d: %s near '%.40s'", name, fault.Line, fault.Problem, fault.Near)
	if hint := hintAt(source, fault.Offset); hint != "" {
		message += " (" + hint + ")"
	}
	// A quoted string goes on to the next line only after a backslash.
	endsInString := fault.Problem == "unfinished string" && !strings.HasSuffix(source, `\`)
	return syntaxError{errors.New(message), fault.Offset, fault.AtEnd && !endsInString}
}

// hintAt returns the hint for an operator that covers that byte of source, or "".
func hintAt(source string, offset int) string {
	for _, span := range [][2]int{{offset - 1, offset + 1}, {offset, offset + 2}, {offset, offset + 1}} {
		if span[0] >= 0 && span[1] <= len(source) && syntaxHints[source[span[0]:span[1]]] != "" {
			return syntaxHints[source[span[0]:span[1]]]
		}
	}
	return ""
}

// syntaxHints are for the operators of other languages, and of later versions of Lua.
var syntaxHints = map[string]string{
	"&":  "Lua 5.1 has no bit operators: use bit.band, or the word and",
	"|":  "Lua 5.1 has no bit operators: use bit.bor, or the word or",
	"~":  "Lua 5.1 has no bit operators: use bit.bxor or bit.bnot",
	"<<": "Lua 5.1 has no bit operators: use bit.lshift",
	">>": "Lua 5.1 has no bit operators: use bit.rshift",
	"!":  "write ~= for \"not equal\"",
	"//": "write math.floor(a / b) to divide, or -- for a comment",
	"**": "write ^ for a power",
	"+=": "write a = a + b",
	"-=": "write a = a - b",
	"*=": "write a = a * b",
	"^=": "write a = bit.bxor(a, b); ^ is the power",
}
