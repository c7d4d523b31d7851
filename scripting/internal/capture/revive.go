package capture

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"go.starlark.net/starlark"

	"luciola/internal/base/runscope"
	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/cities"
	"luciola/scripting/internal/lang"
	"luciola/solver"
	"luciola/solver/tsp"
)

// fileName stands for the text in errors whose origin is not known.
const fileName = "<captured>"

// A Copy is a function with the way back to its source. One from Revive shares
// nothing mutable with those of another run. One with only a Function is the original.
type Copy struct {
	Function starlark.Callable
	lines    lang.LineMap
}

// Revive makes a copy of a captured function. It runs the text on thread.
func (c *Codec) Revive(thread *starlark.Thread, code solver.Code) (*Copy, error) {
	if first, _, _ := strings.Cut(code.Text, "\n"); !strings.HasPrefix(code.Language, Language) || first != header {
		return nil, fmt.Errorf("the function is in a form that this version cannot read (%s, %.40q): upgrade Luciola", code.Language, first)
	}
	text, member := code.Text, ""
	if last := strings.LastIndexByte(text, '\n') + 1; strings.HasPrefix(text[last:], memberMark) {
		text, member = text[:last], text[last+len(memberMark):]
	}
	r := revival{codec: c, instances: code.Instances}
	_ = json.Unmarshal([]byte(code.Origin), &r.origin) // Without it, errors point into the text.
	result, err := runscope.Shared(builtin.HostOf(thread).Context, text, func() (starlark.Value, error) { return r.run(thread, text) })
	if err != nil {
		return nil, err
	}
	if members, ok := result.(starlark.Tuple); ok {
		if i, err := strconv.Atoi(member); err == nil && i >= 0 && i < len(members) {
			result = members[i]
		}
	}
	fn, ok := result.(starlark.Callable)
	if !ok {
		return nil, errors.New("the captured text does not end in a function")
	}
	return &Copy{Function: fn, lines: r.origin.Lines}, nil
}

// Locate makes an error from a call of the copy point at the lines that the user wrote.
func (c *Copy) Locate(err error) error { return lang.Relocate(err, fileName, c.lines) }

// Origin returns the file and line where the user defined the function, or "" if it is not Starlark.
func (c *Copy) Origin() string {
	fn, ok := c.Function.(*starlark.Function)
	if !ok {
		return ""
	}
	return lang.Place(c.lines.Position(fn.Position().Filename(), int(fn.Position().Line)))
}

// A revival provides the functions that the text calls.
type revival struct {
	codec     *Codec
	instances []*tsp.Instance
	origin    origin
}

func (r *revival) run(thread *starlark.Thread, text string) (starlark.Value, error) {
	ctx, env := builtin.HostOf(thread).Context, lang.NewEnv(r.codec.Builtins)
	var program *lang.Program
	var err error
	runscope.OffTheClock(ctx, func() {
		text, env.Globals[tablesName] = r.codec.takeTables(ctx, text)
		program, err = r.codec.programs.Get(text, func() (*lang.Program, error) { return lang.Compile(fileName, text, nil) })
	})
	if err != nil {
		return nil, err
	}
	env.Globals[BuiltinName] = starlark.NewBuiltin(BuiltinName, r.builtin)
	env.Globals[InstanceName] = starlark.NewBuiltin(InstanceName, r.instance)
	env.Globals[ReviveName] = starlark.NewBuiltin(ReviveName, r.portable)
	return program.Run(thread, env)
}

func (r *revival) builtin(_ *starlark.Thread, b *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	var name string
	if err := starlark.UnpackPositionalArgs(b.Name(), args, kwargs, 1, &name); err != nil {
		return nil, err
	}
	return lang.NewEnv(r.codec.Builtins).Attr(name)
}

func (r *revival) instance(_ *starlark.Thread, b *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	var fingerprint, name, labels string
	if err := starlark.UnpackPositionalArgs(b.Name(), args, kwargs, 3, &fingerprint, &name, &labels); err != nil {
		return nil, err
	}
	for _, in := range r.instances {
		if isCalled(in, fingerprint, labels) {
			return cities.Wrap(in.WithName(name)), nil
		}
	}
	return nil, fmt.Errorf("the function refers to instance %s, which did not come with it", name)
}

// isCalled reports whether the text may mean this instance by a fingerprint and a digest.
func isCalled(in *tsp.Instance, fingerprint, digest string) bool {
	return in.Fingerprint() == fingerprint && (labelDigest(in) == digest || wholeDigest(in) == digest)
}

// wholeDigest identifies all of an instance but its name.
func wholeDigest(in *tsp.Instance) string {
	data, _ := in.WithName("").MarshalBinary() // it writes to memory
	return fmt.Sprintf("%.8x", sha256.Sum256(data))
}

// labelDigest identifies the names, ids and display positions of the cities, which the fingerprint leaves out.
func labelDigest(in *tsp.Instance) string {
	digest := sha256.New()
	var text []byte
	for city := range in.N() {
		text = strconv.AppendInt(strconv.AppendQuote(text[:0], in.Label(city).Name), in.ID(city), 10)
		digest.Write(text)
	}
	if in.Rule() == tsp.Explicit && in.Dimensions() > 0 {
		fmt.Fprint(digest, in.Points())
	}
	return fmt.Sprintf("%.8x", digest.Sum(nil))
}

func (r *revival) portable(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
	var recipe Recipe
	if len(args) > 0 {
		recipe.Kind, _ = starlark.AsString(args[0])
		recipe.Parts = args[1:]
	}
	if hints := r.origin.Recipes; len(hints) > 0 {
		recipe.Lines, r.origin.Recipes = hints[0], hints[1:]
	}
	revive := r.codec.Revivers[recipe.Kind]
	if revive == nil {
		return nil, fmt.Errorf("the function holds a value of the unknown kind %s", builtin.Brief(starlark.String(recipe.Kind)))
	}
	return revive(thread, recipe)
}
