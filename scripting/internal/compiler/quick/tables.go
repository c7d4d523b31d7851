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

// AddAll adds members to a set. They must be keys.
func AddAll(set *value.Table, members *value.Array) {
	for i := range members.Len() {
		set.Put(members.At(i), value.Nothing)
	}
}

// NewSet returns a Set or a FrozenSet of the elements of any value.
func (r *Runtime) NewSet(kind value.Kind, items value.Value) (_ value.Value, ok bool) {
	members, ok := r.Elements(items)
	if !ok || !AreKeys(members) {
		return Declined()
	}
	set := r.Pool.NewTable(kind, members.Len())
	AddAll(set.Table(), members)
	return set, true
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
	if !ok || !AreKeys(others) || op != syntax.PIPE && op != syntax.AMP && op != syntax.MINUS && op != syntax.CIRCUMFLEX {
		return Declined()
	}
	members := set.Table()
	var result *value.Table
	if op == syntax.AMP {
		result = r.Pool.NewTable(value.Set, 0).Table()
	} else {
		result = members.Clone()
		members = result
	}
	for i := range others.Len() {
		other := others.At(i)
		entry, _ := members.Find(other)
		switch found := entry >= 0; {
		case found && (op == syntax.MINUS || op == syntax.CIRCUMFLEX):
			result.Remove(entry)
		case op != syntax.MINUS && found == (op == syntax.AMP):
			result.Put(other, value.Nothing)
		}
	}
	if set.Kind == value.FrozenSet {
		return r.NewSet(value.FrozenSet, result.As(value.Set)) // which leaves out the removed entries
	}
	return result.As(value.Set), true
}
