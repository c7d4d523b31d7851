package swarm

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/compiler/quick"
	"luciola/scripting/internal/compiler/value"
	"luciola/scripting/internal/lang"
	"luciola/solver"
)

// Random is ctx.rand.
type Random struct{ Context *Context }

var itemsParam = builtin.Param{Name: "items", Doc: "A list, or anything else that can be looped over."}

var randomClass = &builtin.Class[*Context]{
	Name: "rand",
	Doc:  "Random numbers that follow from the run's seed.",
	Methods: []builtin.Method[*Context]{
		primitive{
			name: "int", doc: "A whole number from 0 to n − 1.",
			params: []builtin.Param{{Name: "n", Doc: "The number of outcomes."}},
			traits: as(builtin.RandomInt, givesNumber),
		}.ofContext(func(c *solver.Context, a ints) value.Value { return value.OfInt(c.Intn(a[0])) }),

		primitive{
			name: "float", doc: "A number of at least 0 and below 1.", traits: as(builtin.RandomFloat, givesNumber),
		}.ofContext(func(c *solver.Context, _ ints) value.Value { return value.OfFloat(c.Float()) }),

		distribution("uniform", "A number between low and high.", (*solver.Rand).Uniform,
			builtin.Param{Name: "low", Default: starlark.MakeInt(0)},
			builtin.Param{Name: "high", Default: starlark.MakeInt(1)}),

		distribution("normal", "A number from the normal distribution.", (*solver.Rand).Normal,
			builtin.Param{Name: "mean", Default: starlark.MakeInt(0)},
			builtin.Param{Name: "sd", Default: starlark.MakeInt(1), Doc: "The standard deviation."}),

		distribution("levy",
			"A step of a Lévy flight (Mantegna 1994). Most are near 0, and a few are very far from it, on either side.",
			func(r *solver.Rand, beta, _ float64) float64 { return r.Levy(beta) },
			builtin.Param{
				Name: "beta", Default: starlark.Float(1.5), Doc: "From 0.3 to 1.99. A lower one gives more long steps.",
			}),

		method("choice", "One of the items.",
			[]builtin.Param{itemsParam, {
				Name: "weights", Default: starlark.None,
				Doc: "A number for each item, to which its probability is in proportion.",
			}},
			builtin.Traits{Returns: builtin.Element, Quick: quickChoice}, choice),

		method("sample", "A new list of k of the items, none taken twice.",
			[]builtin.Param{itemsParam, {Name: "k", Doc: "How many."}},
			builtin.Traits{Returns: builtin.Gathering, Quick: quickSample}, sample),

		method("shuffle", "Puts a list or a tour in random order, in place.",
			[]builtin.Param{{Name: "items", Doc: "A list or a tour."}},
			builtin.Traits{Returns: builtin.Unrelated, ChangesArguments: true, Quick: quickShuffle}, shuffle),
	},
}

// distribution declares a draw with one or two parameters, each of which has a default.
func distribution(
	name, doc string, draw func(*solver.Rand, float64, float64) float64, params ...builtin.Param,
) builtin.Method[*Context] {
	var defaults [2]value.Value
	for i := range defaults {
		x, _ := starlark.AsFloat(params[min(i, len(params)-1)].Default)
		defaults[i] = value.OfFloat(x)
	}
	form := func(r *quick.Runtime, _ value.Value, args []value.Value) (value.Value, bool) {
		a, isNumber := finiteNumber(quick.Argument(args, 0, defaults[0]))
		b, alsoNumber := finiteNumber(quick.Argument(args, 1, defaults[1]))
		if !isNumber || !alsoNumber {
			return quick.Declined()
		}
		return value.OfFloat(draw(r.Ctx.Rand(), a, b)), true
	}
	return method(name, doc, params, quickly(givesNumber, form), func(c *Context, call *builtin.Call) (starlark.Value, error) {
		var args [2]float64
		for i, param := range params {
			args[i] = call.Float(param.Name)
		}
		if call.Err() != nil {
			return nil, call.Err()
		}
		return starlark.Float(draw(c.live().Rand(), args[0], args[1])), nil
	})
}

// items returns a call's itemsParam in a form that can be indexed.
func items(call *builtin.Call) (starlark.Indexable, error) {
	iterable := builtin.Arg[starlark.Iterable](call, "items", "a list, or anything else that can be looped over")
	if call.Err() != nil {
		return nil, call.Err()
	}
	if err := lang.CheckLength(iterable); err != nil {
		return nil, err
	}
	if indexable, ok := iterable.(starlark.Indexable); ok {
		return indexable, nil
	}
	return starlark.Tuple(slices.Collect(starlark.Elements(iterable))), nil
}

