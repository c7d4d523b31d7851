package region

import (
	"slices"

	"luciola/internal/base/rng"
)

// lengthSamples is about the most edges from which the least length of a long one is estimated.
const lengthSamples = 1 << 16

// LongEdges returns the region of at most about so many cities, at a tour's longest edges. Such edges
// link the clusters of an instance, and some are too long to lie within any cell of the partition.
// It is valid as long as a Region is.
func (p *Partition) LongEdges(size int, tour []int32, cost int64, random *rng.Stream) *Region {
	n := len(tour)
	// Each edge seems up to twice as long as it is, so that every pass takes others.
	seeming := func(at int) float64 { return p.run.Problem.Dist(tour[at], tour[(at+1)%n]) * (1 + random.Float()) }
	var sample []float64
	for at := 0; at < n; at += n/lengthSamples + 1 {
		sample = append(sample, seeming(at))
	}
	slices.Sort(sample)
	longer := int(int64(len(sample)) * int64(min(size, n)/2) / int64(n))
	least := sample[len(sample)-1-longer]
	chosen := make([]bool, n)
	for at := range n {
		if seeming(at) > least {
			chosen[tour[at]], chosen[tour[(at+1)%n]] = true, true
		}
	}
	return p.cutOut(tour, cost, func(city int32) bool { return chosen[city] })
}
