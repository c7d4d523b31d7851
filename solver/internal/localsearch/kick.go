package localsearch

import (
	"math"

	"luciola/internal/base/rng"
)

// walkLength is the number of candidate edges between the cuts of a kick.
const walkLength = 25

// triesPerKick is the number of tries whose effort the search after a kick may spend.
const triesPerKick = 50

// kick makes a double bridge near a city, and searches from the cities that it
// touched. It keeps a tour that is different and no longer, and returns the
// gain. Otherwise it restores the old one. The queue is empty before and after.
func (s *searcher) kick(city int32, random *rng.Stream) int64 {
	length, signature := len(s.journal), s.signature
	gain, made := s.doubleBridge(city, random)
	if !made {
		return 0
	}
	s.queue.wake(s.journal[length:])
	limit := int64(math.MaxInt64)
	if s.effort > 0 {
		limit = s.evaluations + triesPerKick*s.effort
	}
	// Most kicks lead back to the old tour, where there is nothing more to find.
	for s.queue.count > 0 && s.signature != signature && s.evaluations < limit && !s.crowded() && !s.run.Halted() {
		before := len(s.journal)
		gain += s.improve(s.queue.pop())
		s.queue.wake(s.journal[before:])
	}
	s.queue.clear()
	if gain < 0 || gain == 0 && s.signature == signature {
		s.undo(length)
		return 0
	}
	return gain
}

// doubleBridge turns the tour A B C D into A D C B. It cuts after four cities that
// random walks from the given one reach (Applegate, Cook and Rohe 2003), and
// does nothing if it finds no four, or would lose a fixed edge.
func (s *searcher) doubleBridge(city int32, random *rng.Stream) (gain int64, made bool) {
	t, g := &s.tour, s.graph
	var tails, heads [4]int32
	count := 0
	for tries := 0; count < 4; tries++ {
		if tries == 12 {
			return 0, false
		}
		if tails[count] = city; s.sortIn(tails[:count+1]) {
			count++
		}
		for range walkLength {
			city = g.candidates(city)[random.Intn(g.width)].to
		}
	}
	for i, tail := range tails {
		heads[i] = t.beside(tail, t.forward)
		if g.problem.Fixed(g.city[tail], g.city[heads[i]]) {
			return 0, false
		}
	}
	for i, tail := range tails {
		gain += g.cost(tail, heads[i]) - g.cost(tail, heads[(i+2)%4])
	}
	s.make(flip{tails[0], heads[0], tails[3], heads[3]})
	s.make(flip{tails[0], tails[3], heads[2], tails[2]})
	s.make(flip{tails[3], tails[2], heads[1], tails[1]})
	s.make(flip{tails[2], tails[1], heads[0], heads[3]})
	return gain >> g.shift, true
}

// sortIn moves the last of some cities to its place in the order of travel, unless it is among the others.
func (s *searcher) sortIn(cities []int32) bool {
	t, i := &s.tour, len(cities)-1
	city := cities[i]
	for _, other := range cities[:i] {
		if other == city {
			return false
		}
	}
	for ; i > 0 && t.forward*t.position(cities[i-1]) > t.forward*t.position(city); i-- {
		cities[i] = cities[i-1]
	}
	cities[i] = city
	return true
}
