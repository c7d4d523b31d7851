// Package gonb puts Luciola's Starlark into the Go notebooks of GoNB.
//
//	var nb = light.New(gonbui.UpdateHTML, gonbui.Sync)
//
//	%%
//	nb.Run(`run = solve(instance("oliver30"), presets.ifa())`)
//	fmt.Println(gonb.Get[float64](nb, "run.length"))
//
// GoNB runs each cell as a new process, so the Starlark session lives in a
// background process, which ends with GoNB's kernel. This package holds all of
// Luciola, and takes seconds to link. A Notebook from package light spares that
// wait to the cells that use only its methods.
//
// Calls also log what they did, in an output that shows nothing. From that log,
// "luciola verify" repeats a notebook's Starlark without GoNB.
//
// As suits a cell, a failure in this package prints its cause and exits with
// status 1.
package gonb

import (
	"context"
	"fmt"
	"net"
	"sync"

	"luciola/internal/notebook/parcel"
	"luciola/kernel/internal/gonbclient"
	"luciola/kernel/internal/gonbserver"
	"luciola/scripting"
	"luciola/scripting/display"
)

// These types are the same as those of package light.
type (
	// A Notebook is the way to the session that all cells of a notebook share.
	// Its methods are Run, RunFile, Solve and Sweep.
	Notebook = gonbclient.Notebook
	// A Variant is a Name and a Pipeline, for Notebook.Sweep.
	Variant = gonbclient.Variant
	// A Trial is the Instances, Seeds, Settings and Workers of Notebook.Sweep.
	Trial = gonbclient.Trial
)

// A copy of a cell's program becomes the background process here, before the
// notebook's own variables are initialised, so that none of the notebook's code runs twice.
func init() { gonbserver.TakeOver() }

// New returns a Notebook that displays through GoNB's gonbui.UpdateHTML and gonbui.Sync.
// Outside GoNB, its session lives in the calling process, and shows only text.
func New(updateHTML func(id, html string), flush func()) *Notebook {
	local := sync.OnceValue(func() *gonbserver.Server { return gonbserver.New(true) })
	return gonbclient.New(updateHTML, flush, func(conn net.Conn) { local().ServeConn(conn) })
}

// Get returns the value of a Starlark global, or of an attribute such as
// "run.length". The Starlark functions in a pipeline or a schedule come along,
// with the values that they refer to at this moment.
func Get[T scripting.Value](nb *Notebook, name string) T {
	wanted := parcel.Parcel{Type: parcel.TypeName[T]()}
	answer := gonbclient.Ask(nb, gonbclient.Request{Verb: gonbclient.VerbGet, Text: name, Value: wanted})
	value, err := parcel.Unpack[T](answer, scripting.Linker(true))
	gonbclient.Check(err)
	return value
}

// Set binds a Starlark global. The notebook keeps the value among its outputs,
// so that it can be verified. Compiled functions cannot leave their cell's
// process: a pipeline that holds one is for Sweep, or for Solve, whose result can be Set.
func Set[T scripting.Value](nb *Notebook, name string, value T) {
	packed, err := parcel.Pack(value)
	if err != nil {
		gonbclient.Check(fmt.Errorf("cannot set %s: %w", name, err))
	}
	gonbclient.Ask(nb, gonbclient.Request{Verb: gonbclient.VerbSet, Text: name, Value: packed})
}

// Show displays a value as Starlark would, compiled functions included.
func Show[T scripting.Value](nb *Notebook, value T) {
	rich := gonbclient.TempDir() != ""
	session := scripting.New(scripting.Options{Plain: !rich})
	defer session.Close()
	gonbclient.Check(scripting.Set(session, "value", value))
	cell := scripting.Cell{Name: "Show", Source: "value"}
	bundle, err := session.Execute(context.Background(), cell, display.Discard{})
	if bundle != nil {
		gonbclient.Show(nb, gonbserver.Display(*bundle, rich))
	}
	gonbclient.Check(err)
}
