package formula

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
	"github.com/cubicgl/cubicgl/field"
)

// definitions returns where each name that labels a formula is first defined.
func definitions(all []statement) map[string]text.Span {
	defined := map[string]text.Span{}
	for _, f := range slices.Backward(all) {
		if label := slices.Collect(names(strings.SplitN(f.left, "(", 2)[0])); len(label) > 0 && !f.isRing() && !isConstant(f) {
			defined[label[len(label)-1].letters+label[len(label)-1].number] = f.Span
		}
	}
	return defined
}

// checkNoSteps refuses a formula that uses what an earlier one defines, since
// that would pass for an input. An update such as x1 = x2, x2 = x1 is taken to
// be simultaneous, unless it is a program's.
func (s *system) checkNoSteps(defined map[string]text.Span) error {
	blocks, _ := s.blocks()
	for _, f := range s.formulas {
		isUpdate := !s.program && !f.ended && len(blocks) == 1
		for v := range names(f.right) {
			if at, ok := defined[v.letters+v.number]; ok && at.Start < f.Start && !(isUpdate && v.number != "") {
				return s.Errorf(f.Span, "%s%s is defined on line %d, and steps are not followed: write each output in the inputs alone", v.letters, v.number, s.Line(at))
			}
		}
	}
	return nil
}

var oneDigit, oneLetter = text.Lazily(`\d`), text.Lazily(`[a-zA-Z]`)

// A block is the variables that share their letters; without numbers, it is one variable.
type block struct{ first, last int }

// numberVariables settles how the variables are named. Unless they are one letter or word with
// numbers, it renames them x1, x2, ... in alphabetical order, and returns a note of that.
func (s *system) numberVariables() (notes []string, err error) {
	if slices.ContainsFunc(s.formulas, func(f statement) bool { return isDigitMonomials(f.right) }) {
		s.rename(func(formula string) string { return oneDigit().ReplaceAllString(formula, "x$0") })
		notes = []string{"each digit is a variable, so 1 is x1"}
	}
	blocks, prefix := s.blocks()
	words := slices.Sorted(maps.Keys(blocks))
	if len(words) == 0 || len(words) == 1 && blocks[words[0]].last >= 0 {
		if len(s.declared) > 0 && s.n < 0 {
			s.n = len(s.declared)
		}
		if s.names.FromZero = s.names.FromZero || len(words) == 1 && blocks[words[0]].first == 0; prefix != "x" {
			s.names.Prefix = prefix
		}
		return notes, nil
	}
	if areProducts, err := s.wordsAreProducts(blocks); err != nil {
		return nil, err
	} else if areProducts {
		s.rename(func(formula string) string { return oneLetter().ReplaceAllString(formula, "$0 ") })
		blocks, _ = s.blocks()
		words = slices.Sorted(maps.Keys(blocks))
	}
	var labels []string
	offsets, count := map[string]int{}, 0
	for j, word := range words {
		b := blocks[word]
		if offsets[word] = count + 1 - b.first; b.last > b.first {
			words[j] = fmt.Sprintf("%s%d..%[1]s%[3]d", word, b.first, b.last)
		} else if b.last >= 0 {
			words[j] = fmt.Sprint(word, b.last)
		}
		if count += max(b.last-b.first, 0) + 1; count > field.MaxDim {
			return nil, fmt.Errorf("the variables are past the limit of %d", field.MaxDim)
		}
		if b.last < 0 {
			labels = append(labels, word)
		}
		for number := b.first; number <= b.last; number++ {
			labels = append(labels, fmt.Sprint(word, number))
		}
	}
	s.rename(func(formula string) string {
		var out strings.Builder
		at := 0
		for v := range names(formula) {
			number, _ := strconv.Atoi(v.number)
			fmt.Fprintf(&out, "%s x%d ", formula[at:v.start], offsets[v.letters]+number)
			at = v.end
		}
		return out.String() + formula[at:]
	})
	if s.names, s.labels = (field.Names{}), labels; s.n < 0 {
		s.n = count
	}
	return append(notes, "x1, x2, ... are "+strings.Join(words, ", ")), nil
}

func (s *system) rename(by func(string) string) {
	for i := range s.formulas {
		s.formulas[i].right = by(s.formulas[i].right)
	}
}

// blocks returns the variables that are used or declared, and how the first is written up to its number.
func (s *system) blocks() (blocks map[string]block, prefix string) {
	blocks = map[string]block{}
	add := func(v name) {
		b, seen := blocks[v.letters]
		number, err := strconv.Atoi(v.number)
		switch {
		case v.number == "" || seen && b.last < 0:
			b = block{0, -1}
		case err != nil || number > field.MaxDim: // for the parser to refuse
			b = block{1, max(b.last, 1)}
		case seen:
			b = block{min(b.first, number), max(b.last, number)}
		default:
			b = block{min(1, number), number}
		}
		blocks[v.letters] = b
	}
	for _, f := range s.formulas {
		for v := range names(f.right) {
			if add(v); prefix == "" {
				prefix = strings.TrimRight(f.right[v.start:v.end], "[]{}0123456789")
			}
		}
	}
	// Letters that the function ignores still count, where a ring or a label lists them.
	if len(blocks) > 1 || len(blocks) == 1 && blocks[strings.TrimSuffix(prefix, "_")].last < 0 {
		for _, v := range append(argumentsOf(s.formulas[0].left), s.declared...) {
			add(v)
		}
	}
	return blocks, prefix
}

// wordsAreProducts decides whether ab is a times b, or one variable.
func (s *system) wordsAreProducts(blocks map[string]block) (bool, error) {
	starred, numbered, ordered, ofLetters, long := false, false, true, true, ""
	for _, f := range s.formulas {
		starred = starred || strings.Contains(f.right, "*")
		for v := range names(f.right) {
			numbered = numbered || v.number != ""
			if b := blocks[v.letters[:1]]; v.number != "" && blocks[v.letters].last < 0 || v.number == "" && len(v.letters) == 2 && b.last > 0 {
				return false, s.Errorf(f.Span, "%q stands among variables such as %s1, with no number: is it a slip?", v.letters, v.letters[:1])
			}
			if v.number == "" && len(v.letters) > 1 {
				long, ordered = v.letters, ordered && inOrder(v.letters)
				ofLetters = ofLetters && !strings.ContainsFunc(v.letters, func(c rune) bool { _, alone := blocks[string(c)]; return !alone })
			}
		}
	}
	switch {
	case long == "" || numbered:
		return false, nil
	case ofLetters || starred:
		return ofLetters, nil
	case ordered && long == strings.ToLower(long):
		return true, nil
	}
	return false, reading.Ambiguous(strconv.Quote(long), "one variable", "a product: write each product with *, and + for XOR")
}