// quickItems is items for compiled code.
func quickItems(r *quick.Runtime, items value.Value) (sequence value.Value, n int, ok bool) {
	if n, _ = items.Len(); items.IsSequence() {
		return items, n, n <= value.MaxLength
	}
	elements, ok := r.Elements(items)
	if !ok {
		return items, 0, false
	}
	return elements.As(value.Tuple), elements.Len(), true
}

func choice(c *Context, call *builtin.Call) (starlark.Value, error) {
	from, err := items(call)
	switch {
	case err != nil:
		return nil, err
	case from.Len() == 0:
		return nil, errors.New("there are no items to choose from")
	case !call.Has("weights"):
		return from.Index(c.live().Intn(from.Len())), nil
	}
	weights := call.Floats("weights")
	if call.Err() != nil {
		return nil, call.Err()
	}
	if len(weights) != from.Len() {
		return nil, fmt.Errorf("there are %d items, but %d weights", from.Len(), len(weights))
	}
	return from.Index(c.live().Rand().Choice(weights)), nil
}

func quickChoice(r *quick.Runtime, _ value.Value, args []value.Value) (value.Value, bool) {
	from, n, ok := quickItems(r, args[0])
	weights := quick.Argument(args, 1, value.Nothing)
	switch {
	case !ok || n == 0:
		return quick.Declined()
	case weights.Kind == value.None:
		return from.At(r.Ctx.Intn(n)), true
	}
	if count, _ := weights.Len(); !weights.IsSequence() || count != n {
		return quick.Declined()
	}
	r.Floats = r.Floats[:0]
	for i := range n {
		weight, ok := weights.At(i).Number()
		if !ok {
			return quick.Declined()
		}
		r.Floats = append(r.Floats, weight)
	}
	return from.At(r.Ctx.Rand().Choice(r.Floats)), true
}

func sample(c *Context, call *builtin.Call) (starlark.Value, error) {
	k := call.Int("k", 0)
	from, err := items(call)
	if err != nil {
		return nil, err
	}
	return builtin.NewList(c.live().Rand().Sample(from.Len(), k), from.Index), nil
}

func quickSample(r *quick.Runtime, _ value.Value, args []value.Value) (value.Value, bool) {
	from, n, ok := quickItems(r, args[0])
	k, isWhole := args[1].Whole()
	if !ok || !isWhole || k < 0 || !value.Small(k) {
		return quick.Declined()
	}
	places := r.Ctx.Rand().Sample(n, k)
	taken := r.Pool.WithRoom(len(places))
	for _, place := range places {
		taken.Append(from.At(place))
	}
	return taken.As(value.List), true
}

func shuffle(c *Context, call *builtin.Call) (starlark.Value, error) {
	list := builtin.Arg[starlark.HasSetIndex](call, "items", "a list or a tour")
	if call.Err() != nil {
		return nil, call.Err()
	}
	var err error
	c.live().Rand().Shuffle(list.Len(), func(i, j int) {
		a, b := list.Index(i), list.Index(j)
		err = cmp.Or(err, list.SetIndex(i, b), list.SetIndex(j, a))
	})
	return starlark.None, err
}

func quickShuffle(r *quick.Runtime, _ value.Value, args []value.Value) (value.Value, bool) {
	switch items := args[0]; {
	case items.Kind == value.List && items.MayChange():
		r.Ctx.Rand().Shuffle(items.Array().Len(), items.Array().Swap)
	case items.Kind == value.Tour && !items.Tour().ReadOnly():
		tour := items.Tour()
		r.Ctx.Rand().Shuffle(tour.Len(), func(i, j int) {
			a, b := tour.At(i), tour.At(j)
			tour.Set(i, b)
			tour.Set(j, a)
		})
	default:
		return quick.Declined()
	}
	return value.Nothing, true
}

// String implements starlark.Value.
func (Random) String() string { return "<rand>" }

// Type implements starlark.Value.
func (Random) Type() string { return randomClass.Name }

// Freeze implements starlark.Value.
func (Random) Freeze() {}

// Truth implements starlark.Value.
func (Random) Truth() starlark.Bool { return true }

// Hash implements starlark.Value.
func (Random) Hash() (uint32, error) { return 0, errors.New("unhashable type: rand") }

// Describe implements builtin.Described.
func (Random) Describe() builtin.TypeDoc { return randomClass.Describe() }

// Attr implements starlark.HasAttrs.
func (r Random) Attr(name string) (starlark.Value, error) { return randomClass.Attr(r.Context, name) }

// AttrNames implements starlark.HasAttrs.
func (Random) AttrNames() []string { return randomClass.AttrNames() }
