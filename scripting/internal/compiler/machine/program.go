package machine

import (
	"sync"
	"sync/atomic"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"

	"luciola/scripting/internal/compiler/code"
	"luciola/scripting/internal/compiler/effects"
	"luciola/scripting/internal/compiler/lower"
	"luciola/scripting/internal/lang"
)

// A program is a code.Program with all that runs have learnt about it. They share it.
type program struct {
	*code.Program
	units []*unit
	// keeps says, of its first two arguments, whether a tour that is passed there may outlive the call.
	keeps [2]bool
}

// A unit is a code.Unit with a tuning for each sizeClass.
type unit struct {
	*code.Unit
	tunings      [sizeClasses]atomic.Pointer[tuning]
	lockingLoops []lockingLoop
	// likeness returns a function with the same name and parameters, which does nothing.
	likeness func() *starlark.Function
}

// programs holds what has been compiled, for as long as there is not too much of it.
var programs struct {
	sync.Mutex
	byDefinition map[*resolve.Function][]*program
	count        int
}

const maxPrograms = 2048

// Compilations counts the functions that this process has compiled.
var Compilations atomic.Int64

// programOf returns a function's program, and the interpreter's values of its statics.
func programOf(fn *starlark.Function, shapeOf lower.ShapeFunc) (*program, []starlark.Value) {
	definition, _ := lang.Definition(fn)
	programs.Lock()
	defer programs.Unlock()
	for _, known := range programs.byDefinition[definition] {
		if originals, ok := lower.Match(known.Program, fn, shapeOf); ok {
			return known, originals
		}
	}
	Compilations.Add(1)
	p := &program{Program: lower.Lower(fn, shapeOf)}
	p.keeps = [2]bool{effects.KeepsTour(p.Program, 0), effects.KeepsTour(p.Program, 1)}
	for _, u := range p.Units {
		likeness := sync.OnceValue(func() *starlark.Function { return emptyFunction(u) })
		p.units = append(p.units, &unit{Unit: u, lockingLoops: lockingLoopsOf(u), likeness: likeness})
	}
	if programs.count%maxPrograms == 0 {
		programs.byDefinition = map[*resolve.Function][]*program{}
	}
	programs.count++
	programs.byDefinition[definition] = append(programs.byDefinition[definition], p)
	originals, _ := lower.Match(p.Program, fn, shapeOf)
	return p, originals
}
