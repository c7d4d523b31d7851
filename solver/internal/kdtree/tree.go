// Package kdtree finds the cities that lie near a city (Bentley 1990).
package kdtree

import (
	"math"

	"luciola/solver/internal/engine"
	"luciola/solver/tsp"
)

// BytesPerCity bounds the memory that a tree takes while it is built.
const BytesPerCity = 88

// leafSize is the most sites in a leaf.
const leafSize = 8

// A Site is a city and its place in the instance's embedding.
type Site struct {
	At   tsp.Point
	City int32
}

// A Box holds the points from Low to High, both included.
type Box struct{ Low, High tsp.Point }

// A Tree is balanced and immutable. Its root is node 1, and the children of
// node k are 2k and 2k+1.
type Tree struct {
	// Sites lists the cities leaf by leaf, so that those close in the list are
	// mostly close in space. A city's index in it is its rank.
	Sites []Site
	// Rank is the rank of each city.
	Rank []int32
	// Leaves is the number of leaves, and so also the first of them.
	Leaves int

	boxes []Box
}

// Of returns the tree that a run's steps share. It is nil for a matrix, or if
// the run halts. The joining city of an open path is not in it.
func Of(r *engine.Run) *Tree {
	return engine.Derived(r, "k-d tree", func() *Tree { return build(r) })
}

func build(r *engine.Run) *Tree {
	points, _ := r.Problem.Instance.Embedding()
	if points == nil || r.Halted() {
		return nil
	}
	t := &Tree{Sites: make([]Site, len(points)), Rank: make([]int32, len(points)), Leaves: 1}
	for city, at := range points {
		t.Sites[city] = Site{at, int32(city)}
	}
	for t.Leaves*leafSize < len(points) {
		t.Leaves *= 2
	}
	t.boxes = make([]Box, 2*t.Leaves)
	for first := 1; first <= t.Leaves; first *= 2 {
		r.Parallel(first, func(_, k int) { t.split(first+k, first) })
	}
	if r.Halted() {
		return nil
	}
	for rank, site := range t.Sites {
		t.Rank[site.City] = int32(rank)
	}
	return t
}

// Numbering renumbers n cities by rank, and returns the city of each number and
// the number of each city. Those that the tree lacks, or all if it is nil, keep theirs.
func (t *Tree) Numbering(n int) (city, number []int32) {
	city, number = make([]int32, n), make([]int32, n)
	for k := range int32(n) {
		if city[k] = k; t != nil && int(k) < len(t.Sites) {
			city[k] = t.Sites[k].City
		}
		number[city[k]] = k
	}
	return city, number
}

// start returns the first rank of the k-th of the count nodes of one level.
func (t *Tree) start(k, count int) int { return (k*len(t.Sites) + count - 1) / count }

// Span returns the ranks in a leaf: from low up to, but not including, high.
func (t *Tree) Span(leaf int) (low, high int32) {
	return int32(t.start(leaf-t.Leaves, t.Leaves)), int32(t.start(leaf-t.Leaves+1, t.Leaves))
}

// Leaf returns the leaf that holds a rank.
func (t *Tree) Leaf(rank int32) int { return t.Leaves + int(rank)*t.Leaves/len(t.Sites) }

// Box returns the smallest box around a node's sites.
func (t *Tree) Box(node int) *Box { return &t.boxes[node] }

// split measures a node of the level that begins at first, and halves it across its widest axis.
func (t *Tree) split(node, first int) {
	low := t.start(node-first, first)
	sites := t.Sites[low:t.start(node-first+1, first)]
	box := Box{sites[0].At, sites[0].At}
	for i := range sites {
		for axis, x := range &sites[i].At {
			if x < box.Low[axis] {
				box.Low[axis] = x
			}
			if x > box.High[axis] {
				box.High[axis] = x
			}
		}
	}
	if t.boxes[node] = box; first == t.Leaves {
		return
	}
	widest := 0
	for axis := range box.Low {
		if box.High[axis]-box.Low[axis] > box.High[widest]-box.Low[widest] {
			widest = axis
		}
	}
	selectNth(sites, t.start(2*(node-first)+1, 2*first)-low, widest)
}

// selectNth moves the n sites that are lowest on an axis to the front (Hoare 1961).
func selectNth(sites []Site, n, axis int) {
	// Pivots come from a fixed scrambled sequence, so that ordered input is not slow.
	scramble := uint32(len(sites))
	for low, high := 0, len(sites)-1; low < high; {
		scramble = scramble*1664525 + 1013904223
		pivot := sites[low+int(uint64(scramble)*uint64(high-low+1)>>32)].At[axis]
		i, j := low, high
		for i <= j {
			for sites[i].At[axis] < pivot {
				i++
			}
			for sites[j].At[axis] > pivot {
				j--
			}
			if i <= j {
				sites[i], sites[j] = sites[j], sites[i]
				i, j = i+1, j-1
			}
		}
		if j < n {
			low = i
		}
		if n < i {
			high = j
		}
	}
}

// Everywhere is the box that holds all points.
var Everywhere = Box{
	tsp.Point{math.Inf(-1), math.Inf(-1), math.Inf(-1)},
	tsp.Point{math.Inf(1), math.Inf(1), math.Inf(1)},
}

// Gap returns the squared distance from p to the box.
func (b *Box) Gap(p *tsp.Point) float64 {
	dx, dy, dz := p[0]-clamp(p[0], b.Low[0], b.High[0]), p[1]-clamp(p[1], b.Low[1], b.High[1]), p[2]-clamp(p[2], b.Low[2], b.High[2])
	return float64(dx*dx) + float64(dy*dy) + float64(dz*dz)
}

func (b *Box) meets(low, high *tsp.Point) bool {
	return low[0] <= b.High[0] && high[0] >= b.Low[0] && low[1] <= b.High[1] && high[1] >= b.Low[1] &&
		low[2] <= b.High[2] && high[2] >= b.Low[2]
}

func clamp(x, low, high float64) float64 {
	if x < low {
		return low
	}
	if x > high {
		return high
	}
	return x
}

func squared(a, b *tsp.Point) float64 {
	dx, dy, dz := a[0]-b[0], a[1]-b[1], a[2]-b[2]
	return float64(dx*dx) + float64(dy*dy) + float64(dz*dz)
}
