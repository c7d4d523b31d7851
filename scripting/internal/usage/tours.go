package usage

import (
	"slices"

	"go.starlark.net/resolve"
	"go.starlark.net/syntax"
)

// tourSigns holds what a text shows of which values are tours.
//
// Nearly every algorithm assigns to some list, so here a doubt is a no. That is safe: a function that
// is wrongly held to set no city keeps its key, and with it the rounding of its engine version.
type tourSigns struct {
	variables variables
	// measured holds the variables v with v.length, and holders those with v[i].length.
	measured, holders map[*syntax.Ident]bool
	// arguments holds what the text's own calls pass for each parameter.
	arguments map[*syntax.Ident][]syntax.Expr
	// given holds the parameters through which a run may pass a tour, or a list of tours.
	given map[*syntax.Ident]bool
}

func tourSignsOf(file *syntax.File, v variables) *tourSigns {
	t := &tourSigns{
		variables: v, measured: map[*syntax.Ident]bool{}, holders: map[*syntax.Ident]bool{},
		arguments: map[*syntax.Ident][]syntax.Expr{}, given: map[*syntax.Ident]bool{},
	}
	parameters := map[*syntax.Ident][]*syntax.Ident{}
	var calls []*syntax.CallExpr
	syntax.Walk(file, func(node syntax.Node) bool {
		switch n := node.(type) {
		case *syntax.DefStmt:
			parameters[variableOf(n.Name)] = parametersOf(n.Function)
		case *syntax.CallExpr:
			calls = append(calls, n)
		case *syntax.DotExpr:
			if element, ok := n.X.(*syntax.IndexExpr); ok && n.Name.Name == "length" {
				t.holders[variableOf(element.X)] = true
			} else if n.Name.Name == "length" {
				t.measured[variableOf(n.X)] = true
			}
		}
		return true
	})
	for _, call := range calls {
		t.pass(call.Args, parameters[variableOf(call.Fn)])
	}
	for _, list := range parameters {
		for _, parameter := range list[:min(len(list), 2)] {
			t.given[parameter] = len(t.arguments[parameter]) == 0
		}
	}
	return t
}

func parametersOf(function any) (parameters []*syntax.Ident) {
	if fn, ok := function.(*resolve.Function); ok {
		// The parameters are the first locals.
		for _, local := range fn.Locals[:min(len(fn.Params), len(fn.Locals))] {
			parameters = append(parameters, local.First)
		}
	}
	return parameters
}

func (t *tourSigns) pass(args []syntax.Expr, parameters []*syntax.Ident) {
	for i, arg := range args {
		if name, value := keywordOf(arg); value != nil {
			i, arg = slices.IndexFunc(parameters, func(p *syntax.Ident) bool { return p.Name == name }), value
		}
		if i >= 0 && i < len(parameters) {
			t.arguments[parameters[i]] = append(t.arguments[parameters[i]], arg)
		}
	}
}

// A question asks whether a variable is a tour, or with inList whether its elements are.
type question struct {
	variable *syntax.Ident
	inList   bool
}

// shows reports whether something shows that x is a tour, or with inList that its elements are.
func (t *tourSigns) shows(x syntax.Expr, inList bool, asked map[question]bool) bool {
	var sources []syntax.Expr
	switch x := x.(type) {
	case *syntax.Ident:
		v := variableOf(x)
		if v == nil || asked[question{v, inList}] {
			return false
		}
		asked[question{v, inList}] = true
		if t.holders[v] || t.measured[v] {
			return inList && t.holders[v] || !inList && t.measured[v]
		}
		if t.given[v] {
			return true
		}
		sources = slices.Concat(t.variables[v], t.arguments[v])
	case *syntax.IndexExpr:
		return !inList && t.shows(x.X, true, asked)
	case *syntax.DotExpr:
		return inList && x.Name.Name == "swarm" || !inList && x.Name.Name == "best"
	case *syntax.CallExpr:
		method, ok := x.Fn.(*syntax.DotExpr)
		if ok && slices.Contains([]string{"tour", "apply", "brighter"}, method.Name.Name) {
			return !inList
		}
	}
	_, passedOn := originOf(x)
	return slices.ContainsFunc(append(sources, passedOn...), func(source syntax.Expr) bool {
		return t.shows(source, inList, asked)
	})
}
