package localsearch

import "math"

// A Method says which moves a search tries.
type Method int

// Only OrOpt and LinKernighan suit an asymmetric problem, where they reverse no segment.
const (
	// TwoOpt exchanges two edges.
	TwoOpt Method = iota
	// OrOpt exchanges two or three edges, and so moves a segment of any length.
	OrOpt
	// LinKernighan chains such exchanges for as long as they might gain.
	LinKernighan
)

// maxDepth is the most steps in a chain.
const maxDepth = 40

// improve looks for a move that removes an edge of t2, and makes the first
// that it finds. It returns the gain, or 0.
func (s *searcher) improve(t2 int32) int64 {
	t, c := &s.tour, &s.chain
	s.tries++
	for _, direction := range [2]int32{-t.forward, t.forward} {
		t1 := t.beside(t2, -direction)
		c.begin(t1, t2, direction)
		gain := s.extend(t2, s.graph.cost(t2, t1))
		c.restore()
		if gain > 0 {
			for _, f := range c.flips {
				s.make(f)
			}
			return gain >> s.graph.shift
		}
		if !s.symmetric {
			break
		}
	}
	return 0
}

// extend continues the chain from its free end, always by the step of highest
// gain. Once it can be closed with a gain, extend returns that.
func (s *searcher) extend(end int32, gain int64) int64 {
	for depth := 1; ; depth++ {
		s.best = step{gain: math.MinInt64}
		if closed := s.survey(end, gain); closed > 0 {
			return closed
		}
		if s.best.shape == 0 || s.method != LinKernighan || depth == maxDepth || s.overspent() {
			return 0
		}
		s.chain.push(&s.best)
		s.chain.remove(s.best.t3, s.best.t4)
		s.chain.remove(s.best.t5, s.best.t6)
		end, gain = s.best.t6, s.best.gain
	}
}

// headStart is the number of tries whose effort a search may spend in advance.
const headStart = 20

// overspent reports whether the chains so far have priced more moves than they may.
// Where many tours are almost equally long, as on a line, chains seldom end by themselves.
func (s *searcher) overspent() bool {
	return s.effort > 0 && s.evaluations > s.effort*(s.tries+headStart)
}

// survey tries the steps from the free end whose partial gains are all positive.
// It pushes the first that closes with a gain, and returns that gain. Failing that, it notes the best.
func (s *searcher) survey(end int32, gain int64) int64 {
	g, c := s.graph, &s.chain
	next := step{t2: end}
	for _, e := range g.candidates(end) {
		if e.cost >= gain {
			break
		}
		p, up := c.locate(e.to)
		if e.to == c.t1 || p == 1 && s.symmetric {
			continue
		}
		next.t3, next.p = e.to, p
		if s.symmetric && c.intact(e.to, -up) {
			next.shape, next.t4 = reversal, s.tour.beside(e.to, -up)
			open := gain - e.cost + g.cost(next.t4, e.to)
			s.evaluations++
			if closed := open - g.cost(next.t4, c.t1); closed > 0 {
				c.push(&next)
				return closed
			}
			if closed := s.reverseAgain(&next, open); closed > 0 {
				return closed
			}
		}
		if s.method != TwoOpt && c.intact(e.to, up) {
			next.t4 = s.tour.beside(e.to, up)
			if closed := s.insert(&next, gain-e.cost+g.cost(next.t4, e.to)); closed > 0 {
				return closed
			}
		}
	}
	return 0
}

// reverseAgain tries the second halves of a step that begins with a reversal.
func (s *searcher) reverseAgain(next *step, gain int64) int64 {
	if s.method == TwoOpt {
		return 0
	}
	c := &s.chain
	next.shape = twoReversals
	for _, e := range s.graph.candidates(next.t4) {
		if e.cost >= gain {
			break
		}
		if e.to == c.t1 || e.to == next.t3 {
			continue
		}
		q, up := c.locate(e.to)
		if q == next.p-2 {
			continue
		}
		if q > next.p {
			up = -up
		}
		next.t5, next.q = e.to, q
		if closed := s.finish(next, up, gain-e.cost); closed > 0 {
			return closed
		}
	}
	return 0
}

// insert tries the second halves of a step that has closed the indices up to p into a cycle, which t5 must open.
func (s *searcher) insert(next *step, gain int64) int64 {
	for _, e := range s.graph.candidates(next.t4) {
		if e.cost >= gain {
			break
		}
		q, up := s.chain.locate(e.to)
		if q >= next.p {
			continue
		}
		next.shape, next.t5, next.q = insertion, e.to, q
		if closed := s.finish(next, up, gain-e.cost); closed > 0 {
			return closed
		}
		if s.symmetric && q > 0 {
			next.shape = twistedInsertion
			if closed := s.finish(next, -up, gain-e.cost); closed > 0 {
				return closed
			}
		}
	}
	return 0
}

// finish completes a step by removing the edge on one side of t5.
func (s *searcher) finish(next *step, direction int32, gain int64) int64 {
	g, c := s.graph, &s.chain
	if !c.intact(next.t5, direction) {
		return 0
	}
	s.evaluations++
	next.t6 = s.tour.beside(next.t5, direction)
	next.gain = gain + g.cost(next.t6, next.t5)
	if closed := next.gain - g.cost(next.t6, c.t1); closed > 0 {
		c.push(next)
		return closed
	}
	if next.gain > s.best.gain {
		s.best = *next
	}
	return 0
}
