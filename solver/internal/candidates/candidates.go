// Package candidates lists, for each city, the few others that a short tour is
// likely to join it to.
//
// The steps of a run share the lists, which are built in parallel on first use:
// so ask for them in Build or Apply, but not within Each or Parallel. If the run
// halts meanwhile they are incomplete, and must not be used.
package candidates

import (
	"fmt"
	"slices"

	"luciola/solver/internal/engine"
	"luciola/solver/internal/kdtree"
	"luciola/solver/internal/problem"
	"luciola/solver/tsp"
)

// Lists has K different candidates for each city, the cheapest first.
//
// If a path has a free end, its joining city is in every list. A fixed edge is
// listed only if its cities are near, and then has its negative cost.
type Lists struct {
	K int
	// Cities and Costs hold the list of city c from c*K on.
	Cities []int32
	Costs  []int64
}

// Of returns a city's candidates, and the costs of the edges to them.
func (l *Lists) Of(city int32) ([]int32, []int64) {
	low := int(city) * l.K
	return l.Cities[low : low+l.K], l.Costs[low : low+l.K]
}

// Bytes returns the memory of lists of k candidates for n cities, and of the tree behind them.
func Bytes(n, k int) int64 { return int64(n) * int64(12*k+kdtree.BytesPerCity) }

// Nearest lists the k cities that are cheapest to go to from each city, or all of them if there are fewer.
func Nearest(r *engine.Run, k int) *Lists { return shared(r, recipe{k: k}) }

// Incoming is Nearest for the cities that are cheapest to come from.
func Incoming(r *engine.Run, k int) *Lists {
	return shared(r, recipe{k: k, incoming: !r.Problem.Symmetric})
}

// Quadrant lists the k/4 nearest cities in each quadrant around a city, and
// fills up with the nearest others. Unlike Nearest, which it equals on a matrix,
// it links clusters to each other.
func Quadrant(r *engine.Run, k int) *Lists {
	if r.Problem.Instance.Rule() == tsp.Explicit {
		return Nearest(r, k)
	}
	return shared(r, recipe{k: k, perQuadrant: k / 4})
}

type recipe struct {
	k, perQuadrant int
	incoming       bool
}

func shared(r *engine.Run, how recipe) *Lists {
	return engine.Derived(r, fmt.Sprint("candidates ", how), func() *Lists { return build(r, how) })
}

// batch is the number of cities in one job.
const batch = 64

func build(r *engine.Run, how recipe) *Lists {
	p, tree := r.Problem, kdtree.Of(r)
	k, cities := min(how.k, p.N-1), p.Instance.N()
	lists := &Lists{K: k, Cities: make([]int32, p.N*k), Costs: make([]int64, p.N*k)}
	if k == 0 || r.Halted() {
		return lists
	}
	builders := engine.PerWorker(r, func() *builder { return newBuilder(p, tree, lists, how) })
	r.Parallel((cities+batch-1)/batch, func(worker, job int) {
		for i := job * batch; i < min(cities, (job+1)*batch); i++ {
			if tree == nil {
				builders[worker].fromRow(int32(i))
			} else {
				builders[worker].fromTree(int32(i))
			}
		}
	})
	if cities < p.N && !r.Halted() {
		builders[0].forJoiningCity()
	}
	return lists
}

// A builder fills one list at a time.
type builder struct {
	recipe
	problem *problem.Problem
	lists   *Lists
	tree    *kdtree.Tree
	finder  *kdtree.Finder
	// joining says that every list has the joining city.
	joining bool

	within kdtree.Box
	city   int32
	cities []int32
	costs  []int64
	_      [64]byte // keeps workers' builders off each other's cache lines
}

func newBuilder(p *problem.Problem, tree *kdtree.Tree, lists *Lists, how recipe) *builder {
	b := &builder{recipe: how, problem: p, lists: lists, tree: tree}
	path := p.Instance.Path()
	b.joining = path.Open && (path.Start < 0 || path.End < 0 || lists.K == p.N-1)
	if tree != nil {
		b.finder = tree.Finder()
	}
	return b
}

func (b *builder) begin(city int32) {
	cities, costs := b.lists.Of(city)
	b.city, b.cities, b.costs = city, cities[:0], costs[:0]
	if last := int32(b.problem.N - 1); b.joining && city != last {
		b.insert(last, b.cost(last))
	}
}

func (b *builder) cost(other int32) int64 {
	if b.incoming {
		return b.problem.Cost(other, b.city)
	}
	return b.problem.Cost(b.city, other)
}

func (b *builder) full() bool { return len(b.cities) == b.lists.K }

// insert keeps the list in order. A full list drops its dearest candidate.
func (b *builder) insert(other int32, cost int64) {
	if !b.full() {
		b.cities, b.costs = append(b.cities, other), append(b.costs, cost)
	} else if cost >= b.costs[len(b.costs)-1] {
		return
	}
	i := len(b.cities) - 1
	for ; i > 0 && b.costs[i-1] > cost; i-- {
		b.cities[i], b.costs[i] = b.cities[i-1], b.costs[i-1]
	}
	b.cities[i], b.costs[i] = other, cost
}

// fromRow begins after the city itself, so that ties do not all go to the first cities.
func (b *builder) fromRow(city int32) {
	b.begin(city)
	n := int32(b.problem.Instance.N())
	for step := int32(1); step < n; step++ {
		other := (city + step) % n
		b.insert(other, b.cost(other))
	}
}

// forJoiningCity lists the cities with the dearest candidates, which are the likeliest ends of a path.
func (b *builder) forJoiningCity() {
	last := int32(b.problem.N - 1)
	b.begin(last)
	for city := range last {
		_, costs := b.lists.Of(city)
		b.insert(city, -costs[min(2, len(costs)-1)])
	}
	ends := slices.Clone(b.cities)
	b.begin(last)
	for _, city := range ends {
		b.insert(city, b.cost(city))
	}
}
