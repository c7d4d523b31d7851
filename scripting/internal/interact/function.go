package interact

import (
	"context"
	"encoding/json"
	"slices"

	"go.starlark.net/starlark"

	"luciola/internal/present/controls"
	"luciola/scripting/display"
	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/stdlib"
)

// A function is a user's function with a control for each parameter.
type function struct {
	run        Runner
	fn         starlark.Callable
	parameters []parameter
	// live says that its cell has ended. Drawings then come at the user's whim, and leave last_run as it is.
	live bool
}

func (f *function) controls() []controls.Control {
	all := make([]controls.Control, len(f.parameters))
	for i, p := range f.parameters {
		all[i] = p.Control
	}
	return all
}

type drawingKey struct{}

func isDrawing(ctx context.Context) bool { return ctx.Value(drawingKey{}) != nil }

// draw calls the function, and returns all that it put out. Any error is shown there too.
func (f *function) draw(ctx context.Context, values []float64, to *frame) (display.Bundle, error) {
	keywords := make([]starlark.Tuple, len(values))
	for i, p := range f.parameters {
		keywords[i] = starlark.Tuple{starlark.String(p.Name), p.argument(values[i])}
	}
	report, err := f.run(context.WithValue(ctx, drawingKey{}, true), to, func(thread *starlark.Thread) error {
		if host := builtin.HostOf(thread); f.live {
			host.Latest = host.Latest.Copy()
		}
		result, err := starlark.Call(thread, f.fn, nil, keywords)
		if err != nil {
			return err
		}
		for _, value := range shown(result) {
			bundle, err := stdlib.Show(builtin.HostOf(thread), value)
			if err != nil {
				return err
			}
			to.Show(bundle)
		}
		return nil
	})
	return to.finish(report), err
}

// drawLive is controls.Panel.Draw.
func (f *function) drawLive(ctx context.Context, values []float64, progress func(display.Progress)) string {
	drawing, _ := f.draw(ctx, values, &frame{progress: progress, record: func(json.RawMessage) {}})
	return drawing.HTML
}

// shown returns what to display of a result: each part of a tuple or a list
// that holds a picture or a table, and otherwise the result itself.
func shown(result starlark.Value) []starlark.Value {
	switch result.(type) {
	case starlark.NoneType:
		return nil
	case starlark.Tuple, *starlark.List:
		parts, _ := builtin.Elements(result)
		if len(parts) <= maxParts && slices.ContainsFunc(parts, isRich) {
			return parts
		}
	}
	return []starlark.Value{result}
}

func isRich(v starlark.Value) bool {
	_, ok := v.(builtin.Shower)
	return ok
}
