package machine

import (
	"slices"
	"unsafe"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/compiler/code"
	"luciola/scripting/internal/compiler/value"
	"luciola/scripting/internal/lang"
	"luciola/scripting/internal/swarm"
)

// export returns the interpreter's form of a value, with all that it holds up to date.
func (x *crossing) export(v value.Value) starlark.Value {
	exported := x.convert(v)
	x.storeView()
	return exported
}

func (x *crossing) exportAll(values []value.Value) starlark.Tuple {
	exported := make(starlark.Tuple, len(values))
	for i, v := range values {
		exported[i] = x.convert(v)
	}
	x.storeView()
	return exported
}

// storeView brings the origins of the view up to date. That may add to the view.
func (x *crossing) storeView() {
	for again := true; again; {
		for ; x.stored < len(x.met); x.stored++ {
			x.store(x.met[x.stored])
		}
		again = x.widen()
	}
	x.watchView()
}

// widen adds to the view what its flags stand for, and reports whether that was any more.
func (x *crossing) widen() bool {
	var more []*pair
	exposed := &x.machine.world.exposure
	if x.isWhole = x.isWhole || x.hasExposure && exposed.isWhole; x.isWhole {
		more = x.all
	} else if x.hasExposure {
		more = exposed.met
	}
	for _, p := range more {
		x.meet(p)
	}
	return x.stored < len(x.met)
}

// convert is export, but leaves the content of lists, dicts and sets to storeView.
func (x *crossing) convert(v value.Value) starlark.Value {
	switch v.Kind {
	case value.String:
		return starlark.String(v.Text())
	case value.Context:
		return x.machine.context
	case value.Random:
		return swarm.Random{Context: x.machine.context}
	case value.Tuple, value.FrozenSet:
		return x.convertFixed(v)
	case value.List, value.Dict, value.Set:
		return x.pairOf(v).origin
	case value.Range:
		return x.convertRange(*v.Span())
	case value.Function:
		return x.handOver(x.machine.exportFunction(closureOf(v)))
	case value.Method:
		x.sawCallable = true
		return x.method(v)
	case value.Builtin, value.Foreign:
		return x.handOver(v.Foreign())
	}
	return swarm.Plain(v)
}

func (x *crossing) convertRange(span value.Span) starlark.Value {
	const mostKept = 8
	if known, ok := x.ranges[span]; ok {
		return known
	}
	if x.ranges == nil || len(x.ranges) == mostKept {
		x.ranges = map[value.Span]starlark.Value{}
	}
	bounds := starlark.Tuple{starlark.MakeInt(span.Start), starlark.MakeInt(span.Stop), starlark.MakeInt(span.Step)}
	x.ranges[span], _ = starlark.Universe["range"].(*starlark.Builtin).CallInternal(nil, bounds, nil) // the step is not 0
	return x.ranges[span]
}

func (x *crossing) method(v value.Value) starlark.Value {
	_, member := code.MethodOf(v.Bits)
	owner := x.convert(receiverOf(v))
	if lang.IsAdded(member.String()) {
		owner = lang.WithMethods(owner)
	}
	method, _ := owner.(starlark.HasAttrs).Attr(member.String()) // it is declared
	return method
}

// handOver notes what the interpreter could do with one of its own values.
func (x *crossing) handOver(v starlark.Value) starlark.Value {
	if _, callable := v.(starlark.Callable); callable && !x.sawCallable {
		traits := traitsOf(v)
		x.sawCallable = !traits.IsKnown() || traits.ChangesArguments || traits.Calls != ""
	}
	if x.loan == nil && x.machine.world.connects(v) {
		x.hasExposure = true
	}
	return v
}

// pairOf returns the pair of a list, a dict or a set, and adds it to the view.
func (x *crossing) pairOf(v value.Value) *pair {
	p := x.byTwin[v.Ref]
	// A pool may have used a dict's table again for a set.
	if p == nil || p.twin.Kind != v.Kind {
		p = &pair{twin: v, origin: x.newOrigin(v)}
		x.add(p)
		x.count(0, manyElements)
	}
	x.meet(p)
	return p
}

