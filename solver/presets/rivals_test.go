package presets_test

import (
	"testing"

	"luciola/solver"
	"luciola/solver/ops"
	"luciola/solver/presets"
)

func TestRivalsAreNoWorseThanThePapersTable(t *testing.T) {
	instance := unrounded(t, "eil51")
	for name, published := range map[string]float64{"ga": 797.9873, "aco": 771.1768, "monkey": 865.4473} {
		preset, err := presets.Lookup(name)
		if err != nil {
			t.Fatal(err)
		}
		// The best known length is 428.87, and a random tour has about 1650.
		if mean, _, _ := lengths(t, instance, preset.Pipeline(), 1); mean > min(published, 500) {
			t.Errorf("%s reaches %.1f; the paper's mean is %.1f", name, mean, published)
		}
	}
}

func TestRivalsNeedTheirPopulation(t *testing.T) {
	if testing.Short() {
		t.Skip("12 full runs")
	}
	instance, monkey := unrounded(t, "eil51"), presets.Monkey()
	for name, pair := range map[string][2]solver.Pipeline{
		"pheromone":  {presets.ACO(), {ops.Ants()}},
		"selection":  {presets.GA(), presets.GA(solver.Args{"gap": solver.Number(0)})},
		"somersault": {monkey, monkey[:len(monkey)-1]},
	} {
		with, _, _ := lengths(t, instance, pair[0], 2)
		if without, _, _ := lengths(t, instance, pair[1], 2); with >= without {
			t.Errorf("%.1f with %s, and %.1f without", with, name, without)
		}
	}
}
