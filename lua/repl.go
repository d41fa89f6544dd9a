package lua

import (
	"cmp"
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
	L      *glua.LState
	editor *readline.Instance
}

func (r REPL) open(ctx context.Context, L *glua.LState) (*session, error) {
	s := &session{REPL: r, L: L}
	config := &readline.Config{
		AutoComplete: completer{ctx, s}, HistorySearchFold: true, HistoryLimit: 2000, InterruptPrompt: "^C",
		EOFPrompt: "\n", Stdin: io.NopCloser(keyboard{hostOf(L).stdin}), Stdout: Stdout(L), Stderr: Stderr(L),
		FuncGetWidth: screenWidth, DisableAutoSaveHistory: true,
	}
	if r.HistoryFile != "" && os.MkdirAll(filepath.Dir(r.HistoryFile), 0o700) == nil {
		config.HistoryFile = r.HistoryFile
	}
	if runtime.GOOS == "windows" { // readline translates the console's keys and colours itself
		config.Stdin, config.Stdout, config.Stderr = nil, nil, nil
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

// keyboard hands readline one byte at a time, so that what is typed ahead stays for io.read.
type keyboard struct{ stdin *file }

func (k keyboard) Read(dst []byte) (int, error) {
	defer k.stdin.acquire(context.Background())()
	return k.stdin.reader.Read(dst[:min(len(dst), 1)])
}

// read compiles the next input, which may take several lines.
func (s *session) read() (*glua.LFunction, error) {
	var source string
	defer func() { s.remember(source) }()
	var incomplete incompleteError
	for prompt := "> "; ; prompt = ">> " {
		s.editor.SetPrompt(prompt)
		line, err := s.editor.Readline()
		if err == io.EOF && source != "" {
			return nil, incomplete
		} else if err == readline.ErrInterrupt {
			return nil, err
		} else if err != nil {
			return nil, io.EOF
		}
		source += line
		fn, err := s.compile(source)
		if !errors.As(err, &incomplete) {
			return fn, err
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
	if word := strings.TrimSuffix(strings.TrimSpace(source), "()"); (word == "exit" || word == "quit") && s.L.G.Global.RawGetString(word) == glua.LNil {
		return nil, errors.New("to leave, press Ctrl-D or call os.exit()")
	}
	const prefix = "return "
	fn, asExpression := Load(s.L, prefix+strings.TrimPrefix(source, "="), "stdin")
	if asExpression == nil || strings.HasPrefix(source, "=") {
		return fn, asExpression
	}
	fn, err := load(s.L, source, "stdin", keepLocals)
	if err != nil && errors.As(asExpression, new(incompleteError)) {
		return nil, asExpression
	}
	var expression, statements placedError
	if errors.As(asExpression, &expression) && errors.As(err, &statements) {
		if expression.line == 1 {
			expression.column -= len(prefix)
		}
		if cmp.Or(expression.line-statements.line, expression.column-statements.column) > 0 {
			return nil, asExpression
		}
	}
	return fn, err
}

// keepLocals makes an input's outermost locals global, so that the next input
// sees them, as someone who pastes a script expects.
func keepLocals(body []ast.Stmt) {
	for i, statement := range body {
		local, ok := statement.(*ast.LocalAssignStmt)
		if !ok {
			continue
		}
		assign := &ast.AssignStmt{Rhs: local.Exprs}
		assign.SetLine(local.Line())
		for _, name := range local.Names {
			assign.Lhs = append(assign.Lhs, &ast.IdentExpr{Value: name})
		}
		body[i] = assign
	}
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
