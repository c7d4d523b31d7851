package stdlib

import (
	"fmt"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/compiler/quick"
	"luciola/scripting/internal/compiler/value"
)

// An error copies the stack at each built-in that it passes, so recursion through map and filter has a lower limit.
const maxCalls = 1000

var errTooDeep = fmt.Errorf("recursion is more than %d calls deep; a comprehension can go deeper", maxCalls)

// apply calls the argument named function.
func apply(c *builtin.Call, args ...starlark.Value) (starlark.Value, error) {
	if c.Thread.CallStackDepth() > maxCalls {
		return nil, errTooDeep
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
	Traits: builtin.Traits{Returns: builtin.Holding, Calls: "function", Quick: quickMap},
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
	Traits: builtin.Traits{Returns: builtin.Gathering, Calls: "function", Quick: quickFilter},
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

// applyToRows returns what a function makes of each row of some columns, on behalf of the built-in of that name.
func applyToRows(r *quick.Runtime, name string, function value.Value, columns []*value.Array) *value.Array {
	defer r.Machine.Within(name)
	results, row := new(value.Array), make([]value.Value, len(columns))
	for i := range columns[0].Len() {
		if r.Machine.Depth() >= maxCalls {
			r.Machine.Fail(errTooDeep)
		}
		for k, column := range columns {
			row[k] = column.At(i)
		}
		results.Append(r.Machine.CallBack(function, row))
	}
	return results
}

func quickMap(r *quick.Runtime, _ value.Value, args []value.Value) (value.Value, bool) {
	columns, ok := r.Columns(args[1:])
	if !ok {
		return quick.Declined()
	}
	return applyToRows(r, "map", args[0], columns).As(value.List), true
}

func quickFilter(r *quick.Runtime, _ value.Value, args []value.Value) (value.Value, bool) {
	items, ok := r.OwnElements(args[1])
	if !ok {
		return quick.Declined()
	}
	verdicts := items
	if args[0].Kind != value.None {
		verdicts = applyToRows(r, "filter", args[0], []*value.Array{items})
	}
	kept := new(value.Array)
	for i := range items.Len() {
		if verdicts.At(i).Truth() {
			kept.Append(items.At(i))
		}
	}
	return kept.As(value.List), true
}
