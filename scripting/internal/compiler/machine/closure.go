package machine

import (
	"cmp"
	"fmt"
	"slices"
	"unsafe"

	"go.starlark.net/starlark"
	"go.starlark.net/starlarkstruct"

	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/compiler/code"
	"luciola/scripting/internal/compiler/lower"
	"luciola/scripting/internal/compiler/value"
	"luciola/scripting/internal/lang"
	"luciola/scripting/internal/swarm"
)

// An instance is a program with the values of its statics in one run.
type instance struct {
	*program
	statics   []value.Value
	originals []starlark.Value
	// outdated has the statics that no longer fit the program, after the run.
	outdated []code.Operand
}

// A closure is a function value.
type closure struct {
	// unit and instance are nil in one of the interpreter's functions, until it is linked.
	unit     *unit
	instance *instance
	// defaults has one for each named parameter, which is Unbound if the parameter is required.
	defaults, cells []value.Value
	// exported is the interpreter's own function, or else a proxy if the interpreter has seen this one.
	exported starlark.Callable
}

func closureOf(v value.Value) *closure { return (*closure)(v.Ref) }

func (c *closure) value() value.Value {
	return value.Value{Kind: value.Function, Ref: unsafe.Pointer(c)}
}

func (linked *instance) newClosure(u *code.Unit, parts []value.Value) value.Value {
	parts = slices.Clone(parts)
	named := len(u.Params.Names)
	return (&closure{unit: linked.units[u.Number], instance: linked, defaults: parts[:named], cells: parts[named:]}).value()
}

func (m *Machine) adoptFunction(fn *starlark.Function) value.Value {
	w := m.world
	if w.functions[fn] == nil {
		m.beAlone()
	}
	if w.functions[fn] == nil {
		w.functions[fn] = &closure{exported: fn}
	}
	return w.functions[fn].value()
}

func (m *Machine) exportFunction(c *closure) starlark.Value {
	if c.exported == nil {
		m.beAlone()
	}
	if c.exported == nil {
		m.Pool.Escape() // The World keeps a closure that the interpreter has seen.
		c.exported = &proxy{m.world, c}
		m.world.proxied = appendWeak(m.world.proxied, c)
	}
	return c.exported
}

// link compiles one of the interpreter's functions, unless that is done, and adopts what it refers to.
func (w *World) link(c *closure) {
	if c.unit != nil {
		return
	}
	fn := c.exported.(*starlark.Function)
	p, originals := programOf(fn, w.current.shapeOf)
	linked := &instance{program: p, originals: originals, statics: make([]value.Value, len(originals))}
	x := w.crossing()
	for i, static := range p.Statics {
		linked.statics[i] = static.Value
		if static.Source != code.Literal {
			linked.statics[i] = x.adopt(originals[i])
		}
	}
	c.unit, c.instance = p.units[0], linked
	for i := range c.unit.Params.Names {
		c.defaults = append(c.defaults, x.adopt(fn.ParamDefault(i)))
	}
	w.instances = append(w.instances, linked)
	w.exposure.renew()
}

// relink gives the statics the values that their globals have now.
func (w *World) relink(x *crossing) {
	for _, linked := range w.instances {
		linked.outdated = nil
		for i := range linked.Statics {
			static := &linked.Statics[i]
			if static.Source == code.Literal || static.Source == code.Root {
				continue
			}
			switch now := lower.Find(static, linked.originals[static.Owner]); {
			case isIdentical(now, linked.originals[i]):
			case x.machine.shapeOf(now) == static.Shape:
				linked.originals[i], linked.statics[i] = now, x.adopt(now)
			default:
				linked.outdated = append(linked.outdated, code.StaticOperand(i))
			}
		}
	}
}

// checkStatics fails if a unit may use a static whose global no longer has the shape that the code assumes.
func (m *Machine) checkStatics(linked *instance, u *code.Unit) {
	for _, o := range linked.outdated {
		static := &linked.Statics[o.Static()]
		// A function or a module may have been used without a trace in the code.
		isUsed := static.Shape.Definition != nil || static.Shape.Name != ""
		for pc := range u.Code {
			isUsed = isUsed || slices.Contains(slices.Collect(u.Code[pc].Reads), o)
		}
		if isUsed {
			m.Fail(fmt.Errorf("%s was defined during a compiled run, and %s has become another function or type since: "+
				"repeat that run, or make it with compile = False", u.Definition.Name, cmp.Or(static.Name, "a value that it uses")))
		}
	}
}

// shapeOf returns the shape that a value has once it is adopted.
func (m *Machine) shapeOf(v starlark.Value) code.Shape {
	if kind := containerKind(v); kind != value.Unbound {
		return code.Shape{Kind: kind}
	}
	switch v := v.(type) {
	case *starlarkstruct.Module:
		return code.Shape{Kind: value.Foreign, Type: v.Type(), Name: v.Name}
	case *proxy:
		if v.world == m.world {
			return code.Shape{Kind: value.Function}
		}
	case *starlark.Function:
		if definition, _ := lang.Definition(v); definition != nil {
			return code.Shape{Kind: value.Function, Definition: definition}
		}
	case *starlark.Builtin:
		if _, ok := methodBits(v); ok {
			return code.Shape{Kind: value.Method}
		}
	}
	shape := code.Shape{Kind: m.adoptPlain(v).Kind}
	if shape.Kind == value.Foreign || shape.Kind == value.Builtin {
		shape.Type, shape.Builtin = v.Type(), declarationOf(v)
		if method, ok := v.(*builtin.Func); ok && method.Traits.IsKnown() && !swarm.IsBound(method) {
			shape.Builtin = code.BuiltinOf(method)
		}
		if callable, ok := v.(starlark.Callable); ok {
			shape.Name = callable.Name()
		}
	}
	return shape
}

// checkBound fails if a variable has no value.
func (m *Machine) checkBound(linked *instance, in *code.Instr, v value.Value) {
	if v.Kind != value.Unbound {
		return
	}
	if in.A.IsStatic() {
		if static := &linked.Statics[in.A.Static()]; static.Source == code.Global {
			_, env := lang.Definition(linked.originals[static.Owner].(*starlark.Function))
			_, err := env.Attr(in.Name)
			m.Fail(err)
		}
	}
	m.Fail(fmt.Errorf("local variable %s referenced before assignment", in.Name))
}
