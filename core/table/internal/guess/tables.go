package guess

import (
	"errors"
	"fmt"
	"slices"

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
	written := r.Source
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
	read := func() (functions, error) {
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
	}
	if r.Source != written {
		read = sheet.Noted(text.DecimalCommas, read)
	}
	return r.accounting(reading.Propose(e, "a table", "--format list", read), used)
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
		if isLabelledRow := !t.bracketed && !t.titled && t.sheet.Rows() == 1; !isLabelledRow || t.size != tables[0].size || t.size < fewest {
			return reading.Proposal{}
		}
		all.AddRow(t.sheet.Cells)
	}
	all.Shape = sheet.Flat
	e := reading.Usual.If(r.N == 0 && !r.Below(all.Cells, tables[0].size) && r.Below(all.Cells, reading.MaxImplied))
	if r.N > 0 || r.IsBijection(all.Cells) || r.Format == reading.List && e > reading.None {
		e = reading.Evident
	}
	return reading.Propose(e.If(len(tables) > 1 && r.Fits(len(all.Cells)) && !r.isLineFormat()), "one table", fmt.Sprintf("--n %d", r.Dim(len(all.Cells))),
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
