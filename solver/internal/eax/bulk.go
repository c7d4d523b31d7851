package eax

import "slices"

// note adds the child to the brood, with its changes. Blocks overlap, so their changes
// could fill any amount of memory: a child for which there is no room is dropped.
func (b *Breeder) note(merit float64) {
	first := len(b.changes)
	if first+len(b.child.touched) > cap(b.changes) {
		return
	}
	b.changes = b.child.appendChanges(b.changes)
	b.brood = append(b.brood, offspring{merit: merit, changes: b.changes[first:], delta: b.child.delta})
}

// gather keeps the changes of the best children together, as far as they fit.
func (b *Breeder) gather(plan Plan) {
	b.rank()
	b.child.undo()
	wanted := max(1, int(float64(plan.Pull*float64(b.tried))+0.5))
	for k := 0; k < len(b.brood) && wanted > 0 && !b.population.run.Halted(); k++ {
		if b.child.take(&b.brood[k]) {
			wanted--
		}
	}
	b.keep()
}

// take makes another child's changes too, and reports whether it could: they
// must lie at other cities, and leave one tour.
func (c *child) take(other *offspring) bool {
	if slices.ContainsFunc(other.changes, func(x change) bool { return c.isTouched[x.city] }) {
		return false
	}
	before := len(c.touched)
	for _, x := range other.changes {
		c.nodes[x.city], c.isTouched[x.city] = x.node, true
		c.touched = append(c.touched, x.city)
	}
	c.cut()
	c.trace()
	if len(c.subtours) > 1 {
		c.revert(before)
		return false
	}
	c.delta += other.delta
	return true
}
