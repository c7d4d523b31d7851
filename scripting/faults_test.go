package scripting_test

import (
	"os"
	"path/filepath"
	"testing"

	"luciola/internal/base/testenv"
	"luciola/scripting"
	"luciola/scripting/display"
)

// Each of these scripts asserts a result that the first release got wrong.
func TestReportedFaultsStayMended(t *testing.T) {
	dir := testenv.Shared(t, "faults")
	runScripts(t, dir, dir,
		"dialect", "equal_tours", "go_closure", "go_comma_ok", "go_named_result", "go_order",
		"tour_foreign", "tour_order", "wilcoxon_ties")
}

// These are of the second release. Its other reports measure time, or take long: their kinds have tests of their own.
func TestFaultsOfTheSecondReleaseStayMended(t *testing.T) {
	t.Setenv("LUCIOLA_DATA", testenv.Shared(t, "tsplib"))
	runScripts(t, filepath.Join(testenv.Shared(t, "faults-700b4b0"), "scripts"), t.TempDir(),
		"as_in_python", "missing_road_length", "nested_solve", "race_keyword_call", "stale_stored_run")
}

// runScripts runs the scripts of one folder in another.
func runScripts(t *testing.T, from, dir string, names ...string) {
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			source, err := os.ReadFile(filepath.Join(from, name+".star"))
			if err != nil {
				t.Fatal(err)
			}
			session := scripting.New(scripting.Options{Dir: dir})
			defer session.Close()
			cell := scripting.Cell{Name: name + ".star", Source: string(source)}
			if _, err := session.Execute(t.Context(), cell, display.Discard{}); err != nil {
				t.Error(err)
			}
		})
	}
}
