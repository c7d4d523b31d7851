package gonb

import (
	"bytes"
	"context"
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"

	"luciola/scripting"
	"luciola/solver"
	"luciola/solver/tsp"
)

// A parcel is a scripting.Value on its way between a cell and the session.
type parcel struct {
	Type string
	// Data is the value in the JSON form that the solver gives it, or else as a gob.
	Data []byte
	// Instance and Spec complete a run.
	Instance *tsp.Instance
	Spec     []byte
	// Functions has the users' functions in order, with what their JSON leaves out.
	Functions []function
}

type function struct {
	Origin string
	Code   solver.Code
}

// types lets the session handle a value whose type it knows only by name.
var types = byName(
	handlerOf[bool](), handlerOf[int](), handlerOf[float64](), handlerOf[string](),
	handlerOf[[]int](), handlerOf[[]float64](), handlerOf[[]string](),
	handlerOf[*tsp.Instance](), handlerOf[solver.Schedule](), handlerOf[solver.Pipeline](), handlerOf[*solver.Result](),
)

type handler struct {
	name string
	get  func(session *scripting.Session, name string) (parcel, error)
	set  func(session *scripting.Session, name string, p parcel) error
}

func byName(handlers ...handler) map[string]handler {
	table := map[string]handler{}
	for _, h := range handlers {
		table[h.name] = h
	}
	return table
}

func typeName[T scripting.Value]() string { return reflect.TypeFor[T]().String() }

func handlerOf[T scripting.Value]() handler {
	return handler{
		name: typeName[T](),
		get: func(session *scripting.Session, name string) (parcel, error) {
			value, err := scripting.Get[T](session, name)
			if err != nil {
				return parcel{}, err
			}
			return pack(value)
		},
		set: func(session *scripting.Session, name string, p parcel) error {
			value, err := unpack[T](p)
			if err != nil {
				return err
			}
			return scripting.Set(session, name, value)
		},
	}
}

func pack[T scripting.Value](value T) (p parcel, err error) {
	p.Type = typeName[T]()
	if v := reflect.ValueOf(value); v.Kind() == reflect.Pointer && v.IsNil() {
		return p, errors.New("the value is nil")
	}
	switch v := any(value).(type) {
	case solver.Schedule:
		if fn := v.Function(); fn != nil {
			if fn, err = p.keep(fn); err != nil {
				return p, err
			}
			v = solver.Custom(fn)
		}
		p.Data, err = json.Marshal(v)
	case solver.Pipeline:
		if v, err = v.MapFunctions(p.keep); err == nil {
			p.Data, err = v.MarshalJSON()
		}
	case *solver.Result:
		spec := v.Spec
		if spec.Pipeline, err = spec.Pipeline.MapFunctions(p.keepOrName); err != nil {
			return p, err
		}
		if p.Spec, err = json.Marshal(spec); err == nil {
			p.Data, err = json.Marshal(v)
		}
		p.Instance = v.Instance
	default:
		var data bytes.Buffer
		err = gob.NewEncoder(&data).Encode(value)
		p.Data = data.Bytes()
	}
	return p, err
}

func unpack[T scripting.Value](p parcel) (value T, err error) {
	switch v := any(&value).(type) {
	case *solver.Schedule:
		if err = json.Unmarshal(p.Data, v); err == nil && v.Function() != nil {
			fn, _ := p.revive(v.Function())
			*v = solver.Custom(fn)
		}
	case *solver.Pipeline:
		if err = json.Unmarshal(p.Data, v); err == nil {
			*v, err = v.MapFunctions(p.revive)
		}
	case **solver.Result:
		result := &solver.Result{Instance: p.Instance}
		if err = errors.Join(json.Unmarshal(p.Data, result), json.Unmarshal(p.Spec, &result.Spec)); err == nil {
			result.Spec.Pipeline, err = result.Spec.Pipeline.MapFunctions(p.revive)
		}
		*v = result
	default:
		err = gob.NewDecoder(bytes.NewReader(p.Data)).Decode(&value)
	}
	return value, err
}

func compiled(fn *solver.Function) error {
	return fmt.Errorf("%s is compiled Go, which only nb.Solve can run, in the cell that put it in the pipeline", fn.Name)
}

// keep notes a function's code, and returns a function that only names it.
func (p *parcel) keep(fn *solver.Function) (*solver.Function, error) {
	if fn.Source == nil {
		return nil, compiled(fn)
	}
	code, err := fn.Source()
	p.Functions = append(p.Functions, function{fn.Origin, code})
	return named(fn), err
}

// keepOrName is keep for a finished run, which can do without the code.
func (p *parcel) keepOrName(fn *solver.Function) (*solver.Function, error) {
	var code solver.Code
	if fn.Source != nil {
		if source, err := fn.Source(); err == nil {
			code = source
		}
	}
	p.Functions = append(p.Functions, function{fn.Origin, code})
	return named(fn), nil
}

func named(fn *solver.Function) *solver.Function {
	return &solver.Function{Name: fn.Name, Source: func() (solver.Code, error) { return solver.Code{}, nil }}
}

// revive gives a named function the next code.
func (p *parcel) revive(fn *solver.Function) (*solver.Function, error) {
	origin, code := p.Functions[0].Origin, p.Functions[0].Code
	p.Functions = p.Functions[1:]
	if code.Language == "" {
		return &solver.Function{Name: fn.Name, Bind: func(context.Context) (solver.Funcs, error) { return solver.Funcs{}, compiled(fn) }}, nil
	}
	return &solver.Function{
		Name:   fn.Name,
		Origin: origin,
		Source: func() (solver.Code, error) { return code, nil },
		Bind:   func(ctx context.Context) (solver.Funcs, error) { return scripting.Linker(true)(ctx, code) },
	}, nil
}
