package eax

import (
	"slices"

	"luciola/solver/internal/candidates"
	"luciola/solver/internal/problem"
)

// A child is a working copy of parent A, whose changes can be undone.
type child struct {
	problem *problem.Problem
	near    *candidates.Lists
	parent  *member
	nodes   []node
	// delta is the change in cost, and touched lists the cities whose nodes changed.
	delta     int64
	touched   []int32
	isTouched []bool

	// The parent's tour falls into segments, each from a position in cuts to the next.
	cuts []int32
	// segmentAt is the segment that a city is an end of.
	segmentAt []int32
	segments  []segment
	subtours  []subtour
	// inside is 1 for the cities of the subtour that is being joined to another.
	inside []uint8
}

// A segment is a stretch of the parent that the child keeps whole.
type segment struct {
	subtour int32
	// next is the segment after it in its subtour, or none.
	next     int32
	reversed bool
}

// A subtour is a list of segments. One that was joined to another has size 0.
type subtour struct{ first, last, size int32 }

func newChild(p *problem.Problem, near *candidates.Lists) child {
	return child{
		problem: p, near: near, nodes: make([]node, p.N), touched: make([]int32, 0, p.N), isTouched: make([]bool, p.N),
		cuts: make([]int32, 0, p.N+1), segmentAt: make([]int32, p.N), segments: make([]segment, 0, p.N),
		subtours: make([]subtour, 0, p.N), inside: make([]uint8, p.N),
	}
}

func (c *child) reset(parent *member) {
	c.parent = parent
	c.undo()
	copy(c.nodes, parent.nodes)
}

// undo makes the child equal its parent again.
func (c *child) undo() {
	c.revert(0)
	c.delta = 0
}

// revert gives the parent's nodes back to all but the first few of the touched cities.
func (c *child) revert(kept int) {
	for _, city := range c.touched[kept:] {
		c.nodes[city], c.isTouched[city] = c.parent.nodes[city], false
	}
	c.touched = c.touched[:kept]
}

func (c *child) appendChanges(changes []change) []change {
	for _, city := range c.touched {
		changes = append(changes, change{city, c.nodes[city]})
	}
	return changes
}

// exchange gives a and b an edge from a to b, in place of a's edge to oldNext and b's from oldPrevious.
func (c *child) exchange(a, oldNext, b, oldPrevious int32) {
	cost := float32(c.problem.Cost(a, b))
	c.relink(a, 1, oldNext, b, cost)
	c.relink(b, 0, oldPrevious, a, cost)
}

// relink looks for the old neighbour on the given side first.
func (c *child) relink(city int32, side uint8, old, to int32, cost float32) {
	at := &c.nodes[city]
	side = (side ^ bit(at.to[side&1] != old)) & 1
	at.to[side], at.cost[side] = to, cost
	if !c.isTouched[city] {
		c.isTouched[city], c.touched = true, append(c.touched, city)
	}
}

// switchCycle replaces a cycle's edges of A by its edges of B.
func (c *child) switchCycle(ab cycle) {
	size := len(ab.cities)
	lastTail, lastHead := ab.cities[size-2], ab.cities[size-1]
	for k := 0; k < size; k += 2 {
		tail, head := ab.cities[k], ab.cities[k+1]
		c.exchange(tail, head, lastHead, lastTail)
		lastTail, lastHead = tail, head
	}
	c.delta += ab.delta
}

// wrap brings a position from -1 to 2n-1 into the tour.
func (c *child) wrap(position int32) int32 {
	switch n := int32(len(c.nodes)); {
	case position < 0:
		return position + n
	case position >= n:
		return position - n
	}
	return position
}

// cut divides the parent at the edges that the child lacks, and reports whether there are any.
func (c *child) cut() bool {
	order, undirected := c.parent.order, c.problem.Symmetric
	c.cuts = c.cuts[:0]
	for _, city := range c.touched {
		at, to := c.parent.position[city], c.nodes[city].to
		if previous := order[c.wrap(at-1)]; to[0] != previous && (to[1] != previous || !undirected) {
			c.cuts = append(c.cuts, at)
		}
	}
	if len(c.cuts) == 0 {
		return false
	}
	slices.Sort(c.cuts)
	c.segments = c.segments[:len(c.cuts)]
	c.cuts = append(c.cuts, c.cuts[0]+int32(len(order)))
	for s := range c.segments {
		c.segments[s] = segment{subtour: none, next: none}
		c.segmentAt[order[c.cuts[s]]], c.segmentAt[order[c.wrap(c.cuts[s+1]-1)]] = int32(s), int32(s)
	}
	return true
}

// trace groups the segments into subtours, each in the order of travel.
func (c *child) trace() {
	order := c.parent.order
	c.subtours = c.subtours[:0]
	for first := range int32(len(c.segments)) {
		if c.segments[first].subtour != none {
			continue
		}
		tour, city := subtour{first: first}, order[c.cuts[first]]
		for s, previous := first, c.nodes[city].to[0]; ; {
			low, high := c.cuts[s], c.cuts[s+1]-1
			reversed := city != order[low]
			if reversed {
				previous, city = order[c.wrap(low+1)], order[low]
			} else if low < high {
				previous, city = order[c.wrap(high-1)], order[c.wrap(high)]
			}
			to := c.nodes[city].to
			previous, city = city, to[0]^to[1]^previous
			tour.last, tour.size = s, tour.size+high-low+1
			c.segments[s] = segment{int32(len(c.subtours)), c.segmentAt[city], reversed}
			if s = c.segmentAt[city]; s == first {
				break
			}
		}
		c.segments[tour.last].next = none
		c.subtours = append(c.subtours, tour)
	}
}

// cities returns a segment in the parent's order. It has a second part if it passes the end of the tour.
func (c *child) cities(s int32) [2][]int32 {
	order, low, high := c.parent.order, int(c.cuts[s]), int(c.cuts[s+1])
	return [2][]int32{order[low:min(high, len(order))], order[:max(high-len(order), 0)]}
}

// write puts the child, which must be one tour that differs from its parent, into a slice.
func (c *child) write(tour []int32) {
	c.cut()
	c.trace()
	tour = tour[:0]
	for s := int32(0); s != none; s = c.segments[s].next {
		from, parts := len(tour), c.cities(s)
		if tour = append(append(tour, parts[0]...), parts[1]...); c.segments[s].reversed {
			slices.Reverse(tour[from:])
		}
	}
}
