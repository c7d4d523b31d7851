// Package dialecttest writes syntax trees as text, so that tests can compare them.
package dialecttest

import (
	"fmt"
	"reflect"
	"strings"

	"go.starlark.net/syntax"

	"luciola/scripting/internal/dialect"
)

// A Detail says how much of the positions a text shows.
type Detail int

// The values of Detail.
const (
	// NoPositions shows only the shape and the values.
	NoPositions Detail = iota
	// ReleasedLines adds the lines that release 700b4b0 had right. It was wrong about closing
	// brackets, the fields of f-strings, and imports, if these spanned lines.
	ReleasedLines
	// LinesAndColumns adds every position that go.starlark.net's parser gives.
	LinesAndColumns
)

// Text returns a tree as text. Two trees that mean different things have different texts.
func Text(tree syntax.Node, detail Detail) string {
	var out strings.Builder
	write(&out, reflect.ValueOf(tree), detail)
	return out.String()
}

func write(out *strings.Builder, v reflect.Value, detail Detail) {
	if !v.IsValid() {
		out.WriteString("nil ")
		return
	}
	switch x := v.Interface().(type) {
	case syntax.Position:
		switch detail {
		case ReleasedLines:
			fmt.Fprintf(out, "@%d ", x.Line)
		case LinesAndColumns:
			fmt.Fprintf(out, "@%d:%d ", x.Line, x.Col)
		}
	case syntax.Node:
		writeNode(out, x, detail)
	case []syntax.Stmt, []syntax.Expr, []syntax.Node, []*syntax.Ident:
		out.WriteString("[ ")
		for i := range v.Len() {
			write(out, v.Index(i), detail)
		}
		out.WriteString("] ")
	default:
		fmt.Fprintf(out, "%T:%q ", x, fmt.Sprint(x))
	}
}

func writeNode(out *strings.Builder, n syntax.Node, detail Detail) {
	node := reflect.ValueOf(n).Elem()
	out.WriteString(node.Type().Name() + "( ")
	for field, value := range node.Fields() {
		switch {
		case !field.IsExported() || isIncidental(n, field.Name):
		case detail == ReleasedLines && hadWrongLines(n, field.Name):
			write(out, value, NoPositions)
		default:
			write(out, value, detail)
		}
	}
	out.WriteString(") ")
}

// isIncidental reports whether a field of a node has no bearing on what a program does or how it is stored.
func isIncidental(n syntax.Node, field string) bool {
	switch n := n.(type) {
	case *syntax.File:
		return field != "Stmts"
	case *syntax.Literal:
		return field == "Raw" && (n.Token == syntax.STRING || n.Token == syntax.BYTES)
	case *syntax.DotExpr:
		return field == "NamePos"
	}
	return field == "Binding" || field == "Function"
}

func hadWrongLines(n syntax.Node, field string) bool {
	switch field {
	case "Rparen", "Rbrack", "Rbrace":
		return true
	case "Args":
		return calls(n, dialect.Format)
	case "LHS", "OpPos", "RHS":
		assignment, ok := n.(*syntax.AssignStmt)
		return ok && contains(assignment.RHS, dialect.Import)
	}
	return false
}

func calls(n syntax.Node, helper string) bool {
	call, ok := n.(*syntax.CallExpr)
	if !ok {
		return false
	}
	name, ok := call.Fn.(*syntax.Ident)
	return ok && name.Name == helper
}

// contains reports whether a tree has a call of a helper.
func contains(tree syntax.Node, helper string) (found bool) {
	syntax.Walk(tree, func(n syntax.Node) bool {
		found = found || calls(n, helper)
		return !found
	})
	return found
}
