package sheet

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
	"github.com/cubicgl/cubicgl/field"
)

// A role is what a name says that its column holds.
type role uint8

const (
	other role = iota
	rowNumber
	index
	variable
	output // one digit of the value
	value
	realPart
	imaginaryPart
	roles
)

var (
	numbered     = text.Lazily(`^([a-z]+)[_ \[{]*(\d{1,7})[\]}]?(?:\(x\))?$`)
	applied      = text.Lazily(`^[^(\[]{1,12}[(\[]\s*[xi][^)\]]*[)\]]?$`)
	pointName    = text.Lazily(`^\(?(?:(?:[a-zA-Z]_?\d+[ ,]*){2,}|(?:[a-zA-Z][ ,]+)+[a-zA-Z]|AB[C-H]*|ab[c-h]*|w?xyz?|pqr?s?)\)?$`)
	variableName = text.Lazily(`[a-zA-Z](?:_?\d+)?`)
)

// roleOf returns the role of a name, and its letters and number if it has both.
func roleOf(name string) (_ role, prefix string, number int) {
	name = strings.ToLower(strings.Trim(name[:min(len(name), 200)], " \t\"'$"))
	switch name {
	case "", "unnamed: 0", "row", "id", "no", "no.", "nr":
		return rowNumber, "", 0
	case "x", "i", "index", "idx", "input", "inputs", "in", "point":
		return index, "", 0
	case "value", "values", "val", "f", "fx", "y", "output", "outputs", "out", "s", "sbox", "s-box", "sx", "result":
		return value, "", 0
	case "re", "real", "re(f)", "re f", "real part":
		return realPart, "", 0
	case "im", "imag", "imaginary", "im(f)", "im f", "imaginary part":
		return imaginaryPart, "", 0
	}
	if m := numbered().FindStringSubmatch(name); m != nil {
		number, _ = strconv.Atoi(m[2])
		switch m[1] {
		case "x", "a", "i", "in", "input", "var":
			return variable, m[1], number
		case "y", "f", "o", "out", "output", "s", "z":
			return output, m[1], number
		}
		return other, m[1], number
	}
	if applied().MatchString(name) {
		return value, "", 0
	}
	return other, "", 0
}

// KnownNames counts the names that give their columns a role, and among them the variables.
func KnownNames(names []string) (known, variables int) {
	var count [roles]int
	for _, name := range names {
		k, _, _ := roleOf(name)
		count[k]++
	}
	return len(names) - count[other] - count[rowNumber], count[variable]
}

// Numbering returns the place of each name among names such as x2, x0, x1, and
// how they are written. Other names keep their order, and numbered is false.
func Numbering(names []string) (places []int, written field.Names, numbered bool) {
	prefix, numbers := sharedPrefix(names)
	first := slices.Min(append(numbers, 1))
	numbered = prefix != "" && reading.IsPermutation(len(names), func(j int) (uint64, bool) { return uint64(numbers[j] - first), true })
	for j := range names {
		if places = append(places, j); numbered {
			places[j] = numbers[j] - first
		}
	}
	// Names such as in0 and var1 are written as x0 and x1.
	if k, _, _ := roleOf(prefix + "1"); numbered && (k != variable || prefix == "a") {
		written.Prefix = prefix
	}
	written.FromZero = numbered && first == 0
	return places, written, numbered
}

// NameInputs gives f the names of its inputs, and returns the variable of each.
func NameInputs(f *reading.Function, names []string) []int {
	places, written, numbered := Numbering(names)
	if f.Names, f.Named = written, len(names) > 0; f.Named && names[0] == "" {
		f.Note("the first column is x1")
	} else if f.Named && !numbered {
		f.Labels = asLabels(names)
		f.Note("x1, x2, ... are %s", strings.Join(names, ", "))
	}
	return places
}

var notInWord = text.Lazily(`[^\pL\d_]+`)

// asLabels makes each name one word, as wind_speed. It returns nil unless all differ and start with a letter.
func asLabels(names []string) (labels []string) {
	for _, name := range names {
		label := strings.Trim(notInWord().ReplaceAllString(name, "_"), "_")
		if label == "" || text.IsDigit(label[0]) || slices.Contains(labels, label) {
			return nil
		}
		labels = append(labels, label)
	}
	return labels
}

// sharedPrefix returns the letters that names have in common, if each is those and a number, and the numbers.
func sharedPrefix(names []string) (shared string, numbers []int) {
	for j, name := range names {
		_, prefix, number := roleOf(name)
		if j > 0 && prefix != shared {
			return "", nil
		}
		shared, numbers = prefix, append(numbers, number)
	}
	return shared, numbers
}
