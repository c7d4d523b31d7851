package dialect

import (
	"slices"

	"go.starlark.net/syntax"
)

// In a call, Starlark takes one *args and one **kwargs, and both must come last.
// Python's other orders are gathered into those two, and are evaluated as there:
//
//	f(x, *a, y)         f(x, *[item for item in (a)] + [y])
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

type argument struct {
	kind  argumentKind
	start syntax.Position
	// whole is the argument as it was written, and value is its part after the stars or the name.
	whole, value syntax.Expr
	name         string
}

// call parses the arguments that fn is given.
func (p *parser) call(fn syntax.Expr) syntax.Expr {
	left, right := p.brackets()
	var args []argument
	for more := true; more && !p.atEnd(); more = p.accept(",") {
		args = append(args, p.argument())
		if !p.sees("for") {
			continue
		}
		keyword, alone := p.peek(), len(args) == 1 && args[0].kind == plainArgument
		args[0].whole = p.comprehension(left, args[0].value, right)
		if !alone || p.sees(",") {
			p.fail(keyword.start, "a generator expression needs brackets of its own, unless it is the only argument")
		}
	}
	return &syntax.CallExpr{Fn: fn, Lparen: left, Args: p.reorder(args), Rparen: right}
}

func (p *parser) argument() argument {
	arg := argument{start: p.here()}
	switch t := p.peek(); {
	case t.Is("*", "**"):
		arg.kind = starArgument
		if p.next().Is("**") {
			arg.kind = doubleStarArgument
		}
		arg.value = p.expression()
		arg.whole = &syntax.UnaryExpr{OpPos: arg.start, Op: operators[t.Text], X: arg.value}
	case (t.Kind == Name || t.Kind == Keyword) && p.ahead(1).Is("="):
		named := &syntax.BinaryExpr{X: p.name(), OpPos: p.take(), Op: syntax.EQ, Y: p.expression()}
		arg.kind, arg.name, arg.whole, arg.value = namedArgument, t.Text, named, named.Y
	default:
		arg.value = p.expression()
		arg.whole = arg.value
		if p.sees("=") {
			p.fail(p.peek().start, "only a plain name can stand before = in a call; to compare, type ==")
		}
	}
	return arg
}

func inStarlarkOrder(args []argument) bool {
	last := plainArgument
	for _, arg := range args {
		if arg.kind < last || arg.kind == last && arg.kind >= starArgument {
			return false
		}
		last = arg.kind
	}
	return true
}

func asWritten(args []argument) []syntax.Expr {
	var written []syntax.Expr
	for _, arg := range args {
		written = append(written, arg.whole)
	}
	return written
}

// reorder returns the arguments of a call in an order that Starlark takes.
func (p *parser) reorder(args []argument) []syntax.Expr {
	if inStarlarkOrder(args) {
		return asWritten(args)
	}
	var positional, keywords []argument
	afterDoubleStar := false
	for _, arg := range args {
		switch {
		case arg.kind == namedArgument || arg.kind == doubleStarArgument:
			keywords = append(keywords, arg)
			afterDoubleStar = afterDoubleStar || arg.kind == doubleStarArgument
		case arg.kind == starArgument && afterDoubleStar:
			p.fail(placeOf(arg.start), "*args may not follow **kwargs")
		case arg.kind == plainArgument && len(keywords) > 0:
			p.fail(placeOf(arg.start), "positional argument may not follow named")
		default:
			positional = append(positional, arg)
		}
	}
	if len(keywords) == 0 {
		return p.gatherPositional(positional)
	}
	return append(p.gatherPositional(positional), p.gatherKeywords(keywords))
}

// gatherPositional makes one *args of the first starred argument and all after it.
func (p *parser) gatherPositional(args []argument) []syntax.Expr {
	if inStarlarkOrder(args) {
		return asWritten(args)
	}
	first := slices.IndexFunc(args, func(arg argument) bool { return arg.kind == starArgument })
	sum := p.valuesOf(args[first])
	for _, arg := range args[first+1:] {
		sum = &syntax.BinaryExpr{X: sum, OpPos: arg.start, Op: syntax.PLUS, Y: p.valuesOf(arg)}
	}
	return append(asWritten(args[:first]), &syntax.UnaryExpr{OpPos: args[first].start, Op: syntax.STAR, X: sum})
}

// valuesOf returns a list of the values that a positional argument stands for.
func (p *parser) valuesOf(arg argument) syntax.Expr {
	at := arg.start
	if arg.kind == plainArgument {
		return p.listOf(at, arg.value)
	}
	// The name hides none of the user's, since a comprehension's first iterable lies outside its scope.
	each := &syntax.ForClause{For: at, Vars: ident(at, "item"), In: at, X: p.inParentheses(at, arg.value)}
	return &syntax.Comprehension{Lbrack: at, Body: ident(at, "item"), Clauses: []syntax.Node{each}, Rbrack: p.lastEnd()}
}

// gatherKeywords makes one **kwargs of named arguments and other **kwargs.
func (p *parser) gatherKeywords(args []argument) syntax.Expr {
	start := args[0].start
	// named is the dict that takes the next named argument. It is nil after a **kwargs.
	named := &syntax.DictExpr{Lbrace: start, Rbrace: p.lastEnd()}
	var all syntax.Expr = named
	join := func(at syntax.Position, more syntax.Expr) {
		all = &syntax.CallExpr{Fn: ident(start, Join), Lparen: at, Args: []syntax.Expr{all, more}, Rparen: p.lastEnd()}
	}
	for _, arg := range args {
		if arg.kind == doubleStarArgument {
			join(arg.start, arg.value)
			named = nil
			continue
		}
		if named == nil {
			named = &syntax.DictExpr{Lbrace: arg.start, Rbrace: p.lastEnd()}
			join(arg.start, named)
		}
		entry := &syntax.DictEntry{Key: stringLiteral(arg.start, arg.name), Colon: arg.start, Value: arg.value}
		named.List = append(named.List, entry)
	}
	return &syntax.UnaryExpr{OpPos: start, Op: syntax.STARSTAR, X: all}
}