func (x *crossing) newOrigin(v value.Value) starlark.Value {
	switch {
	case v.Kind == value.Dict:
		return starlark.NewDict(v.Table().Live)
	case v.Kind == value.Set:
		return starlark.NewSet(v.Table().Live)
	case v.Locks().Load() < value.Frozen:
		return starlark.NewList(make([]starlark.Value, 0, v.Array().Len()))
	}
	// The list is frozen before it is filled, or that would spread to its elements.
	elements := slices.Repeat([]starlark.Value{starlark.None}, v.Array().Len())
	list := starlark.NewList(elements)
	list.Freeze()
	copy(elements, x.convertArray(v.Array()))
	return list
}

func (x *crossing) convertArray(a *value.Array) []starlark.Value {
	converted := make([]starlark.Value, a.Len())
	for i := range converted {
		converted[i] = x.convert(a.At(i))
	}
	x.count(0, len(converted))
	return converted
}

// An exportedValue is the interpreter's form of a tuple or a frozenset, as a crossing of some number found it.
type exportedValue struct {
	value   starlark.Value
	by      int
	checked check
}

// partsOf returns the elements of a tuple or a frozenset, and nil for any other value.
func partsOf(v value.Value) *value.Array {
	switch v.Kind {
	case value.Tuple:
		return v.Array()
	case value.FrozenSet:
		return &v.Table().Keys
	}
	return nil
}

// unwrapped returns the receiver of a method, and any other value as it is.
func unwrapped(v value.Value) value.Value {
	if v.Kind == value.Method {
		return receiverOf(v)
	}
	return v
}

// isSlight reports whether a value is quick to convert, and needs no recursion.
func isSlight(v value.Value) bool {
	parts := partsOf(v)
	isNested := func(part value.Value) bool { return partsOf(unwrapped(part)) != nil }
	return parts == nil || v.Kind == value.Tuple && parts.Len() < manyElements && !slices.ContainsFunc(parts.Items, isNested)
}

// convertFixed converts a tuple or a frozenset.
func (x *crossing) convertFixed(v value.Value) starlark.Value {
	if isSlight(v) {
		return x.build(v)
	}
	if partsOf(v).Elem == value.Mixed {
		x.meetings++
	}
	if !x.isConverted(v) {
		insideOut(v, x.unconverted, x.keepBuilt)
	}
	return x.exported[v.Ref].value
}

func (x *crossing) isConverted(v value.Value) bool {
	known, ok := x.exported[v.Ref]
	switch {
	case !ok || known.by == x.number:
		return ok
	case x.isStillRight(v, known.checked) || x.same(v, known.value, maxCompared):
		x.keep(v, known.value)
		return true
	}
	return false
}

func (x *crossing) keep(v value.Value, converted starlark.Value) {
	known := exportedValue{value: converted, by: x.number}
	if x.loan != nil {
		v.Watch()
		known.checked.isFlat = partsOf(v).Elem != value.Mixed
		known.checked.stamp = x.stamp(v, known.checked.isFlat)
		x.count(max(partsOf(v).Len(), manyElements), 0) // so that the lists within it are watched too
	}
	x.exported[v.Ref] = known
}

func (x *crossing) unconverted(v value.Value, waiting []value.Value) []value.Value {
	for _, part := range partsOf(v).Items {
		if part = unwrapped(part); !isSlight(part) && !x.isConverted(part) {
			waiting = append(waiting, part)
		}
	}
	return waiting
}

func (x *crossing) keepBuilt(v value.Value) {
	if x.exported == nil {
		x.exported = map[unsafe.Pointer]exportedValue{}
	}
	if known, ok := x.exported[v.Ref]; !ok || known.by != x.number {
		x.keep(v, x.build(v))
	}
}

func (x *crossing) build(v value.Value) starlark.Value {
	parts := x.convertArray(partsOf(v))
	if v.Kind == value.Tuple {
		return starlark.Tuple(parts)
	}
	set, _ := lang.NewFrozenSet(slices.Values(parts)) // its members are hashable
	return set
}
