package machine

// Package effects proves that the workers' calls give the same results in any order. The
// safety of the World does not rest on that proof. A worker that is about to change the
// World, or to let the interpreter reach beyond its operands, first waits until it is alone.

// join begins a call.
func (m *Machine) join() {
	if len(m.world.machines) > 1 {
		m.busy.Lock()
		m.isBeside = true
	}
	if m.world.shown != nil {
		m.beAlone()
		m.world.enter()
	}
}

// beAlone waits until no other worker runs, and keeps them all waiting until the present call has ended.
func (m *Machine) beAlone() {
	if !m.isBeside {
		return
	}
	w := m.world
	m.isBeside = false
	m.busy.Unlock()
	w.turn.Lock()
	for _, worker := range w.machines {
		worker.busy.Lock()
	}
	m.holdsOthers, w.current = true, m
	w.enter()
}

// part ends a call.
func (m *Machine) part() {
	w := m.world
	if m.isBeside {
		m.isBeside = false
		m.busy.Unlock()
		return
	}
	if w.isCluttered() && w.isIdle() {
		w.prune()
	}
	if m.holdsOthers {
		m.holdsOthers, w.current = false, w.machines[0]
		for _, worker := range w.machines {
			worker.busy.Unlock()
		}
		w.turn.Unlock()
	}
}

// isIdle reports whether no worker is waiting in the middle of a call.
func (w *World) isIdle() bool {
	for _, worker := range w.machines {
		if worker.Ctx != nil {
			return false
		}
	}
	return true
}
