package parse

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cubicgl/cubicgl/field"
)

// A column is cells under a name: a column of a CSV file, a labelled row or a named array.
type column struct {
	name  string
	cells []cell
}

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
	numbered = regexp.MustCompile(`^([a-z]+)[_ \[{]*(\d{1,7})[\]}]?(?:\(x\))?$`)
	applied  = regexp.MustCompile(`^[^(\[]{1,12}[(\[]\s*[xi][^)\]]*[)\]]?$`)
)

// roleOf returns the role of a name, and its letters and number if it has both.
func roleOf(name string) (_ role, prefix string, number int) {
	name = strings.ToLower(strings.Trim(name, " \t\"'$"))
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
	if len(name) > 200 {
		return other, "", 0
	}
	if m := numbered.FindStringSubmatch(name); m != nil {
		number, _ = strconv.Atoi(m[2])
		switch m[1] {
		case "x", "a", "i", "in", "input", "var":
			return variable, m[1], number
		case "y", "f", "o", "out", "output", "s", "z":
			return output, m[1], number
		}
	}
	if applied.MatchString(name) {
		return value, "", 0
	}
	return other, "", 0
}

// byRole holds columns by their roles.
type byRole [roles][]column

func sortByRole(columns []column) (sorted byRole) {
	for _, c := range columns {
		k, _, _ := roleOf(c.name)
		sorted[k] = append(sorted[k], c)
	}
	return sorted
}

func namesOf(columns []column) []string {
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = strings.TrimSpace(c.name)
	}
	return names
}

func cellsOf(columns []column) [][]cell {
	cells := make([][]cell, len(columns))
	for i, c := range columns {
		cells[i] = c.cells
	}
	return cells
}

// sortByNumber sorts columns such as x3, x1, x2, and returns how they are named.
func sortByNumber(columns []column) (field.Names, error) {
	number := func(c column) int {
		_, _, number := roleOf(c.name)
		return number
	}
	slices.SortStableFunc(columns, func(a, b column) int { return number(a) - number(b) })
	_, prefix, first := roleOf(columns[0].name)
	for i, c := range columns {
		if _, p, k := roleOf(c.name); p != prefix || k != min(first, 1)+i {
			return field.Names{}, fmt.Errorf("found the column %s where %s%d should be: the numbers must run on from 0 or 1",
				strings.TrimSpace(c.name), prefix, min(first, 1)+i)
		}
	}
	if prefix != "a" {
		prefix = ""
	}
	return field.Names{Prefix: prefix, FromZero: first == 0}, nil
}

// isNumeric reports whether most of a column's first cells are numbers.
func (r *reader) isNumeric(c column) bool {
	head := c.cells[:min(len(c.cells), 16)]
	s := r.survey(head)
	return 2*(s.count[word]+s.count[missing]) < len(head)
}

// settleRoles gives roles to the columns whose names have none. It reports
// false if the names do not say which columns are inputs and which are values.
func (r *reader) settleRoles(all []column) (byRole, bool) {
	all = r.splitPoints(all)
	c := sortByRole(all)
	c[other] = slices.DeleteFunc(c[other], func(c column) bool { return !r.isNumeric(c) })
	c[rowNumber] = slices.DeleteFunc(c[rowNumber], func(c column) bool { return !r.isNumeric(c) })
	// In "x,y,f" and "a,b,c,value", all but the last column are coordinates.
	if inputs := len(all) - 1; len(c[variable]) == 0 && inputs > 1 && len(c[realPart]) == 0 && r.arePoints(all[:inputs]) {
		return byRole{variable: all[:inputs], value: all[inputs:]}, true
	}
	if len(c[value])+len(c[output])+len(c[realPart]) == 0 {
		c[value], c[other] = c[other], nil
		return c, len(c[value]) > 0 && len(c[index])+len(c[variable]) > 0
	}
	if len(c[index])+len(c[variable]) == 0 && len(c[other]) == 1 && r.isBijection(c[other][0].cells) && r.mostlyCountsUp(c[other][0].cells) {
		c[index], c[other] = c[other], nil
	}
	return c, true
}

var (
	pointName    = regexp.MustCompile(`^\(?(?:[xXa]_?\d+[ ,]*){2,}\)?$`)
	variableName = regexp.MustCompile(`[xXa]_?\d+`)
)

// splitPoints makes a column for each variable of one named x1x2x3 or (x1,x2,x3).
func (r *reader) splitPoints(all []column) []column {
	at := slices.IndexFunc(all, func(c column) bool { return len(c.name) < 200 && pointName.MatchString(c.name) })
	if at < 0 || r.p > 10 {
		return all
	}
	var variables []column
	for _, name := range variableName.FindAllString(all[at].name, -1) {
		variables = append(variables, column{name: name})
	}
	for _, point := range all[at].cells {
		digits := slices.DeleteFunc(split(point, 1), func(c cell) bool { return digitValue[r.src[c.start]] > 36 })
		for j := range variables {
			c := cell{point.end, point.end} // missing, unless the point has one digit for each
			if len(digits) == len(variables) {
				c = digits[j]
			}
			variables[j].cells = append(variables[j].cells, c)
		}
	}
	return slices.Concat(all[:at], variables, all[at+1:])
}

