package kernel

import (
	"context"
	"strings"
	"sync"

	"luciola/internal/notebook/ipynb"
	"luciola/kernel/internal/rear"
	"luciola/kernel/internal/wire"
)

// front is the language of gonb-luciola. It serves %%star cells as our own kernel does, and leaves all others to GoNB.
type front struct {
	language
	*rear.GoNB
	// turn is held by whoever uses the session. A Go cell's call may still be ending when its cell has ended.
	turn *sync.Mutex
}

var _ wire.Rear = front{}

func frontInfo() wire.Info {
	about := info()
	about.Implementation, about.Language = ipynb.FrontName, ipynb.GoLanguageInfo
	about.Banner = "GoNB with Luciola. A cell that begins with %%star is Starlark, and any other is Go."
	return about
}

func starlark(cell string) string {
	code, _ := ipynb.StarCell(cell)
	return code
}

func (f front) Execute(ctx context.Context, cell *wire.Cell) {
	f.turn.Lock()
	defer f.turn.Unlock()
	cell.Code = starlark(cell.Code)
	f.language.Execute(ctx, cell)
}

// Receive may start a redraw. That needs no turn of its own, since a Go cell's call waits for it.
func (f front) Receive(message wire.CommMessage, out wire.Outlet) <-chan struct{} {
	f.turn.Lock()
	defer f.turn.Unlock()
	return f.language.Receive(message, out)
}

func (f front) Complete(code string, cursor int) (matches []string, start, end int) {
	f.turn.Lock()
	defer f.turn.Unlock()
	return f.language.Complete(starlark(code), cursor)
}

func (f front) Inspect(code string, cursor int) ipynb.Object {
	f.turn.Lock()
	defer f.turn.Unlock()
	return f.language.Inspect(starlark(code), cursor)
}

// IsComplete takes a cell as a console takes any cell magic: it ends with an empty line.
func (f front) IsComplete(code string) (status, indent string) {
	status, indent = f.language.IsComplete(starlark(code))
	if status == "complete" && !strings.HasSuffix(code, "\n") {
		return "incomplete", ""
	}
	return status, indent
}
