// Package gonbcell executes the Starlark in a GoNB notebook, without GoNB or a Go compiler.
//
// A Go cell reaches Starlark through a few calls of package gonb. Each of them
// adds a Call to a log, which lies unseen among the cell's outputs. Read works
// out from both the code and the log which calls a cell makes:
//
//   - What the code spells out is taken from the code, so an edit counts, and a
//     notebook that was never executed can run.
//   - What Go code computes, such as a value for Set or the calls of a loop, is
//     taken from the log.
//   - Where neither tells, the session's state is unknown from there on, and no
//     further Starlark is executed.
//
// The Go code itself is never executed. Its saved outputs are kept beside the fresh ones.
package gonbcell

import (
	"errors"
	"fmt"
	"slices"

	"luciola/internal/base/plural"
	"luciola/internal/base/secret"
	"luciola/internal/notebook/ipynb"
)

// A Cell is what can be executed of one code cell, and what it gave before.
type Cell struct {
	// Index is the cell's place in Notebook.Cells, and Name what errors call it.
	Index int
	Name  string
	// Saved has the outputs that Execute gave before, in the form that Luciola's own kernel gives them.
	Saved []ipynb.Output
	// Kept has the outputs that stay when those are replaced.
	Kept []ipynb.Output
	// Omitted lists what of the cell Execute leaves out, such as "its Go code".
	Omitted []string
	// Obstacle says why Execute does nothing, although the cell has Starlark.
	Obstacle string
	// Altered is a line that the log has and the cell's visible output lacks, if there is one.
	Altered string

	write *fileWrite
	calls []Call
	// cutShort says that the log ends with a failure, so nobody knows what the Go code does after it.
	cutShort bool
}

// Idle reports whether the cell has nothing to execute.
func (c *Cell) Idle() bool { return c.write == nil && len(c.calls) == 0 }

// Read returns the code cells of a GoNB notebook. Name gives the name of the cell at an index.
func Read(nb *ipynb.Notebook, name func(index int) string) ([]*Cell, error) {
	var cells []*Cell
	var sources []source
	var stored []storedOutputs
	for i, cell := range nb.Cells {
		if cell.Type != ipynb.Code {
			continue
		}
		outputs, err := readOutputs(cell)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name(i), err)
		}
		cells = append(cells, &Cell{Index: i, Name: name(i)})
		sources, stored = append(sources, parse(string(cell.Source))), append(stored, outputs)
	}
	r := reader{
		scope:  newScope(sources),
		logged: slices.ContainsFunc(stored, func(s storedOutputs) bool { return len(s.calls) > 0 }),
	}
	for i, cell := range cells {
		if err := r.read(cell, sources[i], stored[i]); err != nil {
			return nil, fmt.Errorf("%s: %w", cell.Name, err)
		}
	}
	return cells, nil
}

type reader struct {
	*scope
	// logged says that the notebook was executed by a release that logs its calls.
	logged bool
	// lost says where and why the session's state became unknown, once it has.
	lost string
}

func (r *reader) read(c *Cell, from source, stored storedOutputs) (err error) {
	if from.star {
		return r.readStar(c, stored)
	}
	code := r.outline(from)
	solves, others := partition(stored.calls)
	calls, unknown := r.plan(code, others, stored.executed)
	if r.lost == "" && unknown != nil {
		r.lost = fmt.Sprintf("in %s, %v", c.Name, unknown)
	}
	if r.lost != "" {
		calls, solves = nil, nil
		if code.hasStarlark() || slices.ContainsFunc(others, func(call Call) bool { return call.Verb != Set }) {
			c.Obstacle = r.lost
		}
	}
	if !code.runsGo {
		solves = nil // they belong to an earlier text of the cell
	}
	repeatable := slices.DeleteFunc(slices.Clone(solves), func(call Call) bool { return call.Problem == nil })
	// Solve comes first, since a call that fails must be the last.
	c.write, c.calls = from.write, slices.Concat(repeatable, calls)
	spelt := code.spellsOut(calls)
	c.cutShort = !spelt && len(calls) > 0 && failed(others)
	c.Omitted = omissions(from, code, spelt, len(solves)-len(repeatable))

	switch {
	case c.Obstacle != "":
		c.Kept, err = stored.keep(stored.visible)
		return err
	case from.write != nil:
		stored.rest = nil // GoNB's note that it wrote the file
	case len(calls) > 0 && len(stored.calls) == 0 && !code.runsGo:
		stored.rest = nil // an earlier release left these, and they can only be Starlark's
	}
	c.Saved, c.Altered = stored.saved(slices.Concat(repeatable, others)), stored.altered
	c.Kept, err = stored.keep(stored.rest)
	return err
}

