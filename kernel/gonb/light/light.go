// Package light makes a Notebook for which GoNB need not link all of Luciola.
//
//	var nb = light.New(gonbui.UpdateHTML, gonbui.Sync)
//
// GoNB links every cell anew, and leaves out the packages that the cell does not use.
// So with this Notebook, only a cell that calls a function of package gonb waits for
// that package. The first call builds the program that holds the Starlark session.
package light

import "luciola/kernel/internal/gonbclient"

// These types are the same as those of package gonb.
type (
	// A Notebook is the way to the session that all cells of a notebook share.
	// Its methods are Run, RunFile, Solve and Sweep.
	Notebook = gonbclient.Notebook
	// A Variant is a Name and a Pipeline, for Notebook.Sweep.
	Variant = gonbclient.Variant
	// A Trial is the Instances, Seeds, Settings and Workers of Notebook.Sweep.
	Trial = gonbclient.Trial
)

// New returns a Notebook that displays through GoNB's gonbui.UpdateHTML and gonbui.Sync. It starts nothing.
func New(updateHTML func(id, html string), sync func()) *Notebook {
	return gonbclient.New(updateHTML, sync, nil)
}
