// Package guess reads a text that does not declare its format.
//
// Each form proposes a reading, with its evidence and the lines that it accounts
// for: formulas (package formula), a header above its columns (header.go), lines
// of PEIGEN (peigen.go), and the tables that stand in brackets (arrays.go), in
// case statements (cases.go) or in rows (rows.go), which tables.go gathers by
// name. reading.Choose takes the best, and refuses readings that differ. What
// the chosen one leaves out is named in its notes. Amplitudes that are labelled
// with their basis states (kets.go) have one reading only.
package guess

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/formula"
	"github.com/cubicgl/cubicgl/core/table/internal/reading"
	"github.com/cubicgl/cubicgl/core/table/internal/sheet"
	"github.com/cubicgl/cubicgl/core/table/internal/text"
	"github.com/cubicgl/cubicgl/internal/memory"
)

type (
	span      = text.Span
	functions = []*reading.Function
)

// A reader holds a text without its comments.
type reader struct {
	sheet.Reader
	text.Language
}

// Read returns the functions of a text that has about so many numbers.
func Read(request reading.Request, raw string, numbers int) (functions, error) {
	r := &reader{sheet.Reader{Request: request}, text.LanguageOf(request.Ext, raw)}
	var err error
	if r.Source, err = r.Strip(uncommentHeader(raw)); err != nil {
		return nil, err
	}
	if r.Values == reading.Amplitudes && r.Allows(reading.Kets) {
		if f, err := r.readState(raw); f != nil || err != nil {
			return reading.Single(f, err)
		}
	}
	r.Source = r.signsToDigits()
	if f, err := r.readRun(); f != nil || err != nil {
		return reading.Single(f, err)
	}
	// Measured: a number is held in several lists at once, and a line has a record of its own.
	const perByte, perNumber, perLine = 2, 64, 192
	if err := memory.Check("reading the text", int64(perByte*len(raw)+perNumber*numbers+perLine*strings.Count(raw, "\n"))); err != nil {
		return nil, err
	}
	var proposals []reading.Proposal
	tables := *r
	for _, c := range formula.Find(request, r.Language, raw, r.Source) {
		proposals = append(proposals, r.accounting(c.Proposal, c.Lines))
		if c.Evidence == reading.Stated {
			return reading.Choose("the file", proposals...)
		} else if c.Evidence > reading.Possible {
			tables.Source = withWords(tables.Source, c.Lines)
		}
	}
	if tables.Source = tables.Simplify(tables.Source); len(tables.Source) > 2*reading.MaxBytes {
		return nil, reading.ErrTooLarge
	}
	for _, propose := range []func() reading.Proposal{tables.header, tables.peigen, tables.tables} {
		// No later proposal could outweigh a stated one, and on a long file they take time.
		if proposals = append(proposals, propose()); proposals[len(proposals)-1].Evidence == reading.Stated {
			break
		}
	}
	all, err := reading.Choose("the file", proposals...)
	if err != nil {
		return nil, cmp.Or(tables.brokenPair(), err)
	}
	return all, nil
}

// brokenPair names the one cell that keeps the lines from being the pairs re,im of a
// whole table. Its line passes for a title or a grid's labels, so other errors mislead.
func (r *reader) brokenPair() error {
	var pair, broken []span
	rows, isIndex := 0, true
	for line := range r.Lines(0) {
		if text.IsRule(r.At(line)) {
			continue
		}
		if pair = r.fields(pair[:0], line, ','); len(pair) != 2 || len(broken) > 1 {
			return nil
		}
		for _, c := range pair {
			if text.Classify(r.At(c)) <= text.Missing {
				broken = append(broken, c)
			}
		}
		rows, isIndex = rows+1, isIndex && text.Classify(r.At(pair[0])) != text.Fraction
	}
	if len(broken) != 1 || isIndex || !r.Fits(rows) {
		return nil
	}
	return r.NotEntry(broken[0])
}

// withWords returns a text in which the given lines are mere words, with every offset kept.
func withWords(src text.Source, lines []span) text.Source {
	out := []byte(src)
	for _, c := range lines {
		for i := c.Start; i < c.End; i++ {
			if out[i] != '\n' {
				out[i] = "zz "[min(i-c.Start, 2)]
			}
		}
	}
	return text.Source(out)
}

// accounting makes a proposal name the lines that lie outside the spans, which
// must be in order. In a program those are code, and need no mention.
func (r *reader) accounting(p reading.Proposal, spans []span) reading.Proposal {
	read := p.Read
	p.Read = func() (functions, error) {
		var runs [][2]int
		number, goesOn, rest := 0, false, spans
		for c := range r.Lines(0) {
			if c.Start == 0 || r.Source[c.Start-1] == '\n' {
				number++
			}
			for len(rest) > 0 && rest[0].End <= c.Start {
				rest = rest[1:]
			}
			switch {
			case len(rest) > 0 && rest[0].Start < c.End:
				goesOn = false
			case r.Program || text.IsRule(r.At(c)):
			case goesOn:
				runs[len(runs)-1][1] = number
			default:
				runs, goesOn = append(runs, [2]int{number, number}), true
			}
		}
		if runs == nil {
			return read()
		}
		ranges, noun := make([]string, len(runs)), "lines"
		for i, run := range runs {
			ranges[i] = strings.TrimSuffix(fmt.Sprintf("%d-%d", run[0], run[1]), fmt.Sprint("-", run[0]))
		}
		if len(runs) == 1 && runs[0][0] == runs[0][1] {
			noun = "line"
		}
		note := fmt.Sprintf("%s %s skipped", noun, some(ranges))
		all, err := read()
		for _, f := range all {
			f.Note("%s", note)
		}
		if err != nil && strings.HasPrefix(err.Error(), "found ") {
			err = fmt.Errorf("%w; %s as text", err, note)
		}
		return all, err
	}
	return p
}

const mostListed = 12

// some lists the first few items.
func some(items []string) string {
	if len(items) > mostListed {
		items = append(slices.Clip(items[:mostListed]), fmt.Sprintf("and %d more", len(items)-mostListed))
	}
	return strings.Join(items, ", ")
}
