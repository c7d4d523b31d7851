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
// They hold only while that code and its input stay the same. So the log also has digests
// of the code that ran, and of each value that it fetched from Starlark.
package gonbcell

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"luciola/internal/base/plural"
	"luciola/internal/base/secret"
	"luciola/internal/notebook/ipynb"
	"luciola/scripting"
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
	// Altered says how the cell's visible output departs from its log, if it does.
	Altered string
	// Stale says why what the Go code gave no longer holds, if that is known without executing anything.
	Stale string
	// Unknown lists what the log cannot tell of the cell, beyond what is Omitted.
	Unknown []string
	// Taken counts the recorded runs that Execute takes from the log, and does not repeat.
	Taken int

	// places has the place of each of Kept, but for the log.
	places []int
	write  *fileWrite
	calls  []Call
	// cutShort says that the log ends with a failure, so nobody knows what the Go code does after it.
	cutShort bool
	// fed says that some call or run rests on what the Go code has computed.
	fed bool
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
	// A cell that is executed again also sees what later cells have declared.
	r.declared = declared{}
	for _, from := range slices.Backward(sources) {
		r.declared.add(from)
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
	// declared has the Go declarations as of the present cell.
	declared declared
	// edited names the first cell whose Starlark is not that of its log, if there is one.
	edited string
}

func (r *reader) read(c *Cell, from source, stored storedOutputs) error {
	r.declared.add(from)
	if from.star {
		return r.readStar(c, stored)
	}
	code := r.outline(from)
	sought, others := partition(stored.calls)
	if !code.runsGo && !r.noisy {
		others = nil // they belong to an earlier text of the cell
	}
	calls, unknown := r.plan(code, sought, stored.executed)
	spelt := code.spellsOut(calls)
	if unknown == nil {
		c.Stale = r.staleness(c.Name, from, code, stored)
		unknown = unfinished(others)
	}
	c.fed = !spelt || slices.ContainsFunc(others, Call.runs)
	if c.Stale != "" && c.fed && stored.version > 1 {
		unknown = errors.New(c.Stale)
	}
	if r.lost == "" && unknown != nil {
		r.lost = fmt.Sprintf("in %s, %v", c.Name, unknown)
	}
	if r.lost != "" {
		if code.hasStarlark() || slices.ContainsFunc(stored.calls, Call.needsSession) {
			c.Obstacle = r.lost
		}
		calls, others, spelt = nil, nil, true
	}
	repeated := slices.DeleteFunc(slices.Clone(others), Call.unrepeatable)
	c.write, c.calls = from.write, interleave(calls, repeated, stored)
	c.cutShort = !spelt && len(calls) > 0 && failed(sought)
	for _, call := range repeated {
		if call.Verb == Sweep {
			c.Taken += call.Study.keptRuns()
		}
	}
	c.Omitted = omissions(c, from, code, spelt, len(others)-len(repeated))
	c.Unknown = r.unknowns(from, code, stored)

	switch {
	case c.Obstacle != "":
		return stored.keepAll(c)
	case from.write != nil:
		stored.rest = nil // GoNB's note that it wrote the file
	case len(calls) > 0 && len(stored.calls) == 0 && !code.runsGo:
		stored.rest = nil // an earlier release left these, and they can only be Starlark's
	}
	c.Saved, c.Altered = stored.saved(interleave(sought, repeated, stored)), stored.altered
	if r.silent(from, code) {
		c.Altered = cmp.Or(c.Altered, stored.addition())
	}
	return stored.keep(c, stored.rest)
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

// partition parts the calls that are looked for in the code from the others.
func partition(calls []Call) (sought, others []Call) {
	for _, call := range calls {
		if call.Verb.sought() {
			sought = append(sought, call)
		} else {
			call.after = len(sought)
			others = append(others, call)
		}
	}
	return sought, others
}

// interleave undoes partition.
func interleave(sought, others []Call, stored storedOutputs) (all []Call) {
	if stored.version == 1 {
		return slices.Concat(others, sought) // the releases of that version saved fresh outputs in this order
	}
	done := 0
	for _, call := range others {
		next := min(call.after, len(sought))
		all = append(append(all, sought[done:next]...), call)
		done = next
	}
	return append(all, sought[done:]...)
}

// unfinished says why a cell's runs cannot be taken from the log, if they cannot.
func unfinished(calls []Call) error {
	for _, call := range calls {
		switch {
		case call.Failure != nil && call.Failure.Kind == scripting.KindInterrupt:
			return fmt.Errorf("nb.%s was interrupted", call.Verb)
		case call.Verb == Sweep && call.Study == nil:
			return fmt.Errorf("the study %s was too large to keep (over %d MB)", call.Text, maxValue>>20)
		}
	}
	return nil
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
	later := logged
	for _, s := range plain {
		at := slices.IndexFunc(later, func(c Call) bool {
			return c.Verb == s.Verb && (s.Text == "" || c.Text == secret.Hide(s.Text))
		})
		if at < 0 && !failed(logged) {
			return nil, changed
		}
		later = later[at+1:]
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

func omissions(c *Cell, from source, code outline, spelt bool, runs int) []string {
	var omitted []string
	switch {
	case c.Stale != "":
		omitted = append(omitted, "its Go code (the saved results are out of date)")
	case !spelt && code.runsGo:
		omitted = append(omitted, "its Go code (what that gave to Starlark is taken as it was saved)")
	case code.runsGo || len(from.declarations) > 0:
		omitted = append(omitted, "its Go code")
	}
	if runs > 0 {
		omitted = append(omitted, plural.Of(runs, "run")+" of nb.Solve with that code")
	}
	if c.Taken > 0 {
		omitted = append(omitted, plural.Of(c.Taken, "run")+" of nb.Sweep with that code (taken as saved)")
	}
	if from.command("%cd") != "" {
		omitted = append(omitted, "its %cd (paths still start from the notebook's folder)")
	} else if len(from.commands) > 0 {
		omitted = append(omitted, "its commands for GoNB or the shell")
	}
	return omitted
}
