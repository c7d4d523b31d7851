// Package rear runs the user's GoNB behind the kernel gonb-luciola.
//
// GoNB starts when the first request for it comes, as its own kernelspec says,
// on Unix sockets in a private folder. If it ends, the next request starts it
// again. Before the first cell that names something of Luciola's, it gets a
// set-up cell that nobody sees. Until then its programs link nothing of ours.
package rear

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"

	"luciola/internal/notebook/gonbcell"
	"luciola/internal/notebook/ipynb"
	"luciola/kernel/internal/keeper"
	"luciola/kernel/internal/kernelspec"
	"luciola/kernel/internal/wire"
)

const afterEnd = "The Starlark session is kept. Go's declarations are lost, so execute their cells again."

// ErrMissing says that Jupyter does not know GoNB.
var ErrMissing = errors.New(`GoNB is not installed (Jupyter has no kernel "gonb")`)

var (
	// ourNames matches what the set-up cell declares or makes importable. A cell that has a use of its own
	// for such a name matches too, so its declaration comes after ours, and replaces it.
	ourNames = regexp.MustCompile(`\b(nb|light|solver|ops|presets|tsp)\b|(^|[^/\w])gonb\b|"luciola/`)
	// reset matches the command by which GoNB forgets the set-up.
	reset = regexp.MustCompile(`(?m)^(//gonb:)?%\s*reset\b`)
)

// A GoNB is the user's GoNB, whether it runs or not. It has the methods of wire.Rear.
type GoNB struct {
	// ConnectionFile and Key are those of the kernel in front.
	ConnectionFile, Key string
	// Checkout is the folder of Luciola's source, or "".
	Checkout string
	// Serve serves the Starlark session to Go cells, until the listener is closed.
	Serve func(net.Listener)

	// mu is held for a whole task.
	mu      sync.Mutex
	running *instance
	// ended says how GoNB last ended, until a cell has told the user.
	ended string
	// wanted says that some cell has needed the set-up.
	wanted bool
}

// An instance is one life of GoNB.
type instance struct {
	ward    *keeper.Ward
	link    *wire.Link
	session net.Listener
	isSetUp bool
}

// Find returns GoNB's kernelspec. Beside is one more of Jupyter's data folders to look in.
func Find(beside string) (kernelspec.Spec, error) {
	spec, err := kernelspec.Find(ipynb.GoNBName, beside)
	if errors.Is(err, os.ErrNotExist) {
		err = ErrMissing
	}
	return spec, err
}

// Takes implements wire.Rear.
func (g *GoNB) Takes(code string) bool {
	_, star := ipynb.StarCell(code)
	return !star
}

// TakesComm implements wire.Rear. The widgets of ipywidgets are those of Starlark's controls.
func (g *GoNB) TakesComm(target string) bool { return !strings.HasPrefix(target, "jupyter.widget") }

// Use implements wire.Rear.
func (g *GoNB) Use(ctx context.Context, task wire.Task) error {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.running != nil && g.running.link.Broken() {
		g.ended = g.stop()
	}
	if g.running == nil {
		if err := g.start(ctx, task); err != nil {
			return fmt.Errorf("only %%%%star cells work for now, since %w", err)
		}
	}
	if g.ended != "" && task.Cell != nil {
		task.Cell.Warn(fmt.Sprintf("GoNB had ended (%s), and was started again. %s", g.ended, afterEnd))
		g.ended = ""
	}
	err := g.do(ctx, task)
	if !errors.Is(err, wire.ErrBroken) {
		return err
	}
	how := g.stop()
	if task.Cell == nil {
		g.ended = how
	}
	return fmt.Errorf("GoNB has ended (%s), and the next Go cell starts it again. %s", how, afterEnd)
}

func (g *GoNB) do(ctx context.Context, task wire.Task) error {
	g.wanted = g.wanted || ourNames.MatchString(task.Code)
	if g.wanted && !g.running.isSetUp {
		err := g.setUp(ctx)
		if errors.Is(err, wire.ErrBroken) || ctx.Err() != nil {
			return errors.Join(err, ctx.Err())
		}
		// After a failure, only a cell that has one of our names makes another attempt.
		g.running.isSetUp, g.wanted = err == nil, err == nil
		if err != nil && task.Cell != nil {
			task.Cell.Warn("Go cells cannot use nb or import Luciola: " + err.Error())
		}
	}
	if task.Cell != nil && reset.MatchString(task.Code) {
		g.running.isSetUp = false
	}
	return task.Do(g.running.link)
}

func (g *GoNB) setUp(ctx context.Context) error {
	const remedy = `run "luciola install" in a clone of it, and restart the kernel`
	if g.Checkout == "" {
		return errors.New("the place of Luciola's source is not known; " + remedy)
	}
	if _, err := os.Stat(filepath.Join(g.Checkout, "go.mod")); err != nil {
		return fmt.Errorf("%s does not have Luciola's source; %s", g.Checkout, remedy)
	}
	return g.running.link.Execute(ctx, gonbcell.SetUp(g.Checkout))
}

// Close ends GoNB and all that it has started. The context of a task that is under way must have ended.
func (g *GoNB) Close() {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.running != nil {
		g.stop()
	}
}

// stop returns how GoNB ended.
func (g *GoNB) stop() string {
	how, _ := g.running.ward.Stop()
	g.running.link.Close()
	_ = g.running.session.Close()
	g.running = nil
	return how
}
