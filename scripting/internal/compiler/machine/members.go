package machine

import (
	"go.starlark.net/starlark"

	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/compiler/code"
	"luciola/scripting/internal/compiler/value"
	"luciola/scripting/internal/lang"
	"luciola/scripting/internal/swarm"
)

// needsRun reports whether the members of a kind of value are quick only during a run.
func needsRun(kind value.Kind) bool {
	return kind == value.Tour || kind == value.Context || kind == value.Random
}

func (m *Machine) attr(owner value.Value, in *code.Instr) value.Value {
	switch declared := in.Member.Of(owner.Kind); {
	case owner.Kind == value.Foreign:
		return m.foreignAttr(owner, in)
	case owner.Kind == value.Builtin && declaredBy(owner).Is(builtin.MakeDict) && in.Name == "fromkeys":
		return m.attr(m.Pool.NewTable(value.Dict, 0), in)
	case declared == nil:
	case !declared.IsField:
		return value.Value{Kind: value.Method, Bits: code.MethodBits(owner.Kind, in.Member), Ref: owner.Ref}
	case declared.Quick != nil && m.Ctx != nil:
		if field, ok := declared.Quick(&m.Runtime, owner, nil); ok {
			return field
		}
	case !declared.IsKnown():
		return m.askOpenAttr(owner, in.Name)
	}
	return m.ask("return a."+in.Name, owner)
}

func (m *Machine) foreignAttr(owner value.Value, in *code.Instr) value.Value {
	context, declared := swarm.OwnerOf(owner.Foreign()), in.Member.Of(value.Foreign)
	switch isOwnState := context == m.context; {
	case isOwnState && declared != nil && declared.Quick != nil && m.Ctx != nil:
		if field, ok := declared.Quick(&m.Runtime, owner, nil); ok {
			return field
		}
	case isOwnState:
	case context != nil && in.Member.Outline().Field >= builtin.Memory:
		// The dict belongs to another run, which must see what is put into it.
		return m.askOpenAttr(owner, in.Name)
	case context != nil:
		m.beAlone()
		fallthrough
	default:
		m.interpreted = true
	}
	x := m.borrow()
	if owner, ok := lang.WithMethods(owner.Foreign()).(starlark.HasAttrs); ok {
		if member, err := owner.Attr(in.Name); member != nil && err == nil {
			return x.adopt(member)
		}
	}
	return m.ask("return a."+in.Name, owner)
}

func (m *Machine) askOpenAttr(owner value.Value, name string) value.Value {
	return m.askOpenly(false, func(x *crossing) func() (starlark.Value, error) {
		args := starlark.Tuple{x.export(owner)}
		return func() (starlark.Value, error) { return starlark.Call(m.thread, helper("return a."+name), args, nil) }
	})
}
