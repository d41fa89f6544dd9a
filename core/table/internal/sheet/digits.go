package sheet

import (
	"bytes"
	"fmt"
	"math/bits"
	"strings"
	"unicode/utf8"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
)

// digitsOf returns a cell without its 0x or 0b, and the base that this stated, or 0.
func (r *Reader) digitsOf(c Span, format string) (Span, int) {
	s := r.At(c)
	switch {
	case len(s) > 2 && s[0] == '0' && s[1]|0x20 == 'x':
		// Python 2 ends a long number with L.
		return text.Between(c.Start+2, c.Start+uint32(max(3, len(strings.TrimSuffix(s, "L"))))), 16
	case len(s) > 2 && s[0] == '0' && s[1] == 'b' && format != reading.Hex && format != reading.VBF && text.TopDigit(s[2:]) < 2 && (len(s) != 4 || format != ""):
		return text.Between(c.Start+2, c.End), 2
	}
	return c, 0
}

func length(parts []Span) (total int) {
	for _, c := range parts {
		total += c.Len()
	}
	return total
}

// BadDigit returns the error for the first character of c that is no digit of the base.
func (r *Reader) BadDigit(c Span, base int) error {
	c, _ = r.digitsOf(c, reading.Hex)
	at := strings.IndexFunc(r.At(c), func(d rune) bool { return d > 127 || int(text.DigitValue[d]) >= base })
	wanted := "a hex digit"
	if base != 16 {
		wanted = fmt.Sprintf("a value in F_%d (--p sets the field)", base)
	}
	if at < 0 {
		return r.NotEntry(c)
	}
	wrong, _ := utf8.DecodeRuneInString(r.At(c)[at:])
	return r.Errorf(c, "%q, character %d of %s, is not %s", wrong, at+1, r.Quote(c), wanted)
}

// digitString returns the function that has a digit for each entry, f(0) first or last.
func (r *Reader) digitString(parts []Span, format string) (*reading.Function, error) {
	for _, c := range parts {
		if int(text.TopDigit(r.At(c))) >= min(r.Prime, 36) {
			return nil, r.BadDigit(c, r.Prime)
		}
	}
	count := length(parts)
	space, err := r.Space(count)
	if err != nil {
		return nil, r.Errorf(parts[0], "%w", err)
	}
	f, i, step := reading.NewFunction(space, 1), 0, 1
	if f.Format = format; format == reading.Truth {
		i, step = count-1, -1
	}
	for _, c := range parts {
		for _, d := range []byte(r.At(c)) {
			f.SetDigit(0, i, text.DigitValue[d])
			i += step
		}
	}
	return f, nil
}

// hexString returns the function whose table is a hex number: bit i of it is
// f(i), or for VBF its first bit is f(0).
func (r *Reader) hexString(parts []Span, format string) (*reading.Function, error) {
	if r.Prime != 2 {
		return nil, r.Errorf(parts[0], "a hex table is over F_2, not F_%d", r.Prime)
	}
	for _, c := range parts {
		if text.TopDigit(r.At(c)) >= 16 {
			return nil, r.BadDigit(c, 16)
		}
	}
	digits := length(parts)
	count, err := r.hexEntries(parts, format)
	if err != nil {
		return nil, r.Errorf(parts[0], "%w", err)
	}
	space, err := r.Space(count)
	if err != nil {
		return nil, r.Errorf(parts[0], "in %d hex digits, %w", digits, err)
	}
	f, k := reading.NewFunction(space, 1), 0
	f.Format = format
	for _, c := range parts {
		for _, d := range []byte(r.At(c)) {
			at, v := 4*(digits-1-k), text.DigitValue[d]
			if format == reading.VBF {
				at, v = 4*k, bits.Reverse8(v)>>4
			}
			f.Bits[0][at>>6] |= uint64(v) << (at & 63)
			k++
		}
	}
	return f, nil
}

