package solving

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"sync"

	"go.starlark.net/starlark"

	"luciola/internal/base/needs"
	"luciola/internal/base/runscope"
	"luciola/internal/share/sandbox"
	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/capture"
	"luciola/scripting/internal/cities"
	"luciola/scripting/internal/gocell"
	"luciola/scripting/internal/lang"
	"luciola/scripting/internal/statistics"
	"luciola/scripting/internal/stdlib"
	"luciola/scripting/internal/usage"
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
	reader := sync.OnceValue(func() *usage.Reader {
		// A function cannot make an instance, but it can refer to one.
		return usage.NewReader(append(portableTopics(), builtin.Topic{Types: cities.Topics()[0].Types})...)
	})
	needs.Register(capture.Language, func(text string) needs.Needs { return reader().Read(text) })
}

// portableTopics has what a captured function may call: only what depends on nothing but its arguments.
func portableTopics() []builtin.Topic {
	return slices.Concat(
		stdlib.Topics(),
		[]builtin.Topic{presetTopic(), scheduleTopic(), pipelineTopic()},
		operatorTopics(),
		statistics.Topics(),
	)
}

func newCodec(reviveGo capture.Reviver) *capture.Codec {
	builtins := stdlib.NewBuiltins(portableTopics())
	codec := &capture.Codec{Builtins: builtins, Revivers: maps.Clone(revivers)}
	codec.Revivers[gocell.Kind] = reviveGo
	return codec
}

// functionOf lets a script's function stand in a pipeline.
func functionOf(fn starlark.Callable) *solver.Function {
	live := &capture.Copy{Function: fn}
	return &solver.Function{
		Name:     fn.Name(),
		Origin:   live.Origin(),
		Original: fn,
		Source:   func() (solver.Code, error) { return codecWithGo().Capture(fn) },
		Bind:     func(ctx context.Context) (solver.Funcs, error) { return bind(ctx, threadFor(ctx), live) },
	}
}

// Portable returns a pipeline with its functions fixed as they are now. Each
// run of it gets private copies of them, so runs can go on side by side. To let
// them print, run it with the host's context, or one derived from that.
func Portable(p solver.Pipeline) (solver.Pipeline, error) {
	var originals []starlark.Callable
	scope := runscope.New(context.Background())
	for _, f := range functionsIn(p) {
		if f.Source != nil {
			fn, err := scriptFunction(scope, f)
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
		host := confinedHost(ctx)
		thread := lang.NewThread(host)
		revived, err := codec().Revive(thread, code)
		if err != nil {
			return solver.Funcs{}, err
		}
		return bind(host.Context, thread, revived)
	}
}

// scriptFunction returns the script's function behind f. If f is only source
// text, it is revived, and shares its values with others revived under ctx.
func scriptFunction(ctx context.Context, f *solver.Function) (starlark.Callable, error) {
	if fn, ok := f.Original.(starlark.Callable); ok {
		return fn, nil
	}
	if f.Source == nil {
		return nil, fmt.Errorf("%s: %w", f.Name, solver.ErrCompiled)
	}
	code, err := f.Source()
	if err != nil {
		return nil, err
	}
	revived, err := codecWithGo().Revive(lang.NewThread(confinedHost(ctx)), code)
	if err != nil {
		return nil, err
	}
	return revived.Function, nil
}

// confinedHost returns the host of a revived function, which reaches no files.
func confinedHost(ctx context.Context) *builtin.Host {
	nowhere := &sandbox.Files{Dir: os.DevNull, Policy: &sandbox.Policy{Confined: true}}
	engine := cmp.Or(runscope.Engine(ctx), solver.EngineVersion)
	return &builtin.Host{Context: ctx, Sink: lang.SinkOf(ctx), Files: nowhere, Plain: true, Engine: engine}
}
