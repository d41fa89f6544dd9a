package compile

import (
	"slices"

	glua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"
)

// A Scope carries the outermost locals of one chunk on to the next, so that a
// script acts alike whether it is run whole or a statement at a time. Each such
// local lives in a box, which chunks reach as an upvalue.
type Scope struct {
	boxes   map[string]*glua.LTable
	pending []binding // those of the last chunk, in order
}

type binding struct {
	name string
	box  *glua.LTable
}

// undeclared fills a box until its declaration runs.
var undeclared glua.LValue = new(glua.LUserData)

// Locals returns the values of the locals that are in scope.
func (s *Scope) Locals() map[string]glua.LValue {
	s.settle()
	values := map[string]glua.LValue{}
	for name, box := range s.boxes {
		values[name] = box.RawGet(boxKey)
	}
	return values
}

// Forget ends the scope of a local.
func (s *Scope) Forget(name string) {
	s.settle()
	delete(s.boxes, name)
}

// settle takes in the declarations that the last chunk came to.
func (s *Scope) settle() {
	if s.boxes == nil {
		s.boxes = map[string]*glua.LTable{}
	}
	for _, b := range s.pending {
		if b.box.RawGet(boxKey) != undeclared {
			s.boxes[b.name] = b.box
		}
	}
	s.pending = nil
}

// Load compiles a chunk within the scope. Run it, or not, before the scope is used again.
func (s *Scope) Load(L *glua.LState, body []ast.Stmt, name string) (*glua.LFunction, error) {
	s.settle()
	u := &unit{name: name, inScope: true}
	var boxes []*glua.LTable
	for local, box := range s.boxes {
		u.inherited, boxes = append(u.inherited, local), append(boxes, box)
	}
	proto, err := u.chunk(body)
	if err != nil {
		return nil, err
	}
	for _, v := range u.main.parent.locals[len(boxes):] {
		box := L.CreateTable(1, 0)
		box.RawSet(boxKey, undeclared)
		boxes, s.pending = append(boxes, box), append(s.pending, binding{v.name, box})
	}
	fn := L.NewFunctionFromProto(proto)
	for i, v := range u.main.upvalues {
		fn.Upvalues[i] = new(glua.Upvalue)
		fn.Upvalues[i].SetValue(boxes[slices.Index(u.main.parent.locals, v)])
	}
	return fn, nil
}

// inherit adds locals to the function that stands for a Scope, round the chunk's own.
func (f *function) inherit(names ...string) {
	for _, name := range names {
		f.locals = append(f.locals, &variable{usage: &usage{boxed: true}, name: name})
	}
}

// scopeLocal compiles a declaration that is to outlive its chunk.
func (f *function) scopeLocal(s *ast.LocalAssignStmt) {
	recursive := isLocalFunction(s)
	if recursive {
		f.parent.inherit(s.Names...)
	}
	base := f.fixedList(s.Exprs, len(s.Names))
	for i, name := range s.Names {
		if !recursive {
			f.parent.inherit(name)
		}
		f.store(f.target(&ast.IdentExpr{Value: name}), base+i)
	}
}
