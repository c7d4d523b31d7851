// Package interact declares interact, which puts sliders and menus on a function.
//
// A call draws the function for a bounded grid of values at once. Those drawings
// are the cell's output and their runs are its records, in every front end, so a
// notebook verifies wherever its controls were left. A live front end also gets
// a controls.Panel, through which it draws any other value after the cell has ended.
package interact

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"go.starlark.net/starlark"

	"luciola/internal/present/controls"
	"luciola/scripting/display"
	"luciola/scripting/internal/builtin"
)

const (
	defaultDrawings = 36
	maxDrawings     = 1000
)

// A Runner does work on a new thread of the session, as it would run a cell. An
// error comes with its report for the user.
type Runner func(ctx context.Context, sink display.Sink, work func(*starlark.Thread) error) (report string, err error)

// Func returns interact for the session that run belongs to.
func Func(run Runner) *builtin.Func {
	return &builtin.Func{
		ID: "interact",
		Doc: "Shows sliders and menus that call `fn` again, and redraws what it prints, displays and returns. " +
			"See [controls](jupyter.md#controls).",
		Params: []builtin.Param{
			{
				Name: "fn",
				Doc:  "A function with a parameter for each control. A control starts at its parameter's default.",
			},
			{
				Name: "precompute", Default: starlark.MakeInt(defaultDrawings),
				Doc: "The most combinations of values that are computed beforehand, for places without live controls.",
			},
			{
				Name: "**controls",
				Doc: "`(low, high)` or `(low, high, step)` gives a slider. A list, a dict from labels to values, " +
					"`True` or `False` gives a menu.",
			},
		},
		Run: func(c *builtin.Call) (starlark.Value, error) { return starlark.None, interact(c, run) },
	}
}

func interact(c *builtin.Call, run Runner) error {
	f := &function{run: run, fn: builtin.Arg[starlark.Callable](c, "fn", "a function")}
	limit := c.Int("precompute", 1)
	if limit > maxDrawings {
		c.Reject("precompute", fmt.Sprint("at most ", maxDrawings))
	}
	switch {
	case c.Err() != nil:
		return c.Err()
	case isDrawing(c.Host.Context):
		return errors.New("cannot be called by a function that interact draws: give all the controls to one call")
	case len(c.Keywords) == 0:
		return errors.New("needs a control, as in interact(fn, weight = (0.0, 1.0))")
	}
	for _, keyword := range c.Keywords {
		name, _ := starlark.AsString(keyword[0])
		p, err := newParameter(name, keyword[1], defaultOf(f.fn, name))
		if err != nil {
			return err
		}
		f.parameters = append(f.parameters, p)
	}
	return f.show(c.Host, limit)
}

// show draws up to limit combinations, and shows them with their controls.
func (f *function) show(host *builtin.Host, limit int) error {
	all := f.controls()
	grid := controls.Sample(all, limit)
	combinations := grid.Combinations()
	drawings, err := f.drawAll(host, combinations)
	if err != nil {
		return err
	}
	var text strings.Builder
	var pages []string
	var bundle display.Bundle
	for i, d := range drawings {
		text.WriteString(controls.Describe(all, combinations[i]) + ":\n")
		for line := range strings.Lines(d.Text) {
			text.WriteString("  " + line)
		}
		pages = append(pages, d.HTML)
		if slices.Equal(combinations[i], controls.Starts(all)) {
			bundle = d // whose other forms serve where there is no HTML
		}
	}
	f.live = true
	panel := &controls.Panel{Controls: all, First: bundle.HTML, Draw: f.drawLive}
	bundle.Text, bundle.HTML = strings.TrimSuffix(text.String(), "\n"), ""
	if !host.Plain {
		if bundle.HTML, err = controls.Static(all, grid, pages); err != nil {
			return err
		}
	}
	if live, ok := host.Sink.(controls.Live); ok {
		live.ShowPanel(panel, bundle)
	} else {
		host.Sink.Show(bundle)
	}
	return nil
}

// drawAll draws each combination. An error shows in place of its drawing, unless
// every one fails: the function itself is then wrong, and the cell should say so.
func (f *function) drawAll(host *builtin.Host, combinations [][]float64) ([]display.Bundle, error) {
	const reportEvery = 100 * time.Millisecond
	start := time.Now()
	reported := start
	defer host.Sink.Progress(display.Progress{Task: "interact", Done: true})
	var drawings []display.Bundle
	var failures []error
	for i, values := range combinations {
		report := func(within display.Progress) {
			if time.Since(reported) < reportEvery {
				return
			}
			reported = time.Now()
			host.Sink.Progress(display.Progress{
				Task: "interact", Status: controls.Describe(f.controls(), values), Elapsed: time.Since(start),
				Fraction: (float64(i) + max(within.Fraction, 0)) / float64(len(combinations)),
			})
		}
		report(display.Progress{})
		drawing, err := f.draw(host.Context, values, &frame{progress: report, record: host.Sink.Record})
		if host.Context.Err() != nil {
			return nil, fmt.Errorf("interrupted in drawing %d of %d; precompute = 1 draws only the first values",
				i+1, len(combinations))
		}
		if err != nil {
			failures = append(failures, err)
		}
		drawings = append(drawings, drawing)
	}
	if len(failures) == len(combinations) {
		return nil, failures[0]
	}
	return drawings, nil
}
