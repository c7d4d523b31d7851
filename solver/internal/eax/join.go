package eax

import "slices"

// A bridge joins two subtours: it replaces the edges a-b and c-d by a-c and d-b.
// If direction matters, those run from a to b and from d to c.
type bridge struct {
	a, b, c, d int32
	// cost is the rough change in cost.
	cost float32
}

// join makes the child one tour, by joining its smallest subtour to another
// with the cheapest bridge until only one is left. It gives up, and reports
// false, once the child cannot be expected to cost less than its parent plus limit.
// Bridges are sought from about reach cities of a subtour, or from all if that is 0.
func (c *child) join(limit int64, reach int32) bool {
	if !c.cut() {
		return false
	}
	c.trace()
	for left := len(c.subtours); left > 1; left-- {
		smallest := c.smallest()
		best := bridge{a: none, cost: float32(limit - c.delta)}
		if reach == 0 || smallest.size <= reach {
			c.searchAll(smallest, &best)
		} else {
			c.searchEnds(smallest, reach, &best)
		}
		if best.a == none {
			return false
		}
		c.cross(best)
		c.absorb(smallest, c.subtourOf(best.c))
	}
	return true
}

func (c *child) smallest() *subtour {
	var smallest *subtour
	for i := range c.subtours {
		if t := &c.subtours[i]; t.size > 0 && (smallest == nil || t.size < smallest.size) {
			smallest = t
		}
	}
	return smallest
}

// searchAll improves on a bridge with those from any city of a subtour.
func (c *child) searchAll(t *subtour, best *bridge) {
	c.mark(t, 1)
	for s := t.first; s != none; s = c.segments[s].next {
		for _, part := range c.cities(s) {
			c.search(part, best)
		}
	}
	c.mark(t, 0)
}

// searchEnds is searchAll for about reach cities, at the ends of the subtour's
// segments. Other subtours are sure to be near there.
func (c *child) searchEnds(t *subtour, reach int32, best *bridge) {
	for s := t.first; s != none; s = c.segments[s].next {
		low, high := c.cuts[s], c.cuts[s+1]
		each := 2 + int32(int64(reach)*int64(high-low)/int64(2*t.size))
		middle := min(low+each, high)
		c.searchStretch(s, low, middle, best)
		c.searchStretch(s, max(middle, high-each), high, best)
	}
}

// searchStretch is search for some positions of a segment, whose subtour need not be marked.
func (c *child) searchStretch(s, from, to int32, best *bridge) {
	order, position, n := c.parent.order, c.parent.position, int32(len(c.nodes))
	low, size, own := c.cuts[s], c.cuts[s+1]-c.cuts[s], c.segments[s].subtour
	for at := from; at < to; at++ {
		a := order[c.wrap(at)]
		near, costs := c.near.Of(a)
		longer := max(c.nodes[a].cost[0], c.nodes[a].cost[1])
		for k, other := range near {
			offset := position[other] - low
			offset += n & (offset >> 31) // the segment may pass the end of the tour
			if offset < size {
				continue
			}
			cost := float32(costs[k])
			if cost-longer >= max(best.cost, 0) {
				break
			}
			if c.subtourOf(other) != own {
				c.consider(a, other, cost, best)
			}
		}
	}
}

func (c *child) mark(t *subtour, value uint8) {
	inside := c.inside
	for s := t.first; s != none; s = c.segments[s].next {
		for _, part := range c.cities(s) {
			for _, city := range part {
				inside[city] = value
			}
		}
	}
}

// search improves on a bridge with those from some cities of the marked subtour to their candidates.
func (c *child) search(cities []int32, best *bridge) {
	inside := c.inside
	for _, a := range cities {
		near, costs := c.near.Of(a)
		own := &c.nodes[a]
		longer := max(own.cost[0], own.cost[1])
		for k, other := range near {
			if inside[other] != 0 {
				continue
			}
			cost := float32(costs[k])
			if cost-longer >= max(best.cost, 0) {
				break
			}
			c.consider(a, other, cost, best)
		}
	}
}

// consider tries the bridges that have the edge from a to other, which has the given cost.
func (c *child) consider(a, other int32, cost float32, best *bridge) {
	own, far := &c.nodes[a], &c.nodes[other]
	if !c.problem.Symmetric {
		b, d := own.to[1], far.to[0]
		if total := cost - own.cost[1] - far.cost[0] + float32(c.problem.Cost(d, b)); total < best.cost {
			*best = bridge{a, b, other, d, total}
		}
		return
	}
	for i, b := range &own.to {
		for j, d := range &far.to {
			// If b-d is the shorter of the new edges, the search comes to this bridge from b.
			rest := cost - own.cost[i] - far.cost[j]
			if rest+cost >= best.cost {
				continue
			}
			if total := rest + float32(c.problem.Cost(b, d)); total < best.cost {
				*best = bridge{a, b, other, d, total}
			}
		}
	}
}

func (c *child) cross(x bridge) {
	p := c.problem
	c.exchange(x.a, x.b, x.c, x.d)
	c.exchange(x.d, x.c, x.b, x.a)
	c.delta += p.Cost(x.a, x.c) + p.Cost(x.d, x.b) - p.Cost(x.a, x.b) - p.Cost(x.d, x.c)
}

func (c *child) subtourOf(city int32) int32 {
	at := c.parent.position[city]
	if at < c.cuts[0] {
		at += int32(len(c.nodes))
	}
	after, _ := slices.BinarySearch(c.cuts, at+1)
	return c.segments[after-1].subtour
}

// absorb hands a subtour's segments to another.
func (c *child) absorb(t *subtour, into int32) {
	for s := t.first; s != none; s = c.segments[s].next {
		c.segments[s].subtour = into
	}
	host := &c.subtours[into]
	c.segments[host.last].next = t.first
	host.last, host.size, t.size = t.last, host.size+t.size, 0
}
