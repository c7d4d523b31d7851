// Package region turns a part of a large tour into a small problem, and puts that problem's solution back.
//
// The tour enters and leaves a region many times. Each of its ways round outside
// becomes one fixed edge, so every tour of the small problem is a tour of the whole.
package region

import (
	"slices"

	"luciola/solver/internal/problem"
	"luciola/solver/tsp"
)

// A Region is one tour's way through some cities.
type Region struct {
	whole  *problem.Problem
	source *problem.Source
	// tour is the whole tour as it was. If it is open, its joining city is last.
	tour []int32
	cost int64
	// stops has the tour's positions in the region. The small problem numbers its cities so.
	stops []int32
}

// Region returns a tour's way through a region. It is valid until the next call.
func (p *Partition) Region(number int, tour []int32, cost int64) *Region {
	return p.cutOut(tour, cost, func(city int32) bool { return p.regionOf[city] == int32(number) })
}

// cutOut returns a tour's way through the cities that pass a test.
func (p *Partition) cutOut(tour []int32, cost int64, has func(city int32) bool) *Region {
	n := len(tour)
	cut := slices.Index(tour, int32(n-1)) + 1
	p.tour = append(append(p.tour[:0], tour[cut:]...), tour[:cut]...)
	r := &Region{whole: p.run.Problem, source: p.source, tour: p.tour, cost: cost}
	holds := func(at int) bool { return has(r.tour[at]) || p.regionOf[r.tour[at]] == everywhere }
	for at := range n {
		// Nothing can change at a city that the tour leaves at once.
		if holds(at) && (holds((at+n-1)%n) || holds((at+1)%n)) {
			r.stops = append(r.stops, int32(at))
		}
	}
	return r
}

// Len returns the number of cities of the small problem.
func (r *Region) Len() int { return len(r.stops) }

// city returns the whole problem's number for a stop.
func (r *Region) city(k int32) int32 { return r.tour[r.stops[k]] }

// next returns the stop that follows another in the tour.
func (r *Region) next(k int32) int32 { return (k + 1) % int32(len(r.stops)) }

// fixed reports whether a stop must be followed by the next.
func (r *Region) fixed(k int32) bool {
	leaves := (r.stops[k]+1)%int32(len(r.tour)) != r.stops[r.next(k)]
	return leaves || r.whole.Fixed(r.city(k), r.city(r.next(k)))
}

// wholeMatrix reports whether the region is all of a matrix. A copy of that would
// cost more than its search, so the whole problem then serves as the small one.
func (r *Region) wholeMatrix() bool {
	return len(r.stops) == len(r.tour) && r.whole.Instance.Rule() == tsp.Explicit
}

// Way returns the present way through the region, as a tour of the small problem.
func (r *Region) Way() []int32 {
	if r.wholeMatrix() {
		return r.tour
	}
	way := make([]int32, len(r.stops))
	for k := range way {
		way[k] = int32(k)
	}
	return way
}

// Problem returns the small problem.
func (r *Region) Problem() (*problem.Problem, error) {
	if r.wholeMatrix() {
		return r.whole, nil
	}
	count, edges, path := len(r.stops), len(r.stops), tsp.Closed
	if joining := int32(count - 1); int(r.city(joining)) == r.whole.Instance.N() {
		// The small problem is open too, and brings its own joining city.
		count, edges, path.Open = count-1, count-2, true
		if r.fixed(joining) {
			path.Start = 0
		}
		if r.fixed(joining - 1) {
			path.End = count - 1
		}
	}
	cities := make([]int32, count)
	var fixed [][2]int
	for k := range int32(count) {
		cities[k] = r.city(k)
		if int(k) < edges && r.fixed(k) {
			fixed = append(fixed, [2]int{int(k), int(r.next(k))})
		}
	}
	instance, err := r.source.Subset(cities, path, fixed)
	if err != nil {
		return nil, err
	}
	return problem.New(instance), nil
}

// Splice writes the whole tour that a tour of the small problem stands for, and returns its cost.
func (r *Region) Splice(into, solution []int32) int64 {
	if r.wholeMatrix() {
		copy(into, solution)
	} else {
		r.expand(into[:0], solution)
	}
	// A part of an asymmetric matrix may be symmetric, and its tour then takes some ways outside backwards.
	if r.wholeMatrix() || !r.whole.Symmetric {
		return r.whole.TourCost(into)
	}
	// The fixed edges are in both tours, and cancel. The small problem's own costs have another scale.
	cost, previous := r.cost, solution[len(solution)-1]
	for _, k := range solution {
		cost += r.whole.Cost(r.city(previous), r.city(k))
		cost -= r.whole.Cost(r.city(previous), r.city(r.next(previous)))
		previous = k
	}
	return cost
}

func (r *Region) expand(into, solution []int32) {
	previous := solution[len(solution)-1]
	for _, k := range solution {
		switch from := len(into); {
		case k == r.next(previous):
			into = r.appendBetween(into, previous)
		case previous == r.next(k):
			into = r.appendBetween(into, k)
			slices.Reverse(into[from:])
		}
		into = append(into, r.city(k))
		previous = k
	}
}

// appendBetween appends the cities that lie between a stop and the next.
func (r *Region) appendBetween(cities []int32, k int32) []int32 {
	from, to := r.stops[k]+1, r.stops[r.next(k)]
	if from <= to {
		return append(cities, r.tour[from:to]...)
	}
	return append(append(cities, r.tour[from:]...), r.tour[:to]...)
}
