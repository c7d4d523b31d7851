// Package assist helps a user to write scripts: it completes names, explains
// values, and writes the reference.
package assist

import (
	"slices"
	"strconv"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/dialect"
	"luciola/scripting/internal/lang"
)

// An Assistant answers questions about the source of a session. It never runs any of it.
type Assistant struct {
	Env    *lang.Env
	Topics []builtin.Topic
	// Instances lists the names that instance() would find.
	Instances func() []string
}

// A context is the syntax around the end of unfinished source.
type context struct {
	// row holds the tokens since the innermost open bracket.
	row []dialect.Token
	// callees holds, innermost first, the tokens before each open parenthesis.
	callees [][]dialect.Token
	// inCall says that the innermost open bracket is a parenthesis.
	inCall bool
}

func contextAtEnd(source string) context {
	c := context{row: dialect.Scan(source)}
	for len(c.row) > 0 {
		before, last := c.row[:len(c.row)-1], c.row[len(c.row)-1]
		if n := len(last.Inner); last.Kind == dialect.String && n > 0 {
			before, last = nil, last.Inner[n-1]
		}
		if last.Kind != dialect.Group || !last.Open {
			break
		}
		c.row, c.inCall = last.Inner, last.Is("(")
		if c.inCall {
			c.callees = slices.Insert(c.callees, 0, before)
		}
	}
	return c
}

// valueAtEnd returns the value of the expression that tokens end with, if it
// has only names, attributes and literal indices. Otherwise it returns nil.
func (a *Assistant) valueAtEnd(tokens []dialect.Token) starlark.Value {
	n := len(tokens)
	if n == 0 {
		return nil
	}
	switch last := tokens[n-1]; {
	case last.Kind == dialect.String:
		return starlark.String("")
	case last.Is("[") && len(last.Inner) > 0:
		return element(a.valueAtEnd(tokens[:n-1]), last.Inner)
	case last.Kind != dialect.Name:
		return nil
	case n > 1 && tokens[n-2].Is("."):
		return attribute(lang.WithMethods(a.valueAtEnd(tokens[:n-2])), last.Text)
	default:
		if v := attribute(a.Env, last.Text); v != nil {
			return v
		}
		return a.typeNamed(last.Text)
	}
}

func attribute(v starlark.Value, name string) starlark.Value {
	if owner, ok := v.(starlark.HasAttrs); ok {
		if member, err := owner.Attr(name); err == nil {
			return member
		}
	}
	return nil
}

func element(v starlark.Value, subscript []dialect.Token) starlark.Value {
	text := ""
	for _, t := range subscript {
		text += t.Text
	}
	key, isLiteral := lang.Literal(text, nil)
	if mapping, ok := v.(starlark.Mapping); ok && isLiteral {
		found, _, _ := mapping.Get(key)
		return found
	}
	i, err := strconv.Atoi(text)
	if sequence, ok := v.(starlark.Indexable); ok && err == nil && -sequence.Len() <= i && i < sequence.Len() {
		return sequence.Index((i + sequence.Len()) % sequence.Len())
	}
	return nil
}

// typeNamed returns a stand-in for a variable that is named after its type, as
// the parameters tour and ctx of an operator are.
func (a *Assistant) typeNamed(name string) starlark.Value {
	for _, topic := range a.Topics {
		if i := slices.IndexFunc(topic.Types, func(t builtin.TypeDoc) bool { return t.Name == name }); i >= 0 {
			return specimen{Value: starlark.None, doc: topic.Types[i], assistant: a}
		}
	}
	return nil
}

// A specimen has the members of a type, but no content.
type specimen struct {
	starlark.Value
	doc       builtin.TypeDoc
	assistant *Assistant
}

func (s specimen) Describe() builtin.TypeDoc { return s.doc }

func (s specimen) Attr(name string) (starlark.Value, error) {
	for _, member := range s.doc.Members {
		if member.Name == name && member.Method != nil {
			return member.Method, nil
		}
	}
	return s.assistant.typeNamed(name), nil
}

func (s specimen) AttrNames() []string {
	names := make([]string, len(s.doc.Members))
	for i, member := range s.doc.Members {
		names[i] = member.Name
	}
	return names
}
