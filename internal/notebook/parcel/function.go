package parcel

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"luciola/solver"
	"luciola/solver/tsp"
)

// A Function is what a parcel keeps of a user's function: a solver.Code, whose own JSON has only the text.
type Function struct {
	// Language is empty for a function that has no code.
	Language  string   `json:"language,omitempty"`
	Text      string   `json:"text,omitempty"`
	Instances [][]byte `json:"instances,omitempty"`
	Origin    string   `json:"origin,omitempty"`
}

func (p *Parcel) add(fn *solver.Function, code solver.Code) (*solver.Function, error) {
	kept := Function{Language: code.Language, Text: code.Text, Origin: cmp.Or(fn.Origin, code.Origin)}
	for _, instance := range code.Instances {
		data, err := instance.MarshalBinary()
		if err != nil {
			return nil, err
		}
		kept.Instances = append(kept.Instances, data)
	}
	p.Functions = append(p.Functions, kept)
	return &solver.Function{Name: fn.Name, Source: func() (solver.Code, error) { return solver.Code{}, nil }}, nil
}

func (f Function) code() (solver.Code, error) {
	code := solver.Code{Language: f.Language, Text: f.Text, Origin: f.Origin}
	for _, data := range f.Instances {
		instance := new(tsp.Instance)
		if err := instance.UnmarshalBinary(data); err != nil {
			return code, err
		}
		code.Instances = append(code.Instances, instance)
	}
	return code, nil
}

func compiled(fn *solver.Function) error {
	return fmt.Errorf("%s is compiled Go, which only nb.Solve and nb.Sweep can run, "+
		"in the cell that put it in the pipeline", fn.Name)
}

// keep notes a function's code, and returns a function that only names it.
func (p *Parcel) keep(fn *solver.Function) (*solver.Function, error) {
	if fn.Source == nil {
		return nil, compiled(fn)
	}
	code, err := fn.Source()
	if err != nil {
		return nil, err
	}
	return p.add(fn, code)
}

// keepOrName is keep for a finished run or a batch, which can do without the code.
func (p *Parcel) keepOrName(fn *solver.Function) (*solver.Function, error) {
	var code solver.Code
	if fn.Source != nil {
		if source, err := fn.Source(); err == nil {
			code = source
		}
	}
	return p.add(fn, code)
}

// A reviver undoes keep.
type reviver struct {
	rest []Function
	link solver.Linker
}

// revive gives a named function the next code.
func (r *reviver) revive(fn *solver.Function) (*solver.Function, error) {
	if len(r.rest) == 0 {
		return nil, errors.New("the code of a function is missing")
	}
	code, err := r.rest[0].code()
	if err != nil {
		return nil, err
	}
	r.rest = r.rest[1:]
	if code.Language == "" {
		refuse := func(context.Context) (solver.Funcs, error) { return solver.Funcs{}, compiled(fn) }
		return &solver.Function{Name: fn.Name, Bind: refuse}, nil
	}
	return &solver.Function{
		Name:   fn.Name,
		Origin: code.Origin,
		Source: func() (solver.Code, error) { return code, nil },
		Bind:   func(ctx context.Context) (solver.Funcs, error) { return r.link(ctx, code) },
	}, nil
}

// mapFunction is solver.Pipeline.MapFunctions for a schedule.
func mapFunction(s solver.Schedule, change func(*solver.Function) (*solver.Function, error)) (solver.Schedule, error) {
	if s.Function() == nil {
		return s, nil
	}
	fn, err := change(s.Function())
	if err != nil {
		return s, err
	}
	switch adapts, forEach := s.Adapts(); {
	case forEach:
		return solver.AdaptiveEach(fn), nil
	case adapts:
		return solver.Adaptive(fn), nil
	default:
		return solver.Custom(fn), nil
	}
}
