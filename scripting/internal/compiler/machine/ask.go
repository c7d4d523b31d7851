package machine

import (
	"slices"
	"sync"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/compiler/code"
	"luciola/scripting/internal/compiler/value"
	"luciola/scripting/internal/lang"
	"luciola/scripting/internal/swarm"
)

// This file has every way out of compiled code. A closed operation works only on its operands,
// so the interpreter gets the worker's own copies of them. An open one may keep its operands or
// run the script's functions, so it gets the World's origins, and the worker must be alone.

// helperFile is the file of the functions through which the interpreter does an operation.
const helperFile = "<operation>"

var helpers sync.Map

// helper returns a function of up to five arguments, a to e, with a body of one line.
func helper(body string) starlark.Value {
	if fn, ok := helpers.Load(body); ok {
		return fn.(starlark.Value)
	}
	source := "def operation(a = None, b = None, c = None, d = None, e = None):\n    " + body + "\noperation"
	program, err := lang.Compile(helperFile, source, nil)
	if err != nil {
		panic(err)
	}
	fn, err := program.Run(new(starlark.Thread), lang.NewEnv(lang.NewBuiltins()))
	if err != nil {
		panic(err)
	}
	helpers.Store(body, fn)
	return fn
}

// ask has the interpreter execute one line on some values, which it calls a, b, c and so on. The line changes none.
func (m *Machine) ask(body string, args ...value.Value) value.Value {
	x := m.borrow()
	return x.call(helper(body), x.exportAll(args), nil)
}

// askBinary has the interpreter apply a binary operator. That is much quicker than ask.
func (m *Machine) askBinary(op syntax.Token, a, b value.Value) value.Value {
	m.interpreted = true
	if first, second := numberOf(a), numberOf(b); first != nil && second != nil {
		// Work on large ints is common, and needs no crossing.
		return m.adoptPlain(m.check(lang.Binary(m.watch.Context, op, first, second)))
	}
	x := m.borrow()
	return x.adopt(m.check(lang.Binary(m.watch.Context, op, x.export(a), x.export(b))))
}

func (m *Machine) check(result starlark.Value, err error) starlark.Value {
	if err != nil {
		m.Fail(err)
	}
	return result
}

// numberOf returns the interpreter's form of a number, and nil for any other value.
func numberOf(v value.Value) starlark.Value {
	switch v.Kind {
	case value.Int, value.Float:
		return swarm.Plain(v)
	case value.Foreign:
		if _, isInt := v.Foreign().(starlark.Int); isInt {
			return v.Foreign()
		}
	}
	return nil
}

// askToChange is ask for a line that may change a.
func (m *Machine) askToChange(body string, args ...value.Value) value.Value {
	x := m.borrow()
	return x.call(helper(body), x.exportAll(args), nil, args[0])
}

// askCall has the interpreter make a call.
func (m *Machine) askCall(callee value.Value, args []value.Value, keywords []string) value.Value {
	var traits *builtin.Traits
	var changed []value.Value
	switch callee.Kind {
	case value.Method:
		traits = &code.Declared(callee.Bits).Traits
	case value.Builtin:
		traits = &declaredBy(callee).Traits
	case value.Foreign:
		traits = traitsOf(callee.Foreign())
		if belongsToRun(callee.Foreign()) {
			m.beAlone()
		}
	default:
		traits = &onlyReading // The call is an error.
	}
	if !traits.IsKnown() {
		return m.askOpenCall(callee, args, keywords, false)
	}
	if traits.ChangesArguments {
		changed = slices.Clip(args)
	}
	if traits.ChangesOwner && callee.Kind == value.Method {
		changed = append(changed, receiverOf(callee))
	}
	x := m.borrow()
	fn := x.convert(callee)
	x.sawCallable = false
	positional, named := splitKeywords(x.exportAll(args), keywords)
	mayCallOrKeep := traits.Calls != "" || traits.Intrinsic == builtin.MakeConstant || traits == &ofGo
	if x.sawCallable && mayCallOrKeep {
		return m.askOpenCall(callee, args, keywords, traits.Returns == builtin.Unrelated && len(changed) == 0)
	}
	return x.call(fn, positional, named, changed...)
}

// Interpret implements quick.Machine.
func (m *Machine) Interpret(callee value.Value, args []value.Value) value.Value {
	x := m.borrow()
	return x.call(x.convert(callee), x.exportAll(args), nil)
}

// A Closed value is a function that, if it says so, works only on its arguments:
// it keeps none of them, and runs none of the script's functions but those among them.
type Closed interface{ Closed() bool }

var (
	anything    builtin.Traits
	onlyReading = builtin.Traits{Returns: builtin.Related}
	ofGo        = builtin.Traits{Returns: builtin.Related, ChangesArguments: true}
)

