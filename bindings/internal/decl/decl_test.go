package decl

import (
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"
)

var testResult = &Result{Name: "TestResult", Fields: []Field{
	{Name: "zebra", Scale: "stripes"}, {Name: "absent"}, {Name: "skipped", Optional: true}, {Name: "list"}, {Name: "hidden", Transient: true},
}}

func init() {
	Register(testResult,
		&Func{
			Name:    "gl.echo",
			Params:  []Param{{Name: "k", Type: Int(1, 9), Named: true}},
			Options: []Param{{Name: "max_size", Type: List(Bool)}, Seed},
			Returns: "gl.TestResult",
			Run: func(c *Call) (any, error) {
				return testResult.New(Values{"zebra": c.Int("k"), "list": []int(nil), "hidden": "h"}), nil
			},
		},
		&Func{Name: "gl.crash", Run: func(c *Call) (any, error) { return c.Int("undeclared"), nil }},
	)
}

func evaluate(t *testing.T, expression string) (lua.LValue, error) {
	L := lua.NewState()
	t.Cleanup(L.Close)
	L.SetGlobal("gl", Open(L))
	err := L.DoString("local v = " + expression + " return v")
	return L.Get(-1), err
}

func TestErrors(t *testing.T) {
	for code, want := range map[string]string{
		`gl.echo()`:                             "gl.echo: argument 1 (k): want an integer from 1 to 9, got nothing",
		`gl.echo(2.7)`:                          "want an integer from 1 to 9, got 2.7",
		`gl.echo("3")`:                          `got the string "3"`,
		`gl.echo{k = 10}`:                       "want an integer from 1 to 9, got 10",
		`gl.echo(1, 2)`:                         "want a table of options, got 2; the form is gl.echo(k, {options})",
		`gl.echo(1, {}, 3)`:                     "too many arguments",
		`gl.echo(1, {maxsize = {}})`:            "unknown option 'maxsize'; did you mean 'max_size'?",
		`gl.echo(1, {colour = 1})`:              "the names are max_size, seed",
		`gl.echo(1, {true})`:                    "each option needs a name",
		`gl.echo(1, {seed = 2^53})`:             "option 'seed': want an integer from 0 to 2^53 - 1, got 9007199254740992",
		`gl.echo(1, {max_size = {true, 1}})`:    "a list whose entry 2 is 1",
		`gl.echo(1, {max_size = {[2] = true}})`: "a table with gaps",
		`gl.ehco`:                               "gl has no 'ehco'; did you mean 'echo'?",
		`gl.crash()`:                            "gl.crash: internal error, please report it: undeclared parameter",
	} {
		if _, err := evaluate(t, code); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", code, err, want)
		}
	}
}

func TestJSON(t *testing.T) {
	for code, want := range map[string]string{
		`gl.echo{k = 3}`:                   `{"zebra":3,"absent":null,"list":[]}`,
		`{b = 2^53 - 1, a = {0.1, 1e-20}}`: `{"a":[0.1,1e-20],"b":9007199254740991}`,
		`"<\"\n\255"`:                      `"<\"\n\ufffd"`,
		`{x = {0/0}}`:                      "field 'x': NaN has no form in JSON",
		`{1, x = 2}`:                       "a table must be a list or have only string keys, got the key 1",
		`{} v[1] = v`:                      errTooDeep.Error(),
	} {
		v, err := evaluate(t, code)
		if err != nil {
			t.Fatal(err)
		}
		got, err := AppendJSON(nil, v)
		if err != nil {
			got = []byte(err.Error())
		}
		if string(got) != want {
			t.Errorf("%s: got %s, want %s", code, got, want)
		}
	}
}

func TestShow(t *testing.T) {
	v, err := evaluate(t, `gl.echo(3) v.again = v v.rows = {{a = 1/3}}`)
	if err != nil {
		t.Fatal(err)
	}
	want := "zebra   3  (stripes)\nlist    []\nhidden  h\nagain   {...}\nrows    {a = 0.3333333333}"
	if got := Show(v); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
