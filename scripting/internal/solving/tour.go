package solving

import (
	"fmt"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"luciola/scripting/internal/builtin"
	"luciola/solver"
)

var (
	twoPositions = []builtin.Param{{Name: "i", Doc: "A position."}, {Name: "j", Doc: "Another, before or after i."}}
	movedSegment = append(twoPositions[:2:2], builtin.Param{Name: "to", Doc: "The position at which the segment is to begin."})
)

var tourPrimitives = []primitive[*solver.Tour]{
	{"reverse", "Reverses the segment from i to j, both included.", twoPositions,
		func(t *solver.Tour, a [3]int) starlark.Value { t.Reverse(a[0], a[1]); return starlark.None }},
	{"swap", "Exchanges the cities at two positions.", twoPositions,
		func(t *solver.Tour, a [3]int) starlark.Value { t.Swap(a[0], a[1]); return starlark.None }},
	{"move", "Takes out the segment from i to j, both included, and puts it back elsewhere.", movedSegment,
		func(t *solver.Tour, a [3]int) starlark.Value { t.Move(a[0], a[1], a[2]); return starlark.None }},
	{"reverse_delta", "The change in length that `reverse` would make.", twoPositions,
		func(t *solver.Tour, a [3]int) starlark.Value { return starlark.Float(t.ReverseDelta(a[0], a[1])) }},
	{"swap_delta", "The change in length that `swap` would make.", twoPositions,
		func(t *solver.Tour, a [3]int) starlark.Value { return starlark.Float(t.SwapDelta(a[0], a[1])) }},
	{"move_delta", "The change in length that `move` would make.", movedSegment,
		func(t *solver.Tour, a [3]int) starlark.Value { return starlark.Float(t.MoveDelta(a[0], a[1], a[2])) }},
	{"index", "The position of a city, or -1.", []builtin.Param{{Name: "city", Doc: "The city to look for."}},
		func(t *solver.Tour, a [3]int) starlark.Value { return starlark.MakeInt(position(t, a[0])) }},
}

var tourDoc = describe("tour",
	"What your operator works on. Like a list of cities, it can be indexed, sliced and looped over, and a position or a slice can be assigned to. "+
		"Its methods run as compiled code, and change it in place.",
	tourPrimitives, builtin.MemberDoc{Name: "length", Doc: "Its present length."})

func position(t *solver.Tour, city int) int {
	for i := range t.Len() {
		if t.At(i) == city {
			return i
		}
	}
	return -1
}

// A tourValue is a tour during an operator's call, and empty at other times.
type tourValue struct {
	transient
	tour    *solver.Tour
	methods []boundPrimitive
}

func newTourValue() *tourValue {
	t := &tourValue{transient: transient{&tourDoc}}
	t.methods = bindAll("tour", tourPrimitives, &t.tour)
	return t
}

func (t *tourValue) Attr(name string) (starlark.Value, error) {
	switch {
	case t.tour == nil:
		return nil, errExpired
	case name == "length":
		return starlark.Float(t.tour.Length()), nil
	}
	return find(name, tourPrimitives, t.methods), nil
}

func (t *tourValue) Len() int {
	if t.tour == nil {
		return 0
	}
	return t.tour.Len()
}

func (t *tourValue) String() string             { return t.list().String() }
func (t *tourValue) Index(i int) starlark.Value { return starlark.MakeInt(t.tour.At(i)) }
func (t *tourValue) Iterate() starlark.Iterator { return &indexIterator{sequence: t} }
func (t *tourValue) list() starlark.Value       { return t.Slice(0, t.Len(), 1) }

func (t *tourValue) Slice(start, end, step int) starlark.Value {
	return starlark.NewList(sliced(start, end, step, t.Index))
}

func (t *tourValue) SetIndex(i int, v starlark.Value) error {
	city, ok := builtin.AsInt(v)
	if !ok || city < 0 || city >= t.Len() {
		return fmt.Errorf("a tour holds the cities 0 to %d, got %s", t.Len()-1, builtin.Brief(v))
	}
	t.tour.Set(i, city)
	return nil
}

// Binary treats the tour as a list, for + and in.
func (t *tourValue) Binary(op syntax.Token, other starlark.Value, side starlark.Side) (starlark.Value, error) {
	if side == starlark.Left {
		return starlark.Binary(op, t.list(), other)
	}
	return starlark.Binary(op, other, t.list())
}
