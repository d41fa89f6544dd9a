package sheet

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
)

// A survey sums up how the entries of a table are written.
type survey struct {
	count    [text.Kinds]int
	first    [text.Kinds]Span
	top      uint8 // the largest bare digit
	shortest int   // the lengths of the bare entries
	longest  int
	padded   bool // some bare entry has a leading zero
	signed   bool
	longText int // the length of the longest entry with a letter
}

func (s *survey) bare() int {
	return s.count[text.Digits] + s.count[text.Letters] + s.count[text.Exponent]
}

func (r *Reader) survey(cells []Span) *survey {
	s := &survey{shortest: len(r.Source)}
	for _, c := range cells {
		token := r.At(c)
		k := text.Classify(token)
		if s.count[k]++; s.count[k] == 1 {
			s.first[k] = c
		}
		if k != text.Digits && k != text.Letters && k != text.Exponent {
			continue
		}
		body, _ := text.CutSign(token)
		s.signed = s.signed || body != token
		s.top = max(s.top, text.TopDigit(body))
		s.shortest, s.longest = min(s.shortest, len(body)), max(s.longest, len(body))
		s.padded = s.padded || len(body) > 1 && body[0] == '0'
		if k == text.Letters {
			s.longText = max(s.longText, len(body))
		}
	}
	return s
}

// baseOf decides, from all the entries together, the base of those that do not state one.
func (r *Reader) baseOf(cells []Span, s *survey) (int, error) {
	switch {
	case s.count[text.Word] > 0:
		return 0, r.NotEntry(s.first[text.Word])
	case s.count[text.Missing] > 0:
		return 0, r.NotEntry(s.first[text.Missing])
	case r.Base > 0:
		return r.Base, nil
	case s.count[text.Boolean]+s.count[text.Fraction]+s.count[text.Imaginary] > 0 || s.signed || r.Ext == ".dec":
		return 10, nil
	case s.count[text.Letters] > 0:
		return 16, r.checkBareHex(cells, s)
	case s.count[text.Exponent] > 0 || s.longest < 2:
		return 10, nil
	case s.count[text.Marked] > 0 && !s.padded:
		return 10, nil
	}
	return r.baseOfDigits(cells, s)
}

// checkBareHex guards against a decimal list with a slip in it passing for hex.
func (r *Reader) checkBareHex(cells []Span, s *survey) error {
	rare := 8*s.count[text.Letters] <= s.bare() && s.longest > 1 && !(s.padded && s.shortest == s.longest)
	mixed := s.longText < s.longest // as in C 5 6 B 10
	if (rare || mixed || s.count[text.Marked] > s.bare()) && !r.permutes(cells, 16) {
		return r.Errorf(s.first[text.Letters], "%w", reading.Ambiguous(r.Quote(s.first[text.Letters]),
			"a slip among the other entries", "a sign that all of them are hex (--base 16)"))
	}
	return nil
}

// baseOfDigits decides the base of entries that are all decimal digits.
func (r *Reader) baseOfDigits(cells []Span, s *survey) (int, error) {
	fixed := s.shortest == s.longest
	doubt := func(base int) error {
		return r.Errorf(cells[0], "%w", reading.Ambiguous("the entries", "decimal (--base 10)", fmt.Sprintf("in base %d (--base %d)", base, base)))
	}
	switch ofField := r.Prime < 10 && int(s.top) < r.Prime; {
	case ofField && (fixed && s.padded || r.permutes(cells, r.Prime)):
		return r.Prime, nil
	case ofField && s.longest > 2:
		return 0, doubt(r.Prime)
	case r.permutes(cells, 10):
		return 10, nil
	case r.Ext == ".hex":
		return 16, nil
	case !s.padded || s.top >= 8:
		return 10, nil
	case r.permutes(cells, 8):
		return 8, nil
	}
	// Zero-padded and without an 8 or 9: only small values read the same in every base.
	for _, c := range cells {
		if v, _ := r.natural(c, 10); v >= 10 && text.Classify(r.At(c)) == text.Digits {
			return 0, doubt(16)
		}
	}
	return 10, nil
}

