package sheet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
	"github.com/cubicgl/cubicgl/field"
)

// A Column is cells under a name: a column of a CSV file, a labelled row or a named array.
type Column struct {
	Name  string
	Cells []Span
}

// byRole holds columns by their roles.
type byRole [roles][]Column

func namesOf(columns []Column) (names []string) {
	for _, c := range columns {
		names = append(names, strings.TrimSpace(c.Name))
	}
	return names
}

func cellsOf(columns []Column) (cells [][]Span) {
	for _, c := range columns {
		cells = append(cells, c.Cells)
	}
	return cells
}

// isText reports whether at least half of a column's first cells are no numbers.
func (r *Reader) isText(c Column) bool {
	head := c.Cells[:min(len(c.Cells), 16)]
	s := r.survey(head)
	return 2*(s.count[text.Word]+s.count[text.Missing]) >= len(head)
}

// findPoints returns the adjacent columns, if any, that hold every point: they
// are the inputs, whatever their names. An index or the value may stand before them.
func (r *Reader) findPoints(all []Column) (from, to int) {
	const mostBefore = 2
	n := r.NearestDim(len(all[0].Cells))
	if _, named := KnownNames(namesOf(all)); named >= n || n < 2 || n >= len(all) {
		return 0, 0
	}
	listsPoints := func(at int) bool { return at+n <= len(all) && r.listsPoints(cellsOf(all[at:at+n])) }
	for at := range mostBefore + 1 {
		if !listsPoints(at) {
			continue
		}
		if k, _, _ := roleOf(all[at].Name); k != rowNumber && (k != value || !listsPoints(at+1)) {
			return at, at + n
		}
	}
	return 0, 0
}

// settleRoles gives each column a role, by its name or else by what it holds.
func (r *Reader) settleRoles(all []Column) (c byRole) {
	from, to := r.findPoints(all)
	for j, column := range all {
		k, _, _ := roleOf(column.Name)
		switch {
		case j >= from && j < to:
			k = variable
		case to > 0 && j < from && k != value:
			k = rowNumber
		case to > 0 && (k == index || k == variable):
			k = other
		}
		if k > rowNumber || !r.isText(column) {
			c[k] = append(c[k], column)
		}
	}
	inputs, values := len(c[index])+len(c[variable]), len(c[value])+len(c[output])+len(c[realPart])
	switch {
	case values == 0 && inputs > 0:
		c[value], c[other] = c[other], nil
	case inputs == 0 && len(c[other]) == 1 && r.IsBijection(c[other][0].Cells) && r.mostlyCountsUp(c[other][0].Cells):
		c[index], c[other] = c[other], nil
	}
	return c
}

// splitPoints makes a column for each variable of one named x1x2x3, (a,b,c) or ABC.
func (r *Reader) splitPoints(all []Column) []Column {
	at := slices.IndexFunc(all, func(c Column) bool {
		return len(c.Name) < 200 && pointName().MatchString(c.Name) && c.Cells[0].Len() > 1 && strings.Trim(r.At(c.Cells[0]), "0123456789 ,.()") == ""
	})
	if at < 0 || r.Prime > 10 {
		return all
	}
	var variables []Column
	for _, name := range variableName().FindAllString(all[at].Name, -1) {
		variables = append(variables, Column{Name: name})
	}
	for _, point := range all[at].Cells {
		digits := slices.DeleteFunc(split(point, 1), func(c Span) bool { return text.TopDigit(r.At(c)) > 36 })
		for j := range variables {
			c := text.Between(point.End, point.End) // missing, unless the point has one digit for each
			if len(digits) == len(variables) {
				c = digits[j]
			}
			variables[j].Cells = append(variables[j].Cells, c)
		}
	}
	return slices.Concat(all[:at], variables, all[at+1:])
}

// ByNames proposes to read columns of one length by their roles. With needInputs,
// some must be inputs or imaginary parts: else they are separate tables.
func (r *Reader) ByNames(all []Column, format string, needInputs bool) reading.Proposal {
	c := r.settleRoles(r.splitPoints(all))
	hasInputs := len(c[index])+len(c[variable])+len(c[imaginaryPart]) > 0
	hasValues := len(c[value])+len(c[output])+len(c[realPart]) > 0
	switch {
	case !hasValues && len(c[variable]) > 1 && r.listsPoints(cellsOf(c[variable])):
		return reading.Fault(reading.Stated, r.Errorf(c[variable][0].Cells[0], "the table lists the points, but has no column of values"))
	case !hasValues, needInputs && !hasInputs:
		return reading.Proposal{}
	case needInputs && len(c[variable]) > 0 && !r.digits(c[variable][0].Cells).all(c[variable][0].Cells): // S-boxes may be named a1, a2
		return reading.Proposal{}
	case needInputs && len(c[index]) > 0 && !r.mostlyCountsUp(c[index][0].Cells) && !r.IsBijection(c[index][0].Cells):
		return reading.Proposal{}
	case needInputs && len(c[index]) > 0 && len(c[realPart]) == 0:
		c[value], c[other] = append(c[value], c[other]...), nil
	}
	return reading.Propose(reading.Stated, "a table with named columns", "--format csv", func() (functions, error) { return r.readColumns(c, format) })
}

