package sweep

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"
)

// A choice is the row to keep for a trial, which may have several: in the parts
// of a merge, or in one file if two writers could not see each other's lock.
type choice struct {
	digest uint64
	place  int32 // a file's number, or a line's among those that are compared
	failed bool
}

// content returns a digest of a row that ignores the order of its fields and the spelling of their values.
func content(row Row) (sum uint64) {
	for _, f := range row {
		sum += digest(Field{f.Name, f.Value.canonical()}.append(nil))
	}
	return sum
}

func newChoice(row Row, place int) choice {
	_, failed := row.failure()
	return choice{content(row), int32(place), failed}
}

// A result takes the place of a failure, which may have been the machine's fault.
func (c choice) replaces(old choice) bool { return old.failed && !c.failed }

func (c choice) contradicts(old choice) bool {
	return !c.failed && !old.failed && c.digest != old.digest
}

// OpenTrials opens a results file to give one row for each trial. It tells note
// of rows that repeat a trial, and refuses a file in which they disagree.
//
// Copies of a trial have one seed, so a first pass sorts the seeds, at 8 bytes a
// row, and only rows whose seed recurs are compared.
func OpenTrials(ctx context.Context, path string, note func(string)) (_ *Reader, err error) {
	r, err := open(path)
	if err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			r.Close()
		}
	}()
	var piped *bytes.Buffer // what cannot be read twice is kept
	if info, err := r.file.Stat(); err != nil || !info.Mode().IsRegular() {
		piped = new(bytes.Buffer)
		r.start(io.TeeReader(r.file, piped))
	}
	recurring, err := r.recurringSeeds(ctx)
	if err != nil {
		return nil, err
	}
	// Later passes end where the first did, though a writer may be adding rows.
	size := r.length + int64(len(r.torn))
	rewind := func() {
		if piped != nil {
			r.start(bytes.NewReader(piped.Bytes()))
		} else {
			r.start(io.NewSectionReader(r.file, 0, size))
		}
	}
	var repeats map[int]bool
	if rewind(); len(recurring) > 0 {
		if repeats, err = r.repeatedLines(ctx, recurring); err != nil {
			return nil, err
		}
		rewind()
	}
	if r.repeats = repeats; len(repeats) > 0 {
		note(fmt.Sprintf("%s has %d rows that repeat a trial; each trial is counted once, and `glrepl merge %[1]s %[1]s` removes them", path, len(repeats)))
	}
	return r, nil
}

func (r *Reader) recurringSeeds(ctx context.Context) (map[float64]bool, error) {
	var seeds []float64
	err := r.each(ctx, func(_ *Reader, row Row) error {
		if seed, ok := row.Get(seedField).Number(); ok {
			seeds = append(seeds, seed)
		}
		return nil
	})
	slices.Sort(seeds)
	recurring := map[float64]bool{}
	for i := 1; i < len(seeds); i++ {
		if seeds[i] == seeds[i-1] {
			recurring[seeds[i]] = true
		}
	}
	return recurring, err
}

// repeatedLines returns the lines whose trial is better given by another line.
func (r *Reader) repeatedLines(ctx context.Context, recurring map[float64]bool) (map[int]bool, error) {
	var lines []int
	chosen, repeats := map[uint64]choice{}, map[int]bool{}
	return repeats, r.each(ctx, func(_ *Reader, row Row) error {
		if seed, _ := row.Get(seedField).Number(); !recurring[seed] {
			return nil
		}
		t, err := row.trial(row.axes())
		if err != nil {
			return nil // a row that names no trial repeats none
		}
		// With its seed, since the files of sweeps with several seeds may have been joined.
		key, this := content(row[:row.index(seedField)+1]), newChoice(row, len(lines))
		lines = append(lines, r.number)
		switch old, seen := chosen[key]; {
		case !seen:
			chosen[key] = this
		case this.contradicts(old):
			return fmt.Errorf("%s has two rows for %v that disagree, on lines %d and %d; delete one, or keep the first of each "+
				"with `glrepl merge --keep-first %[1]s %[1]s`", r.path, t, lines[old.place], r.number)
		case this.replaces(old):
			chosen[key], repeats[lines[old.place]] = this, true
		default:
			repeats[r.number] = true
		}
		return nil
	})
}
