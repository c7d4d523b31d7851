package lang

import (
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"luciola/scripting/internal/dialect"
)

// Literal returns the value of text if it is a number, a string, True, False or
// None, or a list, tuple or dict of such.
func Literal(text string) (starlark.Value, bool) {
	x, err := dialect.Options.ParseExpr("literal", strings.TrimSpace(text), 0)
	if err != nil {
		return nil, false
	}
	literal := true
	syntax.Walk(x, func(n syntax.Node) bool {
		switch n := n.(type) {
		case nil, *syntax.Literal, *syntax.ListExpr, *syntax.TupleExpr, *syntax.DictExpr, *syntax.DictEntry, *syntax.ParenExpr:
		case *syntax.UnaryExpr:
			literal = literal && (n.Op == syntax.MINUS || n.Op == syntax.PLUS)
		case *syntax.Ident:
			literal = literal && isConstant(n.Name)
		default:
			literal = false
		}
		return literal
	})
	if !literal {
		return nil, false
	}
	v, err := starlark.EvalExprOptions(dialect.Options, &starlark.Thread{}, x, nil)
	return v, err == nil
}
