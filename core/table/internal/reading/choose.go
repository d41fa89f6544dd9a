package reading

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Evidence says how much of a file speaks for a reading.
type Evidence uint8

const (
	None     Evidence = iota // the file has not this form
	Remote                   // it could have, so the reading is named as a remedy, but never chosen
	Possible                 // the reading will do if nothing speaks for another
	Usual                    // people write tables so
	Evident                  // the reading explains what chance would not: an index, a permutation, every point once
	Stated                   // a header or an option says so
)

// If returns e if a condition holds, and else None.
func (e Evidence) If(condition bool) Evidence {
	if condition {
		return e
	}
	return None
}

// A Proposal is one way to read a file, or a part of it. Its evidence is about
// the form alone: a table with an index is evidently one even if a row is
// missing, and Read then names the row.
type Proposal struct {
	Evidence Evidence
	As       string // what the file would then be
	Flag     string // the options that choose this reading, if any do
	Read     func() ([]*Function, error)
}

// Propose returns a proposal.
func Propose(e Evidence, as, flag string, read func() ([]*Function, error)) Proposal {
	return Proposal{e, as, flag, read}
}

// Fault returns the proposal of a form that is recognised, but cannot be read.
func Fault(e Evidence, err error) Proposal {
	return Proposal{Evidence: e, Read: func() ([]*Function, error) { return nil, err }}
}

func (p Proposal) String() string {
	if p.Flag == "" {
		return p.As
	}
	return fmt.Sprintf("%s (%s)", p.As, p.Flag)
}

// Choose reads what by the proposals with the most evidence, of which one must
// be at least Possible. If they differ the file is ambiguous, and if one meets a
// fault that is the error. Either way the error names each other reading that
// succeeds, so every remedy has been tried. The order of the proposals matters
// only in the wording.
func Choose(what string, proposals ...Proposal) ([]*Function, error) {
	slices.SortStableFunc(proposals, func(a, b Proposal) int { return int(b.Evidence) - int(a.Evidence) })
	var readings [][]*Function
	var sound []string
	var fault error
	faulty, tied := "", false // the reading that met the fault, and whether one as evident did not
	for _, p := range proposals {
		leads, settled := p.Evidence == proposals[0].Evidence, fault == nil && len(readings) == 1
		if !leads && (settled || p.Evidence == None || p.Flag == "") {
			continue
		}
		functions, err := p.Read()
		agrees := func(other []*Function) bool { return slices.EqualFunc(functions, other, (*Function).equal) }
		switch {
		case err != nil && leads && fault == nil:
			fault, faulty = err, p.As
		case err == nil && !slices.ContainsFunc(readings, agrees):
			readings, sound, tied = append(readings, functions), append(sound, p.String()), tied || leads
		}
	}
	switch {
	case fault == nil && len(readings) == 1:
		return readings[0], nil
	case fault == nil:
		return nil, Ambiguous(what, sound...)
	case tied && faulty != "":
		return nil, fmt.Errorf("%w, but then: %w", Ambiguous(what, append(sound, faulty)...), fault)
	case len(sound) > 0:
		return nil, fmt.Errorf("%w; it can also be read as %s", fault, strings.Join(sound, ", or "))
	}
	return nil, fault
}

// ErrAmbiguous marks the error for a file with several plausible readings.
var ErrAmbiguous = errors.New("ambiguous")

// Ambiguous returns that error. Each reading says what the file would be, and which flag chooses it.
func Ambiguous(what string, readings ...string) error {
	return fmt.Errorf("%w: %s could be %s", ErrAmbiguous, what, strings.Join(readings, ", or "))
}
