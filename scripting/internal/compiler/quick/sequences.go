package quick

import "luciola/scripting/internal/compiler/value"

// Iterable returns any value that can be looped over as a sequence or a table, without copying one.
func (r *Runtime) Iterable(v value.Value) (_ value.Value, ok bool) {
	if v.Kind == value.Foreign {
		return r.Machine.InterpretElements(v)
	}
	n, _ := v.Len()
	return v, (v.IsSequence() || v.IsTable()) && n <= value.MaxLength
}

// Elements returns the elements of any value that can be looped over, only to be read, and at once.
func (r *Runtime) Elements(v value.Value) (_ *value.Array, ok bool) {
	switch v, ok = r.Iterable(v); {
	case !ok:
		return nil, false
	case v.IsArray():
		return v.Array(), true
	case v.IsTable() && len(v.Table().Dead) == 0:
		return &v.Table().Keys, true
	}
	n, _ := v.Len()
	return r.first(v, n), true
}

// OwnElements is Elements, in an array that the caller may keep and change.
func (r *Runtime) OwnElements(v value.Value) (_ *value.Array, ok bool) {
	if v, ok = r.Iterable(v); !ok {
		return nil, false
	}
	n, _ := v.Len()
	return r.first(v, n), true
}

// first returns a new array of the first elements of a sequence or a table.
func (r *Runtime) first(v value.Value, count int) *value.Array {
	switch {
	case !v.IsTable():
		return r.Pool.Pick(v, 0, count, 1)
	case count == v.Table().Live:
		return r.Pool.Column(v.Table(), &v.Table().Keys)
	}
	elements := r.Pool.WithRoom(count)
	for element := range v.Elements {
		if elements.Len() == count {
			break
		}
		elements.Append(element)
	}
	return elements
}

// Columns returns copies of the elements of some values, cut to the length of the shortest.
func (r *Runtime) Columns(args []value.Value) (_ []*value.Array, ok bool) {
	var room [4]value.Value
	sources, rows := room[:0], value.MaxLength
	for _, arg := range args {
		source, ok := r.Iterable(arg)
		if !ok {
			return nil, false
		}
		n, _ := source.Len()
		sources, rows = append(sources, source), min(rows, n)
	}
	columns := make([]*value.Array, len(sources))
	for i, source := range sources {
		columns[i] = r.first(source, rows)
	}
	return columns, true
}

// Extend adds the elements of any value to a list.
func (r *Runtime) Extend(list, more value.Value) (ok bool) {
	elements, ok := r.Elements(more)
	if !ok || !list.MayChange() {
		return false
	}
	if elements == list.Array() {
		elements = r.Pool.Clone(elements)
	}
	list.Array().Extend(elements)
	return true
}

// maxText is the longest string that compiled code joins by itself.
const maxText = 1 << 16

// Join is x + y for two lists, tours, tuples or strings.
func (r *Runtime) Join(x, y value.Value) (_ value.Value, ok bool) {
	x, y = r.tourAsList(x), r.tourAsList(y)
	first, _ := x.Len()
	second, _ := y.Len()
	switch {
	case x.Kind != y.Kind:
	case x.IsArray() && first+second <= value.MaxLength:
		return r.Pool.Concat(x.Array(), y.Array()).As(x.Kind), true
	case x.Kind == value.String && first+second <= maxText:
		return value.OfString(x.Text() + y.Text()), true
	}
	return Declined()
}

func (r *Runtime) tourAsList(v value.Value) value.Value {
	if v.Kind == value.Tour {
		return r.Pool.Pick(v, 0, v.Tour().Len(), 1).As(value.List)
	}
	return v
}
