package tspio_test

import (
	"fmt"
	"strings"

	"luciola/solver/tsp"
	"luciola/solver/tspio"
)

func ExampleLoad() {
	cities, _ := tspio.Load("oliver30", tspio.Options{Metric: tsp.Euclidean})
	fmt.Println(cities)
	// Output: oliver30 (30 cities, euclidean)
}

func ExampleRead() {
	const file = "Ort;Breite;Länge\nBonn;50,735;7,1\nKöln;50,938;6,96\n"
	cities, _ := tspio.Read(strings.NewReader(file), "rhine.csv", tspio.Options{})
	fmt.Printf("%v to %v: %.1f km\n", cities.Label(0), cities.Label(1), cities.Dist(0, 1))
	// Output: Bonn to Köln: 24.6 km
}
