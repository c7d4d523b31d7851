package solving

import (
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"luciola/internal/present/view"
	"luciola/scripting/display"
	"luciola/scripting/internal/builtin"
	"luciola/solver"
)

type scheduleValue struct {
	builtin.Object[solver.Schedule]
}

var scheduleClass = &builtin.Class[solver.Schedule]{
	Name: "schedule",
	Doc:  "A value for each iteration. Call it as `s(t, T)`, with t from 1 to T. It displays as its curve.",
}

// WrapSchedule returns a schedule as a script's value.
func WrapSchedule(s solver.Schedule) starlark.Value {
	return scheduleValue{builtin.Object[solver.Schedule]{Class: scheduleClass, Value: s}}
}

// ScheduleOf converts a schedule, a number or a function of (t, T).
func ScheduleOf(v starlark.Value) (solver.Schedule, bool) {
	switch v := v.(type) {
	case scheduleValue:
		return v.Value, true
	case *builtin.Func:
		return solver.Schedule{}, false // most likely linear for linear()
	case starlark.Callable:
		return solver.Custom(functionOf(v)), true
	}
	x, ok := starlark.AsFloat(v)
	return solver.Constant(x), ok
}

func (s scheduleValue) String() string        { return s.Value.String() }
func (s scheduleValue) Name() string          { return s.String() }
func (s scheduleValue) Hash() (uint32, error) { return starlark.String(s.String()).Hash() }

// Held implements builtin.Holder.
func (s scheduleValue) Held() []starlark.Value { return originals(s.Value.Function()) }

func (s scheduleValue) CompareSameType(op syntax.Token, other starlark.Value, _ int) (bool, error) {
	o, ok := other.(scheduleValue)
	return equality(op, s, ok && s.String() == o.String() && s.Value.Function() == o.Value.Function())
}

func (s scheduleValue) CallInternal(thread *starlark.Thread, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	at := builtin.Func{ID: "schedule", Params: []builtin.Param{{Name: "t"}, {Name: "T"}}, Run: func(c *builtin.Call) (starlark.Value, error) {
		t, horizon := c.Int("t", 0), c.Int("T", 1)
		if c.Err() != nil {
			return nil, c.Err()
		}
		value, err := s.Value.At(Context(c.Host), t, horizon)
		return starlark.Float(value), err
	}}
	return at.CallInternal(thread, args, kwargs)
}

func (s scheduleValue) Show(host *builtin.Host) (display.Bundle, error) {
	if adapts, _ := s.Value.Adapts(); adapts {
		return display.Bundle{Text: s.String()}, nil
	}
	if host.Plain {
		return display.Bundle{Text: s.String()}, nil
	}
	return view.Schedule(Context(host), s.Value)
}

type perCityValue struct {
	builtin.Object[solver.PerCity]
}

var perCityClass = &builtin.Class[solver.PerCity]{Name: "per_city"}

func wrapPerCity(p solver.PerCity) starlark.Value {
	return perCityValue{builtin.Object[solver.PerCity]{Class: perCityClass, Value: p}}
}

func (p perCityValue) String() string { return p.Value.String() }

func (p perCityValue) CompareSameType(op syntax.Token, other starlark.Value, _ int) (bool, error) {
	return equality(op, p, other == p)
}

