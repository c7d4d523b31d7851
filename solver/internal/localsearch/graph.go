// Package localsearch improves tours by exchanging edges: 2-opt, Or-opt and
// Lin-Kernighan, with don't-look bits and kicks. docs/local-search.md describes
// the methods.
package localsearch

import (
	"cmp"
	"math"
	"slices"

	"luciola/solver/internal/candidates"
	"luciola/solver/internal/engine"
	"luciola/solver/internal/kdtree"
	"luciola/solver/internal/onetree"
	"luciola/solver/internal/problem"
	"luciola/solver/tsp"
)

// The number of candidates of each city, without a guide and with one.
const (
	width       = 8
	guidedWidth = 6
)

// The range of sizes in which a guide repays its time and memory.
const minGuideCities, maxGuideCities = 50, 250_000

// An edge leads to a candidate.
type edge struct {
	cost int64
	to   int32
}

// A site is what an edge's cost needs to know of a city.
type site struct {
	// x is NaN unless the city's costs follow from x and y.
	x, y    float64
	penalty int64
}

// A graph is a problem with its candidate edges. Its cities are renumbered, so
// that those close in space are close in memory. It is immutable.
type graph struct {
	problem *problem.Problem
	rule    tsp.Rule
	// city gives the problem's number for each of the graph's, and vertex the reverse.
	city, vertex []int32
	sites        []site
	// shift is the number of bits by which costs are finer than the problem's, to make room for penalties.
	shift uint8
	width int
	edges []edge
}

// graphOf returns the graph that a run's steps share. As with candidate lists,
// it is not for use within Each or Parallel, nor if the run has halted.
func graphOf(r *engine.Run) *graph {
	return engine.Derived(r, "local search graph", func() *graph { return newGraph(r) })
}

func newGraph(r *engine.Run) *graph {
	p, tree, lists := r.Problem, kdtree.Of(r), candidates.Quadrant(r, width)
	g := &graph{problem: p, rule: p.Instance.Rule(), width: lists.K}
	if r.Halted() {
		return g
	}
	g.city, g.vertex = tree.Numbering(p.N)
	g.place(tree)
	g.edges = make([]edge, p.N*g.width)
	r.Parallel(p.N, func(_, v int) {
		cities, costs := lists.Of(g.city[v])
		for i, city := range cities {
			g.edges[v*g.width+i] = edge{costs[i], g.vertex[city]}
		}
	})
	if p.Instance.Path().Open && !r.Halted() {
		g.distanceJoiningCity(r)
	}
	return g
}

// distanceJoiningCity gives it a penalty of about two long candidate edges. At
// no cost it would draw every chain away to an end of the path.
func (g *graph) distanceJoiningCity(r *engine.Run) {
	n := int32(len(g.sites))
	var total int64
	for v := range n {
		total += max(0, g.candidates(v)[g.width-1].cost)
	}
	g.sites[n-1].penalty = 2 * total / int64(n)
	g.price(r)
}

// price gives the candidate edges their costs, and puts the cheapest first.
func (g *graph) price(r *engine.Run) {
	r.Parallel(len(g.sites), func(_, v int) {
		edges := g.candidates(int32(v))
		for i := range edges {
			edges[i].cost = g.cost(int32(v), edges[i].to)
		}
		slices.SortStableFunc(edges, func(a, b edge) int { return cmp.Compare(a.cost, b.cost) })
	})
}

func (g *graph) place(tree *kdtree.Tree) {
	p := g.problem
	g.sites = slices.Repeat([]site{{x: math.NaN()}}, p.N)
	rounded := (g.rule == tsp.Euc2D || g.rule == tsp.Ceil2D) && p.Exact
	if !rounded && (g.rule != tsp.Unrounded || p.Instance.Dimensions() != 2) {
		return
	}
	for v, s := range tree.Sites {
		g.sites[v] = site{x: s.At[0], y: s.At[1]}
	}
	for _, fixed := range p.Instance.FixedEdges() {
		g.sites[g.vertex[fixed[0]]].x = math.NaN()
	}
}

// guided returns the graph with Held-Karp penalties in its costs, and the
// α-nearest cities as candidates. Penalties cancel in the gain of a move, but
// change which partial gains are positive. It returns g if there is no guide.
func (g *graph) guided(r *engine.Run) *graph {
	return engine.Shared(r, "guided local search graph", func() *graph {
		p := g.problem
		if !p.Symmetric || p.N < minGuideCities || p.N > maxGuideCities {
			return g
		}
		guide := onetree.NewGuide(r, guidedWidth)
		// A matrix's huge distances may give penalties that no cost has room for.
		if guide == nil || slices.ContainsFunc(guide.Penalty, func(x float64) bool { return !(math.Abs(x*p.Scale) < 1<<54) }) {
			return g
		}
		h := *g
		h.sites, h.width, h.edges = slices.Clone(g.sites), guidedWidth, make([]edge, len(guide.Near))
		if p.Exact && float64(p.N)*p.Instance.MaxDist() < 1<<44 {
			h.shift = 6
		}
		for v, penalty := range guide.Penalty {
			h.sites[v].penalty = int64(math.Ldexp(penalty*p.Scale, int(h.shift)))
		}
		for i, to := range guide.Near {
			h.edges[i].to = to
		}
		h.price(r)
		return &h
	})
}

func (g *graph) candidates(v int32) []edge { return g.edges[int(v)*g.width:][:g.width] }

// cost is the problem's Cost with penalties. In the plane it takes a fraction of the time.
func (g *graph) cost(a, b int32) int64 {
	p, q := &g.sites[a], &g.sites[b]
	dx, dy := p.x-q.x, p.y-q.y
	var cost int64
	switch squared := float64(dx*dx) + float64(dy*dy); {
	case math.IsNaN(squared):
		cost = g.problem.Cost(g.city[a], g.city[b])
	case g.rule == tsp.Euc2D:
		cost = int64(math.Sqrt(squared) + 0.5)
	case g.rule == tsp.Ceil2D:
		cost = int64(math.Ceil(math.Sqrt(squared)))
	default:
		cost = int64(math.RoundToEven(math.Sqrt(squared) * g.problem.Scale))
	}
	return cost<<(g.shift&63) + p.penalty + q.penalty
}
