// Package support is the compiled half of a lowered Go program. It does what
// the interpreter is not trusted with: function values, interfaces, defer and
// recover, goroutines and channels, the printing of the program's own types,
// and the guards.
//
// The lowered text reaches all of this through global variables, which a
// [Runtime] fills before the program starts. Each is made by a [Value].
package support

import (
	"context"
	"errors"
	"reflect"
	"runtime"

	"luciola/internal/base/rng"
	"luciola/scripting/internal/lang"
)

// These variables are in every lowered program.
const (
	// LineVariable holds the line of the last step that could fail.
	LineVariable = "Line"
	// CallsVariable counts the calls of functions that make calls themselves, until CheckStack.
	CallsVariable = "Calls"
	// TurnsVariable counts the turns of loops, until CheckLoop.
	TurnsVariable = "Turns"
	// FrameVariable gives its *Frame to a function that defers, as it starts.
	FrameVariable = "Frame"
	// OfferVariable gives a deferred function the *Panic that it may recover, as it starts.
	OfferVariable = "Offer"
)

const (
	// CheckEvery is the number of calls, or of turns, between two checks.
	CheckEvery = 100
	// maxFrames bounds the stack, of which a direct call takes two frames.
	// Unwinding them takes time in proportion to the square.
	maxFrames = 4500
	// A call that passes through this package takes more frames, but is quick to unwind.
	// So up to maxEntries of them each raise the bound by entryFrames.
	maxEntries, entryFrames = 2000, 10
)

// A Value makes the content of one of a program's constants, for one runtime.
type Value func(*Runtime) reflect.Value

// Fixed returns a Value that is the same for every runtime.
func Fixed(v reflect.Value) Value {
	return func(*Runtime) reflect.Value { return v }
}

// A Runtime serves one running program, on one goroutine at a time.
type Runtime struct {
	// symbols holds the program's functions and global variables.
	symbols            map[string]reflect.Value
	line, frame, offer reflect.Value
	bodies             map[*Func]*body
	// entries counts the calls on the stack that this package has made.
	entries int
	scheduler
	// random chooses among the cases of a select.
	random rng.Stream

	watch lang.Watch
	// stopped is why the present call must end. It outlasts any recover in the user's code.
	stopped error
}

// New returns the runtime of a program that the interpreter has loaded, and fills the program's constants.
func New(symbols map[string]reflect.Value, constants map[string]Value) *Runtime {
	r := &Runtime{
		symbols: symbols,
		line:    symbols[LineVariable],
		frame:   symbols[FrameVariable],
		offer:   symbols[OfferVariable],
		bodies:  map[*Func]*body{},

		scheduler: newScheduler(),
		random:    rng.New(0, 0),
	}
	for name, value := range constants {
		symbols[name].Set(value(r))
	}
	return r
}

// A Failure is a panic that left the program, or the act of a guard.
type Failure struct {
	Message string
	// Line is 0 if it is not known.
	Line int
}

// Guard calls run, which may call the program's functions, until it returns or ctx ends.
// The goroutines that it has started go on until each has ended or waits, and none outlives Guard.
func (r *Runtime) Guard(ctx context.Context, run func()) *Failure {
	r.watch.Context, r.stopped = ctx, nil
	r.line.SetInt(0)
	defer r.endGoroutines()
	failed := r.attempt(func() {
		run()
		for len(r.ready) > 0 {
			r.yield()
		}
	})
	switch {
	case r.stopped != nil:
		return &Failure{r.stopped.Error(), int(r.line.Int())}
	case failed != nil:
		return &Failure{failed.message(), failed.line}
	}
	return nil
}

// Check makes the func() that stops the program after an interrupt, or when the memory runs out.
func Check(r *Runtime) reflect.Value { return reflect.ValueOf(r.check) }

func (r *Runtime) check() {
	if r.stopped == nil {
		r.stopped = r.watch.Check()
	}
	if r.stopped != nil {
		panic(r.stopped)
	}
}

// CheckLoop is like Check, and starts the count of turns again. It also lets other goroutines run.
func CheckLoop(r *Runtime) reflect.Value {
	turns := r.symbols[TurnsVariable]
	return reflect.ValueOf(func() {
		r.check()
		turns.SetInt(0)
		r.yield()
	})
}

// CheckStack is like Check, and starts the count of calls again. It also stops a recursion that is too deep.
func CheckStack(r *Runtime) reflect.Value {
	calls := r.symbols[CallsVariable]
	return reflect.ValueOf(func() {
		var caller [1]uintptr
		limit := maxFrames + entryFrames*min(r.entries, maxEntries)
		if r.stopped == nil && runtime.Callers(limit, caller[:]) > 0 {
			r.stopped = errors.New("stack overflow: the recursion is too deep")
		}
		r.check()
		calls.SetInt(0)
	})
}
