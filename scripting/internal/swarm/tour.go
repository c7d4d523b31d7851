package swarm

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"luciola/scripting/internal/builtin"
	"luciola/solver"
)

// A Tour is a solver.Tour as a script's value. It may be kept for as long as the script likes.
type Tour struct{ Tour *solver.Tour }

var (
	twoPositions = []builtin.Param{{Name: "i", Doc: "A position."}, {Name: "j", Doc: "Another, before or after i."}}
	movedSegment = slices.Concat(
		twoPositions,
		[]builtin.Param{{Name: "to", Doc: "The position at which the segment is to begin."}},
	)
	oneCity = []builtin.Param{{Name: "city", Doc: "A city."}}
)

var tourClass = &builtin.Class[*solver.Tour]{
	Name: "tour",
	Doc: "What your operator works on. Like a list of cities, it can be indexed, sliced and looped over, and a position or a slice can be assigned to. " +
		"Its moves change it in place. Two tours are equal if they have the same cities in the same positions. " +
		"A tour never equals a list: compare `list(tour)`.",
	Fields: []builtin.Field[*solver.Tour]{{
		Name: "length", Doc: "Its present length. Reading it after a change counts as one evaluation.",
		Get: func(t *solver.Tour) starlark.Value { return starlark.Float(t.Length()) },
	}},
}

// The methods refer to the class, so they cannot stand in its initialiser.
func init() {
	type tour = *solver.Tour
	type context = *solver.Context
	none := func(move func(tour, [3]int)) func(tour, [3]int) starlark.Value {
		return func(t tour, a [3]int) starlark.Value {
			move(t, a)
			return starlark.None
		}
	}
	tourClass.Methods = methods([]primitive[tour]{
		{"reverse", "Reverses the segment from i to j, both included.", twoPositions,
			none(func(t tour, a [3]int) { t.Reverse(a[0], a[1]) })},
		{"swap", "Exchanges the cities at two positions.", twoPositions,
			none(func(t tour, a [3]int) { t.Swap(a[0], a[1]) })},
		{"move", "Takes out the segment from i to j, both included, and puts it back elsewhere.", movedSegment,
			none(func(t tour, a [3]int) { t.Move(a[0], a[1], a[2]) })},
		{"index", "The position of a city, or -1. It needs no search.", oneCity,
			func(t tour, a [3]int) starlark.Value { return starlark.MakeInt(t.Index(a[0])) }},
		{"next", "The city that follows a city. The first follows the last.", oneCity,
			func(t tour, a [3]int) starlark.Value { return starlark.MakeInt(t.Next(a[0])) }},
		{"previous", "The city that comes before a city.", oneCity,
			func(t tour, a [3]int) starlark.Value { return starlark.MakeInt(t.Previous(a[0])) }},
		{"has_edge", "Whether the tour goes from city a to city b, or on a symmetric instance from b to a.",
			[]builtin.Param{{Name: "a", Doc: "A city."}, {Name: "b", Doc: "Another."}},
			func(t tour, a [3]int) starlark.Value { return starlark.Bool(t.HasEdge(a[0], a[1])) }},
		{"copy", "A copy that can be changed.", nil,
			func(t tour, _ [3]int) starlark.Value { return Tour{t.Copy()} }},
	}...)
	tourClass.Methods = slices.Insert(
		tourClass.Methods, 3,
		delta(
			"reverse", twoPositions,
			func(c context, t tour, a [3]int) float64 { return c.ReverseDelta(t, a[0], a[1]) },
		),
		delta("swap", twoPositions, func(c context, t tour, a [3]int) float64 { return c.SwapDelta(t, a[0], a[1]) }),
		delta(
			"move", movedSegment,
			func(c context, t tour, a [3]int) float64 { return c.MoveDelta(t, a[0], a[1], a[2]) },
		),
	)
	tourClass.Methods = append(
		tourClass.Methods,
		method("distance", "The number of this tour's edges that another lacks.",
			[]builtin.Param{{Name: "other", Doc: "A tour."}},
			func(t tour, c *builtin.Call) (starlark.Value, error) {
				other := builtin.Arg[Tour](c, "other", "a tour, such as ctx.tour(cities)")
				if c.Err() != nil {
					return nil, c.Err()
				}
				return starlark.MakeInt(t.Distance(other.Tour)), nil
			}),
	)
}

