// Package syntax says what is wrong with a chunk, in the words of Lua 5.1.
//
// gopher-lua's parser knows only where it stopped. A chunk that it has refused
// is read again here by recursive descent, which builds nothing but knows at
// each point what it expects.
package syntax

import (
	"slices"
	"strings"
)

// An Error is the first fault of a chunk.
type Error struct {
	Line    int
	Offset  int    // of the token at fault, in bytes
	Problem string // as "'then' expected"
	Near    string // the token
	AtEnd   bool   // the token is the end of the chunk
}

// maxDepth is the nesting at which the search for a fault is given up.
const maxDepth = 10_000

type tooDeep struct{}

// Diagnose returns the first fault of source, or nil if it finds none.
func Diagnose(source string) (fault *Error) {
	defer func() {
		switch r := recover().(type) {
		case nil, tooDeep:
		case *Error:
			fault = r
		default:
			panic(r)
		}
	}()
	p := &parser{scanner: scanner{source: source, line: 1}, function: function{hasDots: true}}
	p.next()
	p.block()
	p.expect(eof)
	return nil
}

type parser struct {
	scanner
	function
	depth int
}

// function is what the statements of the function being read may use.
type function struct {
	hasDots bool
	loops   int
}

func (p *parser) at(kinds ...string) bool { return slices.Contains(kinds, p.kind) }

func (p *parser) accept(kinds ...string) bool {
	found := p.at(kinds...)
	if found {
		p.next()
	}
	return found
}

func (p *parser) expect(kind string) {
	if !p.accept(kind) {
		p.fail("'%s' expected", kind)
	}
}

// close expects the end of what opener began on that line.
func (p *parser) close(kind, opener string, line int) {
	if !p.at(kind) && line != p.line {
		p.fail("'%s' expected (to close '%s' at line %d)", kind, opener, line)
	}
	p.expect(kind)
}

func (p *parser) list(item func()) {
	for item(); p.accept(","); {
		item()
	}
}

func (p *parser) name() { p.expect(name) }

func (p *parser) descend() {
	if p.depth++; p.depth > maxDepth {
		panic(tooDeep{})
	}
}

func (p *parser) atBlockEnd() bool { return p.at("else", "elseif", "end", "until", eof) }

func (p *parser) block() {
	p.descend()
	for isLast := false; !isLast && !p.atBlockEnd(); p.accept(";") {
		isLast = p.at("return", "break")
		p.statement()
	}
	p.depth--
}

func (p *parser) loopBody() {
	p.loops++
	p.block()
	p.loops--
}

func (p *parser) statement() {
	switch opener, line := p.kind, p.line; {
	case p.at(";"): // gopher-lua allows an empty statement
	case p.accept("if"):
		for more := true; more; more = p.accept("elseif") {
			p.expression()
			p.expect("then")
			p.block()
		}
		if p.accept("else") {
			p.block()
		}
		p.close("end", opener, line)
	case p.accept("while", "for"):
		p.loopHead(opener)
		p.expect("do")
		p.loopBody()
		p.close("end", opener, line)
	case p.accept("do"):
		p.block()
		p.close("end", opener, line)
	case p.accept("repeat"):
		p.loopBody()
		p.close("until", opener, line)
		p.expression()
	case p.accept("function"):
		for p.name(); p.accept("."); {
			p.name()
		}
		if p.accept(":") {
			p.name()
		}
		p.body(line)
	case p.accept("local"):
		if p.accept("function") {
			p.name()
			p.body(p.line)
		} else if p.list(p.name); p.accept("=") {
			p.list(p.expression)
		}
	case p.accept("return"):
		if !p.atBlockEnd() && !p.at(";") {
			p.list(p.expression)
		}
	case p.accept("break"):
		if p.loops == 0 {
			p.fail("no loop to break")
		}
	case p.accept("goto"):
		p.name()
	case p.accept("::"):
		p.name()
		p.expect("::")
	default:
		p.callOrAssignment()
	}
}

func (p *parser) loopHead(opener string) {
	if opener == "while" {
		p.expression()
		return
	}
	switch p.name(); {
	case p.accept("="):
		p.expression()
		p.expect(",")
		if p.expression(); p.accept(",") {
			p.expression()
		}
	case p.at(",", "in"):
		for p.accept(",") {
			p.name()
		}
		p.expect("in")
		p.list(p.expression)
	default:
		p.fail("'=' or 'in' expected")
	}
}

func (p *parser) body(line int) {
	outer := p.function
	p.function = function{}
	p.expect("(")
	for more := !p.at(")"); more; more = !p.hasDots && p.accept(",") {
		if p.hasDots = p.at("..."); !p.accept(name, "...") {
			p.fail("<name> or '...' expected")
		}
	}
	p.expect(")")
	p.block()
	p.close("end", "function", line)
	p.function = outer
}

// A form is what a chain of names, fields and calls ends as.
type form int

const (
	variable form = iota
	call
	parenthesised
)

func (p *parser) callOrAssignment() {
	target := p.chain()
	if target == call {
		return
	}
	for target == variable && p.accept(",") {
		target = p.chain()
	}
	if target != variable {
		p.fail("syntax error")
	}
	p.expect("=")
	p.list(p.expression)
}

func (p *parser) chain() (last form) {
	if line := p.line; p.accept("(") {
		p.expression()
		p.close(")", "(", line)
		last = parenthesised
	} else if !p.accept(name) {
		p.fail("unexpected symbol")
	}
	for {
		switch {
		case p.accept("."):
			p.name()
			last = variable
		case p.accept("["):
			p.expression()
			p.expect("]")
			last = variable
		case p.accept(":"):
			p.name()
			fallthrough
		case p.at("(", "{", literal):
			p.arguments()
			last = call
		default:
			return last
		}
	}
}

func (p *parser) arguments() {
	switch line := p.line; {
	case p.accept("("):
		if !p.at(")") {
			p.list(p.expression)
		}
		p.close(")", "(", line)
	case p.at("{"):
		p.constructor()
	case !p.accept(literal):
		p.fail("function arguments expected")
	}
}

func (p *parser) constructor() {
	line := p.line
	for more := p.accept("{"); more && !p.at("}"); more = p.accept(",", ";") {
		if p.accept("[") {
			p.expression()
			p.expect("]")
			p.expect("=")
		} else if ahead := p.scanner; p.at(name) {
			if ahead.next(); ahead.kind == "=" {
				p.scanner = ahead
				p.next()
			}
		}
		p.expression()
	}
	p.close("}", "{", line)
}

var binaryOperators = strings.Fields("+ - * / % ^ .. == ~= < <= > >= and or")

// expression ignores precedence, which decides nothing about what is allowed.
func (p *parser) expression() {
	p.descend()
	for more := true; more; more = p.accept(binaryOperators...) {
		for p.accept("not", "-", "#") {
		}
		switch {
		case p.at("...") && !p.hasDots:
			p.fail("cannot use '...' outside a vararg function")
		case p.accept(numeral, literal, "nil", "true", "false", "..."):
		case p.at("{"):
			p.constructor()
		case p.accept("function"):
			p.body(p.line)
		default:
			p.chain()
		}
	}
	p.depth--
}
