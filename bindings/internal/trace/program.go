package trace

import (
	"bytes"
	"context"
	"errors"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/batch"
	"github.com/cubicgl/cubicgl/internal/batch/gate"
	"github.com/cubicgl/cubicgl/internal/par"
)

// An answer is a residue, or else a real and an imaginary part.
type answer struct {
	residue    *batch.Node
	parts      []*batch.Node
	mayBeSigns bool
}

// answerOf reads the two results of the function, as an oracle does.
func (t *tracer) answerOf(results []value, s field.Space, isField bool) (a answer) {
	if !isField {
		parts := t.complexOf(results[0], results[1], true)
		return answer{parts: []*batch.Node{t.node(parts[0]), t.node(parts[1])}}
	}
	var plus, minus bool
	var residueOf func(v value) value
	residueOf = func(v value) value {
		if w, ok := t.asWord(v); ok && isLargeWord(v) {
			plus = true
			return number(t.wordResidue(w, s.P()))
		}
		switch _, isText := v.(*text); {
		case isMixed(v):
			return t.splitOne(v, residueOf)
		case isText:
			t.refuse("it returns a string")
		case !isNumber(v):
			t.fail()
		}
		x := t.within(t.node(v), -maxExact, maxExact)
		lo, hi := x.Range()
		plus, minus = plus || lo <= 1 && hi >= 1, minus || lo <= -1 && hi >= -1
		return number(t.residue(x, s.P()))
	}
	a.residue = t.node(residueOf(results[0]))
	a.mayBeSigns = s.P() == 2 && plus && minus
	return a
}

// complexOf reads a real and perhaps an imaginary part, or if allowed {re, im} or {re = , im = }.
func (t *tracer) complexOf(re, im value, allowPair bool) []value {
	switch pair, isTable := re.(*table); {
	case isMixed(re):
		return t.split(re, func(re value) []value { return t.complexOf(re, im, allowPair) })
	case isMixed(im):
		return t.split(im, func(im value) []value { return t.complexOf(re, im, allowPair) })
	case isTable && isNil(im) && allowPair:
		re, im = t.rawGet(pair, lua.LString("re")), t.rawGet(pair, lua.LString("im"))
		if isMixed(re) || isMixed(im) && !isPresent(re) {
			t.refuse("the form of its result depends on x")
		}
		if isNil(re) && isNil(im) && t.fixedLength(pair)() <= 2 {
			re, im = t.rawGet(pair, lua.LNumber(1)), t.rawGet(pair, lua.LNumber(2))
		}
		return t.complexOf(re, im, false)
	case isNil(im):
		im = lua.LNumber(0)
	}
	if !isNumber(re) || !isNumber(im) {
		t.fail()
	}
	return []value{re, im}
}

// A Program answers for a Lua function, as long as its trace is valid. It is safe for concurrent use.
type Program struct {
	// InOrder says that the order of the queries can be seen from Lua: the
	// function writes to the state, or the interpreter may have to answer some points.
	InOrder bool
	// MayBeSigns says that the function might return both 1 and -1 for a value in F_2.
	MayBeSigns bool

	code *batch.Program
	// These number the byte results of the code. A flag that is constant is always or never.
	residue, declined int
	writes            []int
}

const (
	always = -1
	never  = -2

	maxBlockBytes = 1 << 28
	// A task of fewer gates than this, about 30 µs, is not worth a goroutine.
	leastTaskCost  = 1 << 15
	tasksPerThread = 4
)

func (t *tracer) program(a answer) *Program {
	var flags []*batch.Node
	result := func(n *batch.Node) int {
		switch {
		case n.Is(0):
			return never
		case n.Is(1):
			return always
		}
		flags = append(flags, n)
		return len(flags) - 1
	}
	p := &Program{MayBeSigns: a.mayBeSigns, residue: never}
	if a.residue != nil {
		p.residue, flags = 0, append(flags, a.residue)
	}
	p.declined = result(t.declined)
	for _, when := range t.writes() {
		if !when.Is(0) {
			p.writes = append(p.writes, result(when))
		}
	}
	p.InOrder = t.unbounded || len(p.writes) > 0
	if p.code = t.g.Compile(flags, a.parts); p.code == nil || p.code.Bytes() > maxBlockBytes {
		t.at = position{}
		t.refuse("its program would be too large")
	}
	return p
}

// Cost returns about how many nanoseconds the program takes for a few points.
func (p *Program) Cost() int { return p.code.Cost() }

// Answers is where a run puts its results: in Values for a function to F_p, and
// else in Phases.
type Answers struct {
	Values []uint8
	Phases []complex128
}

// An Outcome tells how far a run got. The interpreter must answer the next point, if there is one.
type Outcome struct {
	Answered int
	// Writers has, for each condition under which the function writes to the
	// state, the last point answered at which that held, or -1.
	Writers []int
}

// Slice returns the places for the points from lo up to hi.
func (a Answers) Slice(lo, hi int) Answers {
	if a.Values != nil {
		return Answers{Values: a.Values[lo:hi]}
	}
	return Answers{Phases: a.Phases[lo:hi]}
}

var errDeclined = errors.New("a point was declined")

// Run answers points, on the threads of ctx. It fails only if ctx ends.
func (p *Program) Run(ctx context.Context, points field.Points, to Answers) (Outcome, error) {
	count := points.Rows()
	width := p.code.Width()
	size := count
	if threads := par.Threads(ctx); threads > 1 {
		size = gate.Width * max(leastTaskCost/p.Cost(), count/gate.Width/(tasksPerThread*threads), 1)
	}
	tasks := make([]Outcome, (count+size-1)/size)
	err := par.Chunks(ctx, count, size, func(ctx context.Context, lo, hi int) error {
		block, task := p.code.Block(), &tasks[lo/size]
		defer block.Release()
		*task = Outcome{lo, slices.Repeat([]int{-1}, len(p.writes))}
		for task.Answered < hi {
			if err := ctx.Err(); err != nil {
				return err
			}
			if end := min(hi, task.Answered+width); !p.runBlock(block, points.Slice(task.Answered, end), to, task) {
				return errDeclined
			}
		}
		return nil
	})
	if err != nil && err != errDeclined {
		return Outcome{}, err
	}
	whole := Outcome{Writers: slices.Repeat([]int{-1}, len(p.writes))}
	for i := 0; i < len(tasks) && whole.Answered == i*size; i++ {
		whole.Answered = tasks[i].Answered
		for j, last := range tasks[i].Writers {
			whole.Writers[j] = max(whole.Writers[j], last)
		}
	}
	return whole, nil
}

// runBlock carries a task on by the next few points, and reports whether it answered them all.
func (p *Program) runBlock(b *batch.Block, points field.Points, to Answers, task *Outcome) bool {
	first, count := task.Answered, points.Rows()
	b.Run(points.Words(), len(points.Words())/count, count)
	if p.declined != never {
		if i := bytes.IndexByte(b.Byte(p.declined), 1); i >= 0 {
			count = i
		}
	}
	if p.residue != never {
		copy(to.Values[first:], b.Byte(p.residue)[:count])
	} else {
		for i := range count {
			to.Phases[first+i] = complex(b.Number(0, i), b.Number(1, i))
		}
	}
	for j, flag := range p.writes {
		last := count - 1
		if flag != always {
			last = bytes.LastIndexByte(b.Byte(flag)[:count], 1)
		}
		if last >= 0 {
			task.Writers[j] = first + last
		}
	}
	task.Answered += count
	return count == points.Rows()
}
