// Package stdlib declares the general functions that Starlark lacks and Python
// users expect, and the modules math and json.
package stdlib

import (
	"fmt"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"luciola/scripting/display"
	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/format"
	"luciola/scripting/internal/lang"
)

// Topics returns the functions of this package.
func Topics() []builtin.Topic {
	return []builtin.Topic{
		{
			Title: "General",
			Doc: "Starlark's own functions are there too: `abs`, `all`, `any`, `bool`, `bytes`, `chr`, `dict`, `dir`, " +
				"`enumerate`, `fail`, `float`, `getattr`, `hasattr`, `hash`, `int`, `len`, `list`, `max`, `min`, `ord`, " +
				"`range`, `reversed`, `set`, `sorted`, `tuple`, `type` and `zip`.",
			Funcs: []*builtin.Func{
				printFunc, displayFunc, writeTextFunc, strFunc, reprFunc, formatFunc,
				sumFunc, roundFunc, powFunc, divmodFunc, mapFunc, filterFunc,
				frozensetFunc, copyFunc, deepCopyFunc,
			},
		},
		mathTopic(),
		jsonTopic(),
	}
}

// NewBuiltins returns Starlark's built-ins, the constants of math, and the functions of topics.
func NewBuiltins(topics []builtin.Topic) *lang.Builtins {
	builtins := lang.NewBuiltins()
	builtins.Add(topics...)
	for id, value := range constants {
		builtins.Define(id, value)
	}
	return builtins
}

// maxShown is the length at which the display of a value is cut short.
const maxShown = 100_000

// Show returns the display of a value.
func Show(host *builtin.Host, v starlark.Value) (display.Bundle, error) {
	if shower, ok := v.(builtin.Shower); ok {
		return shower.Show(host)
	}
	return display.Bundle{Text: format.Excerpt(v, maxShown)}, nil
}

func text(s string, err error) (starlark.Value, error) { return starlark.String(s), err }

// elements returns the elements of the argument named items.
func elements(c *builtin.Call) ([]starlark.Value, error) { return elementsOf(c.Value("items")) }

func elementsOf(items starlark.Value) ([]starlark.Value, error) {
	iterable, ok := items.(starlark.Iterable)
	if !ok {
		return nil, fmt.Errorf("items must be a list or another iterable, got %s", builtin.Brief(items))
	}
	if err := lang.CheckLength(iterable); err != nil {
		return nil, err
	}
	return slices.Collect(starlark.Elements(iterable)), nil
}

// stringOr returns an argument that is a string, or a fallback for None.
func stringOr(c *builtin.Call, name, fallback string) string {
	if !c.Has(name) {
		return fallback
	}
	return c.String(name)
}

var printFunc = &builtin.Func{
	ID:  "print",
	Doc: "Prints values as text.",
	Params: []builtin.Param{
		{Name: "*values"},
		{Name: "sep", Default: starlark.String(" "), Doc: "What stands between the values."},
		{Name: "end", Default: starlark.String("\n"), Doc: "What follows the last."},
		{Name: "flush", Default: starlark.False, Doc: "Has no effect: output always appears promptly."},
	},
	Run: func(c *builtin.Call) (starlark.Value, error) {
		var line strings.Builder
		separator, end := stringOr(c, "sep", " "), stringOr(c, "end", "\n")
		for i, v := range c.Rest {
			s, err := format.Str(v)
			if err != nil {
				return nil, err
			}
			if i > 0 {
				line.WriteString(separator)
			}
			if line.WriteString(s); line.Len() > format.MaxBytes {
				return nil, format.ErrTooLong
			}
		}
		if c.Err() == nil {
			c.Host.Sink.Stdout(line.String() + end)
		}
		return starlark.None, nil
	},
}

var displayFunc = &builtin.Func{
	ID:     "display",
	Doc:    "Shows values as a cell shows its last expression, with their pictures and tables.",
	Params: []builtin.Param{{Name: "*values"}},
	Run: func(c *builtin.Call) (starlark.Value, error) {
		for _, v := range c.Rest {
			bundle, err := Show(c.Host, v)
			if err != nil {
				return nil, err
			}
			c.Host.Sink.Show(bundle)
		}
		return starlark.None, nil
	},
}

var strFunc = &builtin.Func{
	ID:     "str",
	Doc:    "Returns a value as `print` writes it.",
	Params: []builtin.Param{{Name: "value", Default: starlark.String("")}},
	Run: func(c *builtin.Call) (starlark.Value, error) {
		if data, ok := c.Value("value").(starlark.Bytes); ok {
			return starlark.String(strings.ToValidUTF8(string(data), "\ufffd")), nil
		}
		return text(format.Str(c.Value("value")))
	},
}

var reprFunc = &builtin.Func{
	ID:     "repr",
	Doc:    "Returns a value as it would be typed.",
	Params: []builtin.Param{{Name: "value"}},
	Run:    func(c *builtin.Call) (starlark.Value, error) { return text(format.Repr(c.Value("value"))) },
}

var formatFunc = &builtin.Func{
	ID:  "format",
	Doc: "Formats one value, as an f-string does.",
	Params: []builtin.Param{
		{Name: "value"},
		{Name: "spec", Default: starlark.String(""), Doc: "Python's format, such as `.2f`, `>8` or `,d`."},
	},
	Run: func(c *builtin.Call) (starlark.Value, error) {
		return text(format.Value(c.Value("value"), c.String("spec")))
	},
}

// apply calls the argument named function. An error copies the stack at each
// built-in that it passes, so recursion through these has a lower limit.
func apply(c *builtin.Call, args ...starlark.Value) (starlark.Value, error) {
	const maxCalls = 1000
	if c.Thread.CallStackDepth() > maxCalls {
		return nil, fmt.Errorf("recursion is more than %d calls deep; a comprehension can go deeper", maxCalls)
	}
	return starlark.Call(c.Thread, c.Value("function"), args, nil)
}

var mapFunc = &builtin.Func{
	ID:  "map",
	Doc: "Returns the list of `function(item)` for each item.",
	Params: []builtin.Param{
		{Name: "function"},
		{Name: "items"},
		{Name: "*more", Doc: "Lists that give the function further arguments. The result is as long as the shortest."},
	},
	Run: func(c *builtin.Call) (starlark.Value, error) {
		results, err := elements(c)
		if err != nil {
			return nil, err
		}
		columns := make([][]starlark.Value, len(c.Rest))
		for k, more := range c.Rest {
			if columns[k], err = elementsOf(more); err != nil {
				return nil, err
			}
			results = results[:min(len(results), len(columns[k]))]
		}
		for i, item := range results {
			args := starlark.Tuple{item}
			for _, column := range columns {
				args = append(args, column[i])
			}
			if results[i], err = apply(c, args...); err != nil {
				return nil, err
			}
		}
		return starlark.NewList(results), nil
	},
}

var filterFunc = &builtin.Func{
	ID:     "filter",
	Doc:    "Returns the list of the items for which `function(item)` is true.",
	Params: []builtin.Param{{Name: "function", Doc: "None keeps the items that are true themselves."}, {Name: "items"}},
	Run: func(c *builtin.Call) (starlark.Value, error) {
		items, err := elements(c)
		var kept []starlark.Value
		for _, item := range items {
			verdict := item
			if c.Has("function") {
				if verdict, err = apply(c, item); err != nil {
					break
				}
			}
			if verdict.Truth() {
				kept = append(kept, item)
			}
		}
		return starlark.NewList(kept), err
	},
}
