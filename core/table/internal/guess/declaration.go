package guess

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/sheet"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
)

// A declaration is the text that leads up to a value.
type declaration struct {
	text     string
	name     string
	assigned bool
}

var (
	bracketed    = text.Lazily(`\[[^\[\]]*\]|\([^()]*\)|<[^<>=]*>`)
	assignment   = text.Lazily(`^(.*?[^=!<>:\s])\s*(?::?=|<-)(?:[^=]|$)`)
	typedName    = text.Lazily(`(?i)(?:^\s*|\b(?:const|constant|static|let|mut|signal|val|var|variable)\s+)(\w+)\s*:[^:]`)
	lastWord     = text.Lazily(`([a-zA-Z_][\w-]*)[^a-zA-Z_]*$`)
	dimension    = text.Lazily(`\[\s*(\d+)\s*\]`)
	vhdlType     = text.Lazily(`^\s*:\s*(\w+)\s*(?:\((.*)\))?`)
	verilogRange = text.Lazily(`\[[^\[\]]*\]`)
	descending   = text.Lazily(`(?i)\bdownto\b|^(?:[1-9a-z]|\().*:\s*[01]$`)
	wholeRange   = text.Lazily(`(?i)^\s*(\d+)\s*(?:downto|to|:)\s*(\d+)\s*$`)
	attribute    = text.Lazily(`__attribute__|\bPROGMEM\b`)
	reordering   = text.Lazily(`(?i)(?:revers|flip|transpos|sort|shuffl|\binv|\broll|circshift)\w*\(\s*$`)
	operation    = text.Lazily(`^\)?(?:\s*[-+*/^&]\s*[\w(\[]|\[[^\]]*:|\.T\b|\.(?:transpose|reverse)|'\s*(?:[;(]|$))`)
)

// lineBefore returns the part of its line that precedes c, or the end of that.
func (r *reader) lineBefore(c span) span {
	const reach = 300
	from := max(0, int(c.Start)-reach)
	return text.Between(from+strings.LastIndexByte(r.Before(c)[from:], '\n')+1, int(c.Start))
}

// nameBefore returns the declaration of the value at c. It may start in the line above.
func (r *reader) nameBefore(c span) (d declaration) {
	line := r.lineBefore(c)
	d.text = r.At(line)
	if above := r.Trim(text.Between(max(0, int(line.Start)-8), int(line.Start)), " \t\n\\"); !strings.ContainsAny(d.text, "=:") && above.Len() > 0 && strings.IndexByte("=([", r.Source[above.End-1]) >= 0 {
		d.text = r.At(r.lineBefore(text.Between(above.End, above.End))) + " " + d.text
	}
	s := attribute().ReplaceAllString(prompt().ReplaceAllString(strings.TrimSpace(d.text), ""), "")
	for bracketed().MatchString(s) {
		s = bracketed().ReplaceAllString(s, " ")
	}
	if at := strings.LastIndexByte(s, ';'); at >= 0 {
		s, d.text = s[at+1:], d.text[strings.LastIndexByte(d.text, ';')+1:]
	}
	s = s[strings.LastIndexByte(strings.TrimRight(s, "{ "), '{')+1:]
	if m := assignment().FindStringSubmatch(s[strings.LastIndexByte(s[:strings.LastIndexByte(s, '=')+1], ',')+1:]); m != nil {
		s, d.assigned = m[1], true
		if m := typedName().FindStringSubmatch(s + " "); m != nil {
			s = m[1]
		}
	} else if at := strings.LastIndexByte(s, ':'); at >= 0 {
		s, d.assigned = s[:at], strings.HasSuffix(s[:at], `"`) || strings.HasSuffix(s[:at], "'")
	}
	if m := lastWord().FindStringSubmatch(s); m != nil && m[1] != "return" {
		d.name = m[1]
	}
	return d
}

// literalTable returns the table that a literal holds, as its declaration describes it.
func (r *reader) literalTable(a *literal) *table {
	d := r.nameBefore(a.span)
	t := &table{name: d.name, at: a.span, size: a.size(), bracketed: true, fault: a.fault}
	isBare := len(strings.Fields(bracketed().ReplaceAllString(d.text, ""))) <= 1
	t.quoted = !d.assigned && !tableName().MatchString(d.name) && (r.Program || !isBare)
	t.minor = t.quoted && a.size() < 16
	after, _, _ := strings.Cut(r.After(a.span)[:min(40, len(r.After(a.span)))], "\n")
	declared := declaredSize(d.text)
	switch {
	case t.fault != nil:
	case a.words > 0:
		t.fault = r.NotEntry(a.stray)
	case operation().MatchString(after) && !(after[0] == '\'' && (a.Shape == sheet.Flat || r.IsQuoted(a.span))), reordering().MatchString(d.text):
		t.fault = r.Errorf(text.Between(a.End, a.End), "the array is part of an expression: write its entries out")
	case a.records != nil:
		t.read = func() (functions, error) { return r.readRecords(a.records) }
	case len(a.keys) > len(a.Cells) && a.Cells != nil:
		t.fault = r.Errorf(a.Cells[0], "%s has no key, as the other entries have", r.Quote(a.Cells[0]))
	case len(a.keys) > len(a.Cells):
		t.read = func() (functions, error) { return r.readCases(a.keys, a.keyed, span{}, r.indexRange(d)) }
	case declared > len(a.Cells) && r.Source[a.Start] == '{' && r.IsPower(declared) && a.Cells[0].Len() <= 20:
		t.fault = r.Errorf(a.span, "found %d entries in an array that is declared with %d%s", len(a.Cells), declared, r.OddRow(&a.Sheet))
	case a.Shape == sheet.Nested && (r.OddRow(&a.Sheet) != "" || len(a.Row(a.Rows()-1)) > len(a.Row(0))) && r.Format != reading.List:
		t.fault = r.Errorf(a.span, "found %d entries in rows of different lengths%s", len(a.Cells), r.OddRow(&a.Sheet))
	default:
		t.sheet = &a.Sheet
		if r.Hardware && r.Format != reading.List {
			r.orient(t, d)
		}
	}
	return t
}

