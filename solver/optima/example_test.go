package optima_test

import (
	"fmt"

	"luciola/solver/optima"
	"luciola/solver/tsp"
)

func ExampleOf() {
	cities, _ := tsp.Oliver30().WithName("renamed").WithMetric(tsp.Euclidean)
	known, _ := optima.Of(cities)
	fmt.Printf("%s: 425 is %.2f%% above %.4f\n", known.Name, known.Gap(425), known.Length)

	impostor, _ := tsp.Uniform(30, 1)
	_, ok := optima.Of(impostor.WithName("oliver30"))
	fmt.Println(ok)
	// Output:
	// oliver30: 425 is 0.30% above 423.7406
	// false
}
