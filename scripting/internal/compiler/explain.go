package compiler

import (
	"fmt"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/compiler/code"
	"luciola/scripting/internal/compiler/machine"
	"luciola/scripting/internal/lang"
	"luciola/scripting/internal/swarm"
)

// A Verdict says how one of a pipeline's functions will run.
type Verdict struct {
	// Compiled is false for what is no Starlark function.
	Compiled bool
	// Interpreted has a sentence for each place in the function or its helpers that needs the interpreter.
	Interpreted []string
	// Serial says why only one worker can call the function. It is empty if all can.
	Serial string
	// NoMachineCode says why a compiled function gets no machine code. It is nil if it does.
	NoMachineCode error
}

// Explain returns a verdict on each of the functions that a run will call.
func Explain(thread *starlark.Thread, functions []starlark.Callable) []Verdict {
	world := machine.NewWorld(new(swarm.Context))
	callers := make([]*machine.Caller, len(functions))
	for i, fn := range functions {
		callers[i] = world.Caller(thread, fn)
	}
	verdicts := make([]Verdict, len(functions))
	for i, caller := range callers {
		remarks, compiled := caller.Remarks()
		v := &verdicts[i]
		if v.Compiled = compiled; compiled {
			v.NoMachineCode = caller.NoMachineCode()
		}
		for _, remark := range remarks {
			v.Interpreted = append(v.Interpreted, fmt.Sprintf("%s: %s is interpreted", place(remark.Site), remark.What))
		}
		switch summary := caller.Sharing(); {
		case !compiled:
		case summary.Obstacle != nil:
			v.Serial = place(summary.Obstacle) + ": " + summary.Reason
		case caller.SharesMemory():
			v.Serial = "it uses ctx.memory, and another function may share parts of that between individuals"
		}
	}
	return verdicts
}

func place(site *code.Site) string { return lang.Place(site.Pos) + ", in " + site.Function }
