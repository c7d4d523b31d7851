package usage

import (
	"slices"

	"go.starlark.net/resolve"
	"go.starlark.net/syntax"

	"luciola/scripting/internal/capture"
	"luciola/scripting/internal/dialect"
)

// A kind is what the text shows of a value.
type kind int

const (
	anything kind = iota
	// plain is a value of Starlark's own, such as a list. Its elements may be anything.
	plain
	instance
)

// plainMakers are the built-ins that always return a plain value.
var plainMakers = []string{"list", "dict", "set", "tuple", "sorted", "str", "range", dialect.Set, dialect.Format}

// variables holds all that is assigned to each variable, under the variable's first mention.
// A nil expression stands for a value that the text does not show. A loop's variable gets an
// IndexExpr without a position.
type variables map[*syntax.Ident][]syntax.Expr

func variablesOf(file *syntax.File) variables {
	v := variables{}
	assign := func(target, value syntax.Expr) {
		for _, part := range targetsOf(target) {
			if variable := variableOf(part); variable != nil && part == target {
				v[variable] = append(v[variable], value)
			} else if variable != nil {
				v[variable] = append(v[variable], nil)
			}
		}
	}
	declare := func(function any) {
		for _, parameter := range parametersOf(function) {
			v[parameter] = append(v[parameter], nil)
		}
	}
	syntax.Walk(file, func(node syntax.Node) bool {
		switch n := node.(type) {
		case *syntax.AssignStmt:
			// An operator such as += always gives a plain value, or leaves the variable what it was.
			if n.Op == syntax.EQ {
				assign(n.LHS, n.RHS)
			}
		case *syntax.ForStmt:
			assign(n.Vars, &syntax.IndexExpr{X: n.X})
		case *syntax.ForClause:
			assign(n.Vars, &syntax.IndexExpr{X: n.X})
		case *syntax.DefStmt:
			declare(n.Function)
		case *syntax.LambdaExpr:
			declare(n.Function)
		}
		return true
	})
	return v
}

// variableOf returns the first mention of the variable that x names, or nil if it names none.
func variableOf(x syntax.Expr) *syntax.Ident {
	id, ok := x.(*syntax.Ident)
	if !ok {
		return nil
	}
	if binding, ok := id.Binding.(*resolve.Binding); ok {
		return binding.First
	}
	return nil
}

// targetsOf returns the parts of an assignment's left side, such as a and b[0] of (a, b[0]).
func targetsOf(target syntax.Expr) (parts []syntax.Expr) {
	var list []syntax.Expr
	switch t := target.(type) {
	case *syntax.ParenExpr:
		list = []syntax.Expr{t.X}
	case *syntax.TupleExpr:
		list = t.List
	case *syntax.ListExpr:
		list = t.List
	default:
		return []syntax.Expr{target}
	}
	for _, x := range list {
		parts = append(parts, targetsOf(x)...)
	}
	return parts
}

// kindOf returns the kind that all values of an expression have.
func (v variables) kindOf(x syntax.Expr) kind {
	var kinds []kind
	visited := map[*syntax.Ident]bool{}
	for sources := []syntax.Expr{x}; len(sources) > 0; sources = sources[1:] {
		id, isName := sources[0].(*syntax.Ident)
		if !isName {
			own, passedOn := originOf(sources[0])
			if sources = append(sources, passedOn...); passedOn == nil {
				kinds = append(kinds, own)
			}
			continue
		}
		variable := variableOf(id)
		if len(v[variable]) == 0 {
			return anything
		}
		if !visited[variable] {
			visited[variable] = true
			sources = append(sources, v[variable]...)
		}
	}
	if kinds = slices.Compact(kinds); len(kinds) == 1 {
		return kinds[0]
	}
	return anything
}

// originOf returns the kind of an expression that is no name, or else the expressions whose kind it has.
func originOf(x syntax.Expr) (kind, []syntax.Expr) {
	switch x := x.(type) {
	case *syntax.Literal, *syntax.ListExpr, *syntax.DictExpr, *syntax.TupleExpr, *syntax.Comprehension,
		*syntax.SliceExpr, *syntax.UnaryExpr:
		return plain, nil
	case *syntax.ParenExpr:
		return anything, []syntax.Expr{x.X}
	case *syntax.CondExpr:
		return anything, []syntax.Expr{x.True, x.False}
	case *syntax.BinaryExpr:
		if x.Op == syntax.AND || x.Op == syntax.OR {
			return anything, []syntax.Expr{x.X, x.Y}
		}
		// A sum of steps is a pipeline, which has members.
		if x.Op == syntax.PLUS {
			return anything, []syntax.Expr{x.X}
		}
		return plain, nil
	case *syntax.CallExpr:
		if method, ok := x.Fn.(*syntax.DotExpr); ok && method.Name.Name == "copy" {
			return anything, []syntax.Expr{method.X}
		}
		if builtinName(x.Fn) == capture.InstanceName {
			return instance, nil
		}
		if slices.Contains(plainMakers, builtinName(x.Fn)) {
			return plain, nil
		}
	}
	return anything, nil
}
