package steady

import "go.starlark.net/starlark"

// A table is a value that holds only plain ones, at any depth.
type table struct {
	// depth is how many times it must be indexed to give something that cannot change.
	depth int
	// parts has its lists and dicts.
	parts []starlark.Value
	// size counts the values that have been looked at.
	size int
}

// The limits keep a value that holds itself, or another many times over, from taking long.
const maxLevels, maxSize = 5, 1 << 26

// An identity stands for a list, a dict or a tuple, which cannot be the key of a Go map.
type identity struct {
	object starlark.Value
	first  *starlark.Value
	length int
}

func identityOf(v starlark.Value) identity {
	tuple, isTuple := v.(starlark.Tuple)
	switch {
	case !isTuple:
		return identity{object: v}
	case len(tuple) == 0:
		return identity{}
	}
	return identity{first: &tuple[0], length: len(tuple)}
}

// tableOf returns nil for a value that is no table.
func (s *Survey) tableOf(v starlark.Value) *table {
	switch v.(type) {
	case *starlark.List, *starlark.Dict, starlark.Tuple:
	default:
		return nil
	}
	t, known := s.tables[identityOf(v)]
	if !known {
		if t = new(table); !t.add(v, 1) {
			t = nil
		}
		s.tables[identityOf(v)] = t
	}
	return t
}

// add reports whether a value at some level may be part of a table.
func (t *table) add(v starlark.Value, level int) bool {
	switch v.(type) {
	case *starlark.List, *starlark.Dict:
		t.depth, t.parts = max(t.depth, level), append(t.parts, v)
	case starlark.Tuple:
	default:
		return false
	}
	t.size += starlark.Len(v)
	return level <= maxLevels && t.size <= maxSize &&
		allElements(v, func(element starlark.Value) bool { return isPlain(element) || t.add(element, level+1) })
}

func isPlain(v starlark.Value) bool {
	switch v.(type) {
	case starlark.Float, starlark.Int, starlark.String, starlark.Bool, starlark.NoneType, starlark.Bytes:
		return true
	}
	return false
}

// allElements reports whether all of a container's elements, or keys and values, pass a test.
func allElements(container starlark.Value, passes func(starlark.Value) bool) bool {
	switch container := container.(type) {
	case starlark.Indexable:
		for i := range container.Len() {
			if !passes(container.Index(i)) {
				return false
			}
		}
	case *starlark.Dict:
		for key, value := range container.Entries() {
			if !passes(key) || !passes(value) {
				return false
			}
		}
	case starlark.Iterable:
		for element := range starlark.Elements(container) {
			if !passes(element) {
				return false
			}
		}
	}
	return true
}
