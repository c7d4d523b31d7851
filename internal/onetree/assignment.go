package onetree

import (
	"math"
	"slices"
)

// assign sets the penalties of an asymmetric problem from the duals of its
// assignment problem: that of giving each city a different successor. The first
// 1-tree then gives at least the assignment's bound, which an ascent from
// nothing may never reach. It reports whether there is an assignment.
//
// The method is that of shortest augmenting paths (Jonker and Volgenant 1987).
func (s *spanner) assign() bool {
	const nobody = -1
	n := s.n / 2
	predecessor := slices.Repeat([]int32{nobody}, int(n))
	reach, via, open := make([]float64, n), make([]int32, n), make([]int32, n)
	for root := int32(0); root < n && !s.run.Halted(); root++ {
		for city := range n {
			reach[city], open[city] = math.Inf(1), city
		}
		// Dijkstra's search closes cities, by moving them to the front of open, until one has no predecessor.
		closed, last, length := 0, int32(nobody), 0.0
		for from := root; from != nobody && !s.run.Halted(); from, closed = predecessor[last], closed+1 {
			nearest := closed
			for i := closed; i < len(open); i++ {
				to := open[i]
				if d := length + s.weight(edge{2*from + 1, 2 * to, s.length(2*from+1, 2*to)}); d < reach[to] && to != from {
					reach[to], via[to] = d, last
				}
				if least := reach[open[nearest]]; reach[to] < least || reach[to] == least && predecessor[to] == nobody {
					nearest = i
				}
			}
			open[closed], open[nearest] = open[nearest], open[closed]
			if last, length = open[closed], reach[open[closed]]; math.IsInf(length, 1) {
				return false
			}
		}
		s.penalty[2*root+1] -= length
		for _, city := range open[:max(closed-1, 0)] {
			s.penalty[2*city] += length - reach[city]
			s.penalty[2*predecessor[city]+1] -= length - reach[city]
		}
		for ; last != nobody; last = via[last] {
			if predecessor[last] = root; via[last] != nobody {
				predecessor[last] = predecessor[via[last]]
			}
		}
	}
	return true
}
