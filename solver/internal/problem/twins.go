package problem

import (
	"hash/maphash"
	"slices"

	"luciola/solver/tsp"
)

// twins relate an instance to the smaller one in which coincident cities are one.
type twins struct {
	// first has the original number of each city of the smaller instance, and
	// next, by original number, another city at the same point, or none.
	first, next []int32
}

// Merged returns the problem in which cities at one point are one city, or nil
// if that is not worth while. Its tours are exported with all of them, and keep their length.
// It leaves alone a city that has a fixed edge, or at which the tour must start or end.
func Merged(instance *tsp.Instance) (*Problem, error) {
	if instance.Rule() == tsp.Explicit {
		return nil, nil
	}
	source := NewSource(instance)
	t := findTwins(source)
	if instance.N()-len(t.first) <= negligibleTwins(instance.Rule()) {
		return nil, nil
	}
	path, fixed := instance.Path(), instance.FixedEdges()
	path.Start, path.End = t.renumber(path.Start), t.renumber(path.End)
	for k, edge := range fixed {
		fixed[k] = [2]int{t.renumber(edge[0]), t.renumber(edge[1])}
	}
	smaller, err := source.Subset(t.first, path, fixed)
	if err != nil {
		return nil, err
	}
	p := New(smaller)
	p.twins = t
	return p, nil
}

// negligibleTwins returns the most twins that are better left apart. Where distances are rounded to the nearest,
// a detour can be shorter than the straight way, and the shortest tour may come to one point twice.
func negligibleTwins(rule tsp.Rule) int {
	switch rule {
	case tsp.Unrounded, tsp.GreatCircle, tsp.Ceil2D, tsp.Att:
		return 0
	default:
		return 20
	}
}

func findTwins(source *Source) *twins {
	instance := source.instance
	tied := map[int]bool{instance.Path().Start: true, instance.Path().End: true}
	for _, edge := range instance.FixedEdges() {
		tied[edge[0]], tied[edge[1]] = true, true
	}
	t := &twins{first: make([]int32, 0, instance.N()), next: slices.Repeat([]int32{none}, instance.N())}
	latest := newPlaces(source.points)
	for city := range int32(instance.N()) {
		twin := int32(none)
		if !tied[int(city)] {
			twin = latest.visit(city)
		}
		// Some rules put a distance even between cities at one point.
		if twin != none && instance.Dist(int(twin), int(city)) == 0 {
			t.next[twin] = city
		} else {
			t.first = append(t.first, city)
		}
	}
	return t
}

// places has the latest city at each point. A map would take several times the time and memory, before a run can be interrupted.
type places struct {
	points []tsp.Point
	seed   maphash.Seed
	// slots is a hash table of cities, which is at most half full.
	slots []int32
}

func newPlaces(points []tsp.Point) places {
	return places{points, maphash.MakeSeed(), slices.Repeat([]int32{none}, 2*len(points))}
}

// visit makes a city the latest at its point, and returns the one before it, or none.
func (p places) visit(city int32) int32 {
	size := uint64(len(p.slots))
	slot := maphash.Comparable(p.seed, p.points[city]) % size
	for p.slots[slot] != none && p.points[p.slots[slot]] != p.points[city] {
		slot = (slot + 1) % size
	}
	before := p.slots[slot]
	p.slots[slot] = city
	return before
}

// renumber returns the number in the smaller instance of a city that it has, or passes on tsp.Free.
func (t *twins) renumber(city int) int {
	if city == tsp.Free {
		return city
	}
	number, _ := slices.BinarySearch(t.first, int32(city))
	return number
}

// expand turns the tour of the smaller instance, which stands at the end of a slice, into the whole tour that fills it.
func (t *twins) expand(tour []int) {
	filled := 0
	for _, number := range tour[len(tour)-len(t.first):] {
		for city := t.first[number]; city != none; city = t.next[city] {
			tour[filled] = int(city)
			filled++
		}
	}
}
