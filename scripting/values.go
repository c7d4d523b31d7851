package scripting

import (
	"fmt"
	"strings"

	"go.starlark.net/starlark"

	"luciola/internal/base/spell"
	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/cities"
	"luciola/scripting/internal/dialect"
	"luciola/scripting/internal/solving"
	"luciola/solver"
	"luciola/solver/tsp"
)

// Value lists the Go types that Get and Set convert.
type Value interface {
	bool | int | float64 | string | []int | []float64 | []string |
		*tsp.Instance | solver.Schedule | solver.Pipeline | *solver.Result
}

// Get returns a global, or an attribute such as "run.length", as a Go value.
func Get[T Value](s *Session, name string) (value T, err error) {
	v, err := s.lookup(name)
	if err != nil {
		return value, err
	}
	var ok bool
	switch to := any(&value).(type) {
	case *bool:
		_, ok = v.(starlark.Bool)
		*to = bool(v.Truth())
	case *int:
		*to, ok = builtin.AsInt(v)
	case *float64:
		*to, ok = starlark.AsFloat(v)
	case *string:
		*to, ok = starlark.AsString(v)
	case *[]int:
		*to, ok = solving.ListOf(v, builtin.AsInt)
	case *[]float64:
		*to, ok = solving.ListOf(v, starlark.AsFloat)
	case *[]string:
		*to, ok = solving.ListOf(v, starlark.AsString)
	case **tsp.Instance:
		*to, ok = cities.Unwrap(v)
	case *solver.Schedule:
		*to, ok = solving.ScheduleOf(v)
	case *solver.Pipeline:
		*to, ok = solving.PipelineOf(v)
	case **solver.Result:
		*to, ok = solving.RunOf(v)
	}
	if !ok {
		var zero T
		return zero, fmt.Errorf("%s is the %s %s, which does not convert to %T", name, v.Type(), builtin.Brief(v), zero)
	}
	return value, nil
}

func (s *Session) lookup(name string) (starlark.Value, error) {
	path := strings.Split(name, ".")
	v, ok := s.Get(path[0])
	if !ok {
		return nil, fmt.Errorf("there is no global %q; %s", path[0], spell.Hint(path[0], s.Names()))
	}
	for _, field := range path[1:] {
		owner, ok := v.(starlark.HasAttrs)
		if !ok {
			return nil, fmt.Errorf("%s: a value of type %s has no attributes", name, v.Type())
		}
		var err error
		if v, err = owner.Attr(field); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		} else if v == nil {
			return nil, fmt.Errorf("%s: there is no attribute %q; %s", name, field, spell.Hint(field, owner.AttrNames()))
		}
	}
	return v, nil
}

func checkName(name string) error {
	if !dialect.IsName(name) {
		return fmt.Errorf("%q cannot be the name of a global", name)
	}
	return nil
}

// Set binds a global to a Go value. A slice is copied.
func Set[T Value](s *Session, name string, value T) error {
	if err := checkName(name); err != nil {
		return err
	}
	var v starlark.Value
	switch from := any(value).(type) {
	case bool:
		v = starlark.Bool(from)
	case int:
		v = starlark.MakeInt(from)
	case float64:
		v = starlark.Float(from)
	case string:
		v = starlark.String(from)
	case []int:
		v = builtin.NewList(from, starlark.MakeInt)
	case []float64:
		v = builtin.NewList(from, func(x float64) starlark.Float { return starlark.Float(x) })
	case []string:
		v = builtin.NewList(from, func(x string) starlark.String { return starlark.String(x) })
	case *tsp.Instance:
		if v = starlark.None; from != nil {
			v = cities.Wrap(from)
		}
	case *solver.Result:
		if v = starlark.None; from != nil {
			v = solving.WrapRun(from)
		}
	case solver.Schedule:
		if err := from.Err(); err != nil {
			return err
		}
		v = solving.WrapSchedule(from)
	case solver.Pipeline:
		if err := from.Err(); err != nil {
			return err
		}
		v = solving.WrapPipeline(from)
	}
	s.Set(name, v)
	return nil
}
