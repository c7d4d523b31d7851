package machine

import (
	"go.starlark.net/starlark"
	"go.starlark.net/starlarkstruct"

	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/compiler/value"
	"luciola/scripting/internal/lang"
	"luciola/scripting/internal/swarm"
)

// An exposure is all that the interpreter may be able to reach through the script's functions.
//
// Each function is searched once, and again after the World has linked one, which makes new
// pairs. Beyond that, the functions can only come to reach what is shown while they may run.
type exposure struct {
	view
	searched map[*starlark.Function]finding
}

// A finding is the outcome of a search.
type finding uint8

const (
	unsearched finding = iota
	// isolated is for a function that refers to nothing that can change, and so never will.
	isolated
	connected
)

// add notes that the script's functions may come to reach what is in a view.
func (e *exposure) add(v view) {
	e.isWhole = e.isWhole || v.isWhole
	for _, p := range v.met {
		if !p.isExposed {
			p.isExposed, e.met = true, append(e.met, p)
		}
	}
}

// renew has the functions searched again.
func (e *exposure) renew() {
	for fn, found := range e.searched {
		if found == connected {
			delete(e.searched, fn)
		}
	}
}

// connects reports whether one of the interpreter's values can lead it to
// a list, a dict or a set. All that it can lead to is then part of the exposure.
func (w *World) connects(v starlark.Value) (connects bool) {
	switch v := v.(type) {
	case starlark.Int, starlark.Bytes, *starlarkstruct.Module, Closed:
		return false
	case *builtin.Func:
		connects = v.Owner != "" && !v.Traits.IsKnown()
	case *starlark.Builtin:
		connects = !lang.IsOwn(v)
	case *proxy:
		connects = v.world != w // One of our own works on the twins.
	case *starlark.Function:
		return w.search(v) == connected
	case builtin.Holder:
		for _, held := range v.Held() {
			connects = w.connects(held) || connects
		}
		return connects
	default:
		connects = swarm.OwnerOf(v) == nil
	}
	w.exposure.isWhole = w.exposure.isWhole || connects
	return connects
}

func (w *World) search(fn *starlark.Function) finding {
	e := &w.exposure
	if found := e.searched[fn]; found != unsearched {
		return found
	}
	found := isolated
	e.searched[fn] = connected // in case it leads back to itself
	lang.Reach(fn, func(v starlark.Value) bool {
		if containerKind(v) == value.Unbound {
			// A proxy can hand out any twin.
			if _, isProxy := v.(*proxy); w.connects(v) || isProxy {
				found = connected
			}
		} else if found = connected; w.pairs.byOrigin[v] != nil {
			e.add(view{met: []*pair{w.pairs.byOrigin[v]}})
		}
		return found == isolated || !e.isWhole
	})
	e.searched[fn] = found
	return found
}

// Reveal brings up to date all that one of the interpreter's functions may see. No worker may be in a call.
func (w *World) Reveal(fn starlark.Callable) {
	if _, isProxy := fn.(*proxy); w.connects(fn) || isProxy {
		w.show(view{hasExposure: true})
		w.prune()
	}
}
