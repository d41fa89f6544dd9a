package field

import (
	"math"
	"sync"

	"github.com/cubicgl/cubicgl/internal/sliced"
)

// oddEvaluator evaluates a polynomial over an odd prime on 64 points at once, as
// a constant plus a sum of monomials times linear forms.
//
// Its slots hold the constant 1, the variables in use, and products of those.
type oddEvaluator struct {
	p        int
	constant uint32
	vars     []int32
	products products
	program  []uint32
	scratch  sync.Pool // of *[]sliced.Residues
}

func compileOdd(t *terms, p int) *oddEvaluator {
	e, slot := &oddEvaluator{p: p}, map[int32]uint32{}
	for _, v := range t.vars {
		if slot[v] == 0 {
			e.vars = append(e.vars, v)
			slot[v] = uint32(len(e.vars))
		}
	}
	e.products.first = uint32(1 + len(e.vars))
	run := -1
	for i, num := range t.nums {
		if len(t.monomial(i)) == 0 {
			e.constant = num
			continue
		}
		prefix, last := split(t.monomial(i))
		outer, middle := uint32(oneSlot), uint32(oneSlot)
		for _, v := range prefix {
			outer, middle = e.products.of(outer, middle), slot[v]
		}
		if run < 0 || e.program[run] != outer || e.program[run+1] != middle || e.program[run+2] == sliced.MaxRun {
			run = len(e.program)
			e.program = append(e.program, outer, middle, 0)
		}
		e.program[run+2]++
		e.program = append(e.program, slot[last], math.Float32bits(float32(num)))
	}
	size := e.products.seal()
	e.scratch.New = func() any {
		slots := make([]sliced.Residues, size)
		for i := range slots[oneSlot] {
			slots[oneSlot][i] = 1
		}
		return &slots
	}
	return e
}

func (e *oddEvaluator) eval(dst []uint32, points Points) {
	held := e.scratch.Get().(*[]sliced.Residues)
	defer e.scratch.Put(held)
	slots, m := *held, newModulus(e.p)
	for lo := 0; lo < len(dst); lo += sliced.ResidueWidth {
		batch := dst[lo:min(lo+sliced.ResidueWidth, len(dst))]
		for i := range batch {
			digits := points.Row(lo + i).digits()
			for j, v := range e.vars {
				slots[1+j][i] = float32(digits[v])
			}
		}
		for j, factors := range e.products.factors {
			product := &slots[int(e.products.first)+j]
			for i := range batch {
				product[i] = float32(m.reduce(uint32(slots[factors[0]][i] * slots[factors[1]][i])))
			}
		}
		var sum sliced.Residues
		sliced.SumOfForms(&sum, slots, e.program, e.p, len(batch))
		for i := range batch {
			batch[i] = m.reduce(uint32(int(sum[i])+e.p) + e.constant)
		}
	}
}
