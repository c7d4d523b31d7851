package assist

import (
	"regexp"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/dialect"
)

// A hunch is a stand-in for a parameter of which only the position is known.
// It is good enough to offer members, and not to say what the parameter is.
type hunch struct{ specimen }

// usualParameters has, by their number, the parameters of the commonest functions: a start, a mutation, a crossover.
var usualParameters = map[int][]string{1: {"ctx"}, 2: {"tour", "ctx"}, 3: {"tour", "tour", "ctx"}}

// parameterOfDef returns what a parameter gets: its default, or what the operator that the cell gives the function to
// calls it with.
func (c *cell) parameterOfDef(def []dialect.Token, name string) (value starlark.Value, bound bool) {
	if len(def) < 3 {
		return nil, false
	}
	parameters := split(def[2].Inner, is(","))
	at := slices.IndexFunc(parameters, func(p []dialect.Token) bool { return len(p) > 0 && p[0].Text == name })
	switch {
	case at < 0:
		return nil, false
	case len(parameters[at]) > 2 && parameters[at][1].Is("="):
		return c.valueOf(parameters[at][2:]), true
	}
	for _, l := range c.lines {
		if types := c.calledWith(l.tokens, def[1].Text); types != nil {
			return c.nth(types, at), true
		}
	}
	required := slices.DeleteFunc(parameters, func(p []dialect.Token) bool { return len(p) != 1 })
	if usual, ok := c.nth(usualParameters[len(required)], at).(specimen); ok {
		return hunch{usual}, true
	}
	return nil, true
}

// parameterOfLambda is parameterOfDef for a lambda among a call's arguments, in whose body a name stands.
func (c *cell) parameterOfLambda(callee, arguments []dialect.Token, name dialect.Token) (starlark.Value, bool) {
	for i, t := range slices.Backward(arguments) {
		if !t.Is("lambda") || t.Offset > name.Offset {
			continue
		}
		header := split(arguments[i+1:], is(":"))[0]
		if at := slices.Index(namesIn(header), name.Text); at >= 0 {
			return c.nth(argumentTypes(parameterAt(c.valueAtEnd(callee), arguments[:i])), at), true
		}
	}
	return nil, false
}

// calledWith looks for a call that is given a function, and returns the types that it calls the function with.
func (c *cell) calledWith(tokens []dialect.Token, function string) []string {
	for i, group := range tokens {
		if at := slices.IndexFunc(group.Inner, func(t dialect.Token) bool { return t.Text == function }); at >= 0 {
			if types := argumentTypes(parameterAt(c.valueAtEnd(tokens[:i]), group.Inner[:at])); types != nil {
				return types
			}
		}
		if types := c.calledWith(group.Inner, function); types != nil {
			return types
		}
	}
	return nil
}

func (c *cell) nth(types []string, at int) starlark.Value {
	if at >= len(types) {
		return nil
	}
	return c.standIn(types[at])
}

// parameterAt returns the parameter of a built-in that takes the argument after the given ones, or the zero Param.
func parameterAt(fn starlark.Value, before []dialect.Token) builtin.Param {
	declared, ok := fn.(*builtin.Func)
	if !ok {
		return builtin.Param{}
	}
	arguments := split(before, is(","))
	at := len(arguments) - 1
	if begun := arguments[at]; len(begun) > 1 && begun[1].Is("=") {
		at = slices.IndexFunc(declared.Params, func(p builtin.Param) bool { return p.Answers(begun[0].Text) })
	}
	if at < 0 || at >= len(declared.Params) {
		return builtin.Param{}
	}
	param := declared.Params[at]
	if declared.ID == "adaptive" && at == 0 {
		param.Doc = "A function of (feedback)." // which its users call state, as they do a callback's
	}
	return param
}

// functionOf finds how a parameter's help gives the arguments of a function, as in "A function of (tour, ctx)."
var functionOf = regexp.MustCompile("[Aa] function of (?:\\(([a-zA-Z, ]+)\\)|a `?([a-z]+))")

// argumentTypes returns the types that a parameter's function is called with, or nil if it takes no function.
func argumentTypes(p builtin.Param) []string {
	match := functionOf.FindStringSubmatch(p.Doc)
	if match == nil {
		return nil
	}
	types := strings.Split(match[1]+match[2], ", ")
	for i, name := range types {
		switch name {
		case "a", "b":
			types[i] = "tour"
		case "swarm":
			types[i] = "[tour]"
		}
	}
	return types
}
