package lower

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
)

// Go does not evaluate the array in a range that takes only its indices, unless the expression calls or receives.
// So for i := range *p runs even if p is nil. Package ssa would read the array, and copy it too.

// countOverArrays tells package ssa that each such expression is the array's length.
func (p *program) countOverArrays() {
	for n := range ast.Preorder(p.Main.File) {
		loop, ok := n.(*ast.RangeStmt)
		if !ok || loop.Value != nil || p.callsOrReceives(loop.X) {
			continue
		}
		over := ast.Unparen(loop.X)
		checked := p.Info.Types[over]
		if array, ok := pointee(checked.Type).Underlying().(*types.Array); ok {
			checked.Type, checked.Value = types.Typ[types.Int], constant.MakeInt64(array.Len())
			p.Info.Types[over], p.Info.Types[loop.X] = checked, checked
		}
	}
}

func (p *program) callsOrReceives(e ast.Expr) bool {
	for n := range ast.Preorder(e) {
		switch n := n.(type) {
		case *ast.CallExpr:
			if p.Info.Types[n].Value == nil && !p.Info.Types[n.Fun].IsType() {
				return true
			}
		case *ast.UnaryExpr:
			if n.Op == token.ARROW {
				return true
			}
		}
	}
	return false
}

// pointee returns what a pointer points to, and any other type as it is.
func pointee(t types.Type) types.Type {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}