// arePoints reports whether the columns have one letter for a name, hold
// digits, and have about a row for each point.
func (r *reader) arePoints(columns []column) bool {
	rows, size := len(columns[0].cells), power(r.p, len(columns))
	return 2*rows > size && rows < 2*size && !slices.ContainsFunc(columns, func(c column) bool {
		return len(strings.TrimSpace(c.name)) != 1 || len(c.cells) != rows || !r.mostlyDigits(c)
	})
}

// mostlyDigits reports whether a column holds elements of F_p, but for some slips.
func (r *reader) mostlyDigits(c column) bool {
	count := 0
	for _, each := range c.cells {
		_, ok := r.digit(each)
		count += boolInt(ok)
	}
	return 4*count >= 3*len(c.cells)
}

// byColumns reads named rows or arrays, if their names say that they belong to one table.
func (r *reader) byColumns(all []column, notes []string) ([]*Function, error) {
	c, ok := r.settleRoles(all)
	if !ok || len(c[index])+len(c[variable])+len(c[imaginaryPart]) == 0 {
		return nil, nil
	}
	// Rows that are all S-boxes may be named a1, a2 or i.
	if len(c[variable]) > 0 && !r.allDigits(c[variable][0].cells) {
		return nil, nil
	}
	for _, each := range all {
		if len(each.cells) != len(all[0].cells) {
			return nil, r.errorf(each.cells[0], "found %d entries in %s, but %d in %s", len(each.cells), each.name, len(all[0].cells), all[0].name)
		}
	}
	if len(c[index]) > 0 && len(c[realPart]) == 0 {
		c[value], c[other] = append(c[value], c[other]...), nil
	}
	return r.readColumns(c, Grid, notes)
}

// readColumns returns the functions that columns with settled roles hold.
func (r *reader) readColumns(c byRole, format string, notes []string) ([]*Function, error) {
	places, names, notes, err := r.placeColumns(c, notes)
	if err != nil {
		return nil, err
	}
	if places != nil {
		for _, k := range []role{value, output, realPart, imaginaryPart} {
			for j := range c[k] {
				c[k][j].cells = arrange(c[k][j].cells, places)
			}
		}
	}
	if len(c[other]) > 0 {
		notes = with(notes, "not read: "+strings.Join(namesOf(c[other]), ", "))
	}
	functions, err := r.columnValues(c, format, notes)
	for _, f := range functions {
		f.Named, f.Names = len(c[variable]) > 0, names
	}
	return functions, err
}

// placeColumns returns where each row belongs, or nil if the rows are in order.
func (r *reader) placeColumns(c byRole, notes []string) (places placement, names field.Names, _ []string, err error) {
	switch {
	case len(c[variable]) > 0:
		if k, _, _ := roleOf(c[variable][0].name); k != variable {
			notes = with(notes, "x1, x2, ... are "+strings.Join(namesOf(c[variable]), ", "))
		} else if names, err = sortByNumber(c[variable]); err != nil {
			return nil, names, nil, err
		}
		places, err = r.pointPlaces(cellsOf(c[variable]), namesOf(c[variable]))
	case len(c[index]) > 0:
		places, err = r.indexPlaces(c[index][len(c[index])-1].cells)
	case len(c[rowNumber]) > 0:
		places, err = r.indexPlaces(c[rowNumber][0].cells)
	default:
		if j := slices.IndexFunc(c[other], func(c column) bool { return r.mostlyDigits(c) || r.isBijection(c.cells) }); j >= 0 {
			err = ambiguous("the column "+c[other][j].name, "an input (name the inputs x, or x1..xn)", "something else (remove it)")
		}
	}
	return places, names, notes, err
}

func (r *reader) columnValues(c byRole, format string, notes []string) ([]*Function, error) {
	re, im := c[realPart], c[imaginaryPart]
	switch {
	case len(re) > 1 || len(im) > len(re):
		return nil, fmt.Errorf("complex values need one column re and one column im, but there are %d and %d", len(re), len(im))
	case len(im) == 1:
		return single(r.complexEntries(re[0].cells, im[0].cells, notes))
	case len(re) == 1:
		parts := *r
		parts.Values = Complex
		return single(parts.entries(re[0].cells, format, notes))
	case len(c[value]) == 0 && len(c[output]) > 1 && !slices.ContainsFunc(c[output], func(c column) bool { return !r.allDigits(c.cells[:min(len(c.cells), 64)]) }):
		if _, err := sortByNumber(c[output]); err != nil {
			return nil, err
		}
		return single(r.listedOutputs(cellsOf(c[output]), format, notes))
	}
	values := c[value]
	if len(values) == 0 {
		values = c[output]
	}
	if len(values) > maxFunctions {
		return nil, errTooMany
	}
	functions := make([]*Function, len(values))
	for j, v := range values {
		f, err := r.entries(v.cells, format, notes)
		if err != nil {
			return nil, err
		}
		if functions[j] = f; len(values) > 1 {
			f.Name = strings.TrimSpace(v.name)
		}
	}
	return functions, nil
}
