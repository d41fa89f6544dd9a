package bindings

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/cubicgl/cubicgl/field"
)

var (
	identifier = regexp.MustCompile(`\pL[\pL\d_]*(?:\[\d+\]|\{\d+\})?`)
	subscript  = regexp.MustCompile(`_?[\[{]?(\d+)[\]}]?$`)
	// factor is one variable of a product that is written without stars, as in x1y2 or ab.
	factor = regexp.MustCompile(`\pL_?\d*`)
)

// variableFinder finds variables by their numbers, as x3, and by the labels that their file gave them.
type variableFinder struct {
	names              field.Names
	n                  int
	numbered, labelled map[string]int
}

func newVariableFinder(names field.Names, n int) variableFinder {
	f := variableFinder{names, n, map[string]int{}, map[string]int{}}
	for v := range n {
		f.numbered[plainName(names.Name(v))] = v
	}
	for v, label := range names.Labels() {
		f.labelled[plainName(label)] = v
	}
	return f
}

// plainName writes x_3, x[3] and x_{3} as x3.
func plainName(name string) string { return subscript.ReplaceAllString(name, "$1") }

// find returns the variable of a name, which must not be the label of one and the number of another.
func (f variableFinder) find(name string) (int, error) {
	byNumber, isNumbered := f.numbered[plainName(name)]
	byLabel, isLabel := f.labelled[plainName(name)]
	switch {
	case isNumbered && isLabel && byNumber != byLabel:
		return 0, fmt.Errorf("'%s' is the file's name for variable %d, and the number of its '%s': rename it in the file", name, byLabel+1, f.names.Labels()[byNumber])
	case isLabel:
		return byLabel, nil
	case isNumbered:
		return byNumber, nil
	}
	return 0, fmt.Errorf("there is no variable '%s'", name)
}

// known says which variables there are.
func (f variableFinder) known() string {
	s := fmt.Sprintf("the variables are %s to %s", f.names.Name(0), f.names.Name(max(0, f.n-1)))
	if labels := f.names.Labels(); labels != nil {
		s += fmt.Sprintf(", or %.400s", strings.Join(labels, ", "))
	}
	return s
}

// withNumbers rewrites the labels in the text of a polynomial as numbered variables.
func (f variableFinder) withNumbers(text string) (_ string, err error) {
	text = identifier.ReplaceAllStringFunc(text, func(word string) string {
		factors := []string{word}
		if _, isLabel := f.labelled[plainName(word)]; !isLabel {
			if parts := factor.FindAllString(word, -1); strings.Join(parts, "") == word && !slices.ContainsFunc(parts, f.isUnknown) {
				factors = parts
			}
		}
		for i, name := range factors {
			v, fault := f.find(name)
			if factors[i] = f.names.Name(v); fault != nil && err == nil {
				err = fmt.Errorf("%w; %s", fault, f.known())
			}
		}
		return strings.Join(factors, "*")
	})
	return text, err
}

func (f variableFinder) isUnknown(name string) bool {
	_, err := f.find(name)
	return err != nil
}