// readColumns returns the functions that columns with settled roles hold.
func (r *Reader) readColumns(c byRole, format string) (all functions, err error) {
	var rows []int32
	var names field.Names
	var notes, labels []string
	switch inputs := c[variable]; {
	case len(inputs) > 0:
		var numbered bool
		if names, numbered, err = sortByNumber(inputs); !numbered && inputs[0].Name != "" {
			labels = asLabels(namesOf(inputs))
			notes = append(notes, "x1, x2, ... are "+strings.Join(namesOf(inputs), ", "))
		}
		if r.digits(cellsOf(inputs)...).signs {
			notes = append(notes, "an input +1 is 0, and -1 is 1")
		}
		if err == nil {
			rows, err = r.pointPlaces(inputs)
		}
	case len(c[index]) > 0:
		rows, err = r.indexPlaces(c[index][len(c[index])-1].Cells)
	case len(c[rowNumber]) > 0:
		rows, err = r.indexPlaces(c[rowNumber][0].Cells)
	default:
		if j := slices.IndexFunc(c[other], func(c Column) bool { return r.digits(c.Cells).all(c.Cells) || r.IsBijection(c.Cells) }); j >= 0 {
			err = reading.Ambiguous("the column "+c[other][j].Name, "an input (name the inputs x, or x1..xn)", "something else (remove it)")
		}
	}
	if err != nil {
		return nil, err
	}
	for k := output; k < roles && rows != nil; k++ {
		c[k] = slices.Clone(c[k])
		for j := range c[k] {
			c[k][j].Cells = arrange(c[k][j].Cells, rows)
		}
	}
	if len(c[value]) > 0 {
		c[other], c[output] = append(c[other], c[output]...), nil
	}
	if len(c[realPart]) > 0 {
		c[other], c[value] = append(c[other], c[value]...), nil
	}
	if len(c[other]) > 0 {
		notes = append(notes, "not read: "+strings.Join(namesOf(c[other]), ", "))
	}
	all, err = r.columnValues(c, format)
	for _, f := range all {
		f.Named, f.Names, f.Labels, f.Notes = len(c[variable]) > 0, names, labels, slices.Concat(notes, f.Notes)
	}
	return all, err
}

// sortByNumber sorts columns such as x3, x1, x2, and refuses such names with a gap.
func sortByNumber(columns []Column) (_ field.Names, numbered bool, _ error) {
	names := namesOf(columns)
	places, written, numbered := Numbering(names)
	if prefix, _ := sharedPrefix(names); prefix != "" && !numbered {
		return written, false, fmt.Errorf("found the columns %s, but the numbers must run on from 0 or 1, as in x1, x2, x3", strings.Join(names, ", "))
	}
	for j, c := range slices.Clone(columns) {
		columns[places[j]] = c
	}
	return written, numbered, nil
}

func (r *Reader) columnValues(c byRole, format string) (all functions, err error) {
	re, im, outputs := c[realPart], c[imaginaryPart], cellsOf(c[output])
	switch {
	case len(re) > 1 || len(im) > len(re):
		return nil, fmt.Errorf("complex values need one column re and one column im, but there are %d and %d", len(re), len(im))
	case len(re) == 1:
		return reading.Single(r.complexEntries(cellsOf(slices.Concat(re, im))...))
	case len(outputs) > 1 && !slices.ContainsFunc(outputs, func(cells []Span) bool { return !r.digits(outputs...).all(cells[:min(len(cells), 64)]) }):
		if _, _, err := sortByNumber(c[output]); err != nil {
			return nil, err
		}
		if outputs = cellsOf(c[output]); r.Order == reading.MSB {
			slices.Reverse(outputs)
		}
		return reading.Single(r.outputColumns(outputs, r.digits(outputs...), format))
	}
	values, inputs := slices.Concat(c[value], c[output]), r.digits(cellsOf(c[variable])...)
	if len(values) > reading.MaxFunctions {
		return nil, reading.ErrTooMany
	}
	for _, v := range values {
		var f *reading.Function
		// A constant column of F or +1 shows its alphabet only by the inputs.
		if (inputs.letters || inputs.signs) && r.Values == "" && inputs.all(v.Cells) {
			f, err = r.outputColumns([][]Span{v.Cells}, inputs, format)
		} else {
			f, err = r.entries(v.Cells, format)
		}
		if err != nil {
			return nil, err
		}
		if all = append(all, f); len(values) > 1 {
			f.Name = strings.TrimSpace(v.Name)
		}
	}
	return all, nil
}

// outputColumns returns the function that has a list of digits for each output, the lowest first.
func (r *Reader) outputColumns(columns [][]Span, a alphabet, format string) (*reading.Function, error) {
	space, err := r.Space(len(columns[0]))
	if err == nil {
		err = r.CheckWidth(len(columns))
	}
	if err != nil {
		return nil, err
	}
	f := reading.NewFunction(space, len(columns))
	f.Format, f.Signs = format, a.signs
	for j, column := range columns {
		for i, c := range column {
			v := a.value(c)
			if v < 0 {
				return nil, r.notDigit(c)
			}
			f.SetDigit(j, i, uint8(v))
		}
	}
	return f, r.CheckOutputs(f)
}
