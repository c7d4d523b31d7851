package tsp_test

import (
	"fmt"

	"luciola/solver/tsp"
)

func ExampleFromPoints() {
	triangle, _ := tsp.FromPoints([]tsp.Point{{0, 0}, {3, 0}, {3, 4}}, tsp.Unrounded)
	fmt.Println(triangle.Length([]int{0, 1, 2}))
	fmt.Println(triangle.Length([]int{0, 1, 1}))
	// Output:
	// 12 <nil>
	// 0 the tour holds 1 twice, at positions 1 and 2
}

func ExampleInstance_WithPath() {
	cities, _ := tsp.FromMatrix([][]float64{{0, 1, 9}, {9, 0, 2}, {4, 9, 0}})
	cities, _ = cities.WithNames([]string{"depot", "mill", "port"})
	cities, _ = cities.WithPath(tsp.Path{Open: true, Start: 0, End: tsp.Free})
	tour := []int{0, 1, 2}
	length, _ := cities.Length(tour)
	fmt.Println(cities.Route(tour), length)
	fmt.Println(cities.Check([]int{1, 2, 0}))
	// Output:
	// [depot mill port] 3
	// the tour starts at mill, not at depot
}
