package problem

import (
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
// if there are no such cities. Its tours are exported with all of them, and keep their length.
// It leaves alone a city that has a fixed edge, or at which the tour must start or end.
func Merged(instance *tsp.Instance) (*Problem, error) {
	if instance.Rule() == tsp.Explicit {
		return nil, nil
	}
	source := NewSource(instance)
	t := findTwins(source)
	if len(t.first) == instance.N() {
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

func findTwins(source *Source) *twins {
	instance := source.instance
	tied := map[int]bool{instance.Path().Start: true, instance.Path().End: true}
	for _, edge := range instance.FixedEdges() {
		tied[edge[0]], tied[edge[1]] = true, true
	}
	t := &twins{next: slices.Repeat([]int32{none}, instance.N())}
	latest := make(map[tsp.Point]int32, instance.N())
	for city, point := range source.points {
		// Some rules put a distance even between cities at one point.
		if twin, met := latest[point]; met && !tied[city] && instance.Dist(int(twin), city) == 0 {
			t.next[twin] = int32(city)
		} else {
			t.first = append(t.first, int32(city))
		}
		if !tied[city] {
			latest[point] = int32(city)
		}
	}
	return t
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
