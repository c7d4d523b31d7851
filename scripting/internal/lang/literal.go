package lang

import (
	"slices"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"luciola/scripting/internal/dialect"
)

// Literal returns the value of text if it is a number, a string, True, False or
// None, or a list, tuple or dict of such. The value that it is to replace, which
// may be nil, decides which other spellings of those three words count.
func Literal(text string, replaced starlark.Value) (starlark.Value, bool) {
	x, err := dialect.ParseExpr("literal", strings.TrimSpace(text))
	if err != nil || hasGroupedDigits(dialect.Scan(text)) {
		return nil, false
	}
	literal := true
	syntax.Walk(x, func(n syntax.Node) bool {
		switch n := n.(type) {
		case nil, *syntax.Literal, *syntax.ListExpr, *syntax.TupleExpr, *syntax.DictExpr, *syntax.DictEntry, *syntax.ParenExpr:
		case *syntax.UnaryExpr:
			literal = literal && (n.Op == syntax.MINUS || n.Op == syntax.PLUS)
		case *syntax.Ident:
			n.Name = constantFor(n.Name, replaced)
			literal = literal && isConstant(n.Name)
		default:
			literal = false
		}
		return literal
	})
	if !literal {
		return nil, false
	}
	v, err := starlark.EvalExprOptions(dialect.Options, &starlark.Thread{}, x, nil)
	return v, err == nil
}

// hasGroupedDigits reports whether a number has an underscore. On a command line,
// a word such as 2024_01 is a label, and must stay a string.
func hasGroupedDigits(tokens []dialect.Token) bool {
	return slices.ContainsFunc(tokens, func(t dialect.Token) bool {
		return t.Kind == dialect.Number && strings.Contains(t.Text, "_") || hasGroupedDigits(t.Inner)
	})
}

// constantFor returns the constant that a word stands for, or else the word.
func constantFor(word string, replaced starlark.Value) string {
	_, isString := replaced.(starlark.String)
	_, isBool := replaced.(starlark.Bool)
	switch lower := strings.ToLower(word); {
	case isString:
	case lower == "true" || isBool && (lower == "yes" || lower == "on"):
		return "True"
	case lower == "false" || isBool && (lower == "no" || lower == "off"):
		return "False"
	case lower == "none" || lower == "null":
		return "None"
	}
	return word
}
