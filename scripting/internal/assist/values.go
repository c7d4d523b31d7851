package assist

import (
	"slices"
	"strconv"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/dialect"
	"luciola/scripting/internal/lang"
)

// valueOf returns the value of a whole expression, or a stand-in for it, or nil.
func (c *cell) valueOf(tokens []dialect.Token) starlark.Value {
	end := slices.IndexFunc(tokens, func(t dialect.Token) bool { return !endsOperand(t) && !t.Is(".") })
	switch {
	case end < 0:
		return c.valueAtEnd(tokens)
	case tokens[end].Is("+", "*", "or", "if", "for"): // which mostly give the type of what is before them
		return c.valueAtEnd(tokens[:end])
	}
	return nil
}

func endsOperand(t dialect.Token) bool {
	return t.Kind == dialect.Name || t.Kind == dialect.String || t.Kind == dialect.Group
}

// valueAtEnd is valueOf for the operand that tokens end with.
func (c *cell) valueAtEnd(tokens []dialect.Token) starlark.Value {
	n := len(tokens)
	if n == 0 {
		return nil
	}
	before, last := tokens[:n-1], tokens[n-1]
	follows := n > 1 && endsOperand(tokens[n-2])
	switch {
	case last.Kind == dialect.String:
		return c.standIn("string")
	case last.Is("(") && follows:
		return c.result(c.valueAtEnd(before))
	case last.Is("[") && follows:
		return element(c.valueAtEnd(before), last.Inner)
	case last.Is("("):
		return c.valueOf(last.Inner)
	case last.Is("["):
		return listOf(c.valueOf(split(last.Inner, is(","))[0]))
	case last.Is("{") && (len(last.Inner) == 0 || slices.ContainsFunc(last.Inner, is(":"))):
		return c.standIn("dict")
	case last.Is("{"):
		return c.standIn("set")
	case last.Kind != dialect.Name:
		return nil
	case n > 1 && tokens[n-2].Is("."):
		return attribute(lang.WithMethods(c.valueAtEnd(tokens[:n-2])), last.Text)
	}
	return c.lookup(last)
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
	if slices.ContainsFunc(subscript, is(":")) {
		if v != nil && v.Type() == "string" {
			return v
		}
		return listOf(anyElement(v))
	}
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
	return anyElement(v)
}

// anyElement returns what stands for each element of a sequence, or nil.
func anyElement(v starlark.Value) starlark.Value {
	if list, ok := v.(plain); ok {
		return list.element
	}
	if sequence, ok := v.(starlark.Indexable); ok && sequence.Len() > 0 {
		return someOf(sequence.Index(0))
	}
	return nil
}

// someOf returns a value as an example of its type, so that help does not give its content as that of others.
func someOf(v starlark.Value) starlark.Value {
	if _, described := v.(builtin.Described); described {
		return v
	}
	if empty, ok := emptyValues[v.Type()]; ok {
		return plainLike(empty)
	}
	return nil
}
