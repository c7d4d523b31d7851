package stdlib

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/format"
	"luciola/scripting/internal/lang"
)

// maxJSONDepth is more than any value has that can be printed, unless it holds itself.
const maxJSONDepth = 1000

// An encoder writes JSON. Starlark's own would always sort keys, and would take
// Luciola's values for the sum of their attributes, methods included.
type encoder struct {
	call     *builtin.Call
	sortKeys bool
	out      strings.Builder
	depth    int
	// inObject says that the value belongs to one of Luciola's, such as a run.
	inObject bool
}

func (e *encoder) value(v starlark.Value) error {
	e.depth++
	defer func() { e.depth-- }()
	switch {
	case e.depth > maxJSONDepth:
		return errors.New("cycle in JSON structure")
	case e.out.Len() > format.MaxBytes:
		return format.ErrTooLong
	}
	switch v.Type() {
	case "schedule", "per_city", "step", "pipeline":
		return e.scalar(starlark.String(v.String()))
	case "instance":
		name, err := v.(starlark.HasAttrs).Attr("name")
		if err != nil {
			return err
		}
		return e.scalar(name)
	}
	switch x := v.(type) {
	case starlark.NoneType, starlark.Bool, starlark.Int, starlark.Float, starlark.String:
		return e.scalar(v)
	case *starlark.Dict:
		return e.object(x.Items())
	case starlark.Iterable:
		return e.array(x)
	case starlark.Callable:
		if e.inObject {
			return e.scalar(starlark.String(x.Name()))
		}
	case described:
		if fields, err := plainFields(x); err != nil {
			return err
		} else if len(fields) > 0 {
			defer func(was bool) { e.inObject = was }(e.inObject)
			e.inObject = true
			return e.object(fields)
		}
	}
	return fmt.Errorf("cannot encode %s as JSON", v.Type())
}

type described interface {
	starlark.HasAttrs
	builtin.Described
}

// plainFields leaves out methods, timings, and a run's long history.
func plainFields(v described) ([]starlark.Tuple, error) {
	var fields []starlark.Tuple
	skip := map[string]bool{"seconds": true, "history": true}
	for _, member := range v.Describe().Members {
		if member.Method != nil || skip[member.Name] {
			continue
		}
		skip[member.Name] = true
		field, err := v.Attr(member.Name)
		if err != nil {
			return nil, err
		}
		if field != nil {
			fields = append(fields, starlark.Tuple{starlark.String(member.Name), field})
		}
	}
	return fields, nil
}

func (e *encoder) scalar(v starlark.Value) error {
	encoded, err := library(e.call, "encode", v)
	if err == nil {
		e.out.WriteString(string(encoded.(starlark.String)))
	}
	return err
}

func (e *encoder) array(items starlark.Iterable) error {
	if err := lang.CheckLength(items); err != nil {
		return err
	}
	e.out.WriteByte('[')
	separator := ""
	for item := range starlark.Elements(items) {
		e.out.WriteString(separator)
		if err := e.value(item); err != nil {
			return err
		}
		separator = ","
	}
	return e.out.WriteByte(']')
}

func (e *encoder) object(entries []starlark.Tuple) error {
	for _, entry := range entries {
		if _, ok := entry[0].(starlark.String); !ok {
			return fmt.Errorf("the keys of a dict must be strings, got %s", builtin.Brief(entry[0]))
		}
	}
	if e.sortKeys {
		slices.SortFunc(entries, func(a, b starlark.Tuple) int { return cmp.Compare(a[0].(starlark.String), b[0].(starlark.String)) })
	}
	e.out.WriteByte('{')
	for i, entry := range entries {
		if i > 0 {
			e.out.WriteByte(',')
		}
		if err := e.scalar(entry[0]); err != nil {
			return err
		}
		e.out.WriteByte(':')
		if err := e.value(entry[1]); err != nil {
			return err
		}
	}
	return e.out.WriteByte('}')
}
