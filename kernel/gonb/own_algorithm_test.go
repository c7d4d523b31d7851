//go:build unix

package gonb_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"luciola/internal/notebook/ipynb"
	"luciola/scripting"
)

const (
	featuresInStarlark = "testdata/own_algorithm/features.star"
	featuresInGo       = "testdata/own_algorithm/twins.go"
)

func TestOwnAlgorithm(t *testing.T) { checkOwnAlgorithm(t, executeAll) }

func TestOwnAlgorithmInRealGoNB(t *testing.T) { checkOwnAlgorithm(t, executeInGoNB) }

// checkOwnAlgorithm runs each feature and each recipe in a notebook, in every way that a cell can.
// The runs must be those that the command makes outside any notebook, and the notebook must verify.
func checkOwnAlgorithm(t *testing.T, execute func(*testing.T, *ipynb.Notebook) string) {
	nb := ipynb.NewGoNB()
	for _, source := range []string{
		`!*go mod edit -require=luciola@v0.0.0 -replace=luciola="$LUCIOLA_DIR"` + "\n" + read(t, featuresInGo),
		"%%\nnb.Run(`" + read(t, featuresInStarlark) + "`)",
		"%%\nsolveEach(fromStarlark)",
		"%%\nsolveEach(fromGo)",
	} {
		nb.Cells = append(nb.Cells, ipynb.Cell{Type: ipynb.Code, Source: ipynb.Text(source)})
	}
	executed := execute(t, nb)

	want := digestsIn(luciola(t, "run", featuresInStarlark))
	compiled := len(want) - len(scripting.RecipeNames())
	if compiled != 14 {
		t.Fatalf("want one digest for each of 14 features and for each recipe, got\n%s", strings.Join(want, "\n"))
	}
	for _, cell := range readNotebook(t, executed).Cells[1:] {
		var printed strings.Builder
		for _, output := range cell.Outputs {
			printed.WriteString(string(output.Text))
		}
		if got := digestsIn(printed.String()); !slices.Equal(got, want) {
			t.Errorf("%.30q gave\n%s\nwant\n%s", cell.Source, strings.Join(got, "\n"), strings.Join(want, "\n"))
		}
	}

	report := luciola(t, "verify", executed)
	for _, part := range []string{
		fmt.Sprintf("cell 2: identical (%d runs)", 3*len(want)),
		fmt.Sprintf("cell 3: identical (%d runs)", 2*len(want)),
		fmt.Sprintf("cell 4: identical (%d runs)", 2*(len(want)-compiled)),
		fmt.Sprintf("%d runs of nb.Solve with that code", 2*compiled),
	} {
		if !strings.Contains(report, part) {
			t.Errorf("the report lacks %q:\n%s", part, report)
		}
	}
}

var digestLine = regexp.MustCompile(`digest of .*`)

// digestsIn returns the different lines that report has printed. If all runs of a pipeline agree, it has one line.
func digestsIn(printed string) []string {
	lines := digestLine.FindAllString(printed, -1)
	slices.Sort(lines)
	return slices.Compact(lines)
}
