package lua

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cubicgl/cubicgl/lua/internal/syntax"
)

// Random programs with one token lost, added or changed get the reference interpreter's message.
func TestSyntaxErrorsAgainstReference(t *testing.T) {
	g := generator{Rand: rand.New(rand.NewPCG(1, 1))}
	strays := append(strings.Fields(`end then do until function local for in if else return break = , . : ( ) { } [ ] ... .. + x 1 0b1 1..2 3e 's' ' [[ [= --[[ @`), "\n")
	sources := []string{"for i = 1, 3 do\nif i then\nend\n\nx = 1\n", "if x = 1 then end", "x = 0b101\n\n\nprint(x)", "x = 'a\\\r\nb\r\ny", "x = \x01", "function a.b:c(d, 1) end", "for x do"}
	for range 1500 {
		program := g.expand("<block> repeat <block> until <e>", 3)
		if fault := syntax.Diagnose(program); fault != nil {
			t.Fatalf("%s: %+v", program, fault)
		}
		tokens := regexp.MustCompile(`'[^']*'|[\w.]+|[=~<>]=|\S`).FindAllString(strings.ReplaceAll(program, ";", ""), -1)
		at := g.IntN(len(tokens))
		tokens = slices.Replace(tokens, at, at+g.IntN(2), []string{g.pick(strays...)}[:g.IntN(2)]...)
		// Lines end after keywords, where no call can be ambiguous.
		sources = append(sources, strings.NewReplacer("\n (", " (", " then ", " then\n-- note\n", " do ", " do\r\n").Replace(strings.Join(tokens, " ")))
	}
	var script strings.Builder
	for _, source := range sources {
		fmt.Fprintf(&script, "io.write(select(2, loadstring(%s, '=s')) or '', '\\2')\n", quote(source))
	}
	L, _ := newTestState(t)
	refused := 0
	for i, want := range strings.Split(reference(t, script.String()), "\x02")[:len(sources)] {
		_, err := Load(L, sources[i], "s")
		if strings.Contains(want, "ambiguous") || strings.Contains(want, "nesting of") || err == nil && want == "" {
			continue
		}
		// The token is shown as it was written and cut short, where the reference decodes it.
		problem, token, _ := strings.Cut(want, " near '")
		if len(token) <= 40 && !strings.ContainsAny(token, "\r\n") {
			problem = want
		}
		if refused++; err == nil || want == "" || !strings.HasPrefix(err.Error(), problem) {
			t.Errorf("%q\n got %v\nwant %s", sources[i], err, want)
		}
	}
	if refused < len(sources)/2 {
		t.Errorf("only %d were refused", refused)
	}
}
