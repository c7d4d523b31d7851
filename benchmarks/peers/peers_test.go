package main

import (
	"bytes"
	"strings"
	"testing"
	"time"

	"luciola/internal/base/testenv"
	"luciola/solver/optima"
	"luciola/solver/tspio"
)

func TestOnlyADisguiseHidesAnInstance(t *testing.T) {
	for _, name := range []string{"att48", "gr96", "gr24"} {
		p, err := load(testenv.Shared(t, "tsplib", name+".tsp"))
		if err != nil {
			t.Fatal(err)
		}
		for _, disguise := range []bool{false, true} {
			written, err := tspio.Read(bytes.NewReader(p.encode(disguise, 1)), instanceFile, tspio.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if _, known := optima.Of(written); known == disguise {
				t.Errorf("%s, disguise %v: known is %v", name, disguise, known)
			}
		}
	}
}

func TestGapsAreComparedAsAGeometricMean(t *testing.T) {
	got := gapTable([]gaps{
		{"near", []float64{0.1, 0.4, 0.2}, []float64{0.8, 0.8, 0.9}},
		{"solved", []float64{0}, []float64{0}},
		{"huge", []float64{1}, []float64{missed}},
	}, time.Minute)
	for _, want := range []string{
		"| near | 0.200 | 0.800 | 0.25 |",
		"| huge | 1.000 | no tour | |",
		"| Geometric mean | | | 0.50 |",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("the table lacks %s:\n%s", want, got)
		}
	}
}

func TestTableComparesWithTheFasterPeer(t *testing.T) {
	got := table([]row{
		{"easy", [columns][]float64{{4, 2, 3}, {2, 1, missed}, {1, 1, 1}, {2, 2, 2}}},
		{"hard", [columns][]float64{{missed, missed, 9}, nil, {2.5, 2.5, missed}, {5, 5, 5}}},
	}, 20*time.Second)
	for _, want := range []string{
		"| easy | 3.00 (3/3) | 2.00 (2/3) | 1.00 (3/3) | 2.00 (3/3) | 0.50 | 1.00 |",
		"| hard | > 20 (1/3) | not run | 2.50 (2/3) | 5.00 (3/3) | 0.12 | 0.25 |",
		"| (4/6) | (2/3) | (5/6) | (6/6) | 0.25 | 0.50 |",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("the table lacks %s:\n%s", want, got)
		}
	}
}
