package bound_test

import (
	"context"
	"fmt"
	"log"

	"luciola/solver/bound"
	"luciola/solver/tsp"
)

func ExampleHeldKarp() {
	least, err := bound.HeldKarp(context.Background(), tsp.Oliver30())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("no tour is below %v, so one of 441 is at most %.0f%% above optimal\n", least, bound.Gap(441, least))
	// Output: no tour is below 420, so one of 441 is at most 5% above optimal
}
