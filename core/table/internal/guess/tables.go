package guess

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/sheet"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
)

// A table is a part of a text that may hold a function: an array, a case statement, or rows under a label or title.
type table struct {
	name      string
	at        span
	size      int
	sheet     *sheet.Sheet
	factor    float64
	read      func() (functions, error) // in place of the sheet's own reading
	fault     error
	bracketed bool // or otherwise marked off by the language
	titled    bool // only the line above names it
	quoted    bool // it stands in a sentence or a call, and is not defined there
	minor     bool // it is read only if it is picked, or if a text that is no program has nothing else

	functions functions
}

// tables proposes all the tables of the text.
func (r *reader) tables() reading.Proposal {
	e := reading.Possible
	tables, err := r.findLiterals()
	if err != nil {
		return reading.Fault(e, err)
	}
	byPlace := func(a, b *table) int { return int(a.at.Start) - int(b.at.Start) }
	cases := r.findCases()
	tables = slices.DeleteFunc(tables, func(t *table) bool {
		return r.isLineFormat() && t.size < fewest || len(cases) < 1<<10 && slices.ContainsFunc(cases, func(c *table) bool { return c.at.Start < t.at.End && t.at.Start < c.at.End })
	})
	tables = append(tables, cases...)
	slices.SortFunc(tables, byPlace)
	var used []span
	for _, t := range tables {
		used = append(used, t.at)
	}
	r = new(*r)
	if tables == nil {
		r.Source = text.Source(r.decimalPoints(string(r.Source)))
	}
	rows, lines, err := r.findRows(used)
	isMajor := func(t *table) bool { return !t.minor }
	switch marked := slices.ContainsFunc(tables, isMajor); {
	case err != nil && (tables == nil || !errors.Is(err, errNoEntries)):
		return reading.Fault(e, err)
	case marked && !r.Program && len(rows) > 0 && rows[0].name == "":
		return reading.Fault(e, r.Errorf(rows[0].at, "%s stands outside the brackets that hold the other entries", r.Quote(rows[0].at)))
	}
	for _, t := range rows {
		// A lone short number is a result or a page number, beside anything else.
		first := t.sheet.Cells[0]
		t.size = len(t.sheet.Cells)
		isFigure := t.titled && t.size < fewest && first.Len() < 8 && !r.IsQuoted(first) && text.Classify(r.At(first)) != text.Letters
		if t.minor = t.minor || isFigure && len(rows)+len(tables) > 1; !isFigure || !r.Program {
			tables = append(tables, t)
		}
	}
	slices.SortFunc(tables, byPlace)
	used = append(used, lines...)
	slices.SortFunc(used, func(a, b span) int { return int(a.Start) - int(b.Start) })
	e = max(e, reading.Evident.If(slices.ContainsFunc(tables, func(t *table) bool { return !t.minor && (r.Program && t.size >= 8 || !r.Program && !t.quoted) })))
	return r.accounting(reading.Propose(e, "a table", "--format list", func() (functions, error) {
		if len(tables) == 0 && r.Program {
			return nil, errors.New("the program holds no table: neither an array of numbers nor a case statement; a table that it computes must be printed first")
		} else if len(tables) == 0 {
			return nil, errors.New("the file holds no entries")
		}
		each := reading.Propose(reading.Usual, fmt.Sprintf("%d functions", len(tables)), "", func() (functions, error) { return r.gather(tables) })
		if tables[0].sheet != nil && r.IsPower(tables[0].size) {
			each.Flag = fmt.Sprintf("--n %d", r.Dim(tables[0].size))
		}
		if p := r.asColumns(tables); p.Evidence > reading.None {
			return p.Read()
		}
		return reading.Choose("the rows", each, r.asRows(tables))
	}), used)
}

