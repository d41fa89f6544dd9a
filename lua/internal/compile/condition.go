package compile

import (
	"slices"

	glua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"
)

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// test returns a jump that is taken when the truth of a register is when.
func (f *function) test(register int, when bool) int {
	f.emit(glua.OP_TEST, register, 0, bit(when))
	return f.jump()
}

// branch returns jumps that are taken when the truth of e is when.
func (f *function) branch(e ast.Expr, when bool) []int {
	defer f.leave(f.enter(e))
	defer func(free int) { f.free = free }(f.free)
	switch e := e.(type) {
	case *ast.TrueExpr:
		if !when {
			return nil
		}
	case *ast.UnaryNotOpExpr:
		return f.branch(e.Expr, !when)
	case *ast.LogicalOpExpr:
		decides := e.Operator == "or" // the value of the left side that settles the matter
		left, right := f.branch(e.Lhs, decides), f.branch(e.Rhs, when)
		if decides == when {
			return append(left, right...)
		}
		f.aim(f.pc(), left...)
		return right
	case *ast.RelationalOpExpr:
		sides := []operand{f.operand(e.Lhs), f.operand(e.Rhs)}
		if e.Operator[0] == '>' {
			slices.Reverse(sides)
		}
		f.emit(comparisons[e.Operator], bit(when != (e.Operator == "~=")), f.use(sides[0]), f.use(sides[1]))
		return []int{f.jump()}
	}
	return []int{f.test(f.use(f.inRegister(e)), when)}
}

var comparisons = map[string]int{
	"==": glua.OP_EQ, "~=": glua.OP_EQ, "<": glua.OP_LT, ">": glua.OP_LT, "<=": glua.OP_LE, ">=": glua.OP_LE,
}
