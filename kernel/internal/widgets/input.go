package widgets

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"luciola/internal/notebook/ipynb"
	"luciola/internal/present/controls"
)

// maxStops bounds the labels of one slider. With more positions than this, a pixel is several steps.
const maxStops = 1001

// An input is the widget of a control.
type input struct {
	*model
	control controls.Control
	// stops, if not nil, lists all the values, and the widget holds an index into it.
	stops []float64
}

func newInput(c controls.Control, layout, style *model) input {
	in := input{control: c}
	state := ipynb.Object{
		"description": raw(c.Name), "layout": raw(layout.reference()), "style": raw(style.reference()),
	}
	name := "Dropdown"
	// A slider of numbers would snap to a step as soon as it is shown, and so lose a start between two.
	between := c.At(int(math.Round((c.Start-c.Low)/c.Step))) != c.Start && c.Start != c.High
	switch {
	case c.Choices != nil:
		state["_options_labels"] = raw(c.Choices)
	case between && c.Count() <= maxStops:
		name, in.stops = "SelectionSlider", stopsOf(c)
		var labels []string
		for _, stop := range in.stops {
			labels = append(labels, c.Label(stop))
		}
		state["_options_labels"] = raw(labels)
	default:
		name = "IntSlider"
		state["min"], state["max"], state["step"] = raw(c.Low), raw(c.High), raw(c.Step)
		if between {
			state["step"] = raw(math.Pow10(-c.Decimals()))
		}
		if !c.Whole {
			name, state["readout_format"] = "FloatSlider", raw(fmt.Sprintf(".%df", c.Decimals()))
		}
	}
	state[in.field()] = raw(in.position(c.Start))
	in.model = newModel(name, state)
	return in
}

// stopsOf returns a slider's steps and its start, in order.
func stopsOf(c controls.Control) []float64 {
	stops := []float64{c.Start}
	for i := range c.Count() {
		stops = append(stops, c.At(i))
	}
	slices.Sort(stops)
	return slices.Compact(stops)
}

// field is the member of the state that holds the position.
func (in input) field() string {
	if in.control.Choices != nil || in.stops != nil {
		return "index"
	}
	return "value"
}

// position returns what the widget holds for a value.
func (in input) position(value float64) float64 {
	if in.stops == nil {
		return value
	}
	return float64(slices.Index(in.stops, value))
}

// read returns the value that a front end's position stands for, and whether the front end shows just that.
// Mere rounding counts as exact, since to correct it would move a slider while it is being dragged.
func (in input) read(text json.RawMessage) (value float64, exact, valid bool) {
	var sent *float64
	if json.Unmarshal(text, &sent) != nil || sent == nil {
		return 0, false, false
	}
	if in.stops != nil {
		index := min(max(math.Round(*sent), 0), float64(len(in.stops)-1))
		return in.stops[int(index)], index == *sent, true
	}
	value = in.control.Nearest(*sent)
	return value, math.Abs(*sent-value) <= in.control.Step*1e-6, true
}
