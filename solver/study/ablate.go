package study

import (
	"fmt"
	"slices"

	"luciola/solver"
)

// Full names the whole pipeline among its Ablations.
const Full = "full"

// Ablations returns a pipeline, and then that pipeline without each of its steps
// in turn. Sweep them, and Compare with Full as the baseline: a step earns its
// place if Full wins the pair. Steps of the same operator are numbered.
func Ablations(p solver.Pipeline) []Variant {
	variants, seen := []Variant{{Name: Full, Pipeline: p}}, map[string]int{}
	for i, step := range p {
		name := "without " + step.Label()
		if seen[name]++; seen[name] > 1 {
			name += fmt.Sprintf(" #%d", seen[name])
		}
		variants = append(variants, Variant{Name: name, Pipeline: slices.Delete(slices.Clone(p), i, i+1)})
	}
	return variants
}
