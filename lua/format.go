package lua

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/cubicgl/cubicgl/lua/internal/number"
	"github.com/cubicgl/cubicgl/lua/internal/vm"
	glua "github.com/yuin/gopher-lua"
)

// A directive is one % item of string.format, with the meaning that it has in C.
type directive struct {
	flags            string
	width, precision int // precision is -1 if absent
	verb             byte
}

func stringFormat(L *glua.LState) int {
	var out strings.Builder
	for format, arg := stringArg(L, 1), 1; ; {
		plain, rest, found := strings.Cut(format, "%")
		if out.WriteString(plain); !found {
			return push(L, glua.LString(out.String()))
		}
		if strings.HasPrefix(rest, "%") {
			out.WriteByte('%')
			format = rest[1:]
			continue
		}
		if arg++; arg > L.GetTop() {
			argError(L, arg, "no value")
		}
		var d directive
		d, format = parseDirective(L, rest)
		s := d.format(L, arg)
		vm.CheckLength(L, float64(out.Len()+len(s)))
		out.WriteString(s)
	}
}

func parseDirective(L *glua.LState, s string) (d directive, rest string) {
	take := func(set string) (run string) {
		n := len(s) - len(strings.TrimLeft(s, set))
		run, s = s[:n], s[n:]
		return run
	}
	count := func() int {
		digits := take("0123456789")
		if len(digits) > 2 {
			vm.Raise(L, "invalid format (width or precision too long)")
		}
		n, _ := strconv.Atoi(digits)
		return n
	}
	d.flags = take("-+ #0")
	d.width, d.precision = count(), -1
	if strings.HasPrefix(s, ".") {
		s = s[1:]
		d.precision = count()
	}
	if s == "" {
		vm.Raise(L, "invalid option '%%' to 'format'")
	}
	d.verb = s[0]
	return d, s[1:]
}

func (d directive) has(flag string) bool { return strings.Contains(d.flags, flag) }

func (d directive) format(L *glua.LState, arg int) string {
	switch d.verb {
	case 'd', 'i', 'u', 'o', 'x', 'X':
		x := math.Trunc(numberArg(L, arg))
		if !(x >= -(1<<63) && x < 1<<64) {
			argError(L, arg, "number has no integer representation")
		}
		return d.integer(x)
	case 'e', 'E', 'f', 'g', 'G':
		return d.float(numberArg(L, arg))
	case 'c':
		return d.pad("", string([]byte{byte(intArg(L, arg))}), false)
	case 'q':
		return `"` + quoter.Replace(stringArg(L, arg)) + `"`
	case 's':
		s, ok := vm.ToString(L.Get(arg))
		if !ok {
			s = text(L, L.Get(arg)).String()
		}
		if d.precision >= 0 {
			s = s[:min(len(s), d.precision)]
		}
		return d.pad("", s, false)
	}
	vm.Raise(L, "invalid option '%%%c' to 'format'", d.verb)
	return ""
}

var quoter = strings.NewReplacer(`"`, `\"`, `\`, `\\`, "\n", "\\\n", "\r", `\r`, "\x00", `\000`)

func (d directive) sign(negative bool) string {
	switch {
	case negative:
		return "-"
	case d.has("+"):
		return "+"
	case d.has(" "):
		return " "
	}
	return ""
}

func (d directive) integer(x float64) string {
	u, prefix, verb := uint64(math.Abs(x)), "", d.verb
	if verb == 'd' || verb == 'i' {
		prefix = d.sign(x < 0)
	} else if x < 0 {
		u = -u
	}
	if verb == 'i' || verb == 'u' {
		verb = 'd'
	}
	least := d.precision
	if least < 0 {
		least = 1
	}
	digits := fmt.Sprintf("%.*"+string(verb), least, u)
	switch {
	case !d.has("#"):
	case verb == 'o' && !strings.HasPrefix(digits, "0"):
		digits = "0" + digits
	case verb|0x20 == 'x' && u != 0:
		prefix = "0" + string(verb)
	}
	return d.pad(prefix, digits, d.precision < 0)
}

func (d directive) float(x float64) string {
	sign := d.sign(math.Signbit(x) && !math.IsNaN(x))
	digits, special := number.Special(math.Abs(x))
	if !special {
		precision, format := d.precision, "%.*"
		if precision < 0 {
			precision = 6
		}
		if d.has("#") {
			format = "%#.*"
		}
		digits = fmt.Sprintf(format+string(d.verb), precision, math.Abs(x))
	} else if d.verb == 'E' || d.verb == 'G' {
		digits = strings.ToUpper(digits)
	}
	return d.pad(sign, digits, !special)
}

// pad fills the width, in bytes; zeros says whether the flag 0 applies.
func (d directive) pad(prefix, body string, zeros bool) string {
	missing := max(d.width-len(prefix)-len(body), 0)
	switch {
	case d.has("-"):
		return prefix + body + strings.Repeat(" ", missing)
	case zeros && d.has("0"):
		return prefix + strings.Repeat("0", missing) + body
	}
	return strings.Repeat(" ", missing) + prefix + body
}
