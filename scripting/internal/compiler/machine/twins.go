package machine

import (
	"math"
	"strings"
	"unsafe"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/compiler/value"
	"luciola/scripting/internal/lang"
	"luciola/scripting/internal/swarm"
)

// store gives an origin the content of its twin, and writes only what differs. It
// leaves one that is locked, whose twin is locked too, so the errors here say nothing new.
func (x *crossing) store(p *pair) {
	n, _ := p.twin.Len()
	x.count(n, 0)
	if meetings := x.meetings; !x.isStillRight(p.twin, p.checked) {
		if list, isList := p.origin.(*starlark.List); isList {
			x.storeList(p.twin.Array(), list)
		} else {
			x.count(manyElements, 0) // Even a small table is slow to check, and so worth watching.
			x.storeTable(p.twin.Table(), p.origin)
		}
		p.checked = check{isFlat: x.meetings == meetings}
	}
	if x.loan != nil && p.twin.IsLocked() {
		x.loops = append(x.loops, starlark.Iterate(p.origin))
	}
}

func (x *crossing) storeList(a *value.Array, origin *starlark.List) {
	if origin.Len() > a.Len() {
		_ = origin.Clear()
	}
	for i := x.firstDifference(a, origin, 0); i < origin.Len(); i = x.firstDifference(a, origin, i+1) {
		_ = origin.SetIndex(i, x.convert(a.At(i)))
		x.count(0, 1)
	}
	x.count(0, a.Len()-origin.Len())
	for i := origin.Len(); i < a.Len(); i++ {
		_ = origin.Append(x.convert(a.At(i)))
	}
}

// firstDifference returns the first position from start on where an array differs from a list that is no longer.
func (x *crossing) firstDifference(a *value.Array, list *starlark.List, start int) int {
	for i := start; i < list.Len(); i++ {
		element := list.Index(i)
		// Large tables are mostly of floats, so those are worth a short cut.
		if number, ok := element.(starlark.Float); ok && a.Elem == value.Float {
			if math.Float64bits(float64(number)) != a.Words[i] {
				return i
			}
		} else if !x.same(a.At(i), element, maxCompared) {
			return i
		}
	}
	return list.Len()
}

func (x *crossing) storeTable(table *value.Table, origin starlark.Value) {
	dict, isDict := origin.(*starlark.Dict)
	set, _ := origin.(*starlark.Set)
	stale, next, ok := x.compareTable(table, origin)
	if !ok {
		stale, next = nil, 0
		_ = origin.(interface{ Clear() error }).Clear()
	}
	put := func(entry int) {
		x.count(0, 1)
		if key := x.convert(table.Keys.At(entry)); isDict {
			_ = dict.SetKey(key, x.convert(table.Values.At(entry)))
		} else {
			_ = set.Insert(key)
		}
	}
	for _, entry := range stale {
		put(entry)
	}
	for entry := next; entry < table.Keys.Len(); entry++ {
		if !table.IsDead(entry) {
			put(entry)
		}
	}
}

// compareTable reports whether a table begins with the keys of a dict or a set. It
// then returns the entries among those whose values differ, and the entry after the last.
func (x *crossing) compareTable(table *value.Table, origin starlark.Value) (stale []int, next int, ok bool) {
	twin := table.As(value.Set)
	hasKey := func(wanted starlark.Value) bool {
		var key value.Value
		key, next, ok = twin.Next(next)
		return ok && x.same(key, wanted, maxCompared)
	}
	if dict, isDict := origin.(*starlark.Dict); isDict {
		for key, v := range dict.Entries() {
			if !hasKey(key) {
				return nil, 0, false
			}
			if !x.same(table.Values.At(next-1), v, maxCompared) {
				stale = append(stale, next-1)
			}
		}
		return stale, next, true
	}
	for member := range starlark.Elements(origin.(starlark.Iterable)) {
		if !hasKey(member) {
			return nil, 0, false
		}
	}
	return nil, next, true
}

// reload gives a twin the content of its origin, and reports whether that may have changed it.
func (x *crossing) reload(p *pair) bool {
	// While a loop locks the twin, the origin is locked too.
	if p.twin.IsLocked() || x.isUnchanged(p) {
		return false
	}
	p.twin.MayChange()
	x.load(p)
	x.loadNew()
	return true
}

// follow is reload for one of the World's pairs. It also locks the twin for just as long as the origin is.
func (x *crossing) follow(p *pair) {
	if p.originLocks {
		p.twin.Lock(-1)
	}
	x.reload(p)
	if p.originLocks = locksOn(p.origin) == 1; p.originLocks {
		p.twin.Lock(1)
	}
}

