package capture

import (
	"strings"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// A printer writes a function's syntax in one fixed layout, a statement to a
// line. The tree keeps the user's parentheses, so precedence needs no care.
type printer struct {
	// outer returns the text for a name, or for one of its fields.
	outer func(id *syntax.Ident, field string) string
	lines []line
	depth int
}

func (p *printer) line(from syntax.Position, text string) {
	p.lines = append(p.lines, line{strings.Repeat("    ", p.depth) + text, from})
}

// def writes a function under a new name, and with expressions for the present values of its defaults.
func (p *printer) def(name string, fn *resolve.Function, defaults map[string]string) {
	params := make([]string, len(fn.Params))
	for i, param := range fn.Params {
		if optional, ok := param.(*syntax.BinaryExpr); ok {
			name := optional.X.(*syntax.Ident).Name
			params[i] = name + " = " + defaults[name]
		} else {
			params[i] = p.expr(param)
		}
	}
	p.block(fn.Pos, "def "+name+"("+strings.Join(params, ", ")+")", fn.Body)
}

func (p *printer) block(from syntax.Position, head string, body []syntax.Stmt) {
	p.line(from, head+":")
	p.depth++
	for _, stmt := range body {
		p.stmt(stmt)
	}
	p.depth--
}

func (p *printer) stmt(stmt syntax.Stmt) {
	switch s := stmt.(type) {
	case *syntax.ExprStmt:
		if _, docstring := s.X.(*syntax.Literal); docstring {
			p.line(syntax.Start(s), "pass")
		} else {
			p.line(syntax.Start(s), p.expr(s.X))
		}
	case *syntax.AssignStmt:
		p.line(s.OpPos, p.expr(s.LHS)+" "+s.Op.String()+" "+p.expr(s.RHS))
	case *syntax.BranchStmt:
		p.line(s.TokenPos, s.Token.String())
	case *syntax.ReturnStmt:
		if s.Result == nil {
			p.line(s.Return, "return")
		} else {
			p.line(syntax.Start(s.Result), "return "+p.expr(s.Result))
		}
	case *syntax.DefStmt:
		p.block(s.Def, "def "+s.Name.Name+"("+p.list(s.Params)+")", s.Body)
	case *syntax.ForStmt:
		p.block(s.For, "for "+p.expr(s.Vars)+" in "+p.expr(s.X), s.Body)
	case *syntax.WhileStmt:
		p.block(s.While, "while "+p.expr(s.Cond), s.Body)
	case *syntax.IfStmt:
		p.block(s.If, "if "+p.expr(s.Cond), s.True)
		if len(s.False) > 0 {
			p.block(s.ElsePos, "else", s.False)
		}
	default:
		panic("capture: unknown statement")
	}
}

func (p *printer) list(xs []syntax.Expr) string {
	texts := make([]string, len(xs))
	for i, x := range xs {
		texts[i] = p.expr(x)
	}
	return strings.Join(texts, ", ")
}

func (p *printer) expr(x syntax.Expr) string {
	switch x := x.(type) {
	case nil:
		return ""
	case *syntax.Ident:
		return p.outer(x, "")
	case *syntax.Literal:
		return literal(x)
	case *syntax.DotExpr:
		if id, ok := x.X.(*syntax.Ident); ok {
			return p.outer(id, x.Name.Name)
		}
		if number, ok := x.X.(*syntax.Literal); ok && number.Token == syntax.INT {
			return "(" + number.Raw + ")." + x.Name.Name
		}
		return p.expr(x.X) + "." + x.Name.Name
	case *syntax.UnaryExpr:
		if x.Op == syntax.NOT {
			return "not " + p.expr(x.X)
		}
		return x.Op.String() + p.expr(x.X)
	case *syntax.BinaryExpr:
		return p.expr(x.X) + " " + x.Op.String() + " " + p.expr(x.Y)
	case *syntax.CondExpr:
		return p.expr(x.True) + " if " + p.expr(x.Cond) + " else " + p.expr(x.False)
	case *syntax.LambdaExpr:
		return strings.TrimSpace("lambda "+p.list(x.Params)) + ": " + p.expr(x.Body)
	case *syntax.CallExpr:
		return p.expr(x.Fn) + "(" + p.list(x.Args) + ")"
	case *syntax.IndexExpr:
		return p.expr(x.X) + "[" + p.expr(x.Y) + "]"
	case *syntax.SliceExpr:
		return p.expr(x.X) + "[" + p.expr(x.Lo) + ":" + p.expr(x.Hi) + ":" + p.expr(x.Step) + "]"
	case *syntax.ParenExpr:
		return "(" + p.expr(x.X) + ")"
	case *syntax.TupleExpr:
		if len(x.List) == 0 {
			return "()"
		} else if len(x.List) == 1 {
			return p.list(x.List) + ","
		}
		return p.list(x.List)
	case *syntax.ListExpr:
		return "[" + p.list(x.List) + "]"
	case *syntax.DictExpr:
		return "{" + p.list(x.List) + "}"
	case *syntax.DictEntry:
		return p.expr(x.Key) + ": " + p.expr(x.Value)
	case *syntax.Comprehension:
		return p.comprehension(x)
	}
	panic("capture: unknown expression")
}

func (p *printer) comprehension(x *syntax.Comprehension) string {
	text := p.expr(x.Body)
	for _, clause := range x.Clauses {
		switch c := clause.(type) {
		case *syntax.ForClause:
			text += " for " + p.expr(c.Vars) + " in " + p.expr(c.X)
		case *syntax.IfClause:
			text += " if " + p.expr(c.Cond)
		}
	}
	if x.Curly {
		return "{" + text + "}"
	}
	return "[" + text + "]"
}

func literal(x *syntax.Literal) string {
	switch x.Token {
	case syntax.STRING:
		return starlark.String(x.Value.(string)).String()
	case syntax.BYTES:
		return starlark.Bytes(x.Value.(string)).String()
	}
	return x.Raw
}
