package universe

import (
	"go.starlark.net/syntax"

	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/compiler/quick"
	"luciola/scripting/internal/compiler/value"
)

var othersParam = builtin.Param{Name: "*others"}

// readingSetMethods are those that sets and frozensets have in common.
func readingSetMethods() []builtin.MemberDoc {
	other := required("other")
	return []builtin.MemberDoc{
		copyMethod,
		method("difference", reading(builtin.Gathering, setOperation(syntax.MINUS)), other),
		method("intersection", reading(builtin.Gathering, setOperation(syntax.AMP)), other),
		method("isdisjoint", reading(builtin.Unrelated, hasEach(false)), other),
		method("issubset", reading(builtin.Unrelated, isSubset), other),
		method("issuperset", reading(builtin.Unrelated, hasEach(true)), other),
		method("symmetric_difference", reading(builtin.Gathering, setOperation(syntax.CIRCUMFLEX)), other),
		method("union", reading(builtin.Gathering, union), othersParam),
	}
}

func frozenSetType() builtin.TypeDoc {
	return builtin.TypeDoc{Name: "frozenset", Members: readingSetMethods()}
}

func setType() builtin.TypeDoc {
	member := required("x")
	return builtin.TypeDoc{Name: "set", Members: append(readingSetMethods(),
		method("add", as(builtin.SetAdd, storing(builtin.Holding, builtin.Unrelated, setAdd)), member),
		clearMethod,
		method("discard", changing(builtin.Unrelated, setRemove(false)), member),
		method("pop", changing(builtin.Element, setPop)),
		method("remove", changing(builtin.Unrelated, setRemove(true)), member),
		method("update", storing(builtin.Gathering, builtin.Unrelated, setUpdate), othersParam),
	)}
}

func setAdd(_ *quick.Runtime, self value.Value, args []value.Value) (value.Value, bool) {
	return value.Nothing, self.Table().Put(args[0], value.Nothing)
}

func setUpdate(r *quick.Runtime, self value.Value, args []value.Value) (value.Value, bool) {
	var room [2]*value.Array
	more := room[:0]
	for _, arg := range args {
		members, ok := r.Elements(arg)
		isSelf := arg.Kind == value.Set && arg.Ref == self.Ref
		if !ok || isSelf || !quick.AreKeys(members) {
			return quick.Declined()
		}
		more = append(more, members)
	}
	for _, members := range more {
		quick.AddAll(self.Table(), members)
	}
	return value.Nothing, true
}

func union(r *quick.Runtime, self value.Value, args []value.Value) (value.Value, bool) {
	all := self.Table().Clone().As(value.Set)
	if _, ok := setUpdate(r, all, args); !ok || self.Kind == value.Set {
		return all, ok
	}
	return r.NewSet(value.FrozenSet, all)
}

// setRemove returns remove, which demands that the member is there, or discard.
func setRemove(demanded bool) quick.Form {
	return func(_ *quick.Runtime, self value.Value, args []value.Value) (value.Value, bool) {
		entry, ok := self.Table().Find(args[0])
		if entry >= 0 {
			self.Table().Remove(entry)
		}
		return value.Nothing, ok && (entry >= 0 || !demanded)
	}
}

func setPop(_ *quick.Runtime, self value.Value, _ []value.Value) (value.Value, bool) {
	table := self.Table()
	if table.Live == 0 {
		return quick.Declined()
	}
	member := table.Keys.At(table.First())
	table.Remove(table.First())
	return member, true
}

// hasEach returns issuperset, for which the set must have each of the others, or isdisjoint, for which it must lack each.
func hasEach(wanted bool) quick.Form {
	return func(r *quick.Runtime, self value.Value, args []value.Value) (value.Value, bool) {
		others, ok := r.Iterable(args[0])
		if !ok {
			return quick.Declined()
		}
		for other := range others.Elements {
			if entry, ok := self.Table().Find(other); !ok || (entry >= 0) != wanted {
				return value.OfBool(false), ok
			}
		}
		return value.OfBool(true), true
	}
}

func isSubset(r *quick.Runtime, self value.Value, args []value.Value) (value.Value, bool) {
	common, ok := r.SetOperation(syntax.AMP, self.Table().As(value.Set), args[0])
	return value.OfBool(ok && common.Table().Live == self.Table().Live), ok
}

func setOperation(op syntax.Token) quick.Form {
	return func(r *quick.Runtime, self value.Value, args []value.Value) (value.Value, bool) {
		return r.SetOperation(op, self, args[0])
	}
}