// plan returns the calls that a cell makes, or why they are unknown.
func (r *reader) plan(code outline, logged []Call, executed bool) ([]Call, error) {
	hidden := code.deeper > 0 || code.garbled || code.runsGo && (r.indirect || len(logged) > len(code.plain))
	switch {
	case !hidden:
		return complete(code.plain, logged)
	case len(logged) == 0 && (!r.logged || !executed):
		return nil, errors.New("the Go code decides which calls are made, and the notebook has no log of them")
	default:
		return r.follow(code.plain, logged)
	}
}

// partition parts the calls of Solve from the others.
func partition(calls []Call) (solves, others []Call) {
	for _, call := range calls {
		if call.Verb == Solve {
			solves = append(solves, call)
		} else {
			others = append(others, call)
		}
	}
	return solves, others
}

// complete returns the calls of a cell whose code shows them all. The log gives only the arguments that Go computes.
func complete(plain []site, logged []Call) ([]Call, error) {
	var calls []Call
	for i, s := range plain {
		switch {
		case s.spelt:
			calls = append(calls, s.Call)
		case i < len(logged) && logged[i].Verb == s.Verb && (s.Text == "" || s.Text == logged[i].Text):
			calls = append(calls, logged[i])
		case i >= len(logged) && failed(logged):
			return calls, missingValue(calls)
		case s.Verb == Set && s.Text != "":
			return nil, fmt.Errorf("the Go code computes %s, and the notebook has not kept its value", s.Text)
		default:
			return nil, fmt.Errorf("the Go code computes what %s takes, and the notebook has not kept it", s.Verb)
		}
	}
	return calls, missingValue(calls)
}

// follow returns the logged calls of a cell, if they fit its code.
func (r *reader) follow(plain []site, logged []Call) ([]Call, error) {
	changed := errors.New("the code has changed since GoNB executed it")
	for _, s := range plain {
		found := slices.ContainsFunc(logged, func(c Call) bool {
			return c.Verb == s.Verb && (s.Text == "" || c.Text == secret.Hide(s.Text))
		})
		if !found && !failed(logged) {
			return nil, changed
		}
	}
	for _, call := range logged {
		if call.Verb != Set && !r.computed && !r.literals[call.Text] {
			return nil, changed
		}
	}
	return logged, missingValue(logged)
}

func failed(calls []Call) bool { return len(calls) > 0 && calls[len(calls)-1].Failure != nil }

func missingValue(calls []Call) error {
	for _, call := range calls {
		if call.Verb == Set && call.Value == nil {
			return fmt.Errorf("the value of %s was too large to keep (over %d MB)", call.Text, maxValue>>20)
		}
	}
	return nil
}

func omissions(from source, code outline, spelt bool, runs int) []string {
	var omitted []string
	switch {
	case !spelt && code.runsGo:
		omitted = append(omitted, "its Go code (what that gave to Starlark is taken as it was saved)")
	case code.runsGo || len(from.declarations) > 0:
		omitted = append(omitted, "its Go code")
	}
	if runs > 0 {
		omitted = append(omitted, plural.Of(runs, "run")+" of nb.Solve with that code")
	}
	if from.command("%cd") != "" {
		omitted = append(omitted, "its %cd (paths still start from the notebook's folder)")
	} else if len(from.commands) > 0 {
		omitted = append(omitted, "its commands for GoNB or the shell")
	}
	return omitted
}