// asColumns proposes that the tables are the columns of one, as x and S(x) are. A name that comes
// again goes on, as in a table of several bands, unless the index starts over too.
func (r *reader) asColumns(tables []*table) reading.Proposal {
	var columns []sheet.Column
	places, suffix := map[string]int{}, ""
	for i, t := range tables {
		if t.sheet == nil || t.fault != nil || t.factor != 0 || len(tables) > 1<<12 {
			return reading.Proposal{}
		}
		name := t.name + suffix
		if i == 0 && t.titled && len(tables) > 1 && !tables[1].titled && t.sheet.Rows() == 1 {
			name = "index"
		}
		if i > 0 && t.name == tables[0].name && slices.EqualFunc(t.sheet.Cells, tables[0].sheet.Cells, func(a, b span) bool { return r.At(a) == r.At(b) }) {
			suffix = fmt.Sprint(" ", i/len(places)+1)
			continue
		}
		if _, ok := places[name]; !ok {
			places[name], columns = len(columns), append(columns, sheet.Column{Name: name})
		}
		columns[places[name]].Cells = append(columns[places[name]].Cells, t.sheet.Cells...)
	}
	shortest := len(slices.MinFunc(columns, func(a, b sheet.Column) int { return len(a.Cells) - len(b.Cells) }).Cells)
	odd := slices.IndexFunc(columns, func(c sheet.Column) bool { return len(c.Cells) != len(columns[0].Cells) })
	if len(columns) < 2 || shortest < 2 || odd >= 0 && r.Program || r.isLineFormat() {
		return reading.Proposal{}
	}
	even := slices.Clone(columns)
	for j := range even {
		even[j].Cells = even[j].Cells[:shortest]
	}
	p := r.ByNames(even, reading.Grid, true)
	if odd >= 0 {
		c := columns[odd]
		return reading.Fault(p.Evidence, r.Errorf(c.Cells[0], "found %d entries in %s, but %d in %s", len(c.Cells), c.Name, len(columns[0].Cells), columns[0].Name))
	}
	return p
}

// asRows proposes that labelled rows are those of one table.
func (r *reader) asRows(tables []*table) reading.Proposal {
	all := new(sheet.Sheet)
	for _, t := range tables {
		if t.bracketed || t.titled || t.sheet.Rows() > 1 || t.size != tables[0].size || t.size < fewest || r.isLineFormat() {
			return reading.Proposal{}
		}
		all.AddRow(t.sheet.Cells)
	}
	all.Shape = sheet.Flat
	e := reading.Usual.If(r.N == 0 && !r.Below(all.Cells, tables[0].size))
	if r.N > 0 || r.IsBijection(all.Cells) || r.Format == reading.List && e > reading.None {
		e = reading.Evident
	}
	return reading.Propose(e.If(len(tables) > 1 && r.Fits(len(all.Cells))), "one table", fmt.Sprintf("--n %d", r.Dim(len(all.Cells))),
		sheet.Noted("the labelled rows are one table", func() (functions, error) { return r.Reader.Read(all) }))
}

// readSheet reads the rows of a table.
func (r *reader) readSheet(t *table) (functions, error) {
	own := r.Reader
	if t.bracketed {
		t.sheet.Name = t.name
	}
	if own.Factor = t.factor; r.isLineFormat() {
		if t.sheet.Shape == sheet.Flat && !r.IsQuoted(t.sheet.Cells[0]) {
			cells := t.sheet.Cells
			t.sheet = new(sheet.Sheet)
			t.sheet.AddRow(cells)
		}
		return own.ReadLines(t.sheet, r.lineFormat())
	}
	// A program's numbers are decimal, unless they say otherwise or stand in strings.
	if first := t.sheet.Cells[0]; r.Program && t.bracketed && !r.IsQuoted(first) && r.Base == 0 && first.Len() < 20 {
		own.Base = 10
	}
	if t.factor != 0 {
		return sheet.Noted(fmt.Sprintf("each entry is times %g", t.factor), func() (functions, error) { return own.Read(t.sheet) })()
	}
	return own.Read(t.sheet)
}

