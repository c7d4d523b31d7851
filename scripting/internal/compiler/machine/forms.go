package machine

import (
	"slices"

	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/compiler/code"
	"luciola/scripting/internal/compiler/value"
)

func receiverOf(method value.Value) value.Value {
	kind, _ := code.MethodOf(method.Bits)
	return value.Value{Kind: kind, Ref: method.Ref}
}

// call calls any value. The last arguments go with the keywords.
func (m *Machine) call(callee value.Value, args []value.Value, keywords []string) value.Value {
	var declared *code.Builtin
	self := callee
	switch callee.Kind {
	case value.Function:
		return m.callClosure(closureOf(callee), args, keywords)
	case value.Builtin:
		declared = declaredBy(callee)
		if declared.Intrinsic == builtin.MakeConstant {
			return m.makeConstant(callee, args, keywords)
		}
	case value.Method:
		self, m.method = receiverOf(callee), callee.Bits
		if m.Ctx != nil || !needsRun(self.Kind) {
			declared = code.Declared(callee.Bits)
		}
	}
	if declared == nil || declared.Quick == nil {
		return m.askCall(callee, args, keywords)
	}
	m.Poll()
	arranged, ok := args, declared.Takes(len(args))
	if len(keywords) > 0 {
		arranged, ok = declared.Arrange(&m.args, args, keywords)
	}
	if ok {
		if declared.Stores != builtin.Anything {
			m.Pool.Stored(self, args...)
		}
		m.Keywords = keywords
		if result, ok := declared.Quick(&m.Runtime, self, arranged); ok {
			return result
		}
	}
	return m.askCall(callee, args, keywords)
}

// CallBack implements quick.Machine.
func (m *Machine) CallBack(callee value.Value, args []value.Value) value.Value {
	base := len(m.args)
	m.args = append(m.args, args...)
	m.depth++
	result := m.call(callee, m.args[base:len(m.args):len(m.args)], nil)
	m.depth--
	m.args = m.args[:base]
	return result
}

// Depth implements quick.Machine.
func (m *Machine) Depth() int { return m.depth }

// IsTransient implements quick.Machine.
func (m *Machine) IsTransient() bool {
	// The call may come from a built-in such as map, whose own result is the transient one.
	_, member := code.MethodOf(m.method)
	return m.at != nil && m.at.Has(code.Transient) && m.at.Member == member
}

// A constant is the latest value that one call has made.
type constant struct {
	callee, result value.Value
	args           []value.Value
	keywords       []string
}

// makeConstant makes a value such as or_opt(). It never changes, so while the arguments stay the same, one will do.
func (m *Machine) makeConstant(callee value.Value, args []value.Value, keywords []string) value.Value {
	at := m.at
	identical := func(a, b value.Value) bool {
		return a.Kind == b.Kind &&
			(a.Kind == value.None || a.Kind.HasRef() && a.Ref == b.Ref || !a.Kind.HasRef() && a.Bits == b.Bits)
	}
	made, known := m.constants[at]
	if known && made.callee.Ref == callee.Ref && slices.Equal(made.keywords, keywords) &&
		slices.EqualFunc(made.args, args, identical) {
		return made.result
	}
	interpreted := m.interpreted
	result := m.askCall(callee, args, keywords)
	if slices.ContainsFunc(args, func(v value.Value) bool { return v.Kind > value.String && v.Kind != value.Foreign }) {
		return result
	}
	m.interpreted = interpreted
	if m.constants == nil {
		m.constants = map[*code.Instr]constant{}
	}
	m.constants[at] = constant{callee, result, slices.Clone(args), keywords}
	return result
}
