package solver

import (
	"fmt"
	"slices"
)

// A tourIndex finds a city in a tour at once. It is made when it is first needed.
// Machine code uses both fields, and finds them by their names and types: see Tour.
type tourIndex struct {
	// position has a place where each city was last put.
	position []int32
	// copies counts each city in the tour. Only Set makes that other than 1.
	copies []int32
}

func (t *Tour) buildIndex() {
	n := len(t.cities)
	if t.index == nil {
		both := make([]int32, 2*n)
		t.index = &tourIndex{position: both[:n], copies: both[n:]}
	}
	clear(t.index.copies)
	for i, city := range t.cities {
		t.index.position[city] = int32(i)
		t.index.copies[city]++
	}
	t.indexed = true
}

// reindex notes that the cities from first to last have changed their places.
func (t *Tour) reindex(first, last int) {
	if !t.indexed {
		return
	}
	for i := first; i <= last; i++ {
		t.index.position[t.cities[i]] = int32(i)
	}
}

// Index returns the first position of a city, or -1 if the tour lacks it.
// The first call goes through the tour, and later ones answer at once.
func (t *Tour) Index(city int) int {
	if uint(city) >= uint(len(t.cities)) {
		return -1
	}
	if !t.indexed {
		t.buildIndex()
	}
	at := t.index.position[city]
	if t.index.copies[city] == 1 && t.cities[at] == int32(city) {
		return int(at)
	}
	found := slices.Index(t.cities, int32(city))
	t.index.position[city] = int32(max(found, 0))
	return found
}

// find is Index for a city that must be in the tour.
func (t *Tour) find(city int) int {
	checkCity(city, len(t.cities))
	at := t.Index(city)
	if at < 0 {
		panic(fmt.Errorf("city %d is not in the tour", city))
	}
	return at
}

// Next returns the city that follows a city. The first follows the last.
func (t *Tour) Next(city int) int {
	at := t.find(city) + 1
	if at == len(t.cities) {
		at = 0
	}
	return int(t.cities[at])
}

// Previous returns the city that comes before a city.
func (t *Tour) Previous(city int) int {
	at := t.find(city)
	if at == 0 {
		at = len(t.cities)
	}
	return int(t.cities[at-1])
}

// HasEdge reports whether the tour goes from city a to city b, or on a symmetric instance from b to a.
func (t *Tour) HasEdge(a, b int) bool {
	checkCity(b, len(t.cities))
	return t.Next(a) == b || t.problem.Symmetric && t.Previous(a) == b
}

// Distance counts the edges of this tour that another lacks. It is 0 for the same
// cycle from another starting city, and on a symmetric instance in the other direction.
func (t *Tour) Distance(other *Tour) int {
	if other.Len() != t.Len() {
		panic(fmt.Errorf("the tours have %d and %d cities", t.Len(), other.Len()))
	}
	count := 0
	from := t.cities[len(t.cities)-1]
	for _, to := range t.cities {
		if !other.HasEdge(int(from), int(to)) {
			count++
		}
		from = to
	}
	return count
}
