package controls

import (
	_ "embed" // for the template
	"html/template"
	"slices"
	"strings"
	"sync"
)

//go:embed static.html
var staticText string

var staticTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("static").Parse(staticText))
})

type staticView struct {
	// Start words the values of the first drawing.
	Start  string
	Rows   []rowView
	Frames []frameView
}

type rowView struct {
	Name    string
	Slider  bool
	Options []optionView
}

type optionView struct {
	Label   string
	Checked bool
}

type frameView struct {
	// Options has the index of this frame's option in each row.
	Options []int
	First   bool
	HTML    template.HTML
}

// Static returns controls that work without a script, a kernel or a network.
// Drawings has the HTML for each of the grid's combinations.
//
// Each control is a row of radio buttons, and a style sheet hides every drawing
// that one of them rules out. The buttons are in a form, which keeps their names
// to itself, so any number of panels can share a page and need no ids. Where the
// style sheet is removed, as in an untrusted notebook, the first drawing stays,
// and the rows that could not change it are hidden. An attribute of each button keeps
// JupyterLab from taking the arrow keys for its own.
func Static(controls []Control, grid Grid, drawings []string) (string, error) {
	view := staticView{Start: Describe(controls, Starts(controls))}
	for i, c := range controls {
		row := rowView{Name: c.Name, Slider: c.Choices == nil}
		for _, value := range grid[i] {
			row.Options = append(row.Options, optionView{Label: c.Label(value), Checked: value == c.Start})
		}
		view.Rows = append(view.Rows, row)
	}
	for i, values := range grid.Combinations() {
		frame := frameView{First: slices.Equal(values, Starts(controls)), HTML: template.HTML(drawings[i])}
		for row, value := range values {
			frame.Options = append(frame.Options, slices.Index(grid[row], value))
		}
		view.Frames = append(view.Frames, frame)
	}
	var out strings.Builder
	err := staticTemplate().Execute(&out, view)
	return out.String(), err
}
