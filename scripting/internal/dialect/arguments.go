package dialect

import (
	"slices"

	"go.starlark.net/syntax"
)

// In a call, Starlark takes one *args and one **kwargs, and both must come last.
// Python's other orders are gathered into those two, and are evaluated as there:
//
//	f(x, *a, y)         f(x, *[item for item in a] + [y])
//	f(*a, k = 1)        f(*a, **{"k": 1})
//	f(*a, k = 1, **b)   f(*a, **__join__({"k": 1}, b))

// An argumentKind is one of the four forms of an argument. They are in the order that Starlark takes.
type argumentKind int

const (
	plainArgument argumentKind = iota
	namedArgument
	starArgument
	doubleStarArgument
)

// classify returns an argument's kind, and its expression without a name or stars.
func classify(arg syntax.Expr) (argumentKind, syntax.Expr) {
	if named, ok := arg.(*syntax.BinaryExpr); ok && named.Op == syntax.EQ {
		return namedArgument, named.Y
	}
	switch starred, ok := arg.(*syntax.UnaryExpr); {
	case ok && starred.Op == syntax.STAR:
		return starArgument, starred.X
	case ok && starred.Op == syntax.STARSTAR:
		return doubleStarArgument, starred.X
	}
	return plainArgument, arg
}

func inStarlarkOrder(args []syntax.Expr) bool {
	last := plainArgument
	for _, arg := range args {
		kind, _ := classify(arg)
		if kind < last || kind == last && kind >= starArgument {
			return false
		}
		last = kind
	}
	return true
}

// arguments returns those of a call in an order that Starlark takes.
func (u *unpacker) arguments(args []syntax.Expr) []syntax.Expr {
	if inStarlarkOrder(args) {
		return args
	}
	var positional, keywords []syntax.Expr
	afterDoubleStar := false
	for _, arg := range args {
		switch kind, _ := classify(arg); {
		case kind == namedArgument || kind == doubleStarArgument:
			keywords = append(keywords, arg)
			afterDoubleStar = afterDoubleStar || kind == doubleStarArgument
		case kind == starArgument && afterDoubleStar:
			u.refuse(arg, "*args may not follow **kwargs")
		case kind == plainArgument && len(keywords) > 0:
			u.refuse(arg, "positional argument may not follow named")
		default:
			positional = append(positional, arg)
		}
	}
	if !inStarlarkOrder(positional) {
		positional = gatherPositional(positional)
	}
	if len(keywords) == 0 {
		return positional
	}
	return append(positional, gatherKeywords(keywords))
}

// gatherPositional makes one *args of the first starred argument and all after it.
func gatherPositional(args []syntax.Expr) []syntax.Expr {
	first := slices.IndexFunc(args, func(arg syntax.Expr) bool {
		kind, _ := classify(arg)
		return kind == starArgument
	})
	sum := listOf(args[first])
	for _, arg := range args[first+1:] {
		sum = &syntax.BinaryExpr{X: sum, OpPos: syntax.Start(arg), Op: syntax.PLUS, Y: listOf(arg)}
	}
	return append(args[:first], &syntax.UnaryExpr{OpPos: syntax.Start(sum), Op: syntax.STAR, X: sum})
}

// listOf returns a list of the values that a positional argument stands for.
func listOf(arg syntax.Expr) syntax.Expr {
	kind, value := classify(arg)
	start, end := arg.Span()
	if kind == plainArgument {
		return &syntax.ListExpr{Lbrack: start, List: []syntax.Expr{value}, Rbrack: end}
	}
	// The name hides none of the user's, since a comprehension's first iterable lies outside its scope.
	item := func() syntax.Expr { return &syntax.Ident{Name: "item", NamePos: start} }
	iterable := &syntax.ParenExpr{Lparen: start, X: value, Rparen: end}
	each := &syntax.ForClause{For: start, Vars: item(), In: start, X: iterable}
	return &syntax.Comprehension{Lbrack: start, Body: item(), Clauses: []syntax.Node{each}, Rbrack: end}
}

// gatherKeywords makes one **kwargs of named arguments and other **kwargs.
func gatherKeywords(args []syntax.Expr) syntax.Expr {
	at := syntax.Start(args[0])
	named := &syntax.DictExpr{Lbrace: at, Rbrace: at}
	dicts := []syntax.Expr{named}
	for _, arg := range args {
		kind, value := classify(arg)
		if kind == doubleStarArgument {
			dicts, named = append(dicts, value), nil
			continue
		}
		start, end := arg.Span()
		if named == nil {
			named = &syntax.DictExpr{Lbrace: start}
			dicts = append(dicts, named)
		}
		name := stringLiteral(arg.(*syntax.BinaryExpr).X.(*syntax.Ident).Name, start)
		named.List, named.Rbrace = append(named.List, &syntax.DictEntry{Key: name, Colon: start, Value: value}), end
	}
	all := dicts[0]
	for _, more := range dicts[1:] {
		start, end := more.Span()
		join := &syntax.Ident{Name: Join, NamePos: at}
		all = &syntax.CallExpr{Fn: join, Lparen: start, Args: []syntax.Expr{all, more}, Rparen: end}
	}
	return &syntax.UnaryExpr{OpPos: at, Op: syntax.STARSTAR, X: all}
}

func stringLiteral(text string, at syntax.Position) syntax.Expr {
	return &syntax.Literal{Token: syntax.STRING, TokenPos: at, Raw: syntax.Quote(text, false), Value: text}
}
