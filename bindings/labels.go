package bindings

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/labels"
)

var (
	numberedName = regexp.MustCompile(`x\d+`)
	identifier   = regexp.MustCompile(`\pL[\pL\d_]*(?:\[\d+\]|\{\d+\})?`)
	subscript    = regexp.MustCompile(`_?[\[{]?(\d+)[\]}]?$`)
	// factor is one variable of a product that is written without stars, as in x1y2 or ab.
	factor = regexp.MustCompile(`\pL_?\d*`)
)

func init() {
	for argument, funcs := range map[string][]string{
		"f": {"gl.correlate", "gl.decode", "gl.decompose", "gl.find", "gl.spectrum",
			"gl.stage.find_cubic", "gl.stage.find_quadratic", "gl.stage.integrate_affine", "gl.stage.lift", "gl.stage.self_correct"},
		"box": {"gl.profile", "gl.sbox"},
	} {
		decl.Register(&decl.Extension{Funcs: funcs, Run: func(c *decl.Call, own func(*decl.Call) (any, error)) (any, error) {
			return withLabels(c, argument, own)
		}})
	}
}

// withLabels runs a function, and gives the labels of an argument to the polynomials and oracles of its answer.
func withLabels(c *decl.Call, argument string, own func(*decl.Call) (any, error)) (any, error) {
	source, ok := decl.As[hasVariables](c.Value(argument))
	if !ok || labels.Of(source) == nil {
		return own(c)
	}
	vars := variablesOf(source)
	return rewriteAnswer(c, own, func(_, value lua.LValue) (lua.LValue, error) {
		if poly, ok := decl.As[*field.Poly](value); ok && poly.Space() == vars.space {
			return decl.ToLua(c.L, vars.name(poly)), nil
		}
		if f, ok := decl.As[*oracle.Oracle](value); ok && f.Space() == vars.space && labels.Of(f) == nil {
			return decl.ToLua(c.L, labels.With(f, vars.labels)), nil
		}
		return value, nil
	})
}

// rewriteAnswer runs a function, and replaces each entry of its answer, at any depth, by what edit
// makes of it. The answer of a function that was stopped is rewritten too, and comes beside its error.
func rewriteAnswer(c *decl.Call, run func(*decl.Call) (any, error), edit func(key, value lua.LValue) (lua.LValue, error)) (any, error) {
	out, stopped := run(c)
	answer, ok := decl.ToLua(c.L, out).(*lua.LTable)
	if !ok {
		return nil, stopped
	}
	met := map[*lua.LTable]bool{answer: true}
	for tables := []*lua.LTable{answer}; len(tables) > 0; tables = tables[1:] {
		t := tables[0]
		for key, value := t.Next(lua.LNil); key != lua.LNil; key, value = t.Next(key) {
			edited, err := edit(key, value)
			if err != nil {
				return nil, err
			}
			if inner, isTable := value.(*lua.LTable); edited != value {
				t.RawSet(key, edited)
			} else if isTable && !met[inner] {
				tables, met[inner] = append(tables, inner), true
			}
		}
	}
	return answer, stopped
}

// hasVariables is a polynomial, an oracle, or a file's function or word.
type hasVariables interface {
	labels.Holder
	Space() field.Space
	Names() field.Names
}

// variables are the coordinates of a space, and what they are called.
type variables struct {
	space  field.Space
	names  field.Names
	labels []string
}

func variablesOf(v hasVariables) variables { return variables{v.Space(), v.Names(), labels.Of(v)} }

// name returns poly, written in these variables.
func (vars variables) name(poly *field.Poly) *field.Poly {
	return labels.With(poly.WithNames(vars.names), vars.labels)
}

// labelledText writes poly with labels in place of the variables that have one.
func labelledText(poly *field.Poly) string {
	list := labels.Of(poly)
	return numberedName.ReplaceAllStringFunc(poly.WithNames(field.Names{}).String(), func(name string) string {
		number, _ := strconv.Atoi(name[1:])
		if number <= len(list) {
			return list[number-1]
		}
		return poly.Names().Name(number - 1)
	})
}

// variableFinder finds variables by their numbers, as x3, and by the labels that their file gave them.
type variableFinder struct {
	variables
	numbered, labelled map[string]int
}

func (vars variables) finder() variableFinder {
	f := variableFinder{vars, map[string]int{}, map[string]int{}}
	for v := range vars.space.N() {
		f.numbered[plainName(vars.names.Name(v))] = v
	}
	for v, label := range vars.labels {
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
		return 0, fmt.Errorf("'%s' is the file's name for variable %d, and the number of its '%s': rename it in the file", name, byLabel+1, f.labels[byNumber])
	case isLabel:
		return byLabel, nil
	case isNumbered:
		return byNumber, nil
	}
	return 0, fmt.Errorf("there is no variable '%s'", name)
}

// known says which variables there are.
func (f variableFinder) known() string {
	s := fmt.Sprintf("the variables are %s to %s", f.names.Name(0), f.names.Name(max(0, f.space.N()-1)))
	if f.labels != nil {
		s += fmt.Sprintf(", or %.400s", strings.Join(f.labels, ", "))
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
