package parse

import (
	"errors"
	"hash/crc32"
	"strings"
)

// A line is what the scanner learns of one line of text.
type line struct {
	cell
	label   cell   // the words before the numbers, as in "S(x) 12 5 6 11"
	lo, hi  uint32 // its numbers, among the cells of all lines
	stray   cell   // the first word among or after the numbers
	words   uint32 // how many such words there are
	wording uint32 // a hash of all its words, to recognise lines of one pattern
	gap     bool   // a blank line comes before it
	data    bool
}

func (l *line) numbers() int { return int(l.hi - l.lo) }

func (l *line) labelled() bool { return l.label.end > l.label.start }

// labelTokens is how many tokens a label such as "S 1 (x)" can have.
const labelTokens = 4

// isWord reports whether the atom t, which lex has just given, is no number.
// Hex digits can spell a name, as in "f(x)" or "a = ".
func (r *reader) isWord(t token, lex lexer) bool {
	switch classify(r.text(t.cell)) {
	case word:
		return true
	case letters, boolean:
		next := lex.peek()
		return isLetter(r.src[t.start]) && (next.mark == opener && next.start == t.end || r.text(next.cell) == "=" || r.text(next.cell) == "<-")
	}
	return false
}

// scanLine appends a line's numbers to cells. A line that starts over with a
// second label, as "x 0 1 2 3 S(x) 3 1 0 2" does, is cut short before it.
func (r *reader) scanLine(c cell, cells []cell) (line, []cell) {
	l := line{cell: c, lo: uint32(len(cells))}
	lex := r.lex(c)
	for t, atoms := lex.next(), 0; t.mark != end && len(cells) <= MaxCells; t = lex.next() {
		if t.mark != atom {
			continue
		}
		atoms++
		if !r.isWord(t, lex) {
			cells = append(cells, t.cell)
			continue
		}
		run := cells[l.lo:]
		if l.labelled() && l.words == 0 && len(run) >= 4 && r.countsUp(run) {
			l.end = t.start
			break
		}
		l.wording = crc32.Update(l.wording+1, crc32.IEEETable, []byte(r.text(t.cell)))
		switch {
		case atoms == 1:
			l.label = t.cell
		case l.labelled() && len(run) == 0,
			l.labelled() && atoms <= labelTokens && r.text(t.cell) == "x":
			l.label.end, cells = t.end, cells[:l.lo]
		default:
			if l.words++; l.words == 1 {
				l.stray = t.cell
			}
		}
	}
	l.hi = uint32(len(cells))
	return l, cells
}

// scanLines returns the lines that are neither blank nor ruled.
func (r *reader) scanLines() (lines []line, cells []cell, err error) {
	gap := false
	for c := range r.lines(0) {
		if isRule(r.text(c)) {
			gap = gap || strings.TrimSpace(r.text(c)) == ""
			continue
		}
		for c.start < c.end {
			var l line
			l, cells = r.scanLine(c, cells)
			l.gap, gap, c.start = gap, false, l.end
			if len(cells) > MaxCells || len(lines) > MaxCells {
				return nil, nil, errTooManyCells
			}
			if err := r.cancelled(len(lines)); err != nil {
				return nil, nil, err
			}
			lines = append(lines, l)
		}
	}
	return lines, cells, nil
}

// markData tells data from prose. Words may stand in a line of data as a label,
// or as the same pattern in every line ("case 3: return 11").
func (r *reader) markData(lines []line) error {
	alike := func(i, j int) bool {
		return j >= 0 && j < len(lines) && lines[j].wording == lines[i].wording && lines[j].numbers() == lines[i].numbers()
	}
	for i := range lines {
		l := &lines[i]
		switch count := l.numbers(); {
		case count == 0:
		case l.words == 0 && (!l.labelled() || count >= max(4, r.p) || count == r.p && r.p > 2):
			l.data = true
		case count >= 2 && (alike(i, i-1) || alike(i, i+1)):
			l.data = true
		case count >= 4 && count > 2*int(l.words):
			return r.notEntry(l.stray)
		}
	}
	return nil
}

