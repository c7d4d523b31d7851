package localsearch

import (
	"math"

	"luciola/internal/engine"
)

// effortPerStep bounds the evaluations of one descent in one iteration: a few
// tenths of a second. The next iteration goes on where it stopped.
const effortPerStep = 16 << 20

// teamCities is the least size at which one tour is worth sharing among workers.
const teamCities = 100

// AdviseStep adds the memory of a step.
func AdviseStep(n int, advice *engine.Advice) {
	Advise(n, advice)
	advice.Bytes += teamBytes(n) + 5*int64(n)
	advice.BytesPerTour += 5 * int64(n)
}

// A memory holds an individual's don't-look bits from one iteration to the next.
type memory struct {
	// next is the tour as the step left it, and settled marks the cities that were not left in the queue.
	next    []int32
	settled []bool
}

// recall queues the unsettled cities, and those whose edges other steps have changed since.
func (m *memory) recall(g *Graph, cities []int32, pending *queue) {
	from := g.vertex[cities[len(cities)-1]]
	for _, city := range cities {
		to := g.vertex[city]
		if m.next[from] != to && (m.next[to] != from || !g.problem.Symmetric) {
			m.settled[from], m.settled[to] = false, false
		}
		from = to
	}
	for v, settled := range m.settled {
		if !settled {
			pending.push(int32(v))
		}
	}
}

// keep notes the tour, and empties the queue.
func (m *memory) keep(g *Graph, cities []int32, pending *queue) {
	from := g.vertex[cities[len(cities)-1]]
	for _, city := range cities {
		to := g.vertex[city]
		m.next[from], from = to, to
	}
	for v, queued := range pending.queued {
		m.settled[v] = !queued
	}
	pending.clear()
}

// An operator is a local search as a step of a pipeline.
type operator struct {
	run    *engine.Run
	method Method
	kicks  *engine.Dial

	graph     *Graph
	searchers []*Searcher
	memories  []memory
	team      *team
	pending   queue
	members   []int32
	each      func(worker, k int)
}

// NewStep returns a step that takes its members toward local optima, and tries
// some kicks on those that are there.
func NewStep(r *engine.Run, method Method, kicks *engine.Dial) engine.Step {
	return &operator{run: r, method: method, kicks: kicks}
}

// prepare waits for the first Apply, so that a run that ends early has its starting tours.
func (o *operator) prepare() {
	r, n := o.run, o.run.Problem.N
	o.graph = GraphOf(r)
	o.searchers = engine.PerWorker(r, func() *Searcher { return NewSearcher(r, o.graph, o.method) })
	o.memories = make([]memory, cap(r.Pop))
	next, settled := make([]int32, n*cap(r.Pop)), make([]bool, n*cap(r.Pop))
	for i := range o.memories {
		o.memories[i] = memory{next[i*n:][:n], settled[i*n:][:n]}
	}
	if r.Problem.Symmetric && n >= teamCities {
		o.team, o.pending = newTeam(r, o.searchers), newQueue(n)
	}
	o.each = func(worker, k int) {
		s, in, m := o.searchers[worker], &r.Pop[o.members[k]], &o.memories[o.members[k]]
		if m.recall(o.graph, in.Tour, &s.queue); s.queue.count > 0 || o.kicks.Int() > 0 {
			s.load(in.Tour)
			s.search(in, o.effort(), o.kicks.Int())
			s.store(in.Tour)
			m.keep(o.graph, in.Tour, &s.queue)
		}
	}
}

// effort is unbounded before the first iteration, when there will be no other chance.
func (o *operator) effort() int64 {
	if o.run.Iteration == 0 {
		return math.MaxInt64 / 2
	}
	return effortPerStep
}

// Apply implements engine.Step.
func (o *operator) Apply(members []int32) {
	r := o.run
	if r.Problem.N < 3 {
		return
	}
	if o.graph == nil {
		o.prepare()
	}
	if len(members) > 1 || o.team == nil || r.Halted() {
		o.members = members
		r.Parallel(len(members), o.each)
		return
	}
	in, m := &r.Pop[members[0]], &o.memories[members[0]]
	if m.recall(o.graph, in.Tour, &o.pending); o.pending.count == 0 && o.kicks.Int() == 0 {
		return
	}
	if o.team.search(in, &o.pending, o.effort(), o.kicks.Int()); !r.Halted() {
		o.searchers[0].store(in.Tour)
		m.keep(o.graph, in.Tour, &o.pending)
	}
}
