package gonbcell_test

import (
	"slices"
	"strings"
	"testing"

	"luciola/internal/notebook/gonbcell"
	"luciola/internal/notebook/ipynb"
	"luciola/scripting/display"
)

func TestAMixedCellKeepsItsOrder(t *testing.T) {
	printed := func(text string) ipynb.Output {
		return ipynb.Output{Type: ipynb.Stream, Name: "stdout", Text: ipynb.Text(text)}
	}
	shown := func(text, html string) ipynb.Output {
		return ipynb.Output{Type: ipynb.Display, Data: ipynb.Data(display.Bundle{Text: text, HTML: html})}
	}
	first, second := run("a()"), run("b()")
	first.Outputs = []gonbcell.Piece{{Form: gonbcell.Printed, Text: "star1\n"}}
	second.Outputs = []gonbcell.Piece{
		{Form: gonbcell.Printed, Text: "star2\n"}, {Form: gonbcell.AsMarkup, Text: "row1\nrow2"},
	}
	doc := document(t, "%%\nf()\nnb.Run(`a()`)\nf()\nnb.Run(`b()`)\nf()", first, second)
	cell := &doc.Notebook.Cells[0]
	cell.Outputs = append(cell.Outputs, printed("go1\nst"), printed("ar1\ngo2\n"), shown("go3", "<hr>"),
		printed("star2\n"), shown("", gonbcell.Mark+"<table>"), printed("go4\n"))
	fresh := []ipynb.Output{printed("star1\nstar2\n"), shown("row1\nrow2", "<table>")}

	// The second round reads what the first has written.
	for round := range 2 {
		units, err := doc.Units()
		if err != nil {
			t.Fatal(err)
		}
		cell.Outputs = units[0].Outputs(fresh)
		var words []string
		for _, output := range cell.Outputs {
			if output.Name != "stderr" {
				words = append(words, strings.Fields(string(output.Text)+output.Data.Text(ipynb.Plain))...)
			}
		}
		if want := strings.Fields("go1 star1 go2 go3 star2 row1 row2 go4"); !slices.Equal(words, want) {
			t.Errorf("round %d gives %q", round, words)
		}
	}
}