// labelByLetters takes the f of "f: 0x43" for a name, unless some line has a true index there.
func (r *reader) labelByLetters(lines []line, cells []cell) {
	for _, l := range lines {
		if l.data && (l.numbers() != 2 || l.labelled() || !isLetter(r.src[cells[l.lo].start]) || length(cells[l.lo:l.lo+1]) > 2 ||
			length(cells[l.lo+1:l.hi]) < 4 && !strings.Contains(r.text(l.cell), ":")) {
			return
		}
	}
	for i := range lines {
		if l := &lines[i]; l.data {
			l.label, l.lo, l.data = cells[l.lo], l.lo+1, false
		}
	}
}

// markNamedStrings marks the lines such as "f = e8" or "bent: 0x7888" as data,
// if no line has several numbers.
func (r *reader) markNamedStrings(lines []line, cells []cell) {
	usual := 0 // the length of a string that is surely data
	for _, l := range lines {
		if l.data && l.numbers() > 1 {
			return
		}
		if l.data {
			usual = len(r.text(cells[l.lo]))
		}
	}
	for pass := range 2 {
		found := usual > 0
		for i := range lines {
			l := &lines[i]
			if l.data || l.numbers() != 1 || !l.labelled() || l.words > 0 {
				continue
			}
			s := r.text(cells[l.lo])
			assigned := strings.ContainsAny(r.src[l.label.end:cells[l.lo].start], "=:,(\t")
			sure := len(s) >= 8 && classify(s) != fraction || strings.HasPrefix(s, "0x") ||
				assigned && len(s) > 1 && (classify(s) == letters || len(s) >= 4 && int(topDigit(s)) < r.p)
			switch {
			case usual > 0:
				l.data = len(s) == usual && (sure || assigned) && usual > 1
			default:
				l.data = sure || pass == 1 && assigned && len(s) > 1
			}
			found = found || l.data
		}
		if found {
			return
		}
	}
}

// A block is the lines of one table, and the title above them.
type block struct {
	title cell
	lines []line
}

// blocks splits the data at titles. Prose amid the data counts as a title only
// if the data above it has one too; the same title again is a page heading.
func (r *reader) blocks(lines []line) ([]block, error) {
	var blocks []block
	var title *line
	for i := range lines {
		l := &lines[i]
		if !l.data {
			title, r.skipped = l, append(r.skipped, l.cell)
			continue
		}
		last := len(blocks) - 1
		switch {
		case last < 0 && title == nil:
			blocks = []block{{lines: lines[i:i]}}
		case last < 0:
			blocks = []block{{title.cell, lines[i:i]}}
		case title == nil, r.text(title.cell) == r.text(blocks[last].title):
		case blocks[last].title == cell{} || title.words > 0 || !isLetter(r.src[title.label.start]) && len(strings.Fields(r.text(title.cell))) == 1:
			return nil, r.strayLine(title)
		default:
			blocks = append(blocks, block{title.cell, lines[i:i]})
		}
		// This moves the line up over any page heading, and else leaves it in place.
		b := &blocks[len(blocks)-1]
		b.lines, title = append(b.lines, *l), nil
	}
	return blocks, nil
}

func (r *reader) strayLine(l *line) error {
	if l.words > 0 {
		return r.notEntry(l.stray)
	}
	return r.notEntry(l.label)
}

func (r *reader) titleOf(b block) string { return r.text(r.trim(b.title, " \t:,;=\"")) }

func (b block) sheet(cells []cell) *sheet {
	s := &sheet{ends: make([]uint32, 0, len(b.lines))}
	for i, l := range b.lines {
		if l.gap && i > 0 {
			s.gaps = append(s.gaps, len(s.cells))
		}
		if l.labelled() && s.labels == nil {
			s.labels = make([]cell, len(b.lines))
		}
		if l.labelled() {
			s.labels[i] = l.label
		}
		s.addRow(cells[l.lo:l.hi])
	}
	return s
}

// readRows reads numbers that stand in lines, among titles and ruled lines.
func (r *reader) readRows() ([]*Function, error) {
	r.src = r.decimalPoints(r.src)
	lines, cells, err := r.scanLines()
	if err == nil {
		err = r.markData(lines)
	}
	if err != nil {
		return nil, err
	}
	r.labelByLetters(lines, cells)
	r.markNamedStrings(lines, cells)
	if err := r.checkSkipped(lines, cells); err != nil {
		return nil, err
	}
	blocks, err := r.blocks(lines)
	if err != nil {
		return nil, err
	}
	if len(blocks) == 0 {
		return nil, r.noEntries()
	}
	return r.readBlocks(blocks, cells)
}

