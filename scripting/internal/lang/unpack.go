package lang

import (
	"fmt"
	"slices"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/dialect"
)

// unpack returns one value for each target of a shape, and a list for the starred one.
func unpack(v starlark.Value, shape string) (starlark.Value, error) {
	iterable, ok := v.(starlark.Iterable)
	if !ok {
		return nil, fmt.Errorf("%s value is not iterable", v.Type())
	}
	if err := CheckLength(v); err != nil {
		return nil, err
	}
	items := slices.Collect(starlark.Elements(iterable))
	targets := TargetsOf(shape)
	star := slices.Index(targets, string(dialect.ShapeRest))
	switch {
	case star < 0 && len(items) != len(targets):
		return nil, fmt.Errorf("wrong number of values to unpack (got %d, want %d)", len(items), len(targets))
	case len(items) < len(targets)-1:
		return nil, fmt.Errorf("too few values to unpack (got %d, want at least %d)", len(items), len(targets)-1)
	case star >= 0:
		end := len(items) - len(targets[star+1:])
		rest := starlark.NewList(items[star:end:end])
		items = slices.Concat(items[:star], []starlark.Value{rest}, items[end:])
	}
	for i, target := range targets {
		if len(target) == 1 {
			continue
		}
		var err error
		if items[i], err = unpack(items[i], target[1:len(target)-1]); err != nil {
			return nil, err
		}
	}
	return starlark.Tuple(items), nil
}

// TargetsOf splits a shape into single characters and bracketed shapes.
func TargetsOf(shape string) []string {
	var targets []string
	start, depth := 0, 0
	for i := range len(shape) {
		switch shape[i] {
		case dialect.ShapeOpen:
			depth++
		case dialect.ShapeClose:
			depth--
		}
		if depth == 0 {
			targets = append(targets, shape[start:i+1])
			start = i + 1
		}
	}
	return targets
}
