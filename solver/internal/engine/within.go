package engine

import (
	"fmt"

	"luciola/solver/internal/problem"
)

// Within returns a run on another problem, such as a part of r's. It borrows r's
// workers, so it is not for use within Each or Parallel, and is never closed.
// The two halt and fail together.
func (r *Run) Within(p *problem.Problem, population int, seed uint64, monitor Monitor) *Run {
	inner := newRun(p, population, seed, monitor)
	inner.Setting = Setting{N: p.N, Symmetric: p.Symmetric, Population: population}
	inner.Horizon = r.Horizon
	inner.halted, inner.failure, inner.pool = r.halted, r.failure, r.pool
	if p == r.Problem {
		inner.derived = r.derived
	}
	return inner
}

// CheckWithin fails the run if some steps cannot be built in a run Within it,
// which has other cities and other individuals. The message names their owner.
func (r *Run) CheckWithin(owner string, nodes []*Node) {
	refuse := func(node *Node, what, advice string) {
		r.Fail(fmt.Errorf("%s gives its steps a small instance and a population of their own, so %s cannot have %s there: %s",
			owner, node.Declaration.Name, what, advice))
	}
	outside := "put that step outside " + owner
	for _, node := range nodes {
		node.walk(func(node *Node) {
			for _, param := range node.Declaration.Params {
				switch arg := node.Args[param.Name]; {
				case arg.Custom != nil:
					refuse(node, "a function of yours", outside)
				case arg.Tours != nil:
					refuse(node, "tours of the whole instance", outside)
				case arg.Dial != nil && arg.Dial.Each != nil:
					refuse(node, "a schedule with each = True", "give all individuals one value")
				}
			}
		})
	}
}
