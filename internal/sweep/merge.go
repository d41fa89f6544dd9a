package sweep

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/cubicgl/cubicgl/internal/atomicfile"
)

// mostExamples is how many missing or conflicting trials a Merged names.
const mostExamples = 10

// Merged is the outcome of Merge.
type Merged struct {
	Written           bool
	Trials            int // distinct ones found
	Failed            int
	Duplicates        int // rows that repeat another
	Missing           int
	Conflicts         int      // rows that contradict another
	MissingTrials     []string // the first few
	ConflictingTrials []string // the first few
	UnfinishedShards  []string // as "1/3"
	UnfinishedTasks   []int    // their numbers in the Slurm job array, if one ran the parts
}

type merger struct {
	Merged
	files  []string
	metas  []*meta
	own    *Shard  // set if a shard is being merged with itself alone
	sweep  *layout // nil if no file is described
	seen   Plan    // the smallest plan that covers the rows, if none is
	values map[Field]bool
	chosen map[uint64]choice
}

// Merge writes to out each trial of the parts, and of out itself, once. A
// trial's result takes the place of its failure. If two results differ, nothing
// is written, unless keepFirst is set. It holds about 50 bytes for each trial.
func Merge(ctx context.Context, out string, parts []string, keepFirst bool, note func(string)) (Merged, error) {
	unlock, err := lock(out, note)
	if err != nil {
		return Merged{}, err
	}
	defer unlock()
	m := &merger{chosen: map[uint64]choice{}, values: map[Field]bool{}}
	if err := m.describe(out, parts, note); err != nil {
		return Merged{}, err
	}
	for i, path := range m.files {
		end, err := scan(ctx, path, func(r *Reader, row Row) error { return m.choose(i, r, row) })
		if err != nil {
			return Merged{}, err
		}
		if end.torn != nil && end.length == 0 && path == out {
			return Merged{}, fmt.Errorf("%s holds no sweep; choose another file, or delete that one", out)
		} else if end.torn != nil {
			note(fmt.Sprintf("the last line of %s is torn, and was left out", path))
		}
	}
	m.Trials = len(m.chosen)
	if err := m.findMissing(ctx); err != nil || m.Conflicts > 0 && !keepFirst {
		return m.Merged, err
	}
	err = m.write(ctx, out)
	m.Written = err == nil
	return m.Merged, err
}

// describe lists the files to read, and checks that they claim to be of one sweep.
func (m *merger) describe(out string, parts []string, note func(string)) error {
	m.files = slices.DeleteFunc(slices.Clone(parts), func(path string) bool { // a wide glob brings these in
		return strings.HasSuffix(path, metaSuffix) || strings.HasSuffix(path, lockSuffix)
	})
	if len(m.files) == 0 {
		return errors.New("there is no part to merge")
	}
	if hasContent(out) && !slices.Contains(m.files, out) {
		m.files = append(m.files, out)
	}
	if d, _ := readMeta(out); d != nil && d.Shard != nil {
		if m.own = d.Shard; !slices.Equal(m.files, []string{out}) || !slices.Contains(parts, out) {
			return fmt.Errorf("%s is itself a shard: name the file to write first, and then the parts", out)
		}
	}
	var first string
	for _, path := range m.files {
		d, err := readMeta(path)
		if err != nil {
			return err
		} else if d == nil {
			continue
		}
		if m.metas = append(m.metas, d); m.sweep == nil {
			if m.sweep, err = newLayout(d.Plan); err != nil {
				return fmt.Errorf("%s%s: %w", path, metaSuffix, err)
			}
			first = path
		} else if why := m.sweep.differs(d.Plan); why != nil {
			return fmt.Errorf("%s is from a different sweep than %s: %w", path, first, why)
		} else if codeDiffers(d.Code, m.metas[0].Code) {
			note(fmt.Sprintf("%s and %s were run by different code", first, path))
		}
	}
	if m.sweep == nil {
		note("no part has its " + metaSuffix + " file beside it, so the seeds are not checked, and the grid is judged from the rows")
	}
	return nil
}

