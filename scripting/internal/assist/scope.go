package assist

import (
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/dialect"
)

// maxLookups bounds the work for one question, since names can be defined by each other.
const maxLookups = 1000

// A cell is source that has not run, and may be unfinished. It finds what its names stand for by
// reading back to where they are bound. It works on tokens, because unfinished source has no tree.
type cell struct {
	*Assistant
	lines   []line
	lookups int
}

// A line is a logical one. It has at least one token.
type line struct {
	tokens []dialect.Token
	indent int
	// def is the index of the line that begins the function around this one, or -1.
	def int
}

func (a *Assistant) read(source string) *cell {
	c := &cell{Assistant: a}
	for _, tokens := range split(dialect.Scan(source), func(t dialect.Token) bool { return t.Kind == dialect.Newline }) {
		if len(tokens) == 0 {
			continue
		}
		start := tokens[0].Offset
		l := line{tokens: tokens, indent: start - strings.LastIndexByte(source[:start], '\n'), def: len(c.lines) - 1}
		for l.def >= 0 && (!c.lines[l.def].tokens[0].Is("def") || c.lines[l.def].indent >= l.indent) {
			l.def = c.lines[l.def].def
		}
		c.lines = append(c.lines, l)
	}
	return c
}

// split parts tokens at separators. It returns at least one part.
func split(tokens []dialect.Token, separates func(dialect.Token) bool) (parts [][]dialect.Token) {
	for {
		at := slices.IndexFunc(tokens, separates)
		if at < 0 {
			return append(parts, tokens)
		}
		parts, tokens = append(parts, tokens[:at]), tokens[at+1:]
	}
}

func is(texts ...string) func(dialect.Token) bool {
	return func(t dialect.Token) bool { return t.Is(texts...) }
}

// lookup returns the value of a name at its place, or a stand-in for it, or nil.
func (c *cell) lookup(name dialect.Token) starlark.Value {
	if c.lookups++; c.lookups > maxLookups {
		return nil
	}
	value, local := c.binding(name)
	// A global that has been computed says more than its assignment does.
	global := attribute(c.Env, name.Text)
	if !local && global != nil && (value == nil || value.Type() == global.Type()) {
		return global
	}
	if _, weak := value.(hunch); value != nil && !weak {
		return value
	}
	if named := c.typeNamed(name.Text); named != nil {
		return named
	}
	return value
}

// binding returns what the cell gives a name, if that is known, and whether the name is no global.
func (c *cell) binding(name dialect.Token) (value starlark.Value, local bool) {
	here := len(c.lines) - 1
	for here >= 0 && c.lines[here].tokens[0].Offset > name.Offset {
		here--
	}
	if here < 0 {
		return nil, false
	}
	if value, bound := c.withinLine(nil, c.lines[here].tokens, name); bound {
		return value, true
	}
	function := c.lines[here].def
	if c.lines[here].tokens[0].Is("def") {
		function, here = here, here+1 // the body is on this line
	}
	for i, l := range slices.Backward(c.lines[:here]) {
		if i == function {
			if value, bound := c.parameterOfDef(l.tokens, name.Text); bound {
				return value, true
			}
			function = l.def
		} else if l.def == function {
			if value, bound := c.assignment(l.tokens, name.Text); bound {
				return value, function >= 0
			}
		}
	}
	return nil, false
}

// assignment reads "name = value" and "for name in values".
func (c *cell) assignment(tokens []dialect.Token, name string) (value starlark.Value, bound bool) {
	if tokens[0].Is("for") {
		return c.loopVariable(tokens[1:], name)
	}
	at := slices.IndexFunc(tokens, is("="))
	if at < 0 {
		return nil, false
	}
	values := split(tokens[at+1:], is(","))
	targets := split(tokens[:at], is(","))
	i := slices.IndexFunc(targets, func(t []dialect.Token) bool { return len(t) == 1 && t[0].Text == name })
	if i < 0 || len(values) != len(targets) {
		return nil, i >= 0
	}
	return c.valueOf(values[i]), true
}

// loopVariable reads what follows a "for".
func (c *cell) loopVariable(tokens []dialect.Token, name string) (value starlark.Value, bound bool) {
	at := slices.IndexFunc(tokens, is("in"))
	if at < 0 || !slices.Contains(namesIn(tokens[:at]), name) {
		return nil, false
	}
	if at > 1 {
		return nil, true
	}
	values := split(tokens[at+1:], is(":", "if"))[0]
	if n := len(values); n > 0 && values[n-1].Text == name {
		return nil, true
	}
	return anyElement(c.valueOf(values)), true
}

// withinLine looks among the brackets around a name for a comprehension or a lambda that binds it.
// Callee has the tokens before those brackets.
func (c *cell) withinLine(callee, tokens []dialect.Token, name dialect.Token) (value starlark.Value, bound bool) {
	for i, t := range tokens {
		if t.Offset < name.Offset && name.Offset < t.End {
			if value, bound := c.withinLine(tokens[:i], t.Inner, name); bound {
				return value, true
			}
		}
	}
	if callee != nil {
		for _, clause := range split(tokens, is("for"))[1:] {
			if value, bound := c.loopVariable(clause, name.Text); bound {
				return value, true
			}
		}
	}
	return c.parameterOfLambda(callee, tokens, name)
}