// NotEntry returns the error for a cell that should hold a number.
func (r *Reader) NotEntry(c Span) error {
	switch token := r.At(c); {
	case token == "":
		return r.Errorf(c, "a value is missing: the cell is empty")
	case strings.Contains(token, ".."):
		return r.Errorf(c, "%s stands for entries that were left out: print or save the whole table", r.Quote(c))
	case token[0] == '(' && text.Classify(strings.Trim(token, "()")) > text.Missing:
		return r.Errorf(c, "%s may be a spreadsheet's negative number: write it with a minus sign, or without parentheses", r.Quote(c))
	case strings.Contains(strings.ToLower(token), "inf") && text.Classify(token) == text.Missing:
		return r.Errorf(c, "%s is infinite, and a table needs finite values", r.Quote(c))
	case token == "?":
		return r.Errorf(c, "a value is missing: found %s as entry %d; only decode over F_2 takes erasures, in a word without columns of inputs", r.Quote(c), r.placeInLine(c))
	case strings.EqualFold(strings.TrimLeft(token, "+-"), "nan"):
		return r.Errorf(c, "a value is missing: found %s, so entry %d is NaN", r.Quote(c), r.placeInLine(c))
	case text.Classify(token) == text.Missing:
		return r.Errorf(c, "a value is missing: found %s", r.Quote(c))
	}
	return r.Errorf(c, "%s is not a number", r.Quote(c))
}

// placeInLine returns the place of a cell among the numbers of its line, from 1.
func (r *Reader) placeInLine(c Span) int {
	place, lex := 1, r.Lex(text.Between(uint32(strings.LastIndexByte(r.Before(c), '\n')+1), c.Start))
	for t := lex.Next(); t.Mark != text.End; t = lex.Next() {
		if t.Mark == text.Atom && text.Classify(r.At(t.Span)) != text.Word {
			place++
		}
	}
	return place
}

// numbersOf returns the values of cells.
func (r *Reader) numbersOf(cells []Span, s *survey, base int) reading.Numbers {
	at := func(i int) (text.Number, error) {
		token := r.At(cells[i])
		v, ok := text.ParseNumber(token, base)
		switch {
		case ok && r.Factor != 0:
			return text.Number{Z: v.Z * complex(r.Factor, 0)}, nil
		case ok:
			return v, nil
		case strings.EqualFold(token, "F") && s.count[text.Boolean] > 0:
			return text.Whole(0, false), nil
		case v.Whole:
			return v, r.Errorf(cells[i], "%s is past the limit of 64 bits", r.Quote(cells[i]))
		}
		return v, r.Errorf(cells[i], "%s is not a number in base %d", r.Quote(cells[i]), base)
	}
	return reading.Numbers{Count: len(cells), At: at, Where: func(i int) string { return r.Where(cells[i]) }}
}

// Where names a cell and its line.
func (r *Reader) Where(c Span) string { return fmt.Sprintf("%s on line %d", r.Quote(c), r.Line(c)) }

// entries returns the function whose entries are the cells, f(0) first.
func (r *Reader) entries(cells []Span, format string) (*reading.Function, error) {
	s := r.survey(cells)
	base, err := r.baseOf(cells, s)
	if err != nil && s.count[text.Word]+s.count[text.Missing] == 0 && !r.Fits(len(cells)) {
		err = r.CountError(len(cells))
	}
	if err != nil {
		return nil, err
	}
	f, err := r.Tabulate(r.numbersOf(cells, s, base), format)
	if err == nil && s.bare() > 0 && (base != 10 || s.longest > 1 && len(f.Bits) > 1) {
		f.Notes = append([]string{fmt.Sprintf("entries in base %d", base)}, f.Notes...)
	}
	return f, err
}

// complexEntries returns the function with the given real parts, and imaginary parts if there are any.
func (r *Reader) complexEntries(columns ...[]Span) (*reading.Function, error) {
	at := func(i int) (text.Number, error) {
		var parts [2]float64
		for j, column := range columns {
			c := column[i]
			v, ok := text.ParseNumber(r.At(c), 10)
			if !ok || imag(v.Z) != 0 {
				return v, r.NotEntry(c)
			}
			parts[j] = real(v.Z) * cmp.Or(r.Factor, 1)
		}
		return text.Number{Z: complex(parts[0], parts[1])}, nil
	}
	where := func(i int) string { return "the value at " + r.Where(columns[0][i]) }
	return r.Tabulate(reading.Numbers{Count: len(columns[0]), At: at, Where: where}, reading.CSV)
}