// identify returns the trial of a row.
func (m *merger) identify(row Row) (Trial, error) {
	if m.sweep != nil {
		return m.sweep.recognise(row)
	}
	axes := row.axes()
	if m.seen.Grid == nil {
		m.seen.Grid = map[string][]Value{}
		for _, axis := range axes {
			m.seen.Grid[axis] = nil
		}
	}
	t, err := row.trial(slices.Sorted(maps.Keys(m.seen.Grid)))
	if err == nil && len(axes) != len(t.Point) {
		err = fmt.Errorf("its grid has the axes %s, unlike the rows before it", list(axes))
	}
	m.seen.Trials = max(m.seen.Trials, t.Number)
	for _, f := range t.Point {
		if !m.values[f] {
			m.values[f], m.seen.Grid[f.Name] = true, append(m.seen.Grid[f.Name], f.Value)
		}
	}
	return t, err
}

func (m *merger) choose(file int, r *Reader, row Row) error {
	t, err := m.identify(row)
	if err != nil {
		return r.foreign(err)
	}
	key, this := digest(t.head()), newChoice(row, file)
	switch old, seen := m.chosen[key]; {
	case !seen:
		m.chosen[key] = this
	case this.replaces(old):
		m.chosen[key] = this
		m.Duplicates++
	case !this.contradicts(old):
		m.Duplicates++
	default:
		if m.Conflicts++; m.Conflicts <= mostExamples {
			m.ConflictingTrials = append(m.ConflictingTrials,
				fmt.Sprintf("%v: line %d of %s differs from %s", t, r.number, r.path, m.files[old.place]))
		}
	}
	return nil
}

// findMissing looks for every trial that some file's plan has, and counts the failures.
func (m *merger) findMissing(ctx context.Context) error {
	for _, c := range m.chosen {
		if c.failed {
			m.Failed++
		}
	}
	metas := m.metas
	if m.sweep == nil && m.seen.Trials > 0 {
		metas = []*meta{{Plan: m.seen}}
	}
	var checked []*layout
	split, unfinished := largestSplit(metas), map[int]bool{}
	for _, d := range metas {
		if slices.ContainsFunc(checked, func(l *layout) bool { return reflect.DeepEqual(l.Plan, d.Plan) }) {
			continue
		}
		l, err := newLayout(d.Plan)
		if err != nil {
			return err
		}
		for i := 0; i < l.size() && ctx.Err() == nil; i++ {
			t := l.trial(i)
			_, found := m.chosen[digest(t.head())]
			if found || !m.own.has(t) || slices.ContainsFunc(checked, func(l *layout) bool { _, has := l.index(t); return has }) {
				continue
			}
			if m.Missing++; m.Missing <= mostExamples {
				m.MissingTrials = append(m.MissingTrials, t.String())
			}
			if split.Count > 0 {
				unfinished[shardIndex(t, split.Count)] = true
			}
		}
		checked = append(checked, l)
	}
	for _, split.Index = range slices.Sorted(maps.Keys(unfinished)) {
		if m.UnfinishedShards = append(m.UnfinishedShards, split.String()); split.fromSlurm() {
			m.UnfinishedTasks = append(m.UnfinishedTasks, split.task())
		}
	}
	return ctx.Err()
}

func (m *merger) write(ctx context.Context, out string) error {
	err := atomicfile.Write(out, func(w io.Writer) error {
		for _, path := range m.files {
			_, err := scan(ctx, path, func(r *Reader, row Row) error {
				t, err := m.identify(row)
				key := digest(t.head())
				if c, ok := m.chosen[key]; err == nil && ok && c.digest == content(row) {
					delete(m.chosen, key)
					_, err = fmt.Fprintf(w, "%s\n", r.line)
				}
				return err
			})
			if err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil || m.sweep == nil || isStream(out) {
		return err
	}
	return writeMeta(out, meta{Plan: m.metas[0].Plan, Shard: m.own, Code: m.metas[0].Code})
}
