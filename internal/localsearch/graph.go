// Package localsearch improves tours by exchanging edges: 2-opt, Or-opt and
// Lin-Kernighan, with don't-look bits and kicks. docs/local-search.md describes
// the methods.
package localsearch

import (
	"math"

	"luciola/internal/candidates"
	"luciola/internal/engine"
	"luciola/internal/kdtree"
	"luciola/internal/problem"
	"luciola/solver/tsp"
)

// width is the number of candidates of each city.
var width = 8

// An edge leads to a candidate.
type edge struct {
	cost int64
	to   int32
}

// A Graph is a problem with its candidate edges. Its cities are renumbered, so
// that those close in space are close in memory. It is immutable.
type Graph struct {
	problem *problem.Problem
	// city gives the problem's number for each of the graph's, and vertex the reverse.
	city, vertex []int32
	width        int
	edges        []edge

	// plane is nil unless costs follow from it. A city whose costs do not, as it
	// has a fixed edge or joins the ends of a path, is at NaN.
	plane [][2]float64
	rule  tsp.Rule
}

// GraphOf returns the graph that a run's steps share. As with candidate lists,
// it is not for use within Each or Parallel, nor if the run has halted.
func GraphOf(r *engine.Run) *Graph {
	return engine.Shared(r, "local search graph", func() *Graph { return newGraph(r) })
}

func newGraph(r *engine.Run) *Graph {
	p, tree, lists := r.Problem, kdtree.Of(r), candidates.Quadrant(r, width)
	g := &Graph{problem: p, city: make([]int32, p.N), vertex: make([]int32, p.N), width: lists.K, rule: p.Instance.Rule()}
	if r.Halted() {
		return g
	}
	for v := range int32(p.N) {
		if g.city[v] = v; tree != nil && int(v) < len(tree.Sites) {
			g.city[v] = tree.Sites[v].City
		}
		g.vertex[g.city[v]] = v
	}
	g.edges = make([]edge, p.N*g.width)
	r.Parallel(p.N, func(_, v int) {
		cities, costs := lists.Of(g.city[v])
		for i, city := range cities {
			g.edges[v*g.width+i] = edge{costs[i], g.vertex[city]}
		}
	})
	planar := g.rule == tsp.Euc2D || g.rule == tsp.Ceil2D || g.rule == tsp.Unrounded && p.Instance.Dimensions() == 2
	if planar && (g.rule == tsp.Unrounded || p.Scale == 1) {
		g.place(tree)
	}
	return g
}

func (g *Graph) place(tree *kdtree.Tree) {
	g.plane = make([][2]float64, len(g.city))
	for v, site := range tree.Sites {
		g.plane[v] = [2]float64(site.At[:2])
	}
	for v := len(tree.Sites); v < len(g.plane); v++ {
		g.plane[v][0] = math.NaN()
	}
	for _, fixed := range g.problem.Instance.FixedEdges() {
		g.plane[g.vertex[fixed[0]]][0] = math.NaN()
	}
}

func (g *Graph) candidates(v int32) []edge { return g.edges[int(v)*g.width:][:g.width] }

// cost equals the problem's Cost, and in the plane takes a fraction of its time.
func (g *Graph) cost(a, b int32) int64 {
	if g.plane != nil {
		p, q := &g.plane[a], &g.plane[b]
		dx, dy := p[0]-q[0], p[1]-q[1]
		if d := math.Sqrt(float64(dx*dx) + float64(dy*dy)); !math.IsNaN(d) {
			switch g.rule {
			case tsp.Euc2D:
				return int64(d + 0.5)
			case tsp.Ceil2D:
				return int64(math.Ceil(d))
			default:
				return int64(math.RoundToEven(d * g.problem.Scale))
			}
		}
	}
	return g.problem.Cost(g.city[a], g.city[b])
}
