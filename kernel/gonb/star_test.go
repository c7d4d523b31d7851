//go:build unix

package gonb_test

import (
	"strings"
	"testing"

	"luciola/internal/base/testenv"
	"luciola/internal/notebook/ipynb"
)

const imports = `import (
	"fmt"
	"math"

	"luciola/kernel/gonb"
	"luciola/solver"
	"luciola/solver/ops"
	"luciola/solver/tsp"
)

var nb = gonb.New(gonbui.UpdateHTML, gonbui.Sync)`

// verify takes the example's compiled runs as they were saved. This makes them again, where there is no GoNB.
func TestExampleStillGivesItsVerdict(t *testing.T) {
	nb := readNotebook(t, testenv.Root("notebooks", "gonb.ipynb"))
	last := 0
	for i, cell := range nb.Cells {
		if code, star := ipynb.StarCell(string(cell.Source)); star {
			nb.Cells[i].Source, last = ipynb.Text("%%\nnb.Run(`"+code+"`)"), i
		}
	}
	verdict := nb.Cells[last].Outputs[0].Data.Text(ipynb.Plain)
	nb.Cells[0] = ipynb.Cell{Type: ipynb.Code, Source: imports}
	nb.Cells[last].Source = "%%\nnb.Run(`print(study.compare())`)"
	executeAll(t, nb)
	if got := string(nb.Cells[last].Outputs[0].Text); verdict == "" || strings.TrimSpace(got) != verdict {
		t.Errorf("got\n%s\nand the notebook has\n%s", got, verdict)
	}
}
