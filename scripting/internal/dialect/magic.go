package dialect

import (
	"strings"

	"go.starlark.net/syntax"
)

// seesMagic also takes a colon for the percent sign, since GoNB keeps the lines that start with one for itself.
func (p *parser) seesMagic() bool {
	return p.sees("%") || p.sees(":") && p.ahead(1).Is("time", "who", "whos", "reset")
}

// magic parses a command of the notebook.
func (p *parser) magic() syntax.Stmt {
	sign := p.next()
	if p.accept("time") {
		return p.timed(sign)
	}
	// What follows the name of a command need not be Starlark, so the scanner's fault does not count.
	for !endsStatement(p.peek()) {
		p.last, p.row = p.peek(), p.row[1:]
	}
	command, _, _ := strings.Cut("%"+p.textFrom(sign)[1:], "\n")
	helper, ok := map[string]string{"%who": Who, "%whos": Who, "%reset": Reset, "%reset -f": Reset}[command]
	if strings.HasPrefix(command, "%%") {
		p.fail(sign.start, "%s is not known here: a cell's first line can be %%%%go or %%%%time", command)
	} else if !ok {
		p.fail(sign.start, "%s is not known: there are %%time, %%who and %%reset", command)
	}
	return &syntax.ExprStmt{X: p.helperCall(p.position(sign.start), helper)}
}

// timed parses what follows %time: an expression or an assignment.
//
//	%time a = x    a = __timed__(__now__(), (x))
func (p *parser) timed(sign *Token) syntax.Stmt {
	if endsStatement(p.peek()) || p.peek().Kind == Keyword && !p.sees("not", "lambda") {
		p.fail(sign.start, "%%time takes an expression or an assignment: for more, start the cell with %%%%time")
	}
	measured := func(at syntax.Position, x syntax.Expr) syntax.Expr {
		if isBareTuple(x) {
			delete(p.targetsOnly, x) // In parentheses, it may end in a comma.
		}
		return p.helperCall(at, Timed, p.helperCall(at, Now), p.inParentheses(at, x))
	}
	start := p.here()
	x := p.bareList(p.expression)
	if !p.seesAssignment() {
		return &syntax.ExprStmt{X: measured(p.position(sign.start), x)}
	}
	at := p.here()
	return p.assignTo(start, x, func() syntax.Expr { return measured(at, p.bareList(p.expression)) })
}
