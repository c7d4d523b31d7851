package quick

import (
	"slices"

	"go.starlark.net/syntax"

	"luciola/scripting/internal/compiler/value"
)

// AreKeys reports whether all items can be looked up in a table.
func AreKeys(items *value.Array) bool {
	return !slices.ContainsFunc(items.Items, func(v value.Value) bool { return !value.IsKey(v) })
}

// AddAll adds members to a set, up to one that is no key.
func AddAll(set *value.Table, members *value.Array) (ok bool) {
	for i := range members.Len() {
		if !set.Put(members.At(i), value.Nothing) {
			return false
		}
	}
	return true
}

// NewSet returns a Set or a FrozenSet of the elements of any value.
func (r *Runtime) NewSet(kind value.Kind, items value.Value) (_ value.Value, ok bool) {
	members, ok := r.Elements(items)
	if !ok {
		return Declined()
	}
	set := r.Pool.NewTable(kind, members.Len())
	return set, AddAll(set.Table(), members)
}

// SetMaker returns the form of set or of frozenset.
func SetMaker(kind value.Kind) Form {
	return func(r *Runtime, _ value.Value, args []value.Value) (value.Value, bool) {
		if len(args) == 0 {
			return r.Pool.NewTable(kind, 0), true
		}
		return r.NewSet(kind, args[0])
	}
}

// SetOperation applies |, &, - or ^ to a Set or a FrozenSet and the elements of any
// value. The result is of the set's kind, and has the interpreter's order of members.
func (r *Runtime) SetOperation(op syntax.Token, set, items value.Value) (_ value.Value, ok bool) {
	others, ok := r.Elements(items)
	if !ok || op != syntax.PIPE && op != syntax.AMP && op != syntax.MINUS && op != syntax.CIRCUMFLEX {
		return Declined()
	}
	members := set.Table()
	var result *value.Table
	if op == syntax.AMP {
		result = r.Pool.NewTable(set.Kind, 0).Table()
	} else {
		result = members.Clone()
		if op != syntax.MINUS {
			result.Reserve(others.Len())
		}
		members = result
	}
	for i := range others.Len() {
		other := others.At(i)
		if op == syntax.PIPE && result.Put(other, value.Nothing) {
			continue
		}
		entry, ok := members.Find(other)
		switch found := entry >= 0; {
		case !ok:
			return Declined()
		case found && (op == syntax.MINUS || op == syntax.CIRCUMFLEX):
			result.Remove(entry)
		case op != syntax.MINUS && found == (op == syntax.AMP):
			result.Put(other, value.Nothing)
		}
	}
	if set.Kind == value.FrozenSet {
		result.Compact()
	}
	return result.As(set.Kind), true
}