// traitsOf says what a call of one of the interpreter's values may do.
func traitsOf(fn starlark.Value) *builtin.Traits {
	switch fn := fn.(type) {
	case *builtin.Func:
		return &fn.Traits
	case *starlark.Builtin:
		if fn.Receiver() != nil {
			return &onlyReading // Its receiver cannot change, or compiled code would have a value.Method.
		}
		if declared := declarationOf(fn); declared != nil {
			return &declared.Traits
		}
		return &anything
	case builtin.Holder:
		if len(fn.Held()) == 0 {
			return &onlyReading
		}
	case Closed:
		if fn.Closed() {
			return &ofGo
		}
	}
	if _, callable := fn.(starlark.Callable); callable {
		return &anything
	}
	return &onlyReading
}

// call makes a closed call, which may change some lists, dicts and sets, but none within them.
func (x *crossing) call(fn starlark.Value, args starlark.Tuple, named []starlark.Tuple, changed ...value.Value) value.Value {
	m := x.machine
	m.Poll()
	result, err := starlark.Call(m.thread, fn, args, named)
	// Even a call that fails may have made some of its changes.
	for _, operand := range changed {
		if operand.IsChangeable() && x.reload(x.byTwin[operand.Ref]) {
			m.Pool.Escape()
		}
	}
	if err != nil {
		m.Fail(err)
	}
	m.interpreted = true
	return x.adopt(result)
}

func (m *Machine) askOpenCall(callee value.Value, args []value.Value, keywords []string, copiesWillDo bool) value.Value {
	return m.askOpenly(copiesWillDo, func(x *crossing) func() (starlark.Value, error) {
		fn := x.convert(callee)
		positional, named := splitKeywords(x.exportAll(args), keywords)
		if p, ok := fn.(*proxy); ok && m.at == nil {
			// The run itself is calling, and only reads the result.
			return func() (starlark.Value, error) { return p.call(m.thread, positional, named, true) }
		}
		return func() (starlark.Value, error) { return starlark.Call(m.thread, fn, positional, named) }
	})
}

// An openOperation is what the functions that the interpreter calls meanwhile must know of it.
type openOperation struct {
	// inUse counts the first pairs, which the waiting calls may hold in their variables.
	inUse int
	// copiesWillDo says that the built-in makes the lists that it passes to a function,
	// and only reads the result. They then need no pairs.
	copiesWillDo bool
	// handed is that of the Machine that is waiting.
	handed *view
	// unseenDepth counts the calls that are under way on thread in compiled code.
	thread      *starlark.Thread
	unseenDepth int
}

// withRoomOnStack does an operation. That may start a run, whose calls can go as
// deep as ours again. One goroutine's stack would not hold many such runs.
func (m *Machine) withRoomOnStack(operation func() (starlark.Value, error)) (result starlark.Value, err error) {
	const deep = 1000
	if m.depth < deep {
		return operation()
	}
	panicked := make(chan any)
	go func() {
		defer func() { panicked <- recover() }()
		result, err = operation()
	}()
	if cause := <-panicked; cause != nil {
		panic(cause)
	}
	return result, err
}

// askOpenly has the interpreter do an open operation, which prepare returns once it has exported the operands.
func (m *Machine) askOpenly(copiesWillDo bool, prepare func(*crossing) func() (starlark.Value, error)) value.Value {
	w := m.world
	m.Poll()
	m.beAlone()
	m.Pool.Escape()
	x := w.leave()
	operation := prepare(x)
	unlock, outer := x.lockOrigins(), w.open
	w.open = openOperation{
		inUse: len(w.pairs.all), copiesWillDo: copiesWillDo && !x.isWhole && !x.hasExposure,
		handed: m.handed, thread: m.thread, unseenDepth: m.depth + 1 - m.thread.CallStackDepth(),
	}
	result, err := m.withRoomOnStack(operation)
	w.open = outer
	unlock()
	x = w.enter()
	var adopted value.Value
	if err == nil {
		adopted = x.adopt(result)
	}
	if x.hasExposure {
		w.exposure.add(x.view)
	}
	if m.handed != nil {
		m.handed.include(x.view)
	}
	if err != nil {
		m.Fail(err)
	}
	m.interpreted = true
	return adopted
}

func splitKeywords(args starlark.Tuple, keywords []string) (positional starlark.Tuple, named []starlark.Tuple) {
	positional = args[:len(args)-len(keywords)]
	for i, keyword := range keywords {
		named = append(named, starlark.Tuple{starlark.String(keyword), args[len(positional)+i]})
	}
	return positional, named
}

// InterpretComparison implements quick.Machine.
func (m *Machine) InterpretComparison(op syntax.Token, a, b value.Value) (bool, error) {
	x := m.borrow()
	m.interpreted = true
	return starlark.Compare(op, x.export(a), x.export(b))
}

// InterpretElements implements quick.Machine.
func (m *Machine) InterpretElements(v value.Value) (_ value.Value, ok bool) {
	iterable, ok := v.Foreign().(starlark.Iterable)
	if !ok || lang.CheckLength(iterable) != nil {
		return value.Value{}, false
	}
	m.interpreted = true
	x, elements := m.borrow(), new(value.Array)
	for element := range starlark.Elements(iterable) {
		elements.Append(x.adopt(element))
	}
	return elements.As(value.Tuple), true
}
