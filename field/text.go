package field

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
)

// Names says how variables are written. The zero value gives x1, x2, ...
type Names struct {
	Prefix   string // what stands before the number; empty means "x"
	FromZero bool   // the first variable has the number 0
}

// Name returns the name of variable v, which counts from 0.
func (n Names) Name(v int) string { return string(n.appendName(nil, v)) }

func (n Names) appendName(text []byte, v int) []byte {
	if !n.FromZero {
		v++
	}
	return strconv.AppendInt(append(text, cmp.Or(n.Prefix, "x")...), int64(v), 10)
}

// Names returns how String writes f's variables.
func (f *Poly) Names() Names { return f.names }

// WithNames returns the same polynomial, written with other names.
func (f *Poly) WithNames(names Names) *Poly { return f.named(naming{names, labelSlot{}}) }

func (f *Poly) named(n naming) *Poly { return &Poly{f.space, f.den, f.terms, n, f.evaluator} }

// String writes a classical polynomial as a function to F_p, such as
// "2*x1^2*x2 + x3 + 1", and any other modulo 1, such as "x1*x2/4 + 3*x1/8".
// ParsePoly reads it back.
func (f *Poly) String() string {
	var text []byte
	for term := range f.Terms() {
		if len(text) > 0 {
			text = append(text, " + "...)
		}
		text = f.appendTerm(text, term)
	}
	// Without the name x0 in it, the text would be read as counting from 1.
	if f.names.FromZero && len(f.terms.vars) > 0 && !f.usesFirst() {
		text = f.names.appendName(append(text, " + 0*"...), 0)
	}
	return cmp.Or(string(text), "0")
}

func (f *Poly) usesFirst() bool {
	for _, v := range f.terms.vars {
		if v == 0 {
			return true
		}
	}
	return false
}

func (f *Poly) appendTerm(text []byte, term Term) []byte {
	start := len(text)
	if term.Num != 1 || len(term.Vars) == 0 {
		text = strconv.AppendInt(text, int64(term.Num), 10)
	}
	for vars := term.Vars; len(vars) > 0; {
		power := 1
		for power < len(vars) && vars[power] == vars[0] {
			power++
		}
		if len(text) > start {
			text = append(text, '*')
		}
		if text = f.names.appendName(text, vars[0]); power > 1 {
			text = strconv.AppendInt(append(text, '^'), int64(power), 10)
		}
		vars = vars[power:]
	}
	if !f.IsClassical() {
		text = strconv.AppendInt(append(text, '/'), int64(term.Den), 10)
	}
	return text
}

// MarshalJSON writes {"p", "n", "degree", "terms": [{"vars", "num", "den"}]},
// with variables that count from 1.
func (f *Poly) MarshalJSON() ([]byte, error) {
	text := fmt.Appendf(nil, `{"p":%d,"n":%d,"degree":%d,"terms":[`, f.space.p, f.space.n, f.Degree())
	for i, numerator := range f.terms.nums {
		if i > 0 {
			text = append(text, ',')
		}
		text = append(text, `{"vars":[`...)
		for j, v := range f.terms.monomial(i) {
			if j > 0 {
				text = append(text, ',')
			}
			text = strconv.AppendInt(text, int64(v)+1, 10)
		}
		num, den := f.lowest(numerator)
		text = strconv.AppendInt(append(text, `],"num":`...), int64(num), 10)
		text = strconv.AppendInt(append(text, `,"den":`...), int64(den), 10)
		text = append(text, '}')
	}
	return append(text, "]}"...), nil
}

// UnmarshalJSON reads what MarshalJSON writes into a Poly not yet in use. The
// degree is worked out from the terms, and unknown keys are ignored.
func (f *Poly) UnmarshalJSON(data []byte) error {
	var stored struct {
		P, N  *int
		Terms []struct {
			Vars     []int
			Num, Den *int
		}
	}
	if err := json.Unmarshal(data, &stored); err != nil {
		return fmt.Errorf("polynomial JSON: %w", err)
	}
	if stored.P == nil || stored.N == nil || stored.Terms == nil {
		return errors.New(`polynomial JSON needs the keys "p", "n" and "terms"`)
	}
	s, err := NewSpace(*stored.P, *stored.N)
	if err != nil {
		return err
	}
	list := make([]Term, len(stored.Terms))
	for i, term := range stored.Terms {
		if term.Vars == nil || term.Num == nil || term.Den == nil || *term.Den == 0 {
			return fmt.Errorf(`term %d needs "vars", "num" and a non-zero "den"`, i+1)
		}
		for j := range term.Vars {
			term.Vars[j]--
		}
		list[i] = Term{term.Vars, *term.Num, *term.Den}
	}
	g, err := NewPoly(s, list...)
	if err != nil {
		return err
	}
	*f = *g
	return nil
}