// hexEntries returns how many entries a hex number has. With --n, it may have lost its leading zeros.
func (r *Reader) hexEntries(parts []Span, format string) (int, error) {
	count, wanted := 4*length(parts), reading.Power(2, r.N)
	switch {
	case format == reading.VBF:
	case r.N == 1 && count == 4 && text.DigitValue[r.Source[parts[0].Start]] < 4:
		return 2, nil
	case r.N > 1 && count < wanted && wanted <= max(2*count, 1<<12):
		return wanted, nil
	case r.N == 0 && !r.IsPower(count):
		return 0, fmt.Errorf("in %d hex digits, %w; if leading zeros were dropped, give --n %d", count/4, r.CountError(count), r.Dim(count)+1)
	}
	return count, nil
}

// stringFormat decides whether strings are bits or hex.
func (r *Reader) stringFormat(cells []Span) (string, error) {
	var ones, others, total int
	var odd Span
	for _, c := range cells {
		if _, base := r.digitsOf(c, ""); base == 16 || r.Ext == ".hex" {
			return reading.Hex, nil
		} else if base == 2 {
			return "", r.Errorf(c, "%w", reading.Ambiguous(r.Quote(c), "a number whose bit i is f(i) (--format truth)", "digits from f(0) on (--format bits)"))
		}
		s := r.At(c)
		count := len(s) - strings.Count(s, "0") - strings.Count(s, "1")
		if count > 0 {
			odd = c
		}
		ones, others, total = ones+strings.Count(s, "1"), others+count, total+len(s)
	}
	switch {
	case r.Prime > 2 || others == 0 || r.Ext == ".bits":
		return reading.Bits, nil
	case nearlyBits(total-ones-others, ones, total):
		return "", fmt.Errorf("%w; if the table is hex, give --format hex", r.BadDigit(odd, 2))
	}
	for p := 3; p < 10 && len(cells) == 1; p += 2 {
		if _, ok := reading.Logarithm(p, total); ok && total > 7 && int(text.TopDigit(r.At(odd))) < p {
			return reading.Bits, nil // and the error will suggest --p
		}
	}
	return reading.Hex, nil
}

// nearlyBits reports whether digits are more likely bits with a slip than hex.
func nearlyBits(zeros, ones, total int) bool {
	return total >= 8 && total-zeros-ones <= max(1, total/32) && 5*min(zeros, ones) >= total
}

// PassesForBits reports whether hex digits need a "0x" to be read as hex.
func PassesForBits(digits []byte) bool {
	zeros, ones := bytes.Count(digits, []byte("0")), bytes.Count(digits, []byte("1"))
	return zeros+ones == len(digits) || nearlyBits(zeros, ones, len(digits))
}

// joined returns the function that the cells spell together.
func (r *Reader) joined(cells []Span, format string) (*reading.Function, error) {
	parts := make([]Span, len(cells))
	for i, c := range cells {
		parts[i], _ = r.digitsOf(c, format)
	}
	if format == reading.Hex || format == reading.VBF {
		return r.hexString(parts, format)
	}
	if _, ok := reading.Logarithm(r.Prime, length(parts)); !ok && r.Prime == 2 && text.TopDigit(r.At(parts[0])) >= 2 {
		return nil, r.Errorf(parts[0], "%w", r.CountError(length(parts)))
	}
	return r.digitString(parts, format)
}

// HexBytes returns the S-box that has two hex digits for each entry.
func (r *Reader) HexBytes(digits Span) (*reading.Function, error) {
	switch {
	case text.TopDigit(r.At(digits)) >= 16:
		return nil, r.BadDigit(digits, 16)
	case digits.Len() > 2*reading.MaxCells:
		return nil, reading.ErrTooManyCells
	case digits.Len()%2 == 1:
		return nil, r.Errorf(digits, "found %d hex digits, but each entry takes two", digits.Len())
	}
	hex := *r
	hex.Base = 16
	f, err := hex.entries(split(digits, 2), reading.List)
	if err != nil {
		return nil, r.Errorf(digits, "%w", err)
	}
	return f, nil
}
