// Package eax is edge assembly crossover (Nagata and Kobayashi 2013).
//
// The edges in which two tours A and B differ fall into AB-cycles, whose edges
// come from A and B in turn. A child is A with some of those cycles, its E-set,
// switched to B's edges; the subtours that this leaves are then joined. A child
// is priced in time that depends on what changes, not on the length of the tour.
package eax

import (
	"slices"

	"luciola/solver/internal/engine"
)

// BytesPerTour and BytesPerWorker are a Population's memory, for each city.
const (
	BytesPerTour   = 32 + 12
	BytesPerWorker = 216
)

const none = -1

// A node is a city's place in a tour: its predecessor and successor, which on a
// symmetric problem stand in either order, and the rough costs of those edges.
type node struct {
	to   [2]int32
	cost [2]float32
}

// A member is one tour in the forms that the crossover reads.
type member struct {
	order, position []int32
	nodes           []node
	// counted has each city's neighbours as the census knows them, the lower
	// first if direction does not matter. Mates read nothing else.
	counted [][2]int32
	// stale lists the cities whose nodes the census has not yet seen.
	stale []int32
	_     [8]byte // fills two cache lines
}

// A Population mirrors a run's tours, and counts their edges.
type Population struct {
	run     *engine.Run
	members []member
	census  *census
	// outdated lists the members that Sync is loading.
	outdated []int32
	load     func(worker, k int)
}

// Of returns the population that the steps of a run share.
func Of(r *engine.Run) *Population {
	return engine.Shared(r, "eax", func() *Population {
		n, size := r.Problem.N, cap(r.Pop)
		p := &Population{run: r, members: make([]member, size), census: newCensus(n, size, r.Problem.Symmetric), outdated: make([]int32, 0, size)}
		// Slabs, whose pages cost nothing until a member is first used.
		numbers, nodes, counted := make([]int32, 3*n*size), make([]node, n*size), make([][2]int32, n*size)
		for i := range p.members {
			own := numbers[3*n*i:]
			p.members[i] = member{order: own[:0:n], position: own[n : 2*n], stale: own[2*n : 2*n : 3*n], nodes: nodes[n*i:][:n], counted: counted[n*i:][:0]}
		}
		p.load = func(_, k int) { p.mirror(&p.members[p.outdated[k]], r.Pop[p.outdated[k]].Tour) }
		return p
	})
}

// Sync catches up with the tours, whichever steps changed them. It must
// precede each generation.
func (p *Population) Sync() {
	r := p.run
	p.outdated = p.outdated[:0]
	for i := range r.Pop {
		if p.recount(&p.members[i]); !equal(p.members[i].order, r.Pop[i].Tour) {
			p.outdated = append(p.outdated, int32(i))
		}
	}
	if len(p.outdated) > 0 {
		r.Parallel(len(p.outdated), p.load)
	}
	for k := 0; k < len(p.outdated) && !r.Halted(); k++ {
		p.recount(&p.members[p.outdated[k]])
	}
}

// equal is slices.Equal by blocks, which the runtime compares several times faster.
func equal(a, b []int32) bool {
	const block = 128
	for len(a) >= block && len(b) >= block {
		if *(*[block]int32)(a) != *(*[block]int32)(b) {
			return false
		}
		a, b = a[block:], b[block:]
	}
	return slices.Equal(a, b)
}

func (p *Population) mirror(m *member, tour []int32) {
	problem, n, fresh := p.run.Problem, len(tour), len(m.order) == 0
	m.adopt(tour)
	if fresh {
		m.counted = m.counted[:n]
	}
	previous, city := tour[n-2], tour[n-1]
	for _, next := range tour {
		to := [2]int32{previous, next}
		if fresh {
			m.counted[city] = [2]int32{none, none}
		}
		if m.counted[city] != p.census.key(to) {
			m.nodes[city] = node{to, [2]float32{float32(problem.Cost(previous, city)), float32(problem.Cost(city, next))}}
			m.stale = append(m.stale, city)
		}
		previous, city = city, next
	}
}

func (m *member) adopt(tour []int32) {
	m.order = append(m.order[:0], tour...)
	position := m.position
	for k, city := range tour {
		position[city] = int32(k)
	}
}

func (p *Population) recount(m *member) {
	for _, city := range m.stale {
		now := p.census.key(m.nodes[city].to)
		p.census.replace(city, m.counted[city], now)
		m.counted[city] = now
	}
	m.stale = m.stale[:0]
}
