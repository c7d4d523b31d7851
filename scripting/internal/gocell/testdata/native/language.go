package native

import (
	"cmp"
	"container/heap"
	"fmt"
	"slices"
	"sort"
)

type edge struct{ from, to int }

func (e edge) String() string { return fmt.Sprintf("%d-%d", e.from, e.to) }

type queue []int

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i] < q[j] }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(x any)        { *q = append(*q, x.(int)) }
func (q *queue) Pop() any {
	old := *q
	x := old[len(old)-1]
	*q = old[:len(old)-1]
	return x
}

func twice[T any](x T) []T { return []T{x, x} }

func deferred() (n int) {
	defer func() { n++ }()
	defer func() { n *= 2 }()
	return 3
}

func swapped(x, y int) (a, b, n int, ok bool) {
	a, b = x, y
	if x < 0 {
		return -1, 0, 0, false
	}
	return b,
		a, len("xy"[x:]), a < b
}

func caught() (text string) {
	defer func() { text = recover().(string) }()
	panic("mine")
}

type shape interface{ area() float64 }

type square struct{ side float64 }

func (s square) area() float64 { return s.side * s.side }

// idioms is what operators are commonly made of.
func idioms() string {
	a, b := 1, 2
	for range 5 {
		a, b = b, a+b
	}
	tour := []int{0, 1, 2, 3, 4, 5}
	for i, j := 1, 4; i < j; i, j = i+1, j-1 {
		tour[i], tour[j] = tour[j], tour[i]
	}
	tour = append(tour[:1], tour[2:]...)
	grid := make([][]float64, 2)
	for i := range grid {
		grid[i] = make([]float64, 2)
		grid[i][1] += float64(i) / 2
	}
	counts := map[edge]int{}
	counts[edge{1, 2}]++
	_, found := counts[edge{2, 1}]
	first, second := min(a, b), len(tour)
	var s shape = square{3}
	var fresh []int
	for i := range 3 {
		var sum int
		sum += i
		fresh = append(fresh, sum)
	}
	e := edge{1, 2}
	e = edge{e.to, e.from}
	pair := [2]int{1, 2}
	pair = [2]int{pair[1], pair[0]}
	var nothing []int
	a, b = len(tour), a
	tour[0], tour[1] = pair[0], twice(tour[0])[1]
	e, pair, tour[2] = edge{e.to, a}, [2]int{e.from, -b}, -tour[3]
	for i, n := 0, len(tour); i < n; i, n = min(i+2, 9), n-1 {
		first, found = first+i, !found
	}
	return fmt.Sprint(a, b, tour, grid, counts[edge{1, 2}], found, first, second, s.area(), fresh, e, pair, nothing == nil, 7/2*1.0, uint64(1)<<second)
}

// Language exercises what the rewriting touches.
func Language() string {
	var out []int
	var later []func() int
outer:
	for i := range 4 {
		later = append(later, func() int { return i })
		for j := range uint8(i) {
			if j == 2 {
				continue outer
			}
			j += 10
			out = append(out, int(j))
		}
		i := i * 100
		out = append(out, i)
	}
	for k := 0; k < 2; k++ {
		later = append(later, func() int { return k })
	}
	for i, v := range []int{7, 8} {
		later = append(later, func() int { return i + v })
	}
	for _, f := range later {
		out = append(out, f())
	}
	var last int
	for last = range max(2, len(make([]int, 3, min(9, 5)))) {
	}
again:
	switch last++; {
	case last < 5:
		goto again
	case last == 5:
		fallthrough
	default:
		out = append(out, last)
	}
	seen := map[int]bool{1: true}
	clear(seen)
	sorted := slices.Clone(out)
	slices.SortFunc(sorted, func(a, b int) int { return cmp.Compare(b, a) })
	clear(sorted[5:])
	edges := []edge{{2, 1}, {1, 2}}
	sort.Slice(edges, func(i, j int) bool { return edges[i].from < edges[j].from })
	q := &queue{5, 3}
	heap.Init(q)
	heap.Push(q, 1)
	return fmt.Sprint(out, len(seen), sorted, edges[0], heap.Pop(q), min(2, 1.5), max("a", "b"), twice(1), deferred(), caught(), idioms()) +
		fmt.Sprint(swapped(1, 2)) + fmt.Sprint(swapped(-1, 2))
}
