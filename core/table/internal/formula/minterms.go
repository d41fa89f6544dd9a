package formula

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/sheet"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
	"github.com/cubicgl/cubicgl/field"
)

const maxMintermInputs = 28

var (
	// termList matches the start of Σm(3, 5), Π M(0, 1), m(3, 5) and m3 + m5.
	termList  = text.Lazily(`^(?:(?:[Σ∑Π∏]|\\?(?i:sum|sigma|prod|pi))[\s_{]*[mM]?|[^[:ascii:]]?[mM]|(?i:m(?:in|ax)terms?))[\s}]*[(\[{][\d\s]*(?:[,)\]}]|$)`)
	termSum   = text.Lazily(`^m_?\{?\d+\}?(?:\s*\+\s*m_?\{?\d+\}?)+[.;]?$`)
	termLabel = text.Lazily(`(?i)\b(?:m(?:in|ax)terms?|on[-_ ]?set|support)\b`)
	maxterms  = text.Lazily(`Π|∏|(?i:prod|\bpi\b|maxterm)|=\W*M\b`)
	dontCares = text.Lazily(`(?i)\bd[ \t]*[(\[{]|[Σ∑]d|don.?t.?care|\bdc\b`)
	integer   = text.Lazily(`\d+`)
)

func isList(s string) bool { return s != "" && strings.Trim(s, "0123456789, ()[]{}.;") == "" }

func isMinterms(s statement) bool {
	isInOthers := len(argumentsOf(s.left)) > 0 && argumentsOf(s.left)[0].letters != "m"
	return termList().MatchString(s.right) || isList(s.right) && termLabel().MatchString(s.left) || isInOthers && termSum().MatchString(s.right)
}

// minterms proposes a function for each list of the inputs at which it is 1, or for maxterms 0.
func (r reader) minterms(all []statement) (c Claim) {
	var lists []statement
	n := r.N
	for i, s := range all {
		isTitled := i > 0 && s.left == "" && termLabel().MatchString(all[i-1].whole()) && !integer().MatchString(all[i-1].right)
		if isTitled {
			s.left = all[i-1].whole()
		}
		isBare := r.Format == reading.Minterms && isList(s.right)
		if s.isSetting("n") {
			stated, _ := strconv.Atoi(s.right)
			n, c.Lines = cmp.Or(n, stated), append(c.Lines, s.Span)
		} else if isMinterms(s) || isBare {
			lists, c.Lines = append(lists, s), append(c.Lines, s.Span)
		}
	}
	e := reading.Stated.If(r.Format == reading.Minterms || r.Format == "" && lists != nil && !r.program)
	c.Proposal = reading.Propose(e, "minterms", "--format minterms", func() (found functions, err error) {
		if i := slices.IndexFunc(all, func(s statement) bool { return dontCares().MatchString(s.whole()) }); i >= 0 {
			return nil, r.Errorf(all[i].Span, "don't-care terms leave the function undefined: remove them to take them as 0")
		}
		for _, s := range lists {
			f, err := r.mintermFunction(s, n)
			if err == nil && (len(found)+1)<<f.Space.N() > reading.MaxImplied {
				err = fmt.Errorf("the functions are past the limit of %d entries in all", reading.MaxImplied)
			}
			if err != nil {
				return nil, r.Errorf(s.Span, "%w", err)
			}
			if found = append(found, f); len(lists) > 1 {
				f.Name, _, _ = strings.Cut(s.left, "(")
			}
		}
		if found == nil {
			return nil, errors.New("the file holds no list of minterms")
		}
		return found, r.CheckOutputs(found[0])
	})
	return c
}

func (r reader) mintermFunction(s statement, n int) (*reading.Function, error) {
	var variables []string
	for _, v := range argumentsOf(s.left) {
		variables = append(variables, v.letters+v.number)
	}
	switch n = cmp.Or(n, len(variables)); {
	case r.Prime != 2:
		return nil, fmt.Errorf("minterms are over F_2, not F_%d", r.Prime)
	case n == 0:
		return nil, errors.New("minterms do not show the number of variables: give --n, or name them as in f(a,b,c)")
	case n > maxMintermInputs:
		return nil, fmt.Errorf("%d variables are past the limit of %d", n, maxMintermInputs)
	case variables != nil && n != len(variables):
		return nil, fmt.Errorf("the function has %d variables, but n is given as %d", len(variables), n)
	case !termSum().MatchString(s.right) && !isList(s.right[max(0, strings.IndexAny(s.right, "([{0123456789")):]):
		return nil, errors.New("a list of minterms holds only decimal numbers: write them all out")
	}
	f := reading.NewFunction(field.MustSpace(2, n), 1)
	f.Format = reading.Minterms
	places := sheet.NameInputs(f, variables)
	// In textbooks the first variable is the highest bit of a minterm's number.
	if f.Named && r.Order != reading.LSB {
		slices.Reverse(places)
		f.Note("%s is the highest bit of a term's number", variables[0])
	} else if f.Named {
		f.Note("%s is the lowest bit of a term's number", variables[0])
	}
	for _, digits := range integer().FindAllString(s.right, -1) {
		term, err := strconv.Atoi(digits)
		if err != nil || term >= 1<<n {
			return nil, fmt.Errorf("the term %.40s is past the last of %d variables", digits, n)
		}
		point := 0
		if !f.Named {
			point = term
		}
		for bit, place := range places {
			point |= term >> bit & 1 << place
		}
		f.SetDigit(0, point, 1)
	}
	if maxterms().MatchString(s.whole()) {
		f.Note("maxterms, at which the function is 0")
		for i := range f.Bits[0] {
			f.Bits[0][i] ^= 1<<min(64, 1<<n) - 1
		}
	}
	return f, nil
}
