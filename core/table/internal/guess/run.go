package guess

import (
	"bytes"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/sheet"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
	"github.com/cubicgl/cubicgl/internal/memory"
)

// longRun is the size of text from which readRun takes over from the general forms.
const longRun = 1 << 16

// A run is a plain list of digits, signs or real values, in one line, one column or
// one pair of brackets. It has one reading only, so no record is kept of each cell.
type run struct {
	body  span
	small []int8    // the entries, while all are digits or signs
	reals []float64 // and else
}

// IsPlainRun reports whether a file that starts so may be a run of digits or signs, which has no limit on its numbers.
func IsPlainRun(request reading.Request, head []byte) bool {
	r := &reader{sheet.Reader{Request: request}, text.LanguageOf("", "")}
	r.Source, _ = r.Strip(string(head[:bytes.LastIndexAny(head, " ,\n")+1]))
	found, _ := r.scanRun(false)
	return found.small != nil
}

// readRun reads a long run. For any other text it returns nil.
func (r *reader) readRun() (*reading.Function, error) {
	if len(r.Source) < longRun {
		return nil, nil
	}
	found, err := r.scanRun(true)
	list := reading.Numbers{Count: len(found.small) + len(found.reals)}
	if list.Count < 2 || err != nil {
		return nil, err
	}
	list.At = func(i int) (text.Number, error) {
		if found.reals != nil {
			return text.Real(found.reals[i]), nil
		}
		return text.Whole(uint64(max(found.small[i], -found.small[i])), found.small[i] < 0), nil
	}
	list.Where = func(i int) string {
		for lex := r.Lex(found.body); ; {
			if t := lex.Next(); t.Mark == text.Atom && i == 0 {
				return r.Where(t.Span)
			} else if t.Mark == text.Atom {
				i--
			}
		}
	}
	return r.Tabulate(list, reading.List)
}

// scanRun returns an empty run if the text is none. Unless the text is whole, its brackets may stay open.
func (r *reader) scanRun(whole bool) (found run, err error) {
	body := r.Trim(text.Between(0, len(r.Source)), " \t\n;")
	// One word above a column is its header.
	if name, _, _ := strings.Cut(r.At(body)[:min(body.Len(), 100)], "\n"); name != "" && len(name) < 100 && text.IsLetter(name[0]) &&
		!strings.ContainsAny(name, delimiters+"=([{") && (text.Classify(name) == text.Word || name == "f") {
		body.Start += uint32(len(name))
	}
	found.body = r.Trim(body, "[](){}")
	brackets := found.body.Start - body.Start
	isAsked, isClosed := r.Base == 0 && r.Outputs <= 1 && r.Allows(reading.List), !whole || brackets == body.End-found.body.End
	if !isAsked || !isClosed || brackets > maxNesting || brackets == 0 && r.hasDecimalCommas(r.At(body)[:min(body.Len(), longRun)]) {
		return run{}, nil
	}
	lex, inLine, wide, lines := r.Lex(found.body), 0, false, 0
	for t := lex.Next(); t.Mark != text.End && err == nil; t = lex.Next() {
		switch t.Mark {
		case text.Newline:
			inLine = 0
		case text.Comma:
		case text.Atom:
			if inLine++; inLine == 1 {
				lines++
			}
			wide = wide || inLine > 1
			if isGrid := wide && lines > 1 && brackets == 0 && r.Format == ""; isGrid || !found.add(r.At(t.Span), r.Prime) {
				return run{}, nil
			}
			if count := len(found.small) + len(found.reals); count&(count-1) == 0 {
				err = memory.Check("reading the numbers", int64(3*len(found.small)+24*len(found.reals)))
			} else if err = r.Cancelled(count); len(found.reals) > reading.MaxCells {
				err = reading.ErrTooManyCells
			}
		default:
			return run{}, nil
		}
	}
	return found, err
}

// add appends an entry. It reports false for a token that another form may read otherwise.
func (u *run) add(token string, p int) bool {
	if d := int(token[0] - '0'); len(token) == 1 && d < min(p, 10) && u.reals == nil {
		u.small = append(u.small, int8(d))
		return true
	}
	v, ok := text.ParseNumber(token, 10)
	isDigit := v.Whole && v.Size < uint64(min(p, 128))
	isReal, isPadded := u.reals != nil || strings.Contains(token, "."), len(token) > 1 && token[0] == '0'
	switch {
	case !ok, strings.ContainsAny(token, "ijx"), !isReal && (!isDigit || isPadded):
		return false
	case isDigit && u.reals == nil:
		u.small = append(u.small, int8(real(v.Z)))
		return true
	}
	for _, d := range u.small {
		u.reals = append(u.reals, float64(d))
	}
	u.small, u.reals = nil, append(u.reals, real(v.Z))
	return true
}
