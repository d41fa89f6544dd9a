package parse

import (
	"bytes"
	"fmt"
	"math/bits"
	"strings"
	"unicode/utf8"
)

// digitsOf returns a cell without its 0x or 0b, and the base that this stated, or 0.
func (r *reader) digitsOf(c cell, format string) (cell, int) {
	s := r.text(c)
	switch {
	case len(s) > 2 && s[0] == '0' && s[1]|0x20 == 'x':
		// Python 2 ends a long number with L.
		return cell{c.start + 2, c.end - uint32(boolInt(len(s) > 3 && s[len(s)-1] == 'L'))}, 16
	case len(s) > 2 && s[0] == '0' && s[1] == 'b' && format != Hex && format != VBF && topDigit(s[2:]) < 2 && (len(s) != 4 || format != ""):
		return cell{c.start + 2, c.end}, 2
	}
	return c, 0
}

func length(parts []cell) (total int) {
	for _, c := range parts {
		total += int(c.end - c.start)
	}
	return total
}

// badDigit returns the error for the first character of c that is no digit of the base.
func (r *reader) badDigit(c cell, base int) error {
	c, _ = r.digitsOf(c, Hex)
	at := strings.IndexFunc(r.text(c), func(d rune) bool { return d > 127 || int(digitValue[d]) >= base })
	wanted := "a hex digit"
	if base != 16 {
		wanted = fmt.Sprintf("a value in F_%d (--p sets the field)", base)
	}
	if at < 0 {
		return r.notEntry(c)
	}
	wrong, _ := utf8.DecodeRuneInString(r.text(c)[at:])
	return r.errorf(c, "%q, character %d of %s, is not %s", wrong, at+1, r.quote(c), wanted)
}

// digitString returns the function that has a digit for each entry, f(0) first or last.
func (r *reader) digitString(parts []cell, format string) (*Function, error) {
	for _, c := range parts {
		if int(topDigit(r.text(c))) >= min(r.p, 36) {
			return nil, r.badDigit(c, r.p)
		}
	}
	count := length(parts)
	space, err := r.space(count)
	if err != nil {
		return nil, r.errorf(parts[0], "%w", err)
	}
	f, i, step := newFunction(space, 1), 0, 1
	if f.Format = format; format == Truth {
		i, step = count-1, -1
	}
	for _, c := range parts {
		for _, d := range []byte(r.text(c)) {
			f.setDigit(i, digitValue[d])
			i += step
		}
	}
	return f, nil
}

// setDigit is set for a function with one output.
func (f *Function) setDigit(i int, v uint8) {
	if f.Bits != nil {
		f.Bits[0][i>>6] |= uint64(v) << (i & 63)
	} else {
		f.Digits[0][i] = v
	}
}

// hexString returns the function whose table is a hex number: bit i of it is
// f(i), or for VBF its first bit is f(0).
func (r *reader) hexString(parts []cell, format string) (*Function, error) {
	if r.p != 2 {
		return nil, r.errorf(parts[0], "a hex table is over F_2, not F_%d", r.p)
	}
	for _, c := range parts {
		if topDigit(r.text(c)) >= 16 {
			return nil, r.badDigit(c, 16)
		}
	}
	digits := length(parts)
	count, err := r.hexEntries(parts, format)
	if err != nil {
		return nil, r.errorf(parts[0], "%w", err)
	}
	space, err := r.space(count)
	if err != nil {
		return nil, r.errorf(parts[0], "in %d hex digits, %w", digits, err)
	}
	f, k := newFunction(space, 1), 0
	f.Format = format
	for _, c := range parts {
		for _, d := range []byte(r.text(c)) {
			at, v := 4*(digits-1-k), digitValue[d]
			if format == VBF {
				at, v = 4*k, bits.Reverse8(v)>>4
			}
			f.Bits[0][at>>6] |= uint64(v) << (at & 63)
			k++
		}
	}
	return f, nil
}

// hexEntries returns how many entries a hex number has. With --n, it may have lost its leading zeros.
func (r *reader) hexEntries(parts []cell, format string) (int, error) {
	count, wanted := 4*length(parts), power(2, r.N)
	switch {
	case format == VBF:
	case r.N == 1 && count == 4 && digitValue[r.src[parts[0].start]] < 4:
		return 2, nil
	case r.N > 1 && count < wanted && wanted <= max(2*count, 1<<12):
		return wanted, nil
	case r.N == 0 && !r.isPower(count):
		return 0, fmt.Errorf("in %d hex digits, %w; if leading zeros were dropped, give --n %d", count/4, r.countError(count), r.dim(count)+1)
	}
	return count, nil
}

// stringFormat decides whether strings are bits or hex.
func (r *reader) stringFormat(cells []cell) (string, error) {
	var ones, others, total int
	var odd cell
	for _, c := range cells {
		if _, base := r.digitsOf(c, ""); base == 16 || r.ext == ".hex" {
			return Hex, nil
		} else if base == 2 {
			return "", r.errorf(c, "%w", ambiguous(r.quote(c), "a number whose bit i is f(i) (--format truth)", "digits from f(0) on (--format bits)"))
		}
		s := r.text(c)
		count := len(s) - strings.Count(s, "0") - strings.Count(s, "1")
		if count > 0 {
			odd = c
		}
		ones, others, total = ones+strings.Count(s, "1"), others+count, total+len(s)
	}
	switch {
	case r.p > 2 || others == 0 || r.ext == ".bits":
		return Bits, nil
	case nearlyBits(total-ones-others, ones, total):
		return "", fmt.Errorf("%w; if the table is hex, give --format hex", r.badDigit(odd, 2))
	}
	for p := 3; p < 10 && len(cells) == 1; p += 2 {
		if _, ok := logarithm(p, total); ok && total > 7 && int(topDigit(r.text(odd))) < p {
			return Bits, nil // and the error will suggest --p
		}
	}
	return Hex, nil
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
func (r *reader) joined(cells []cell, format string) (*Function, error) {
	parts := make([]cell, len(cells))
	for i, c := range cells {
		parts[i], _ = r.digitsOf(c, format)
	}
	if format == Hex || format == VBF {
		return r.hexString(parts, format)
	}
	if _, ok := logarithm(r.p, length(parts)); !ok && r.p == 2 && topDigit(r.text(parts[0])) >= 2 {
		return nil, r.errorf(parts[0], "%w", r.countError(length(parts)))
	}
	return r.digitString(parts, format)
}
