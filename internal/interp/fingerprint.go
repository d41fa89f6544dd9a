package interp

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"

	lua "github.com/yuin/gopher-lua"
)

// Fingerprint identifies the code of a function of L, wherever in its file it stands.
// Sweep files hold fingerprints, so they must not change.
func Fingerprint(L *lua.LState, fn *lua.LFunction) string {
	h := sha256.New()
	if code := fn.Proto; !fn.IsG {
		if m, _ := Of(L); m != nil {
			code = cmp.Or(m.Plain(code), code)
		}
		writeCode(h, code)
	}
	return fmt.Sprintf("%.8x", h.Sum(nil))
}

func writeCode(w io.Writer, p *lua.FunctionProto) {
	fmt.Fprint(w, p.Code)
	for _, v := range p.Constants {
		if lua.LVCanConvToString(v) {
			fmt.Fprintf(w, "%q", v.String())
		}
	}
	for _, inner := range p.FunctionPrototypes {
		writeCode(w, inner)
	}
}
