package solving

import (
	"context"
	"maps"
	"os"
	"slices"
	"sync"

	"go.starlark.net/starlark"

	"luciola/internal/engine"
	"luciola/internal/sandbox"
	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/capture"
	"luciola/scripting/internal/gocell"
	"luciola/scripting/internal/lang"
	"luciola/scripting/internal/stdlib"
	"luciola/solver"
)

// The codecs are made on first use. One revives Go code, and the other refuses it.
var codecWithGo, codecWithoutGo func() *capture.Codec

// The built-ins refer to the codecs, so they cannot stand in their initialisers.
func init() {
	codecWithGo = sync.OnceValue(func() *capture.Codec { return newCodec(gocell.Revive) })
	codecWithoutGo = sync.OnceValue(func() *capture.Codec {
		return newCodec(func(*starlark.Thread, capture.Recipe) (starlark.Value, error) { return nil, gocell.ErrForbidden })
	})
}

// offered holds the topics that Offer has added.
var offered []builtin.Topic

// Offer lets captured functions call those of a package that this one cannot
// import. They must depend on their arguments alone. Call it from an init function.
func Offer(topics []builtin.Topic) { offered = append(offered, topics...) }

func newCodec(reviveGo capture.Reviver) *capture.Codec {
	builtins := stdlib.NewBuiltins(slices.Concat(stdlib.Topics(), []builtin.Topic{presetTopic(), scheduleTopic(), pipelineTopic()}, operatorTopics(), offered))
	codec := &capture.Codec{Builtins: builtins, Revivers: maps.Clone(revivers)}
	codec.Revivers[gocell.Kind] = reviveGo
	return codec
}

// functionOf lets a script's function stand in a pipeline.
func functionOf(fn starlark.Callable) *solver.Function {
	live := &capture.Copy{Function: fn}
	return &solver.Function{
		Name:   fn.Name(),
		Origin: live.Origin(),
		Source: func() (solver.Code, error) { return codecWithGo().Capture(fn) },
		Bind:   func(ctx context.Context) (solver.Funcs, error) { return bind(ctx, threadFor(ctx), live) },
	}
}

// Portable returns a pipeline with its functions fixed as they are now. Each
// run of it gets private copies of them, so runs can go on side by side. To let
// them print, run it with the host's context, or one derived from that.
func Portable(p solver.Pipeline) (solver.Pipeline, error) {
	var originals []starlark.Callable
	scope := engine.WithScope(context.Background())
	for _, f := range functionsIn(p) {
		if f.Source != nil {
			fn, err := callableOf(scope, f)
			if err != nil {
				return nil, err
			}
			originals = append(originals, fn)
		}
	}
	codes, err := codecWithGo().CaptureTogether(originals)
	if err != nil {
		return nil, err
	}
	p, _ = p.MapFunctions(func(f *solver.Function) (*solver.Function, error) {
		if f.Source == nil {
			return f, nil
		}
		code := codes[0]
		codes = codes[1:]
		return &solver.Function{Name: f.Name, Origin: f.Origin, Source: func() (solver.Code, error) { return code, nil }}, nil
	})
	// A session that forbids Go code has none for its functions to refer to.
	return p.Link(Linker(true))
}

// Linker returns what revives the functions of scripts. The copies reach no files.
func Linker(allowGo bool) solver.Linker {
	codec := codecWithoutGo
	if allowGo {
		codec = codecWithGo
	}
	return func(ctx context.Context, code solver.Code) (solver.Funcs, error) {
		nowhere := &sandbox.Files{Dir: os.DevNull, Policy: &sandbox.Policy{Confined: true}}
		host := &builtin.Host{Context: ctx, Sink: lang.SinkOf(ctx), Files: nowhere, Plain: true}
		thread := lang.NewThread(host)
		revived, err := codec().Revive(thread, code)
		if err != nil {
			return solver.Funcs{}, err
		}
		return bind(Context(host), thread, revived)
	}
}

// bind returns a function in each of the forms that the solver may call.
func bind(ctx context.Context, thread *starlark.Thread, c *capture.Copy) (solver.Funcs, error) {
	if asked, ok := ctx.Value(callableKey{}).(*starlark.Callable); ok {
		*asked = c.Function
		return solver.Funcs{}, nil
	}
	if fn, ok := c.Function.(*gocell.Function); ok {
		return fn.Funcs(ctx)
	}
	a := &adapter{thread: thread, fn: c}
	return solver.Funcs{
		Schedule:  a.schedule,
		Mutation:  func(tour *solver.Tour, ctx *solver.Context) error { return a.operate(tour, nil, ctx) },
		Crossover: a.operate,
	}, nil
}

type callableKey struct{}

// callableOf returns the script's function behind f, or nil for compiled code.
// A solver.Function knows nothing of scripts, so the question travels through Bind.
func callableOf(ctx context.Context, f *solver.Function) (fn starlark.Callable, err error) {
	if f.Bind != nil {
		_, err = f.Bind(context.WithValue(ctx, callableKey{}, &fn))
	}
	return fn, err
}

// Native implements gocell.Native.
func (t *tourValue) Native() any { return t.tour }

// Native implements gocell.Native.
func (c *contextValue) Native() any { return c.context }
