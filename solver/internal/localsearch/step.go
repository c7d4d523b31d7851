package localsearch

import (
	"math"
	"sync/atomic"

	"luciola/solver/internal/candidates"
	"luciola/solver/internal/engine"
	"luciola/solver/internal/onetree"
)

// evaluationsPerStep bounds the evaluations of one descent in one iteration: a few
// tenths of a second. The next iteration goes on where it stopped.
const evaluationsPerStep = 8 << 20

// teamCities is the least size at which one tour is worth sharing among workers.
const teamCities = 100

// Advise adds the memory of a step.
func Advise(n int, method Method, advice *engine.Advice) {
	advice.Bytes = max(advice.Bytes, candidates.Bytes(n, width)+int64(n)*(16*width+32)) // which other steps share
	if method == LinKernighan && n <= maxGuideCities {
		advice.Bytes += int64(n) * onetree.BytesPerCity
	}
	advice.Bytes += teamBytes(n) + 5*int64(n)
	advice.BytesPerWorker += int64(n)*24 + 160*journalSize
	advice.BytesPerTour += 5 * int64(n)
}

// An operator is a local search as a step of a pipeline.
type operator struct {
	run    *engine.Run
	method Method
	kicks  *engine.Dial
	effort *engine.Dial

	graph     *graph
	searchers []*searcher
	memories  []memory
	team      *team
	pending   queue
	members   []int32
	each      func(worker, k int)
	// kicked counts the kicks that have been made, and turns the steps since there were enough for a guide.
	kicked atomic.Int64
	turns  int
}

// NewStep returns a step that takes its members toward local optima, and tries
// some kicks on those that are there.
func NewStep(r *engine.Run, method Method, kicks, effort *engine.Dial) engine.Step {
	return &operator{run: r, method: method, kicks: kicks, effort: effort}
}

// prepare waits for the first Apply, so that a run that ends early has its starting tours.
func (o *operator) prepare() {
	r, n := o.run, o.run.Problem.N
	if o.graph = graphOf(r); r.Halted() {
		return
	}
	o.searchers = engine.PerWorker(r, func() *searcher { return newSearcher(r, o.graph, o.method) })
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
		if m.recall(o.graph, in.Tour, &s.queue); s.queue.count > 0 || o.kicks.IntOf(in) > 0 {
			s.load(in.Tour)
			s.search(in, o.limit(), o.kicks.IntOf(in))
			o.conclude(s, in, m, &s.queue)
		}
	}
}

// limit bounds the evaluations of a descent. It is unbounded before the first iteration, when there will be no other chance.
func (o *operator) limit() int64 {
	if o.run.Iteration == 0 {
		return math.MaxInt64 / 2
	}
	return evaluationsPerStep
}

// choose gives the searchers their graph for this step. Lin-Kernighan takes up
// the guided one once its kicks have taken about as long as the guide will. It
// still returns to the plain one at times, which links clusters better.
func (o *operator) choose() {
	g := o.graph
	if o.method == LinKernighan && 4*o.kicked.Load() > int64(len(g.city)) {
		if o.turns == 0 && g.guided(o.run) != g {
			for _, m := range o.memories {
				clear(m.settled)
			}
		}
		if o.turns++; o.turns%4 != 0 {
			g = g.guided(o.run)
		}
	}
	for _, s := range o.searchers {
		s.graph, s.effort = g, int64(o.effort.Int())
	}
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
	if o.choose(); r.Halted() {
		return
	}
	if len(members) > 1 || o.team == nil {
		o.members = members
		r.Parallel(len(members), o.each)
		return
	}
	in, m := &r.Pop[members[0]], &o.memories[members[0]]
	if m.recall(o.graph, in.Tour, &o.pending); o.pending.count == 0 && o.kicks.IntOf(in) == 0 {
		return
	}
	if o.team.search(in, &o.pending, o.limit(), o.kicks.IntOf(in)); !r.Halted() {
		o.conclude(o.searchers[0], in, m, &o.pending)
	}
}

// conclude gives an individual the tour that a searcher holds.
func (o *operator) conclude(s *searcher, in *engine.Individual, m *memory, pending *queue) {
	if pending.count == 0 {
		o.kicked.Add(int64(o.kicks.IntOf(in)))
	}
	s.store(in.Tour)
	m.keep(o.graph, in.Tour, pending)
}
