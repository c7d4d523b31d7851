package swarm

import (
	"fmt"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/lang"
	"luciola/solver"
)

// MemoryKey is where a script's dict stands among the Values of a solver.Memory.
const MemoryKey = "starlark"

// A memoryDict is ctx.memory or ctx.shared.
type memoryDict struct{ dict *starlark.Dict }

// Clone implements solver.Cloner.
func (m memoryDict) Clone() solver.Cloner {
	clone, err := lang.DeepCopy(m.dict)
	if err != nil {
		panic(fmt.Errorf("selection cannot copy ctx.memory: %w", err))
	}
	return memoryDict{clone.(*starlark.Dict)}
}

func (c *Context) dict(memory *solver.Memory) starlark.Value {
	c.Remembers = true
	if c.Dict != nil {
		return c.Dict(memory)
	}
	own, ok := memory.Values[MemoryKey].(memoryDict)
	if !ok {
		own = memoryDict{new(starlark.Dict)}
		memory.Values[MemoryKey] = own
	}
	return own.dict
}
