package machine

import (
	"errors"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/compiler/value"
	"luciola/scripting/internal/swarm"
	"luciola/solver"
)

// A memoryDict is ctx.memory or ctx.shared.
type memoryDict struct {
	world *World
	dict  value.Value
}

// Clone implements solver.Cloner.
func (d memoryDict) Clone() solver.Cloner {
	// A callback may have changed a list that the dict holds.
	d.world.enter()
	clone, ok := value.DeepCopy(d.dict)
	if !ok {
		panic(errors.New("selection cannot copy ctx.memory: it is nested too deeply"))
	}
	return d.world.newMemory(clone)
}

func (w *World) newMemory(dict value.Value) memoryDict {
	w.memories = appendWeak(w.memories, dict.Table())
	return memoryDict{w, dict}
}

// dictOf returns the script's dict in one of the solver's memories. Several workers may ask at once.
func (w *World) dictOf(memory *solver.Memory) value.Value {
	w.memoriesMu.Lock()
	defer w.memoriesMu.Unlock()
	own, ok := memory.Values[swarm.MemoryKey].(memoryDict)
	if !ok {
		own = w.newMemory(value.Heap.NewTable(value.Dict, 0))
		memory.Values[swarm.MemoryKey] = own
	}
	return own.dict
}

// Memory implements quick.Machine.
func (m *Machine) Memory() value.Value {
	if m.memory.Kind == value.Unbound {
		// No other worker has this individual, so its dict can be found without a lock.
		memory := m.Ctx.Memory()
		own, ok := memory.Values[swarm.MemoryKey].(memoryDict)
		if m.memory = own.dict; !ok {
			m.memory = m.world.dictOf(memory)
		}
		m.context.Remembers = true
	}
	return m.memory
}

// Shared implements quick.Machine.
func (m *Machine) Shared() value.Value {
	if m.shared.Kind == value.Unbound {
		m.shared = m.world.dictOf(m.Ctx.Shared())
		m.context.Remembers = true
	}
	return m.shared
}

// exportDict gives ctx.memory or ctx.shared to the interpreter, in the middle of an operation that it has been asked for.
func (m *Machine) exportDict(memory *solver.Memory) starlark.Value {
	x := m.world.shown
	if x == nil {
		x = m.lender
	}
	return x.export(m.world.dictOf(memory))
}
