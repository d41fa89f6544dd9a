package lua

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"

	"github.com/chzyer/readline"
	"github.com/cubicgl/cubicgl/lua/internal/compile"
	glua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"
)

// REPL is an interactive prompt. Its hooks are optional, and may raise Lua errors.
type REPL struct {
	Banner      string // printed once
	HistoryFile string // empty keeps no history between sessions

	// Options gives the keys of the table that a function, such as "gl.decode", takes.
	Options func(function string) []string
	// Format gives the text for a result, in place of [Inspect].
	Format func(L *glua.LState, v glua.LValue) string
	// Interrupted runs after Ctrl-C has stopped an input.
	Interrupted func(L *glua.LState)
}

// Run reads and runs Lua until the input ends or calls os.exit, which gives an
// [*ExitError]. It catches Ctrl-C itself, so that must not cancel ctx.
//
// If L's standard input is not a terminal, Run runs it as one script and
// returns its error.
func (r REPL) Run(ctx context.Context, L *glua.LState) error {
	stdin := hostOf(L).stdin
	if f, ok := stdin.source.r.(*os.File); !ok || !readline.IsTerminal(int(f.Fd())) {
		return runInput(ctx, L)
	}
	// Between inputs the terminal is briefly not raw, and Ctrl-C must not end the program then.
	ignored := make(chan os.Signal, 1)
	signal.Notify(ignored, os.Interrupt)
	defer signal.Stop(ignored)

	s, err := r.open(ctx, L)
	if err != nil {
		return err
	}
	defer s.editor.Close()
	if r.Banner != "" {
		fmt.Fprintln(Stdout(L), strings.TrimRight(r.Banner, "\n"))
	}
	for ctx.Err() == nil {
		fn, err := s.read()
		if err == nil {
			err = s.run(ctx, fn)
		}
		var exit *ExitError
		switch {
		case err == io.EOF:
			return nil
		case errors.As(err, &exit):
			return err
		case err != nil && err != readline.ErrInterrupt:
			s.report(ctx, err)
		}
	}
	return ctx.Err()
}

func runInput(ctx context.Context, L *glua.LState) error {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt)
	defer stop()
	stdin := hostOf(L).stdin
	release := stdin.acquire(ctx)
	fn, err := loadFrom(L, stdin.reader, "stdin")
	if release(); err == nil {
		_, err = Call(ctx, L, fn)
	}
	return err
}

// A session is a running REPL.
type session struct {
	REPL
	L          *glua.LState
	editor     *readline.Instance
	keys       *keyboard
	scope      compile.Scope
	continuing bool // the line being read is not an input's first
}

func (r REPL) open(ctx context.Context, L *glua.LState) (*session, error) {
	s := &session{REPL: r, L: L, keys: &keyboard{stdin: hostOf(L).stdin}}
	config := &readline.Config{
		AutoComplete: completer{ctx, s}, HistorySearchFold: true, HistoryLimit: 2000, InterruptPrompt: "^C",
		EOFPrompt: "\n", Stdin: io.NopCloser(s.keys), Stdout: Stdout(L), Stderr: Stderr(L),
		FuncGetWidth: screenWidth, DisableAutoSaveHistory: true, FuncFilterInputRune: s.keys.filter, Listener: s.keys,
	}
	if r.HistoryFile != "" && os.MkdirAll(filepath.Dir(r.HistoryFile), 0o700) == nil {
		config.HistoryFile = r.HistoryFile
	}
	if runtime.GOOS == "windows" { // readline translates the console's keys and colours itself
		config.Stdin, config.Stdout, config.Stderr = nil, nil, nil
	} else if out, ok := Stdout(L).(interface{ Fd() uintptr }); ok && readline.IsTerminal(int(out.Fd())) && os.Getenv("TERM") != "dumb" {
		// Only while a line is being read, so that programs which a script starts see no marks.
		var raw readline.RawMode
		config.FuncMakeRaw = func() error { fmt.Fprint(Stdout(L), markPastes); return raw.Enter() }
		config.FuncExitRaw = func() error { fmt.Fprint(Stdout(L), stopMarkingPastes); return raw.Exit() }
	}
	var err error
	s.editor, err = readline.NewEx(config)
	return s, err
}

// screenWidth assumes 80 columns of a terminal that gives no size, where readline would stop completing.
func screenWidth() int {
	if width := readline.GetScreenWidth(); width > 0 {
		return width
	}
	return 80
}

