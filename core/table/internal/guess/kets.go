package guess

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
)

// maxQubits bounds the state that a few labels may imply.
const maxQubits = 24

// These match a basis state that labels an amplitude, with its punctuation: |01>, the key of a
// dictionary, and the start of a row, where pandas puts a row number first.
var (
	ket         = text.Lazily(`\|([-+\d][-+\d, ]{0,64})(?:>|\]|\\rangle)(?: *(?:->|=>|:|=))?`)
	stateKey    = text.Lazily(`["'](\d+)["']\)?\s*(?::|->|=>)`)
	stateRow    = text.Lazily(`(?m)^[ \t|"'(\[]*([01]{2,})["']?(?: *[:=]|[ \t,;|])`)
	numberedRow = text.Lazily(`(?m)^[ \t"]*\d+[ \t,;"']+([01]{2,})["']?[ \t,;]`)
)

var (
	numberLine = text.Lazily(`(?m)^[ \t|"'(\[]*[-+]?\.?\d`)
	// likeRow matches a line that is a row but for its label.
	likeRow    = text.Lazily(`(?m)^\s*\S+[ \t,;]+[-(]*\d*\.\d`)
	sparseLine = text.Lazily(`(?m)^\s*\(\d+, ?\d+\)[ \t]+[-+(\d]`)
	exactValue = text.Lazily(`(?i)(?:\b(?:sqrt|exp|cos|sin)\s*[(\[{]|√|[{\[,] *-?i *[,/}\]]| i\]).{0,20}`)
	indexKey   = text.Lazily(`[{,]\s*["']?\d\w*["']?\s*:`)
	// otherColumn matches the heading of a column that is neither an amplitude nor one of its parts.
	otherColumn     = text.Lazily(`(?i)(?:^|[\s,;|"#])(phase|angle|arg|magnitude|abs|modulus|prob[a-z]*|counts?)(?:$|[,;|"(\t]| +\(| *$)`)
	imaginaryColumn = text.Lazily(`(?i)\bim(?:ag\w*)?\b`)
	realColumn      = text.Lazily(`(?i)\b(?:re|real)\b`)
	partsTurned     = text.Lazily(`(?i)\b(?:im|imag\w*)\b.*\b(?:re|real)\b`)
)

// readState reads amplitudes that are labelled with their basis states, and refuses what
// would pass for amplitudes and is none. For any other text it returns nothing.
func (r reader) readState(raw string) (*reading.Function, error) {
	head, heading := string(r.Source[:min(len(r.Source), longRun)]), headingOf(raw)
	label := labelPattern(head)
	if err := r.checkState(head, heading, label != nil); err != nil || label == nil {
		return nil, err
	}
	r.Source = text.Source(text.Rewrite(quotedPoints(string(r.Source)), text.NumberRules))
	var labels, between []span
	at := 0
	for _, m := range label.FindAllStringSubmatchIndex(string(r.Source), 1<<maxQubits+1) {
		labels, between, at = append(labels, text.Between(m[2], m[3])), append(between, text.Between(at, m[0])), m[1]
	}
	if labels == nil {
		return nil, nil
	}
	return r.labelledState(labels, append(between, text.Between(at, len(r.Source))), imaginaryColumn().MatchString(heading))
}

// checkState refuses what the start of a text, or the heading of its columns, shows to be no list of amplitudes.
func (r *reader) checkState(head, heading string, labelled bool) error {
	column, sparse, exact := otherColumn().FindStringSubmatch(heading), sparseLine().FindStringIndex(head), exactValue().FindStringIndex(head)
	switch keys := len(indexKey().FindAllStringIndex(head, fewest)); {
	case column != nil && !realColumn().MatchString(heading):
		return fmt.Errorf("the heading %.60q names a column %q: keep only the amplitudes, as one column or as re and im", heading, column[1])
	case labelled && partsTurned().MatchString(heading):
		return fmt.Errorf("the heading %.60q has im before re: exchange the columns", heading)
	case sparse != nil:
		return r.Errorf(text.Between(sparse[1], sparse[1]), "the entries are those of a sparse matrix: print the full vector")
	case exact != nil && !r.Program:
		at := text.Between(exact[0], exact[1])
		return r.Errorf(at, "%s is not worked out: write the amplitudes as decimal numbers such as 0.5 or 1i; a common factor may be left out", r.Quote(at))
	case labelled || keys == 0:
	case !strings.ContainsAny(head, ".j"):
		return errFrequencies
	case keys < fewest:
		return errors.New("a few numbered entries do not show the number of qubits: write each key as its basis state, such as '011'")
	}
	return nil
}