// delta declares the method that prices a move. The present call pays, even for a tour that an earlier run made.
func delta(
	move string, params []builtin.Param, price func(*solver.Context, *solver.Tour, [3]int) float64,
) builtin.Method[*solver.Tour] {
	doc := "The change in length that `" + move + "` would make. It counts as one evaluation."
	return method(move+"_delta", doc, params, func(t *solver.Tour, c *builtin.Call) (starlark.Value, error) {
		args := wholeArgs(c, params)
		if c.Err() != nil {
			return nil, c.Err()
		}
		payer := cmp.Or(c.Host.Call(), new(solver.Context))
		return starlark.Float(price(payer, t, args)), nil
	})
}

func wrapTour(t *solver.Tour) starlark.Value {
	if t == nil {
		return starlark.None
	}
	return Tour{t}
}

// Type implements starlark.Value.
func (Tour) Type() string { return tourClass.Name }

// Freeze implements starlark.Value.
func (Tour) Freeze() {}

// Truth implements starlark.Value.
func (Tour) Truth() starlark.Bool { return true }

// Hash implements starlark.Value.
func (Tour) Hash() (uint32, error) { return 0, errors.New("unhashable type: tour; use tuple(tour)") }

// String implements starlark.Value.
func (t Tour) String() string { return t.list().String() }

// Describe implements builtin.Described.
func (Tour) Describe() builtin.TypeDoc { return tourClass.Describe() }

// Attr implements starlark.HasAttrs.
func (t Tour) Attr(name string) (starlark.Value, error) {
	if member, err := tourClass.Attr(t.Tour, name); member != nil || err != nil {
		return member, err
	}
	return nil, checkListMethod(name)
}

// AttrNames implements starlark.HasAttrs.
func (Tour) AttrNames() []string { return tourClass.AttrNames() }

// Copy serves the module copy.
func (t Tour) Copy() starlark.Value { return Tour{t.Tour.Copy()} }

// Native implements gocell.Native.
func (t Tour) Native() any { return t.Tour }

// Len implements starlark.Indexable.
func (t Tour) Len() int { return t.Tour.Len() }

// Index implements starlark.Indexable.
func (t Tour) Index(i int) starlark.Value { return starlark.MakeInt(t.Tour.At(i)) }

// Iterate implements starlark.Iterable.
func (t Tour) Iterate() starlark.Iterator { return builtin.IterateIndexes(t) }

func (t Tour) list() starlark.Value { return t.Slice(0, t.Len(), 1) }

// Slice implements starlark.Sliceable.
func (t Tour) Slice(start, end, step int) starlark.Value {
	return starlark.NewList(builtin.Sliced(start, end, step, t.Index))
}

// SetIndex implements starlark.HasSetIndex.
func (t Tour) SetIndex(i int, v starlark.Value) (err error) {
	defer catch(&err)
	city, ok := builtin.AsInt(v)
	if !ok || city < 0 || city >= t.Len() {
		return fmt.Errorf("a tour holds the cities 0 to %d, got %s", t.Len()-1, builtin.Brief(v))
	}
	t.Tour.Set(i, city)
	return nil
}

// Binary treats the tour as a list, for + and in.
func (t Tour) Binary(op syntax.Token, other starlark.Value, side starlark.Side) (starlark.Value, error) {
	if side == starlark.Left {
		return starlark.Binary(op, t.list(), other)
	}
	return starlark.Binary(op, other, t.list())
}

// CompareSameType implements starlark.Comparable.
func (t Tour) CompareSameType(op syntax.Token, other starlark.Value, _ int) (bool, error) {
	if op != syntax.EQL && op != syntax.NEQ {
		return false, fmt.Errorf(
			"tours cannot be compared with %s: compare their length, or pass key = lambda tour: tour.length", op,
		)
	}
	o, ok := other.(Tour)
	return (ok && t.Tour.Equal(o.Tour)) == (op == syntax.EQL), nil
}