// read compiles the next input, which may take several lines.
func (s *session) read() (*glua.LFunction, error) {
	var source string
	defer func() { s.remember(source) }()
	var failure error
	for prompt := "> "; ; prompt = ">> " {
		s.editor.SetPrompt(prompt)
		s.continuing = source != ""
		line, err := s.editor.Readline()
		if err == io.EOF && failure != nil {
			return nil, failure
		} else if err == readline.ErrInterrupt {
			return nil, err
		} else if err != nil {
			return nil, io.EOF
		}
		source += line
		var fn *glua.LFunction
		fn, failure = s.compile(source)
		if goesOn := isIncomplete(failure) || failure == nil && s.keys.continuesLine(); !goesOn {
			return fn, failure
		}
		source += "\n"
	}
}

// remember adds an input to the history, which holds lines. It becomes one line,
// unless a comment or a string might depend on where its lines end.
func (s *session) remember(source string) {
	source = strings.TrimRight(source, "\n")
	lines := strings.Split(source, "\n")
	if len(lines) > 1 && !needsLineEnds.MatchString(source) {
		lines = []string{lineBreak.ReplaceAllString(source, " ")}
	}
	for _, line := range lines {
		if strings.TrimSpace(line) != "" {
			_ = s.editor.SaveHistory(line) // a history that cannot be written is no reason to stop
		}
	}
}

var (
	needsLineEnds = regexp.MustCompile(`(--|\[=*\[).*\n|\\\n`)
	lineBreak     = regexp.MustCompile(`\s*\n\s*`)
)

// compile tries source as an expression, then as statements. If it is neither,
// the error is that of the reading which got further.
func (s *session) compile(source string) (*glua.LFunction, error) {
	if s.asksToLeave(source) {
		return nil, errors.New("to leave, press Ctrl-D or call os.exit()")
	}
	const prefix = "return "
	build := func(tree []ast.Stmt) (*glua.LFunction, error) { return s.scope.Load(s.L, tree, "stdin") }
	fn, asExpression := load(prefix+strings.TrimPrefix(source, "="), "stdin", build)
	if asExpression == nil || strings.HasPrefix(source, "=") {
		return fn, asExpression
	}
	fn, err := load(source, "stdin", build)
	expression, _ := errors.AsType[syntaxError](asExpression)
	if statements, failed := errors.AsType[syntaxError](err); failed && expression.offset-len(prefix) > statements.offset {
		return nil, asExpression
	}
	return fn, err
}

// asksToLeave recognises the commands of other prompts, unless they are variables here.
func (s *session) asksToLeave(source string) bool {
	word := strings.TrimSuffix(strings.TrimSpace(source), "()")
	return (word == "exit" || word == "quit") && s.L.G.Global.RawGetString(word) == glua.LNil && s.scope.Locals()[word] == nil
}

// run runs one input, prints its results and keeps the first as _.
func (s *session) run(ctx context.Context, fn *glua.LFunction) error {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt)
	defer stop()
	format := s.Format
	if format == nil {
		format = Inspect
	}
	results, err := Call(ctx, s.L, fn)
	hostOf(s.L).stdout.endLine()
	hostOf(s.L).stderr.endLine()
	if err != nil || len(results) == 0 {
		return err
	}
	s.scope.Forget("_")
	s.L.G.Global.RawSetString("_", results[0])
	return Protect(ctx, s.L, func() {
		parts := make([]string, len(results))
		for i, v := range results {
			parts[i] = format(s.L, v)
		}
		fmt.Fprintln(Stdout(s.L), strings.Join(parts, "\t"))
	})
}

func (s *session) report(ctx context.Context, err error) {
	var failure *Error
	switch {
	case errors.Is(err, context.Canceled):
		s.keys.queue = "" // the rest of a paste
		fmt.Fprintln(Stderr(s.L), "\rinterrupted")
		if s.Interrupted != nil {
			_ = Protect(ctx, s.L, func() { s.Interrupted(s.L) }) // a failure here would only hide the interruption
		}
	case errors.As(err, &failure) && strings.Count(failure.Traceback, "\n") > 1:
		fmt.Fprintf(Stderr(s.L), "%v\n%s\n", err, failure.Traceback)
	default:
		fmt.Fprintln(Stderr(s.L), err)
	}
}