func scheduleTopic() builtin.Topic {
	high := builtin.Param{Name: "high", Default: starlark.Float(0.9), Doc: "The highest value."}
	low := builtin.Param{Name: "low", Default: starlark.Float(0.4), Doc: "The lowest value."}
	between := func(name, doc string, create func(high, low float64) solver.Schedule) *builtin.Func {
		return scheduleFunc(name, doc, func(c *builtin.Call) solver.Schedule { return create(c.Float("high"), c.Float("low")) }, high, low)
	}
	return builtin.Topic{
		Title: "Schedules",
		Doc: "A numeric parameter of an operator takes a number, a schedule, or any function `f(t, T)`. " +
			"A function is tabulated and checked before the run, so it costs the run nothing. A count is rounded.",
		Types: []builtin.TypeDoc{scheduleClass.Describe()},
		Funcs: []*builtin.Func{
			between("linear", "Falls in a straight line (eq. 5): high − (high − low)·t/T.", solver.Linear),
			between("sine", "Rises and falls again (eq. 6): low + (high − low)·sin(π·t/T).", solver.Sine),
			scheduleFunc("logarithmic", "Falls quickly at first (eq. 7): high − a·(high − low)·ln t / ln T.",
				func(c *builtin.Call) solver.Schedule {
					return solver.Logarithmic(c.Float("high"), c.Float("low"), c.Float("a"))
				}, high, low,
				builtin.Param{Name: "a", Default: starlark.MakeInt(1), Doc: "The adjustment factor: below 1 it compresses the fall, and above 1 it expands it."}),
			between("exponential", "Falls by a constant factor: high·(low/high)^(t/T).", solver.Exponential),
			scheduleFunc("constant", "Stays at one value, as a plain number does.",
				func(c *builtin.Call) solver.Schedule { return solver.Constant(c.Float("value")) },
				builtin.Param{Name: "value", Doc: "The value in every iteration."}),
			scheduleFunc("piecewise", "Joins points with straight lines, and is level outside them. Two points at the same t/T make a jump.",
				func(c *builtin.Call) solver.Schedule {
					return solver.Piecewise(builtin.ListOf(c, "points", "a pair (t/T, value)", asPair)...)
				},
				builtin.Param{Name: "points", Doc: "Pairs (t/T, value), in order of t/T from 0 to 1."}),
			scheduleFunc("schedule", "Makes a schedule of a function, so that it displays as a curve.",
				func(c *builtin.Call) solver.Schedule {
					s, ok := ScheduleOf(c.Value("fn"))
					if !ok {
						c.Reject("fn", "a function of (t, T)")
					}
					return s
				},
				builtin.Param{Name: "fn", Doc: "A function of (t, T) that returns a number."}),
			adaptiveFunc,
			{
				ID: "per_city", Doc: "A number in proportion to the instance's size: `invert(tries = per_city())` makes n tries.",
				Params: []builtin.Param{{Name: "factor", Default: starlark.MakeInt(1), Doc: "What n is multiplied by."}},
				Traits: making,
				Run: func(c *builtin.Call) (starlark.Value, error) {
					return wrapPerCity(solver.PerCity(c.Float("factor"))), nil
				},
			},
		},
	}
}

var adaptiveFunc = &builtin.Func{
	ID: "adaptive",
	Doc: "Makes a schedule with feedback. `fn(state)` is called before each iteration, and returns the parameter's value. " +
		"For a step that acts on the starting tours, or that holds other steps, it is also called once before those tours are made.",
	Params: []builtin.Param{
		{Name: "fn", Doc: "A function of a `feedback` that returns a number."},
		{Name: "each", Default: starlark.False, Doc: "Whether to call it for each individual, so that each has a value of its own."},
	},
	Run: func(c *builtin.Call) (starlark.Value, error) {
		fn := builtin.Arg[starlark.Callable](c, "fn", "a function of (state)")
		if _, isSchedule := fn.(scheduleValue); isSchedule {
			c.Reject("fn", "a function of (state)")
		}
		if c.Err() != nil {
			return nil, c.Err()
		}
		return WrapSchedule(adaptiveOf(fn, c.Bool("each"))), nil
	},
}

func adaptiveOf(fn starlark.Callable, each bool) solver.Schedule {
	if each {
		return solver.AdaptiveEach(functionOf(fn))
	}
	return solver.Adaptive(functionOf(fn))
}

func scheduleFunc(name, doc string, create func(*builtin.Call) solver.Schedule, params ...builtin.Param) *builtin.Func {
	return &builtin.Func{ID: name, Doc: doc, Params: params, Traits: making, Run: func(c *builtin.Call) (starlark.Value, error) {
		s := create(c)
		return WrapSchedule(s), s.Err()
	}}
}

func asPair(v starlark.Value) ([2]float64, bool) {
	pair, ok := ListOf(v, starlark.AsFloat)
	if !ok || len(pair) != 2 {
		return [2]float64{}, false
	}
	return [2]float64(pair), true
}
