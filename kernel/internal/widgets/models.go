package widgets

import (
	"bytes"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"html"
	"unicode/utf8"

	"luciola/internal/notebook/ipynb"
	"luciola/internal/present/controls"
)

// The packages of the stock widgets, and the version of their models.
const (
	baseModule     = "@jupyter-widgets/base"
	controlsModule = "@jupyter-widgets/controls"
	moduleVersion  = "2.0.0"
)

// A model is the kernel's copy of one widget's state. Its id is that of its comm.
type model struct {
	id    string
	state ipynb.Object
}

// newModel returns a stock widget, such as "HTML". What the state leaves out keeps its default.
func newModel(name string, state ipynb.Object) *model {
	modelModule, viewModule, view := controlsModule, controlsModule, name+"View"
	switch name {
	case "Layout":
		modelModule, viewModule = baseModule, baseModule
	case "DescriptionStyle":
		viewModule, view = baseModule, "StyleView"
	}
	state["_model_name"], state["_view_name"] = raw(name+"Model"), raw(view)
	state["_model_module"], state["_view_module"] = raw(modelModule), raw(viewModule)
	state["_model_module_version"], state["_view_module_version"] = raw(moduleVersion), raw(moduleVersion)
	return &model{id: rand.Text(), state: state}
}

// reference is how the state of another model names this one.
func (m *model) reference() string { return "IPY_MODEL_" + m.id }

// A panel is the widgets of one call of interact: its controls, a line of status, and the drawing.
type panel struct {
	*controls.Panel
	// models lists each one after those that it refers to.
	models               []*model
	inputs               []input
	status, drawing, box *model
	values               []float64
	// waiting counts the moves that stand in the queue behind a cell.
	waiting int
	// stop ends the panel's latest redraw.
	stop func(cause error)
}

func newPanel(from *controls.Panel) *panel {
	longest := 0
	for _, c := range from.Controls {
		longest = max(longest, utf8.RuneCountInString(c.Name))
	}
	layout := newModel("Layout", ipynb.Object{"width": raw("36em"), "max_width": raw("98%")})
	style := newModel("DescriptionStyle", ipynb.Object{"description_width": raw(fmt.Sprintf("%dch", longest+2))})
	p := &panel{
		Panel: from, values: controls.Starts(from.Controls), stop: func(error) {},
		models:  []*model{layout, style},
		drawing: newModel("HTML", ipynb.Object{"value": drawingValue(from.First), "_dom_classes": raw([]string{})}),
	}
	p.status = newModel("HTML", ipynb.Object{"value": statusValue(p.caption(p.values))})
	var children []*model
	for _, c := range from.Controls {
		in := newInput(c, layout, style)
		p.inputs = append(p.inputs, in)
		children = append(children, in.model)
	}
	var references []string
	for _, child := range append(children, p.status, p.drawing) {
		p.models = append(p.models, child)
		references = append(references, child.reference())
	}
	p.box = newModel("VBox", ipynb.Object{"children": raw(references)})
	p.box.state["_dom_classes"] = raw([]string{View{p.box.id}.class()})
	p.models = append(p.models, p.box)
	return p
}

// caption says what a drawing is for. It stays true when a kernel has died, and can tell the page nothing.
func (p *panel) caption(values []float64) string {
	return `<span class="tex2jax_ignore mathjax_ignore" style="opacity:.7">Drawn for ` +
		html.EscapeString(controls.Describe(p.Controls, values)) + `</span>`
}

// statusValue keeps the line's height when it is empty, so that the drawing below does not jump.
func statusValue(markup string) json.RawMessage {
	return raw(`<div style="min-height:1.4em;line-height:1.4">` + markup + `</div>`)
}

// drawingValue has the classes by which JupyterLab and Notebook style a cell's tables and text.
func drawingValue(markup string) json.RawMessage {
	return raw(`<div class="jp-RenderedHTMLCommon rendered_html" style="line-height:1.3">` + markup + `</div>`)
}

// raw encodes types that cannot fail to, given that controls have finite numbers.
func raw[T bool | int | float64 | string | []string | ipynb.Object](value T) json.RawMessage {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value)
	return bytes.TrimSuffix(out.Bytes(), []byte("\n"))
}