func (x *crossing) isUnchanged(p *pair) bool {
	n, _ := p.twin.Len()
	if n != starlark.Len(p.origin) {
		return false
	}
	if list, ok := p.origin.(*starlark.List); ok {
		return x.firstDifference(p.twin.Array(), list, 0) == n
	}
	stale, _, ok := x.compareTable(p.twin.Table(), p.origin)
	return ok && len(stale) == 0
}

func (x *crossing) load(p *pair) {
	if list, ok := p.origin.(*starlark.List); ok {
		elements := p.twin.Array()
		elements.Empty(list.Len())
		for i := takeFloats(elements, list.Len(), list.Index); i < list.Len(); i++ {
			elements.Append(x.take(list.Index(i)))
		}
		return
	}
	table := p.twin.Table()
	table.Empty(starlark.Len(p.origin))
	if dict, ok := p.origin.(*starlark.Dict); ok {
		for key, v := range dict.Entries() {
			table.PutNew(x.take(key), x.take(v))
		}
		return
	}
	for member := range p.origin.(*starlark.Set).Elements() {
		table.PutNew(x.take(member), value.Nothing)
	}
}

// maxCompared is how many levels of tuples are compared. Those beyond count as different, which only costs a copy.
const maxCompared = 3

// same reports whether a value is sure to be the twin of one of the interpreter's. The pairs that it meets join the view.
func (x *crossing) same(v value.Value, other starlark.Value, levels int) bool {
	switch other := other.(type) {
	case starlark.Int:
		if n, fits := other.Int64(); fits {
			return v.Kind == value.Int && v.Int() == int(n)
		}
	case starlark.Float:
		return v.Kind == value.Float && v.Bits == math.Float64bits(float64(other))
	case starlark.String:
		return v.Kind == value.String && v.Text() == string(other)
	case starlark.Bool, starlark.NoneType, swarm.Tour:
		return (v.Kind <= value.Bool || v.Kind == value.Tour) && swarm.Plain(v) == other
	case starlark.Tuple:
		return v.Kind == value.Tuple && x.sameTuple(v.Array(), other, levels)
	case *lang.FrozenSet:
		return v.Kind == value.FrozenSet && x.sameFrozenSet(v.Table(), other, levels)
	case *starlark.List, *starlark.Dict, *starlark.Set:
		p := x.byTwin[v.Ref]
		if p == nil || p.twin.Kind != v.Kind || p.origin != other {
			return false
		}
		x.meet(p)
		return true
	}
	switch {
	case v.IsArray(), v.IsTable(), v.Kind == value.Method:
		return false
	case v.Kind == value.Range:
		span, _ := adoptRange(other)
		return span.Kind == value.Range && *span.Span() == *v.Span()
	}
	return isIdentical(x.convert(v), other)
}

// isIdentical reports whether two values have one type and one address. With ==, some types would panic.
func isIdentical(a, b starlark.Value) bool {
	type parts [2]unsafe.Pointer
	return *(*parts)(unsafe.Pointer(&a)) == *(*parts)(unsafe.Pointer(&b))
}

func (x *crossing) sameTuple(a *value.Array, tuple starlark.Tuple, levels int) bool {
	if a.Len() != len(tuple) || levels == 0 {
		return false
	}
	for i, element := range tuple {
		if !x.same(a.At(i), element, levels-1) {
			return false
		}
	}
	return true
}

func (x *crossing) sameFrozenSet(table *value.Table, set *lang.FrozenSet, levels int) bool {
	if table.Live != set.Len() || levels == 0 {
		return false
	}
	entry := 0
	for member := range starlark.Elements(set) {
		if !x.same(table.Keys.At(entry), member, levels-1) {
			return false
		}
		entry++
	}
	return true
}

// noKey is a key that no script has.
type noKey struct{ starlark.NoneType }

// Type keeps a noKey from being equal to None.
func (noKey) Type() string { return "internal" }

// locksOn finds out whether an origin is frozen or being looped over, by a change that changes nothing.
func locksOn(origin starlark.Value) int32 {
	var err error
	switch origin := origin.(type) {
	case *starlark.List:
		if origin.Len() == 0 {
			err = origin.Clear()
		} else {
			err = origin.SetIndex(0, origin.Index(0))
		}
		if err != nil && strings.Contains(err.Error(), "frozen") {
			return value.Frozen
		}
	case *starlark.Dict:
		_, _, err = origin.Delete(noKey{})
	case *starlark.Set:
		_, err = origin.Delete(noKey{})
	}
	if err != nil {
		return 1
	}
	return 0
}

// lockOrigins locks the origins whose twins compiled code is looping over, and returns what undoes that.
func (v *view) lockOrigins() (unlock func()) {
	var loops []starlark.Iterator
	for _, p := range v.met {
		if p.twin.IsLocked() {
			loops = append(loops, starlark.Iterate(p.origin))
		}
	}
	return func() {
		for _, loop := range loops {
			loop.Done()
		}
	}
}
