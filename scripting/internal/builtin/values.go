package builtin

import (
	"math"
	"slices"
	"unicode/utf8"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/format"
)

// MaxElements is the longest sequence that a built-in function will copy.
const MaxElements = 100_000_000

// AsInt converts an int, or a float with a whole value.
func AsInt(v starlark.Value) (int, bool) {
	switch v := v.(type) {
	case starlark.Int:
		n, ok := v.Int64()
		return int(n), ok
	case starlark.Float:
		x := float64(v)
		return int(x), x == math.Trunc(x) && math.Abs(x) < 1<<62
	}
	return 0, false
}

// Elements copies a list, a tuple, a range or any other indexable sequence.
func Elements(v starlark.Value) ([]starlark.Value, bool) {
	sequence, ok := v.(starlark.Sequence)
	if _, indexable := v.(starlark.Indexable); !ok || !indexable || sequence.Len() > MaxElements {
		return nil, false
	}
	return slices.AppendSeq(make([]starlark.Value, 0, sequence.Len()), starlark.Elements(sequence)), true
}

// NewList converts a slice to a new list.
func NewList[T any, V starlark.Value](items []T, convert func(T) V) *starlark.List {
	elements := make([]starlark.Value, len(items))
	for i, item := range items {
		elements[i] = convert(item)
	}
	return starlark.NewList(elements)
}

// Brief renders a value for an error message, cut short if it is long.
func Brief(v starlark.Value) string {
	const most = 80
	var text []rune
	switch v.(type) {
	case starlark.Tuple, *starlark.List, *starlark.Dict, *starlark.Set:
		// String would go through the whole value, however large or deeply nested it is.
		text = []rune(format.Excerpt(v, utf8.UTFMax*most))
	default:
		text = []rune(v.String())
	}
	if len(text) > most {
		return string(text[:most]) + "..."
	}
	return string(text)
}
