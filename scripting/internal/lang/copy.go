package lang

import (
	"fmt"
	"reflect"
	"slices"

	"go.starlark.net/starlark"
)

// A Copier is a value of Luciola's own that can change, such as a tour.
type Copier interface {
	// Copy returns an equal value that shares nothing changeable with this one.
	Copy() starlark.Value
}

// Copy returns a new list, dict or set with the same elements, or a Copier's
// copy. Any other value cannot change, and is returned as it is.
func Copy(v starlark.Value) (starlark.Value, error) {
	switch v := v.(type) {
	case *starlark.List:
		return starlark.NewList(slices.Collect(v.Elements())), nil
	case *starlark.Dict:
		return v.Union(new(starlark.Dict)), nil
	case *starlark.Set:
		members := v.Iterate()
		defer members.Done()
		return new(starlark.Set).Union(members)
	case Copier:
		return v.Copy(), nil
	}
	return v, nil
}

// DeepCopy is like Copy, and also copies what lists, tuples and dicts hold. A
// value that v holds twice, or that holds itself, does so in the copy too.
func DeepCopy(v starlark.Value) (starlark.Value, error) {
	c := deepCopier{copies: map[starlark.Value]starlark.Value{}, tuples: map[tupleIdentity]starlark.Tuple{}}
	return c.copy(v, 0)
}

// maxCopyDepth is the deepest nesting that DeepCopy follows.
const maxCopyDepth = MaxCalls

// A deepCopier remembers the copy of each value that it has met.
type deepCopier struct {
	copies map[starlark.Value]starlark.Value
	tuples map[tupleIdentity]starlark.Tuple
}

// A tupleIdentity stands for a tuple, which cannot be the key of a Go map.
type tupleIdentity struct {
	first  *starlark.Value
	length int
}

func (c deepCopier) copy(v starlark.Value, depth int) (starlark.Value, error) {
	if depth > maxCopyDepth {
		return nil, fmt.Errorf("the value is nested more than %d deep", maxCopyDepth)
	}
	switch v := v.(type) {
	case starlark.Tuple:
		return c.tuple(v, depth)
	case *starlark.List, *starlark.Dict, *starlark.Set, Copier:
		return c.changeable(v, depth)
	}
	return v, nil
}

func (c deepCopier) tuple(t starlark.Tuple, depth int) (_ starlark.Value, err error) {
	if len(t) == 0 {
		return t, nil
	}
	identity := tupleIdentity{&t[0], len(t)}
	if known, ok := c.tuples[identity]; ok {
		return known, nil
	}
	result := make(starlark.Tuple, len(t))
	c.tuples[identity] = result
	for i, item := range t {
		if result[i], err = c.copy(item, depth+1); err != nil {
			return nil, err
		}
	}
	return result, nil
}

// changeable makes a shallow copy, and notes it before it copies the elements,
// which may lead back to it. Keys and the members of sets cannot change, so they stay.
func (c deepCopier) changeable(v starlark.Value, depth int) (starlark.Value, error) {
	if !reflect.ValueOf(v).Comparable() {
		return Copy(v) // Such a Copier has no identity to keep.
	}
	if known, ok := c.copies[v]; ok {
		return known, nil
	}
	result, err := Copy(v)
	if err != nil {
		return nil, err
	}
	c.copies[v] = result
	switch result := result.(type) {
	case *starlark.List:
		err = c.elements(result, depth+1)
	case *starlark.Dict:
		err = c.values(result, depth+1)
	}
	return result, err
}

func (c deepCopier) elements(list *starlark.List, depth int) error {
	for i := range list.Len() {
		item, err := c.copy(list.Index(i), depth)
		if err != nil {
			return err
		}
		if err := list.SetIndex(i, item); err != nil {
			return err
		}
	}
	return nil
}

func (c deepCopier) values(dict *starlark.Dict, depth int) error {
	// The dict is filled anew, since a key may be nested too deeply to be found again.
	entries := dict.Items()
	if err := dict.Clear(); err != nil {
		return err
	}
	for _, entry := range entries {
		value, err := c.copy(entry[1], depth)
		if err != nil {
			return err
		}
		if err := dict.SetKey(entry[0], value); err != nil {
			return err
		}
	}
	return nil
}
