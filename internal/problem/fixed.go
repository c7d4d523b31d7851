package problem

import (
	"slices"

	"luciola/solver/tsp"
)

const none = -1

// fixedEdges are the edges that every tour must have.
type fixedEdges struct {
	// partners has two places for each city, and is nil without fixed edges.
	// When direction matters, the first holds the successor and the second the predecessor.
	partners [][2]int32
	count    int
	bonus    int64
}

func newFixedEdges(instance *tsp.Instance, n int) fixedEdges {
	edges := slices.Clone(instance.FixedEdges())
	if path := instance.Path(); path.Open {
		if path.Start != none {
			edges = append(edges, [2]int{n - 1, path.Start})
		}
		if path.End != none {
			edges = append(edges, [2]int{path.End, n - 1})
		}
	}
	if len(edges) == 0 || n < 3 {
		return fixedEdges{}
	}
	f := fixedEdges{partners: slices.Repeat([][2]int32{{none, none}}, n), count: len(edges)}
	for _, edge := range edges {
		for side, city := range edge {
			place := side
			if f.partners[city][place] != none {
				place = 1 - side
			}
			f.partners[city][place] = int32(edge[1-side])
		}
	}
	return f
}

// Constrained reports whether there are fixed edges.
func (p *Problem) Constrained() bool { return p.fixed.partners != nil }

// Fixed reports whether every tour must go from a to b.
func (p *Problem) Fixed(a, b int32) bool {
	return p.Constrained() && (p.fixed.partners[a][0] == b || p.Symmetric && p.fixed.partners[a][1] == b)
}

// Breaks reports whether a change in cost is one that loses a fixed edge.
func (p *Problem) Breaks(delta int64) bool { return p.Constrained() && delta > p.fixed.bonus/2 }

// Repair reorders a tour so that it has every fixed edge: each chain of them
// stands where its first end stood. Scratch is as long as the tour.
func (p *Problem) Repair(tour, scratch []int32) {
	if !p.Constrained() {
		return
	}
	// scratch keeps the old order, and tour is rebuilt from it.
	copy(scratch, tour)
	filled := 0
	for _, city := range scratch {
		if first, last := p.chainEnds(city); first && (!p.Symmetric || city <= last) {
			filled += p.walk(city, tour[filled:])
		}
	}
	if filled == 0 {
		p.walk(0, tour) // the fixed edges are a whole tour
	}
}

// chainEnds reports whether a chain of fixed edges can begin at city, and where it then ends.
func (p *Problem) chainEnds(city int32) (first bool, last int32) {
	partners := p.fixed.partners[city]
	if partners[1] != none && (partners[0] != none || !p.Symmetric) {
		return false, none
	}
	for previous := int32(none); city != none; {
		previous, city = city, p.onward(previous, city)
		last = previous
	}
	return true, last
}

func (p *Problem) walk(city int32, into []int32) int {
	count := 0
	for previous := int32(none); city != none && count < len(into); count++ {
		into[count] = city
		previous, city = city, p.onward(previous, city)
	}
	return count
}

func (p *Problem) onward(previous, city int32) int32 {
	partners := p.fixed.partners[city]
	if p.Symmetric && partners[0] == previous {
		return partners[1]
	}
	return partners[0]
}