var errFrequencies = errors.New("the values look like counts or probabilities, which do not determine a state: " +
	"if they are amplitudes, write one as a complex number, such as 3+0j")

// headingOf returns the line above the first that starts with a number or a ket.
func headingOf(raw string) string {
	head := raw[:min(len(raw), 1<<12)]
	m := numberLine().FindStringIndex(head)
	if m == nil {
		return ""
	}
	above := strings.TrimRight(head[:m[0]], " \t\n-|:=")
	return above[strings.LastIndexByte(above, '\n')+1:]
}

// labelPattern returns how a text that starts so writes its basis states, or nil if it has none.
func labelPattern(head string) *regexp.Regexp {
	keys, kets := stateKey().FindAllStringSubmatch(head, -1), ket().FindAllString(head, 2)
	switch {
	case keys != nil && !slices.ContainsFunc(keys, func(m []string) bool { return text.TopDigit(m[1]) > 1 }):
		return stateKey()
	case len(kets) > 1, len(kets) == 1 && !numberLine().MatchString(head[strings.Index(head, kets[0])+len(kets[0]):]): // else it is in a title
		return ket()
	}
	lines := len(numberLine().FindAllStringIndex(head, -1))
	for _, pattern := range []*regexp.Regexp{stateRow(), numberedRow()} {
		// An index in base 10, or in base 2 without its leading zeros, starts with a single digit.
		rows := pattern.FindAllStringSubmatch(head, -1)
		isPadded := slices.ContainsFunc(rows, func(m []string) bool { return m[1][0] == '0' })
		if isPadded || len(rows) > 1 && len(rows) == lines {
			return pattern
		}
	}
	return nil
}

// amplitudeSpans picks the amplitudes from the texts around the labels: that before each, in a sum of kets, or else that after each.
func (r *reader) amplitudeSpans(labels, between []span) (values []span, isSum bool, _ error) {
	last := len(labels)
	// What stands before a sum, or above a list, is its title.
	first := &between[0]
	if m := likeRow().FindStringIndex(r.At(*first)); m != nil && strings.Contains(r.At(*first)[m[1]:], "\n") {
		return nil, false, r.Errorf(text.Between(m[1], m[1]), "the amplitude has no basis state before it, as the others have")
	}
	first.Start += uint32(strings.LastIndexAny(r.At(*first), "\n:=") + 1)
	isSum = r.Source[max(labels[0].Start, 1)-1] == '|' && strings.Trim(r.At(between[last]), " \t\n;.\"'") == ""
	values = between[:last]
	if !isSum {
		if values = between[1:]; strings.ContainsAny(r.At(*first), "0123456789") && !strings.Contains(r.At(*first), "{") {
			return nil, false, r.Errorf(*first, "%s stands before the first basis state, and the amplitudes after them", r.Quote(*first))
		}
	}
	// Only in a column of kets may a plus be left out.
	startsLine := func(c span) bool { return strings.Contains(r.At(c), "\n") }
	isUnsigned := func(c span) bool { return strings.IndexAny(strings.TrimSpace(r.At(c)), "+-") != 0 }
	if i := slices.IndexFunc(values[1:], isUnsigned); isSum && i >= 0 && len(slices.DeleteFunc(slices.Clone(values[1:]), startsLine)) > 0 {
		return nil, false, r.Errorf(labels[i+1], "no + or - stands before the term of %s: a file holds one sum, with one ket a term", r.Quote(labels[i+1]))
	}
	return values, isSum, nil
}