// declaredSize returns the product of the sizes in "u8 s[16][16] =" or "s := [256]byte", or 0.
func declaredSize(s string) (size int) {
	left, right, _ := strings.Cut(s, "=")
	sizes := dimension().FindAllStringSubmatch(left, -1)
	if sizes == nil || len(strings.Fields(left)) < 2 {
		sizes = dimension().FindAllStringSubmatch(right, -1)
	}
	for _, m := range sizes {
		v, _ := strconv.Atoi(m[1])
		size = max(size, 1) * min(v, 1<<62/max(size, 1))
	}
	return size
}

// indexRange returns the range of an array's index, such as "15 downto 0" or "0:15", by its
// declaration in Verilog or VHDL or by that of its type. A range of bits is not one.
func (r *reader) indexRange(d declaration) string {
	before, after, _ := strings.Cut(d.text, " "+d.name)
	after, _, _ = strings.Cut(after, "=")
	if m := vhdlType().FindStringSubmatch(after); m != nil {
		declared := regexp.MustCompile(`(?i)\btype\s+` + m[1] + `\s+is\s+array\s*\((.*?)\)\s*of\b`).FindStringSubmatch(string(r.Source))
		return cmp.Or(m[2], append(declared, "", "")[1])
	}
	// An unpacked range is the outermost, and the last packed one is that of the bits.
	ranges := verilogRange().FindAllString(after+before, -1)
	if verilogRange().MatchString(after) || len(ranges) > 1 {
		return strings.Trim(ranges[0], "[ ]")
	}
	return ""
}

// orient reverses the entries of an array whose index descends.
func (r *reader) orient(t *table, d declaration) {
	indices := r.indexRange(d)
	isConcatenation := r.Source[t.at.Start] == '{' && !r.IsQuoted(t.at)
	read := func() (functions, error) { return r.readSheet(t) }
	switch descends := descending().MatchString(indices); {
	case descends && (t.sheet.Columns() == 1 || t.sheet.Shape == sheet.Flat) && t.sheet.Cells[0].Len() <= 20:
		slices.Reverse(t.sheet.Cells)
		t.read = sheet.Noted("the index descends, so the last entry is f(0)", read)
	case descends, indices == "" && isConcatenation:
		t.fault = r.Errorf(t.at, "the declaration does not show which end of the array is f(0); if it is the first, give --format list")
	case indices == "":
		t.read = sheet.Noted("the type is declared elsewhere, and its index is taken to ascend", read)
	}
}

// readRecords reads dictionaries with the same keys as the rows of a table.
func (r *reader) readRecords(records []*literal) (functions, error) {
	var columns []sheet.Column
	for _, key := range records[0].keys {
		columns = append(columns, sheet.Column{Name: r.At(key)})
	}
	for _, record := range records {
		if !slices.EqualFunc(record.keys, columns, func(key span, c sheet.Column) bool { return r.At(key) == c.Name }) {
			return nil, r.Errorf(record.span, "the record does not have a number for each key of the first, in the same order")
		}
		for j := range columns {
			columns[j].Cells = append(columns[j].Cells, record.keyed[j])
		}
	}
	return reading.Choose("the records", r.ByNames(columns, reading.CSV, false),
		reading.Fault(reading.Possible, errors.New("the records have no key that names a value, such as value, y or re")))
}

// readCases reads entries by their keys. The default is otherwise, or has a key
// of its own. indices is the range of the keys, if the declaration gives one.
func (r *reader) readCases(keys, values []span, otherwise span, indices string) (functions, error) {
	isDefault := func(c span) bool {
		return slices.Contains([]string{"default", "others", "_"}, strings.ToLower(r.At(c)))
	}
	if at := slices.IndexFunc(keys, isDefault); at >= 0 {
		otherwise = values[at]
		keys, values = slices.Delete(slices.Clone(keys), at, at+1), slices.Delete(slices.Clone(values), at, at+1)
	}
	if otherwise.Len() == 0 {
		return reading.Single(r.Keyed(keys, values))
	}
	// In hardware, and in a string of bits, the digits of a key show its width.
	var size int
	switch key, ends := r.At(keys[0]), wholeRange().FindStringSubmatch(indices); {
	case r.N > 0:
		size = reading.Power(r.Prime, r.N)
	case strings.HasPrefix(key, "0x") && r.Hardware:
		size = reading.Power(16, len(key)-2)
	case strings.HasPrefix(key, "0b") && r.Hardware, r.IsQuoted(keys[0]) && text.TopDigit(key) < 2:
		size = reading.Power(2, len(strings.TrimPrefix(key, "0b")))
	case ends != nil:
		from, _ := strconv.Atoi(ends[1])
		to, _ := strconv.Atoi(ends[2])
		size = max(from-to, to-from, 0) + 1
	case r.IsPower(len(keys)), r.IsPower(len(keys) + 1):
		size = reading.Power(r.Prime, r.NearestDim(len(keys)))
	default:
		return nil, r.Errorf(otherwise, "the default does not show how many entries it stands for: give --n")
	}
	if size == len(keys) {
		return reading.Single(r.Keyed(keys, values))
	}
	return reading.Single(r.KeyedWithDefault(keys, values, size, otherwise))
}
