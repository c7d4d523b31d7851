// Package gonbclient is the side of a GoNB cell that calls the Starlark session.
//
// GoNB links every cell anew, so this package must stay small: it depends on the
// solver, and not on Starlark, the figures or the store. Each call opens a connection,
// and sends a Request. The session, in package gonbserver, answers with events that are
// ready to show, and last with the call's entry for the log.
//
// Compiled functions cannot leave their process. So for Solve and Sweep the session
// hands out jobs, the cell carries them out, and the session shows and records them.
package gonbclient

import (
	"errors"
	"fmt"
	"net"
	"os"
	"sync"
	"sync/atomic"

	"luciola/internal/notebook/parcel"
)

// A Notebook is the way to the session that all cells of a notebook share.
type Notebook struct {
	updateHTML func(id, html string)
	sync       func()
	// serve holds a session in this process. It is nil in a program that is too light for that.
	serve func(net.Conn)

	// order keeps the calls that use the session in the order of the log.
	order sync.Mutex
	log   callLog
	// interrupted says that an interrupt has cut a run of this cell short.
	interrupted atomic.Bool
}

// New returns a Notebook. With serve, the program must also be able to act as the background process.
func New(updateHTML func(id, html string), sync func(), serve func(net.Conn)) *Notebook {
	return &Notebook{updateHTML: updateHTML, sync: sync, serve: serve}
}

// Run executes Starlark as a cell of Luciola's own kernel would. The source may
// be indented as a whole. An error or an interrupt fails the Go cell, and keeps
// what the Starlark had assigned by then.
func (nb *Notebook) Run(source string) { Ask(nb, Request{Verb: VerbRun, Text: source}) }

// RunFile is Run for the Starlark in a file, such as one that a %%writefile cell wrote.
func (nb *Notebook) RunFile(path string) { Ask(nb, Request{Verb: VerbRunFile, Text: path}) }

// Ask makes a call that has no jobs, and returns its value.
func Ask(nb *Notebook, r Request) parcel.Parcel {
	nb.order.Lock()
	defer nb.order.Unlock()
	value, err := nb.exchange(r, nil)
	Check(err)
	return value
}

// Show plays the part of an event that is for display.
func Show(nb *Notebook, e Event) {
	switch {
	case e.Stdout != "":
		_, _ = os.Stdout.WriteString(e.Stdout)
	case e.Stderr != "":
		_, _ = os.Stderr.WriteString(e.Stderr)
	case e.ID != "":
		// Text and HTML reach GoNB through two pipes, so earlier text gets a head start.
		nb.sync()
		nb.html(e.ID, e.HTML)
	}
}

// html waits for GoNB, which drops what is still in the pipe when a cell ends.
func (nb *Notebook) html(id, html string) {
	nb.updateHTML(id, html)
	nb.sync()
}

// Check ends the cell if there is an error.
func Check(err error) {
	if err == nil {
		return
	}
	if _, ok := errors.AsType[Failure](err); !ok {
		err = fmt.Errorf("luciola: %w", err)
	}
	fmt.Fprintln(os.Stderr, err)
	os.Exit(1)
}
