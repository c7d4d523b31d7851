package machine

import (
	"go.starlark.net/starlark"

	"luciola/internal/base/correction"
	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/compiler/value"
	"luciola/scripting/internal/lang"
	"luciola/scripting/internal/swarm"
)

// A proxy lets the interpreter hold and call a function that compiled code made.
type proxy struct {
	world   *World
	closure *closure
}

func (p *proxy) Name() string          { return p.closure.unit.Definition.Name }
func (p *proxy) String() string        { return "<function " + p.Name() + ">" }
func (p *proxy) Type() string          { return "function" }
func (p *proxy) Freeze()               {}
func (p *proxy) Truth() starlark.Bool  { return true }
func (p *proxy) Hash() (uint32, error) { return starlark.String(p.Name()).Hash() }

// Likeness returns a function of the interpreter's with the same name and parameters.
func (p *proxy) Likeness() *starlark.Function { return p.closure.unit.likeness() }

func (p *proxy) CallInternal(thread *starlark.Thread, args starlark.Tuple, named []starlark.Tuple) (starlark.Value, error) {
	return p.call(thread, args, named, false)
}

var innerRunsPay = correction.Correction{
	Since: 3, What: "a run within an operator counts its own evaluations, and keeps its own ctx.memory",
}

// call runs the function on a Machine of its own, since the run may be over, or in the middle of a call.
// A result that is only read can be a copy.
func (p *proxy) call(
	thread *starlark.Thread, args starlark.Tuple, named []starlark.Tuple, onlyRead bool,
) (_ starlark.Value, err error) {
	w, host := p.world, builtin.HostOf(thread)
	m := w.guest(thread)
	defer func() { w.guests = append(w.guests, m) }()
	m.Payer = swarm.Payer(host)
	if m.Ctx != nil && m.Payer != m.Ctx {
		innerRunsPay.Note(host.Context)
	}

	// What the interpreter could reach before the call, it can reach after it.
	isUnexpected := w.shown == nil
	x := w.enter()
	if w.isOver {
		w.relink(x)
	}
	var values []value.Value
	var keywords []string
	for _, arg := range args {
		if list, isList := arg.(*starlark.List); isList && w.open.copiesWillDo && x.byOrigin[list] == nil {
			values = append(values, m.borrow().adopt(arg))
		} else {
			values = append(values, x.adopt(arg))
		}
	}
	for _, pair := range named {
		keyword, _ := starlark.AsString(pair[0])
		keywords, values = append(keywords, keyword), append(values, x.adopt(pair[1]))
	}
	m.handed = &view{met: x.met, isWhole: x.isWhole || isUnexpected, hasExposure: x.hasExposure}
	result, err := m.guardedCall(p.closure.value(), values, keywords)
	x = w.show(*m.handed)
	switch {
	case err != nil:
		return nil, err
	case onlyRead || w.open.copiesWillDo:
		return m.borrow().export(result), nil
	}
	defer w.prune()
	return x.export(result), nil
}

// guest returns an idle Machine, ready for a call from the interpreter. It has the ctx of the call that is waiting, if any.
func (w *World) guest(thread *starlark.Thread) *Machine {
	var m *Machine
	if last := len(w.guests) - 1; last >= 0 {
		m, w.guests = w.guests[last], w.guests[:last]
	} else {
		m = &Machine{world: w}
		m.Machine = m
	}
	if ctx := builtin.HostOf(thread).Context; m.thread != thread || m.watch.Context != ctx {
		m.thread, m.watch = thread, &lang.Watch{Context: ctx}
	}
	m.context, m.depth = w.current.context, thread.CallStackDepth()
	if thread == w.open.thread {
		m.depth += w.open.unseenDepth
	}
	m.at, m.callers, m.args = nil, m.callers[:0], m.args[:0]
	m.begin(w.current.Ctx)
	return m
}

// guardedCall is call where the Machine is entered.
func (m *Machine) guardedCall(callee value.Value, args []value.Value, keywords []string) (_ value.Value, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = m.caught(cause)
		}
		m.settleEffort()
	}()
	return m.call(callee, args, keywords), nil
}