// checkSkipped refuses a mistyped string of digits, which would pass for a title.
func (r *reader) checkSkipped(lines []line, cells []cell) error {
	isLike := func(word string, i int) bool {
		return i >= 0 && i < len(lines) && lines[i].data && len(strings.TrimSpace(r.text(lines[i].cell))) == len(word)
	}
	for i, l := range lines {
		if l.data || !l.labelled() && l.words != 1 {
			continue
		}
		if l.numbers() == 1 && l.words == 0 && classify(r.text(cells[l.lo])) == missing && !strings.Contains(r.text(cells[l.lo]), "..") {
			return r.notEntry(cells[l.lo])
		}
		if l.words == 1 && l.numbers() == 1 && strings.HasPrefix(r.text(l.stray), "0x") {
			return r.badDigit(l.stray, 16)
		}
		label := r.text(l.label)
		word := label[strings.LastIndexAny(label, " \t=:,(\"'")+1:]
		if l.numbers() > 0 || word == "" {
			continue
		}
		alone := word == label && strings.ContainsAny(word, "0123456789")
		if isMistyped(word) || strings.HasPrefix(word, "0x") && len(word) > 2 ||
			alone && (isLike(word, i-1) && (i == len(lines)-1 || len(word) > 3) || isLike(word, i+1) && isDigit(word[0])) {
			return r.badDigit(cell{l.label.end - uint32(len(word)), l.label.end}, 16)
		}
	}
	return nil
}

// isMistyped reports whether s is hex digits but for a slip or two.
func isMistyped(s string) bool {
	s = strings.TrimPrefix(s, "0x")
	wrong, decimal := 0, 0
	for i := range len(s) {
		if isDigit(s[i]) {
			decimal++
		} else if s[i] == '-' || s[i] == '/' {
			return false // a date
		} else if digitValue[s[i]] >= 16 {
			wrong++
		}
	}
	return wrong > 0 && len(s) >= 8*wrong && 3*decimal > len(s) || wrong == 1 && len(s) == 4 && decimal == 3 && isDigit(s[0])
}

func (r *reader) noEntries() error {
	if len(r.skipped) == 0 {
		return errors.New("the file holds no entries")
	}
	last := r.skipped[len(r.skipped)-1]
	return r.errorf(last, "%s is neither a table nor a polynomial, and the file holds no other entries", r.quote(last))
}

// checkParentheses refuses "(0.5)", which an accountant's format writes for -0.5.
func (r *reader) checkParentheses(b block, cells []cell) error {
	for _, l := range b.lines {
		for _, c := range cells[l.lo:l.hi] {
			around := cell{max(c.start, 1) - 1, min(c.end+1, l.end)}
			isCall := around.start > 0 && marks[r.src[around.start-1]] == atom
			if r.src[around.start] == '(' && !isCall && inParentheses.MatchString(r.text(around)) {
				return r.notEntry(around)
			}
		}
	}
	return nil
}

func (r *reader) readBlocks(blocks []block, cells []cell) ([]*Function, error) {
	var named []column
	for _, b := range blocks {
		if err := r.checkParentheses(b, cells); err != nil {
			return nil, err
		}
		if len(blocks) > 1 {
			named = append(named, column{r.titleOf(b), b.sheet(cells).cells})
		}
	}
	// A table pasted with a line for each cell has x and S(x) for titles.
	if len(named) > 1 {
		if functions, err := r.byColumns(named, nil); functions != nil || err != nil {
			return functions, err
		}
	}
	var all []*Function
	for i, b := range blocks {
		functions, err := r.layout(b.sheet(cells))
		if err == nil && len(blocks) > 1 && r.p == 2 && functions[0].Space.N() < 2 {
			err = errors.New("one table has only two entries")
		}
		if err != nil && len(blocks) > 1 {
			title := blocks[max(i, 1)].title
			err = r.errorf(title, "%s is not a number, so it starts another table; but then: %w", r.quote(title), err)
		}
		if err != nil {
			return nil, err
		}
		if len(blocks) > 1 && len(functions) == 1 && functions[0].Name == "" {
			functions[0].Name = r.titleOf(b)
		}
		if all = append(all, functions...); len(all) > maxFunctions {
			return nil, errTooMany
		}
	}
	return all, nil
}
