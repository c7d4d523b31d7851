package dialect

import "go.starlark.net/syntax"

// maxDepth bounds the height of a tree, so that neither the parser nor any pass
// after it can overflow the stack.
const maxDepth = 10_000

func (p *parser) failTooDeep(at place) {
	p.fail(at, "the code is nested or chained more than %d deep: split it into several statements", maxDepth)
}

// nested applies a rule that can come to be applied within itself.
func nested[Result any](p *parser, rule func() Result) Result {
	if p.depth == maxDepth {
		p.failTooDeep(p.peek().start)
	}
	p.depth++
	result := rule()
	p.depth--
	return result
}

// checkHeight measures a finished tree. The parser reads a chain such as
// a + b + c in a loop, but each link puts the first one level further down.
func (p *parser) checkHeight(tree syntax.Node) {
	// path holds the depths of the nodes that are being walked.
	path := []int{0}
	latest := place{1, 1}
	syntax.Walk(tree, func(n syntax.Node) bool {
		if n == nil {
			path = path[:len(path)-1]
			return true
		}
		if at := ownPosition(n); at.IsValid() {
			latest = place{at.Line, at.Col}
		}
		depth := path[len(path)-1] + 1
		if comprehension, ok := n.(*syntax.Comprehension); ok {
			depth += len(comprehension.Clauses) // Each is a block within the one before.
		}
		if depth > maxDepth {
			p.failTooDeep(latest)
		}
		path = append(path, depth)
		return true
	})
}

// ownPosition returns the position of a node that can make a tree high, or else an
// invalid one. syntax.Start would not do, because it recurses without a bound.
func ownPosition(n syntax.Node) syntax.Position {
	switch n := n.(type) {
	case *syntax.BinaryExpr:
		return n.OpPos
	case *syntax.UnaryExpr:
		return n.OpPos
	case *syntax.CondExpr:
		return n.If
	case *syntax.LambdaExpr:
		return n.Lambda
	case *syntax.CallExpr:
		return n.Lparen
	case *syntax.DotExpr:
		return n.Dot
	case *syntax.IndexExpr:
		return n.Lbrack
	case *syntax.SliceExpr:
		return n.Lbrack
	case *syntax.Comprehension:
		return n.Lbrack
	case *syntax.IfStmt:
		return n.If
	}
	return syntax.Position{}
}