// gather reads the table that the options name, or else all that are put forward, and names the others in a note.
func (r *reader) gather(tables []*table) (all functions, err error) {
	seen := map[string]int{}
	for _, t := range tables {
		if t.name == "" && len(tables) > 1 {
			t.name = "unnamed"
		}
		if seen[t.name]++; seen[t.name] > 1 {
			t.name = fmt.Sprintf("%s.%d", t.name, seen[t.name])
		}
	}
	wanted, _, _ := strings.Cut(r.Name, "[")
	if i := slices.IndexFunc(tables, func(t *table) bool { return r.Name != "" && (t.name == r.Name || t.name == wanted) }); i >= 0 {
		return r.readTable(tables[i], true)
	}
	hasMajor := r.Program || slices.ContainsFunc(tables, func(t *table) bool { return !t.minor })
	if len(tables) == 1 && !r.Program {
		return r.readTable(tables[0], tables[0].bracketed || tables[0].size == 1 && !tables[0].titled)
	}
	largest := 0
	for _, t := range tables {
		if t.minor = t.minor && hasMajor; t.minor {
			continue
		}
		if t.functions, t.fault = r.readTable(t, true); r.Ctx.Err() != nil {
			return nil, r.Ctx.Err()
		}
		if t.functions != nil {
			largest = max(largest, t.size)
		}
	}
	if r.Program {
		r.setConstantsAside(tables)
	}
	var unread, names []string
	var worst *table
	for _, t := range tables {
		if t.functions != nil {
			all, names = append(all, t.functions...), append(names, t.name)
			continue
		}
		unread = append(unread, fmt.Sprintf("%s (line %d, %s)", cmp.Or(t.name, "an array"), r.lineOf(t, len(unread)), reading.Plural(t.size, "entry", "entries")))
		if !t.minor && t.fault != nil && (worst == nil || r.isNearTable(t) && !r.isNearTable(worst) || r.isNearTable(t) == r.isNearTable(worst) && t.size > worst.size) {
			worst = t
		}
	}
	switch {
	case all == nil && (worst == nil || r.Program && len(tables) > 1 && !(r.isNearTable(worst) && (largest == 0 || tableName().MatchString(worst.name)))):
		return nil, fmt.Errorf("no array of the program is surely a table; --name reads one, or says why it cannot: %s", some(unread))
	case all == nil && len(tables) == 1:
		return nil, worst.fault
	case all == nil:
		return nil, fmt.Errorf("%s: %w", worst.name, worst.fault)
	case worst != nil && r.spoils(worst, largest, names):
		return nil, fmt.Errorf("%s: %w; --name picks another table: %s", worst.name, worst.fault, some(names))
	case len(all) > reading.MaxFunctions:
		return nil, reading.ErrTooMany
	}
	for _, f := range all {
		if unread != nil {
			f.Note("not read, unless --name picks one: %s", some(unread))
		}
	}
	return all, nil
}

// lineOf returns the line of a table, or 0 once so many are listed that it will not be shown.
func (r *reader) lineOf(t *table, listed int) int {
	if listed > 16 {
		return 0
	}
	return r.Line(t.at)
}

func (r *reader) readTable(t *table, named bool) (all functions, err error) {
	switch {
	case t.fault != nil:
		return nil, t.fault
	case t.read != nil:
		all, err = t.read()
	default:
		all, err = r.readSheet(t)
	}
	if err == nil && t.titled && named && r.Prime == 2 && all[0].Space.N() < 2 {
		return nil, r.Errorf(t.at, "two entries under a title are more likely a part of a table")
	}
	for i, f := range all {
		if named && f.Name == "" && t.name != "" {
			if f.Name = t.name; len(all) > 1 {
				f.Name = fmt.Sprintf("%s[%d]", t.name, i)
			}
		}
	}
	return all, err
}

// setConstantsAside leaves unread those arrays of a program that are rather round constants,
// shifts or test vectors. One that is named as a table is, or is a permutation, is never among them.
func (r *reader) setConstantsAside(tables []*table) {
	const widestBox = 16 // outputs, past which sbox cannot list the components
	expands := func(t *table) bool { return t.functions[0].Outputs() > t.functions[0].Space.N() }
	isSure := func(t *table) bool {
		return tableName().MatchString(t.name) && !(r.SBox && t.functions[0].Outputs() > widestBox) || t.sheet != nil && t.size >= 8 && r.IsBijection(t.sheet.Cells)
	}
	read := slices.DeleteFunc(slices.Clone(tables), func(t *table) bool { return t.functions == nil })
	largest := 0 // of the tables that are surely such, or have no more outputs than inputs
	for _, t := range read {
		if isSure(t) || !expands(t) {
			largest = max(largest, t.size)
		}
	}
	for _, t := range read {
		isTiny := t.size < 16 && len(tables) > 1 && t.sheet != nil && t.sheet.Cells[0].Len() < 8
		if !isSure(t) && (t.size < largest || isTiny || expands(t) && (t.size < 8 || t.size < 16 && t.functions[0].Outputs() > 8 || len(read) > 1 && (largest > 0 || t.size < 256))) {
			t.functions = nil
		}
	}
}

// isNearTable reports whether a table has the size of one, or has lost or gained a few entries.
func (r *reader) isNearTable(t *table) bool {
	size := reading.Power(r.Prime, r.NearestDim(t.size))
	return max(size-t.size, t.size-size) <= size/16 && t.size >= 8
}

// spoils reports whether a faulty table is likely the one that the file is for, so that reading only the others would mislead.
func (r *reader) spoils(t *table, largest int, read []string) bool {
	switch {
	case r.N > 0 && r.IsPower(t.size) && !r.Fits(t.size):
		return false
	case r.Program:
		return r.isNearTable(t) && t.size > largest && !slices.ContainsFunc(read, tableName().MatchString)
	case t.bracketed:
		return r.isNearTable(t) && 2*t.size >= largest
	}
	return 2*t.size >= largest
}
