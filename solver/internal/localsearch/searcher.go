package localsearch

import (
	"slices"

	"luciola/solver/internal/engine"
)

// journalSize is the most flips that can be undone.
const journalSize = 1 << 12

// A searcher improves one tour at a time, for one goroutine.
type searcher struct {
	run       *engine.Run
	graph     *graph
	method    Method
	symmetric bool
	// effort bounds the evaluations of a mean try, unless it is 0.
	effort int64

	tour  tour
	chain chain
	// best is the most promising step that the latest survey met.
	best      step
	queue     queue
	exchanger exchanger
	// journal lists the flips that may yet be undone.
	journal []flip
	// signature is a hash of the tour's edges, up to a constant.
	signature uint64
	// tries counts the cities that were searched from, and evaluations the moves that were priced.
	tries, evaluations int64
	_                  [64]byte // keeps workers' searchers off each other's cache lines
}

func newSearcher(r *engine.Run, g *graph, method Method) *searcher {
	n := r.Problem.N
	s := &searcher{
		run: r, graph: g, method: method, symmetric: r.Problem.Symmetric,
		tour: newTour(n), queue: newQueue(n), exchanger: newExchanger(), journal: make([]flip, 0, journalSize),
	}
	s.chain = newChain(&s.tour)
	return s
}

// search empties the queue, within some number of evaluations, and if it does goes on to the kicks.
func (s *searcher) search(in *engine.Individual, limit int64, kicks int) {
	s.evaluations, s.tries = 0, 0
	for s.queue.count > 0 && s.evaluations < limit && !s.run.Halted() {
		s.journal = s.journal[:0]
		record(in, s.improve(s.queue.pop()))
		s.queue.wake(s.journal)
	}
	for ; kicks > 0 && s.queue.count == 0 && !s.run.Halted(); kicks-- {
		s.journal = s.journal[:0]
		record(in, s.kick(int32(in.Rand.Intn(len(in.Tour))), &in.Rand))
	}
	in.Evaluations += s.evaluations
}

// record counts one try.
func record(in *engine.Individual, gain int64) {
	in.Cost -= gain
	in.Count(-gain)
}

func (s *searcher) load(cities []int32) {
	for i, city := range cities {
		s.tour.cities[i] = s.graph.vertex[city]
	}
	s.tour.forward = 1
	s.tour.index()
}

func (s *searcher) store(cities []int32) {
	s.tour.list(cities)
	for i, v := range cities {
		cities[i] = s.graph.city[v]
	}
	if s.tour.forward < 0 {
		slices.Reverse(cities)
	}
}

// make applies a flip, and enters it in the journal.
func (s *searcher) make(f flip) {
	s.tour.apply(f)
	s.journal = append(s.journal, f)
	// An edge hashes to the product of its cities' hashes: ac + bd - ab - cd.
	s.signature += (hash(f.a) - hash(f.d)) * (hash(f.c) - hash(f.b))
}

// undo takes back flips until the journal has the given length.
func (s *searcher) undo(length int) {
	for _, f := range slices.Backward(s.journal[length:]) {
		s.tour.apply(f.inverse())
	}
	s.journal = s.journal[:length]
}

// crowded reports whether the journal may lack room for a kick or a chain.
func (s *searcher) crowded() bool { return len(s.journal)+3*maxDepth+4 > journalSize }

func hash(city int32) uint64 {
	x := uint64(city+1) * 0x9e3779b97f4a7c15
	return (x ^ x>>29) * 0xbf58476d1ce4e5b9
}
