package solving

import (
	"context"
	"sync"

	"go.starlark.net/starlark"

	"luciola/internal/base/runscope"
	"luciola/scripting/internal/compiler"
	"luciola/scripting/internal/lang"
	"luciola/scripting/internal/steady"
)

// A roster lists the script's functions that one run calls, to find out which tables none of them changes.
type roster struct {
	functions []starlark.Callable
	// survey is made on first use, when the run has all its functions.
	survey *steady.Survey
}

// rosterOf returns that of the run that a context belongs to.
func rosterOf(ctx context.Context) *roster {
	r, _ := runscope.Shared(ctx, "roster", func() (*roster, error) { return new(roster), nil })
	return r
}

// add lists a function. The result gives its standIn.
func (r *roster) add(ctx context.Context, fn starlark.Callable) func() starlark.Callable {
	r.functions = append(r.functions, fn)
	return sync.OnceValue(func() (standIn starlark.Callable) {
		runscope.OffTheClock(ctx, func() { standIn = r.standIn(fn) })
		return standIn
	})
}

// standIn returns a function that refers to all that fn may see change during the run, or nil
// if there is nothing. To reveal or capture it is much quicker, if fn also reads a large table.
func (r *roster) standIn(fn starlark.Callable) starlark.Callable {
	if r.survey == nil {
		r.survey = steady.New(r.functions...)
	}
	values, ok := r.survey.Changeable(fn)
	if !ok {
		return fn
	}
	if len(values) == 0 {
		return nil
	}
	env := lang.NewEnv(codecWithGo().Builtins)
	env.Globals["values"] = values
	made, _ := standInProgram().Run(new(starlark.Thread), env) // It only makes a function.
	return made.(starlark.Callable)
}

var standInProgram = sync.OnceValue(func() *lang.Program {
	program, _ := lang.Compile("<stand-in>", "lambda: values", nil) // The text is valid.
	return program
})

// reveal brings up to date all that the function of a stand-in may see.
func reveal(run *compiler.Run, standIn starlark.Callable) {
	if standIn != nil {
		run.Reveal(standIn)
	}
}
