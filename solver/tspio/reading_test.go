package tspio_test

import (
	"fmt"
	"strings"
	"testing"

	"luciola/solver/tsp"
	"luciola/solver/tspio"
)

type options = tspio.Options

// A reading is a file, and what must come of it.
type reading struct {
	name, file string
	options    options
	// want is what describe gives, or "error: " and a part of the message.
	want string
	// warning is a part of the warnings, of which there must otherwise be none.
	warning string
}

// describe writes out the rule, and each city's label with its coordinates or distances.
func describe(in *tsp.Instance) string {
	var cities []string
	for i := range in.N() {
		var values []float64
		if in.Rule() == tsp.Explicit {
			for j := range in.N() {
				values = append(values, in.Dist(i, j))
			}
		} else if lon, lat := in.LonLat(i); in.Geographic() {
			values = []float64{lat, lon}
		} else {
			values = in.Points()[i][:in.Dimensions()]
		}
		label := in.Label(i)
		if label.Name != "" {
			label.Name = "'" + label.Name + "'"
		}
		cities = append(cities, fmt.Sprintf("%v%.10g", label, values))
	}
	return fmt.Sprint(in.Rule(), " ", strings.Join(cities, " "))
}

func (r reading) run(t *testing.T) {
	var warnings []string
	r.options.Warn = func(message string) { warnings = append(warnings, message) }
	in, err := tspio.Read(strings.NewReader(r.file), "f", r.options)
	part, wantError := strings.CutPrefix(r.want, "error: ")
	switch {
	case err != nil && (!wantError || !strings.Contains(err.Error(), part)):
		t.Fatalf("got error: %v\nwant %s", err, r.want)
	case err != nil:
		return
	case describe(in) != r.want:
		t.Errorf("got  %s\nwant %s", describe(in), r.want)
	}
	if all := strings.Join(warnings, "\n"); !strings.Contains(all, r.warning) || r.warning == "" && all != "" {
		t.Errorf("warned %q, want %q", all, r.warning)
	}
}

func runAll(t *testing.T, readings []reading) {
	for _, r := range readings {
		t.Run(r.name, r.run)
	}
}

// What most files in these tests hold.
const (
	plain    = "euclidean 1[0 0] 2[1.5 -2] 3[3 4.25]"
	fromZero = "euclidean 0[0 0] 1[1.5 -2] 2[3 4.25]"
	named    = "euclidean 'a'[0 0] 'b'[1.5 -2] 'c'[3 4.25]"
	places   = "haversine 'Bonn'[50.735 7.1] 'Lima'[-12.05 -77.05]"
	unnamed  = "haversine 1[50.735 7.1] 2[-12.05 -77.05]"
	matrix3  = "EXPLICIT 1[0 5 6] 2[5 0 7.5] 3[6 7.5 0]"
	labelled = "EXPLICIT 'A'[0 5 6] 'B'[5 0 7.5] 'C'[6 7.5 0]"
)
