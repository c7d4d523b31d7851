package dialect

import (
	"slices"

	"go.starlark.net/syntax"
)

// A starred target takes two steps. Starlark's parser refuses it, so the tokens
// *b first become the call __star__(b). Then the parsed tree is rewritten:
//
//	a, *b = x              (a, b) = __unpack__(x, "_*")
//	for a, *b in x:        for b in x:
//	                           (a, b) = __unpack__(b, "_*")
//	[... for a, *b in x]   [... for b in x for (a, b) in [__unpack__(b, "_*")]]
//
// A loop lends its starred variable to hold each element, and so needs no other.
const starMark = "__star__"

// The characters of the shape that Unpack takes. Targets in brackets that have a
// star of their own stand between ShapeOpen and ShapeClose.
const (
	ShapeOne   = '_'
	ShapeRest  = '*'
	ShapeOpen  = '('
	ShapeClose = ')'
)

// markAssignment marks the starred targets of a statement, if it is an assignment.
func markAssignment(tokens []Token) []Token {
	equals := index(tokens, "=")
	if equals < 0 {
		return tokens
	}
	return slices.Concat(markTargets(tokens[:equals]), tokens[equals:])
}

// markLoops marks the starred targets between each for and its in.
func markLoops(tokens []Token) []Token {
	for i := 0; i < len(tokens); i++ {
		if !tokens[i].Is("for") {
			continue
		}
		if n := index(tokens[i+1:], "in"); n > 0 {
			tokens = slices.Concat(tokens[:i+1], markTargets(tokens[i+1:i+1+n]), tokens[i+1+n:])
		}
	}
	return tokens
}

// markTargets returns targets without a star as they are. It puts others in
// brackets, without which Starlark would refuse the last comma of `*a, = x`.
func markTargets(targets []Token) []Token {
	marked, found := markStars(targets)
	if !found {
		return targets
	}
	bracketed := group("()", unspaced(marked)...)
	bracketed.space, bracketed.Offset = targets[0].space, targets[0].Offset
	return []Token{bracketed}
}

func markStars(targets []Token) (marked []Token, found bool) {
	for len(targets) > 0 {
		end := index(targets, ",")
		if end < 0 {
			end = len(targets)
		}
		target := slices.Clone(targets[:end])
		switch {
		case len(target) > 1 && target[0].Is("*"):
			target, found = call(target[0], starMark, target[1:]), true
		case len(target) == 1 && target[0].Is("(", "["):
			inner, nested := markStars(target[0].Inner)
			target[0].Inner, found = inner, found || nested
		}
		next := min(end+1, len(targets))
		marked = append(append(marked, target...), targets[end:next]...)
		targets = targets[next:]
	}
	return marked, found
}

// An unpacker rewrites the marked targets and the starred arguments of a parsed file. It keeps its first error.
type unpacker struct{ err error }

func unpackStars(file *syntax.File) error {
	var u unpacker
	syntax.Walk(file, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.AssignStmt:
			if shape, starred := u.unmark(n.LHS); starred != nil {
				n.RHS = unpackCall(n.RHS, shape, n.OpPos)
			}
		case *syntax.ForStmt:
			if targets, value := u.loop(&n.Vars, n.For); targets != nil {
				first := &syntax.AssignStmt{OpPos: n.For, Op: syntax.EQ, LHS: targets, RHS: value}
				n.Body = slices.Insert(n.Body, 0, syntax.Stmt(first))
			}
		case *syntax.Comprehension:
			n.Clauses = u.clauses(n.Clauses)
		case *syntax.CallExpr:
			n.Args = u.arguments(n.Args)
		}
		return u.err == nil
	})
	return u.err
}

func (u *unpacker) refuse(at syntax.Node, message string) {
	if u.err == nil {
		u.err = syntax.Error{Pos: syntax.Start(at), Msg: message}
	}
}

func (u *unpacker) clauses(clauses []syntax.Node) []syntax.Node {
	var out []syntax.Node
	for _, clause := range clauses {
		out = append(out, clause)
		if c, ok := clause.(*syntax.ForClause); ok {
			if targets, value := u.loop(&c.Vars, c.For); targets != nil {
				once := &syntax.ListExpr{Lbrack: c.In, List: []syntax.Expr{value}, Rbrack: c.In}
				out = append(out, &syntax.ForClause{For: c.For, Vars: targets, In: c.In, X: once})
			}
		}
	}
	return out
}

// loop leaves only the starred name of a loop's variables, and returns the
// assignment that must follow. Without a star it returns nils.
func (u *unpacker) loop(variables *syntax.Expr, at syntax.Position) (targets, value syntax.Expr) {
	shape, starred := u.unmark(*variables)
	if starred == nil {
		return nil, nil
	}
	name, ok := starred.(*syntax.Ident)
	if !ok {
		u.refuse(starred, "in a for, the * must stand before a plain name")
		return nil, nil
	}
	targets = *variables
	*variables = &syntax.Ident{Name: name.Name, NamePos: name.NamePos}
	return targets, unpackCall(&syntax.Ident{Name: name.Name, NamePos: at}, shape, at)
}

// unmark takes the marks out of a list of targets. It returns the list's shape
// and one of its starred targets, which is nil if there is none.
func (u *unpacker) unmark(list syntax.Expr) (shape string, starred syntax.Expr) {
	var targets []syntax.Expr
	switch x := list.(type) {
	case *syntax.ParenExpr:
		return u.unmark(x.X)
	case *syntax.TupleExpr:
		targets = x.List
	case *syntax.ListExpr:
		targets = x.List
	}
	if markedTarget(list) != nil {
		u.refuse(list, "a starred target needs a comma: type *rest, = items, or rest = list(items)")
	}
	stars := 0
	for i, target := range targets {
		if inner := markedTarget(target); inner != nil {
			targets[i], starred = inner, inner
			shape += string(ShapeRest)
			stars++
		} else if innerShape, inner := u.unmark(target); inner != nil {
			starred = inner
			shape += string(ShapeOpen) + innerShape + string(ShapeClose)
		} else {
			shape += string(ShapeOne)
		}
	}
	if stars > 1 {
		u.refuse(list, "only one target can have a *")
	}
	return shape, starred
}

// markedTarget returns the target within a mark, or nil if x is no mark.
func markedTarget(x syntax.Expr) syntax.Expr {
	if mark, ok := x.(*syntax.CallExpr); ok && len(mark.Args) == 1 {
		if name, ok := mark.Fn.(*syntax.Ident); ok && name.Name == starMark {
			return mark.Args[0]
		}
	}
	return nil
}

func unpackCall(value syntax.Expr, shape string, at syntax.Position) syntax.Expr {
	if _, bare := value.(*syntax.TupleExpr); bare {
		value = &syntax.ParenExpr{Lparen: at, X: value, Rparen: at} // or its text would read as several arguments
	}
	function := &syntax.Ident{Name: Unpack, NamePos: at}
	return &syntax.CallExpr{Fn: function, Lparen: at, Args: []syntax.Expr{value, stringLiteral(shape, at)}, Rparen: at}
}
