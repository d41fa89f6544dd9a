package lua

import (
	"context"
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/cubicgl/cubicgl/lua/internal/syntax"
	"github.com/cubicgl/cubicgl/lua/internal/vm"
	glua "github.com/yuin/gopher-lua"
)

type completer struct {
	ctx context.Context
	*session
}

var (
	pathAtEnd         = regexp.MustCompile(`((?:[A-Za-z_]\w*[.:])*)(\w*)$`)
	keyPosition       = regexp.MustCompile(`[{,]\s*$`)
	declarationOrText = regexp.MustCompile(`\b(local|function|for)\b|--|["']|\[=*\[`)
)

// Do returns the endings that could follow the cursor, and the length of the word before it.
func (c completer) Do(line []rune, cursor int) (endings [][]rune, length int) {
	before, tab := string(line[:cursor]), [][]rune{{'\t'}}
	switch c.keys.lastTab {
	case pastedTab:
		return tab, 0
	case hastyTab:
		// It completes only where a pasted line could hardly work: after a name
		// that is unknown, that no declaration can have made, and that has one ending.
		if c.continuing || declarationOrText.MatchString(before) {
			return tab, 0
		}
		if endings, length = c.endings(before); len(endings) != 1 || len(endings[0]) == 0 || length == 0 {
			return tab, 0
		}
		return endings, length
	}
	return c.endings(before)
}

func (c completer) endings(before string) (endings [][]rune, length int) {
	if strings.TrimSpace(before) == "" { // indentation
		return [][]rune{[]rune("  ")}, 0
	}
	parts := pathAtEnd.FindStringSubmatch(before)
	path, word := parts[1], parts[2]
	before = strings.TrimSuffix(before, parts[0])
	if parts[0] == "" && !keyPosition.MatchString(before) {
		return [][]rune{[]rune(" ")}, 0
	}
	ctx, cancel := context.WithTimeout(c.ctx, time.Second) // an __index function may loop
	defer cancel()
	var names []string
	_ = Protect(ctx, c.L, func() { names = c.candidates(before, path, word) }) // a failure offers nothing
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		if ending, ok := strings.CutPrefix(name, word); ok && (word != "" || name[0] != '_') {
			endings = append(endings, []rune(ending))
		}
	}
	return endings, len(word)
}

func (c completer) candidates(before, path, word string) []string {
	if path == "" && c.Options != nil && keyPosition.MatchString(before) {
		var keys []string
		for _, key := range c.Options(enclosingCall(before)) {
			if strings.HasPrefix(key, word) {
				keys = append(keys, key+" = ")
			}
		}
		if keys != nil {
			return keys
		}
	}
	if path == "" {
		if word == "" {
			return nil
		}
		return slices.Concat(c.members(c.L.Env), slices.Collect(maps.Keys(c.scope.Locals())), syntax.Keywords)
	}
	var v glua.LValue = c.L.Env
	names := strings.FieldsFunc(path, func(r rune) bool { return r == '.' || r == ':' })
	if local, ok := c.scope.Locals()[names[0]]; ok {
		v, names = local, names[1:]
	}
	for _, name := range names {
		v = c.L.GetField(v, name)
	}
	return c.members(v)
}

// enclosingCall returns the function whose table argument is open at the end of code.
func enclosingCall(code string) string {
	brace := lastOpen(code)
	if brace < 0 || code[brace] != '{' {
		return ""
	}
	code = strings.TrimRight(code[:brace], " ")
	if strings.HasSuffix(code, "(") || strings.HasSuffix(code, ",") {
		code = code[:max(lastOpen(code), 0)]
	}
	return pathAtEnd.FindString(code)
}

// lastOpen returns the place of the innermost bracket that is still open, or -1.
func lastOpen(code string) int {
	depth := 0
	for i := len(code) - 1; i >= 0; i-- {
		switch code[i] {
		case ')', '}':
			depth++
		case '(', '{':
			if depth--; depth < 0 {
				return i
			}
		}
	}
	return -1
}

// members lists the names that can follow v and a dot: its keys, those that it
// inherits, and those in the list __names of its metatable.
func (c completer) members(v glua.LValue) (names []string) {
	add := func(name glua.LValue) {
		if s, ok := name.(glua.LString); ok && isName(string(s)) {
			names = append(names, string(s))
		}
	}
	for range glua.MaxTableGetLoop {
		if t, ok := v.(*glua.LTable); ok {
			vm.Each(t, func(k, _ glua.LValue) { add(k) })
		}
		if list, ok := c.L.GetMetaField(v, "__names").(*glua.LTable); ok {
			vm.Each(list, func(_, name glua.LValue) { add(name) })
		}
		v = vm.Metamethod(c.L, v, "__index")
	}
	return names
}
