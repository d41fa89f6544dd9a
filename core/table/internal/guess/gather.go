package guess

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cubicgl/cubicgl/core/table/internal/reading"
)

// gather reads the table that the options name, or else all that are put forward, and names the others in a note.
func (r *reader) gather(tables []*table) (all functions, err error) {
	seen := map[string]int{}
	for _, t := range tables {
		if len(tables) > 1 {
			t.name = cmp.Or(t.name, "unnamed")
		}
		if seen[t.name]++; seen[t.name] > 1 {
			t.name = fmt.Sprintf("%s.%d", t.name, seen[t.name])
		}
		if r.Name != "" && (t.name == r.Name || strings.HasPrefix(r.Name, t.name+"[")) {
			return r.readTable(t, true)
		}
	}
	if t := tables[0]; len(tables) == 1 && !r.Program {
		return r.readTable(t, t.bracketed || t.size == 1 && !t.titled)
	}
	hasMajor := r.Program || slices.ContainsFunc(tables, func(t *table) bool { return !t.minor })
	for _, t := range tables {
		if t.minor = t.minor && hasMajor; !t.minor && r.Ctx.Err() == nil {
			t.functions, t.fault = r.readTable(t, true)
		}
	}
	if r.Program && (r.Format == "" || len(tables) > 1) {
		r.setConstantsAside(tables)
	}
	var read, unread []string
	largest := 0
	for _, t := range tables {
		if t.functions != nil {
			all, read, largest = append(all, t.functions...), append(read, t.name), max(largest, t.size)
		} else if unread = append(unread, t.name); len(unread) <= mostListed {
			unread[len(unread)-1] = fmt.Sprintf("%s (line %d, %s)", cmp.Or(t.name, "an array"), r.Line(t.at), reading.Plural(t.size, "entry", "entries"))
		}
	}
	faulty := slices.DeleteFunc(slices.Clone(tables), func(t *table) bool { return t.minor || t.fault == nil || !r.spoils(t, largest, read) })
	switch {
	case r.Ctx.Err() != nil:
		return nil, r.Ctx.Err()
	case len(all) > reading.MaxFunctions:
		return nil, reading.ErrTooMany
	case len(tables) == 1 && !tables[0].minor && tables[0].fault != nil:
		return nil, tables[0].fault
	case len(faulty) > 0:
		t := slices.MaxFunc(faulty, func(a, b *table) int { return a.size - b.size })
		if err = fmt.Errorf("%s: %w", t.name, t.fault); read != nil {
			err = fmt.Errorf("%w; --name picks another table: %s", err, some(read))
		}
		return nil, err
	case all == nil:
		return nil, fmt.Errorf("no array of the file is surely a table; --name reads one, or says why it cannot: %s", some(unread))
	}
	for i := 0; i < len(all) && unread != nil; i++ {
		all[i].Note("not read, unless --name picks one: %s", some(unread))
	}
	return all, nil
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
// shifts or test vectors. One that is named as a table is, or is a permutation other than the identity, is never among them.
func (r *reader) setConstantsAside(tables []*table) {
	const (
		widestBox = 16  // outputs, past which sbox cannot list the components
		small     = 16  // entries, below which most arrays are shifts or the words of a key
		large     = 256 // entries, from which an array is no test vector
	)
	outputs := func(t *table) int { return t.functions[0].Outputs() }
	expands := func(t *table) bool { return outputs(t) > t.functions[0].Space.N() }
	isIdentity := func(t *table) bool { return t.sheet != nil && r.CountsUp(t.sheet.Cells) }
	isSure := func(t *table) bool {
		isNamed := tableName().MatchString(t.name) && !(r.SBox && outputs(t) > widestBox)
		return isNamed || t.sheet != nil && t.size >= small/2 && r.IsBijection(t.sheet.Cells) && !isIdentity(t)
	}
	read := slices.DeleteFunc(slices.Clone(tables), func(t *table) bool { return t.functions == nil })
	largest := 0 // of the tables that are surely such, or have no more outputs than inputs
	for _, t := range read {
		if isSure(t) || !expands(t) {
			largest = max(largest, t.size)
		}
	}
	for _, t := range read {
		isOneOfMany := t.size < small && len(tables) > 1 && t.sheet != nil && t.sheet.Cells[0].Len() < 8
		areWords := expands(t) && (t.size < small/2 || t.size < small && outputs(t) > 8)
		isVector := expands(t) && len(read) > 1 && (largest > 0 || t.size < large)
		if !isSure(t) && (t.size < largest || isOneOfMany || areWords || isVector || isIdentity(t)) {
			t.functions = nil
		}
	}
}

// spoils reports whether a faulty table is likely the one that the file is for, so
// that reading only the others would mislead. largest is the size of the largest of those.
func (r *reader) spoils(t *table, largest int, read []string) bool {
	size := reading.Power(r.Prime, r.NearestDim(t.size))
	isNearTable := t.size >= 8 && max(size-t.size, t.size-size) <= size/16
	switch {
	case r.N > 0 && r.IsPower(t.size) && !r.Fits(t.size):
		return read == nil
	case r.Program && slices.ContainsFunc(read, tableName().MatchString):
		return false
	case r.Program:
		return isNearTable && (t.size > largest || tableName().MatchString(t.name))
	case t.bracketed && read != nil:
		return isNearTable && 2*t.size >= largest
	}
	return 2*t.size >= largest
}