// labelledState returns the state that has the amplitude beside each label, and 0 elsewhere.
// inParts says that a heading promises re and im.
func (r *reader) labelledState(labels, between []span, inParts bool) (*reading.Function, error) {
	values, isSum, err := r.amplitudeSpans(labels, between)
	if err != nil {
		return nil, err
	}
	n := labels[0].Len()
	if n > maxQubits || r.Prime != 2 {
		return nil, r.Errorf(labels[0], "basis states are those of at most %d qubits", maxQubits)
	}
	amplitudes := map[int]complex128{}
	for i, label := range labels {
		place, err := strconv.ParseUint(r.At(label), 2, 32)
		if err != nil || label.Len() != n {
			return nil, r.Errorf(label, "the basis state %s must be only 0 and 1, and as long as the first", r.Quote(label))
		}
		if _, seen := amplitudes[int(place)]; seen {
			return nil, r.Errorf(label, "the basis state %s comes twice: a file holds one state", r.Quote(label))
		}
		parts := 1
		z, ok := coefficient(r.At(values[i]))
		if !isSum {
			z, parts, ok = amplitude(r.At(values[i]), !strings.HasPrefix(strings.TrimLeft(r.After(label), `"'>]`), ","))
		}
		if inParts = inParts || i == 0 && parts == 2; !ok || inParts != (parts == 2) {
			return nil, r.Errorf(label, "the amplitude of %s must be one number, or re and im, in all rows alike, but is %s", r.Quote(label), r.Quote(values[i]))
		}
		amplitudes[int(place)] = z
	}
	if !isSum && !slices.ContainsFunc(values, func(c span) bool { return strings.ContainsAny(r.At(c), "ij") }) && areFrequencies(amplitudes) {
		return nil, errFrequencies
	}
	f, err := r.Tabulate(reading.Numbers{Count: 1 << n, At: func(i int) (text.Number, error) { return text.Number{Z: amplitudes[i]}, nil }}, reading.Kets)
	if err == nil && len(labels) < 1<<n {
		f.Note("%d of %d basis states are listed, and the others have the amplitude 0", len(labels), 1<<n)
	}
	return f, err
}

var (
	wrapperName = text.Lazily(`(?:np|numpy)\.\w+|complex`)
	// accountants matches a spreadsheet's way to write a negative number.
	accountants = text.Lazily(`(?:^|\W)\([\d.]+\)`)
)

// coefficient reads what stands before a ket in a sum: a sign, a number, or both.
func coefficient(s string) (z complex128, ok bool) {
	s, sign := strings.Trim(s, " \t\n\"'*"), 1+0i
	if rest := strings.TrimLeft(s, "+-"); strings.HasPrefix(rest, " ") || text.Classify(s) <= text.Missing {
		if strings.Count(s[:len(s)-len(rest)], "-")%2 == 1 {
			sign = -1
		}
		s = strings.TrimSpace(rest)
	}
	switch s {
	case "":
		return sign, true
	case "i", "j":
		return sign * 1i, true
	}
	// Without parentheses, the real part of 0.5+0.5i|0> may be a term of its own.
	bare := strings.TrimSuffix(strings.TrimPrefix(s, "("), ")")
	v, ok := text.ParseNumber(bare, 10)
	return sign * v.Z, ok && (len(s)-len(bare) == 2 || s == bare && (real(v.Z) == 0 || imag(v.Z) == 0))
}

// amplitude reads what follows a label: a number, or its two parts.
func amplitude(raw string, decimalComma bool) (z complex128, count int, ok bool) {
	s := strings.Trim(wrapperName().ReplaceAllString(raw, ""), " \t\n,;")
	// Parted by semicolons, (0,1) is no pair.
	if decimalComma && (strings.Contains(s, ";") || !strings.ContainsAny(s, ".([") && !strings.Contains(s, ", ")) {
		s = strings.ReplaceAll(s, ",", ".")
		raw = s
	}
	parts := strings.FieldsFunc(s, func(c rune) bool { return strings.ContainsRune(" \t\n,;|\"'()[]{}", c) })
	takesNextRow := strings.Contains(strings.TrimRight(s, " \t\n])}"), "\n") && !strings.Contains(s, "[")
	if len(parts) == 0 || len(parts) > 2 || takesNextRow || accountants().MatchString(raw) {
		return 0, 0, false
	}
	re, ok := text.ParseNumber(parts[0], 10)
	if len(parts) == 1 {
		return re.Z, 1, ok
	}
	im, hasIm := text.ParseNumber(parts[1], 10)
	return re.Z + 1i*im.Z, 2, ok && hasIm && imag(re.Z) == 0 && imag(im.Z) == 0
}

// areFrequencies reports whether values are rather the outcomes of measurements: none is negative,
// and they are whole numbers beyond 1, or add up to 1 as their squares do not.
func areFrequencies(values map[int]complex128) bool {
	const rounding = 0.01
	sum, squares, most, whole := 0.0, 0.0, 0.0, true
	for _, z := range values {
		v := real(z)
		if v < 0 || imag(z) != 0 {
			return false
		}
		sum, squares, most, whole = sum+v, squares+v*v, max(most, v), whole && v == math.Trunc(v)
	}
	return whole && most > 1 || math.Abs(sum-1) < rounding && math.Abs(squares-1) > rounding
}
