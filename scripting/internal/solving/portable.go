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
	drafts, err := codecWithGo().CaptureTogether(originals)
	if err != nil {
		return nil, err
	}
	// A session that forbids Go code has none for its functions to refer to.
	link := Linker(true)
	return p.MapFunctions(func(f *solver.Function) (*solver.Function, error) {
		if f.Source == nil {
			return f, nil
		}
		draft := drafts[0]
		drafts = drafts[1:]
		return &solver.Function{
			Name:   f.Name,
			Origin: f.Origin,
			Source: func() (solver.Code, error) { return draft.Code(), nil },
			Bind:   func(ctx context.Context) (solver.Funcs, error) { return link(ctx, draft.Code()) },
		}, nil
	})
}

// forOneRun returns a pipeline whose functions are captured now, and not each time that the run asks about them.
// If nothing needs the run's key, an outline of each will do.
func forOneRun(p solver.Pipeline, needsKey bool) solver.Pipeline {
	p, _ = p.MapFunctions(func(f *solver.Function) (*solver.Function, error) { // which never fails
		fn, isLive := f.Original.(starlark.Callable)
		if !isLive {
			return f, nil
		}
		code, numbers, err := captureForRun(fn, needsKey)
		fixed := *f
		fixed.Source = func() (solver.Code, error) { return code, err }
		fixed.Bind = func(ctx context.Context) (solver.Funcs, error) {
			funcs, err := f.Bind(ctx)
			if numbers >= largeTable {
				compileAhead(ctx, funcs)
			}
			return funcs, err
		}
		return &fixed, nil
	})
	return p
}

// captureForRun also counts the numbers that a function refers to, even if it cannot be captured.
func captureForRun(fn starlark.Callable, needsKey bool) (_ solver.Code, numbers int, _ error) {
	draftOf := codecWithGo().Outline
	if needsKey {
		draftOf = codecWithGo().Draft
	}
	draft, err := draftOf(fn)
	if err == nil {
		return draft.Code(), draft.Numbers, nil
	}
	lang.Reach(fn, func(v starlark.Value) bool {
		numbers += max(starlark.Len(v), 0)
		return numbers < largeTable
	})
	return solver.Code{}, numbers, err
}

// largeTable is a count of numbers that takes about a millisecond to give to compiled code.
const largeTable = 1 << 14

// compileAhead keeps the copying of a function's tables, which its first call would do, out of the run's time.
func compileAhead(ctx context.Context, funcs solver.Funcs) {
	if funcs.Fork != nil {
		// To find out whether workers can share a function, the compiler prepares all that the run has.
		runscope.AtStart(ctx, func() { funcs.Fork() })
	}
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
		funcs, err := bind(host.Context, thread, revived)
		if len(code.Text) >= largeTable*len("0, ") {
			compileAhead(ctx, funcs)
		}
		return funcs, err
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
