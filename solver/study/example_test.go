package study_test

import (
	"context"
	"fmt"
	"log"

	"luciola/solver"
	"luciola/solver/presets"
	"luciola/solver/study"
	"luciola/solver/tsp"
)

func ExampleRunner_Sweep() {
	ctx := context.Background()
	variants := []study.Variant{{Name: "ifa", Pipeline: presets.IFA()}, {Name: "fa", Pipeline: presets.FA()}}
	results, err := study.Runner{}.Sweep(ctx, variants, study.Trial{
		Instances: []*tsp.Instance{tsp.Oliver30()},
		Seeds:     study.Seeds(8),
		Settings:  solver.Settings{Population: 20, Iterations: 30},
	})
	if err != nil {
		log.Fatal(err)
	}
	comparison, err := results.Compare(ctx, study.Question{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(comparison.Verdict())
	fmt.Println(comparison.Method())
	// Output:
	// By length, ifa is better than fa.
	// Mann-Whitney U test on 8 seeds; two-sided, at level 0.05.
}

func ExampleSpace_Grid() {
	points, err := study.Space{
		study.Choice("weight", solver.Number(0.5), solver.Linear(0.9, 0.4)),
		study.Choice("alpha", solver.Number(0.1), solver.Number(0.2)),
	}.Grid()
	if err != nil {
		log.Fatal(err)
	}
	for _, variant := range study.Variants(points, presets.IFA) {
		fmt.Println(variant.Name)
	}
	// Output:
	// weight=0.5, alpha=0.1
	// weight=0.5, alpha=0.2
	// weight=linear(high=0.9, low=0.4), alpha=0.1
	// weight=linear(high=0.9, low=0.4), alpha=0.2
}
