package machine

import (
	"luciola/scripting/internal/compiler/code"
	"luciola/scripting/internal/compiler/value"
)

// A lockingLoop is a loop that locks what it goes through, which is in a slot from instruction first up to last.
type lockingLoop struct {
	slot        code.Operand
	first, last int
}

func lockingLoopsOf(u *code.Unit) (loops []lockingLoop) {
	for pc := range u.Code {
		switch in := &u.Code[pc]; {
		case !in.Has(code.Locks):
		case in.Op == code.Iterate:
			loops = append(loops, lockingLoop{slot: in.Dst, first: pc + 1})
		case in.Op == code.Unlock:
			for i := len(loops) - 1; i >= 0; i-- {
				if loops[i].slot == in.A {
					loops[i].last = pc
					break
				}
			}
		}
	}
	return loops
}

// runLocking is run for a unit with such loops. If it fails, they must not leave a list locked for good.
func (m *Machine) runLocking(c *closure, slots []value.Value, onStack bool) value.Value {
	level, hasFailed := len(m.callers), true
	defer func() {
		if !hasFailed {
			return
		}
		at := m.at
		if level < len(m.callers) {
			at = m.callers[level]
		}
		for _, loop := range c.unit.lockingLoops {
			for pc := loop.first; pc < loop.last; pc++ {
				if &c.unit.Code[pc] == at {
					slots[loop.slot].Lock(-1)
				}
			}
		}
	}()
	result := m.run(c, slots, onStack)
	hasFailed = false
	return result
}
