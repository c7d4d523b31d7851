package gocell

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"strings"
)

// avoidFaults rewrites the valid Go that the interpreter is known to get wrong.
func (r *rewriter) avoidFaults(n ast.Node) {
	switch n := n.(type) {
	case *ast.ReturnStmt:
		// It stores each result before it has evaluated the next, and len's in the wrong place.
		if len(n.Results) > 1 {
			r.throughTemporaries(n)
		}
	case *ast.AssignStmt:
		// It has a call store its result directly, and then skips the other assignments.
		for _, value := range n.Rhs {
			if _, plain := value.(*ast.Ident); len(n.Rhs) > 1 && !plain && r.info.Types[value].Value == nil {
				r.insert(value.Pos(), "(")
				r.insert(value.End(), ")")
			}
		}
	case *ast.DeferStmt:
		// It deadlocks when deferred code calls a closure of the returning function.
		for inner := range ast.Preorder(n) {
			if id, ok := inner.(*ast.Ident); ok && r.isFuncVariable(id) {
				r.refuse(id.Pos(), "deferred code cannot use the function variable %s: write its body out in defer func() { ... }()", id.Name)
			}
		}
	case *ast.CallExpr:
		// Its own panic hands recover a reflect.Value.
		if r.builtin(n) == "panic" {
			r.insert(n.Lparen+1, "__rt.Panic(")
			r.insert(n.Rparen, ")")
		}
	}
}

func (r *rewriter) isFuncVariable(id *ast.Ident) bool {
	_, variable := r.info.Uses[id].(*types.Var)
	_, function := r.underlying(id).(*types.Signature)
	return variable && function
}

// throughTemporaries rewrites a return statement so that it first evaluates all its results.
func (r *rewriter) throughTemporaries(statement *ast.ReturnStmt) {
	var names []string
	done, opening := statement.Pos(), "{ "
	for i, value := range statement.Results {
		if t := r.info.Types[value]; t.Value != nil || t.IsNil() {
			names = append(names, strings.ReplaceAll(r.source(value.Pos(), value.End()), "\n", " "))
			continue
		}
		names = append(names, fmt.Sprint("__v", i))
		r.replace(done, value.Pos(), "%s__v%d := %s", opening, i, r.lineBreaks(done, value.Pos()))
		done, opening = value.End(), "; "
	}
	if done != statement.Pos() {
		r.replace(done, statement.End(), "; return %s%s }", strings.Join(names, ", "), r.lineBreaks(done, statement.End()))
	}
}

func (r *rewriter) lineBreaks(from, to token.Pos) string {
	return strings.Repeat("\n", r.file.Line(to)-r.file.Line(from))
}
