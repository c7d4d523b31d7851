package machine

import (
	"unsafe"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/compiler/value"
)

// A pair is one list, dict or set in its two forms.
type pair struct {
	// twin is the compiled form, and origin the interpreter's.
	twin   value.Value
	origin starlark.Value
	// metBy is the number of the latest crossing that met it.
	metBy int
	// originLocks says that the twin has a lock because the interpreter is looping over the origin.
	originLocks bool
	// isExposed says that it is among the World's exposure.
	isExposed bool
	checked   check
}

// pairs makes sure that what is one object in compiled code is one object in the interpreter.
type pairs struct {
	byTwin   map[unsafe.Pointer]*pair
	byOrigin map[starlark.Value]*pair
	all      []*pair
	// crossings counts those that have used the pairs.
	crossings int
}

func (ps *pairs) add(p *pair) {
	if ps.byTwin == nil {
		ps.byTwin, ps.byOrigin = map[unsafe.Pointer]*pair{}, map[starlark.Value]*pair{}
	}
	ps.byTwin[p.twin.Ref], ps.byOrigin[p.origin] = p, p
	ps.all = append(ps.all, p)
}

// A view is the part of a World that the interpreter can reach.
type view struct {
	met []*pair
	// isWhole says that it can reach all pairs, and hasExposure all those of the World's exposure.
	isWhole, hasExposure bool
}

func (v *view) include(other view) {
	v.met = append(v.met, other.met...)
	v.isWhole, v.hasExposure = v.isWhole || other.isWhole, v.hasExposure || other.hasExposure
}

// A crossing copies values to the interpreter and back, for one operation.
//
// It never recurses deeply, so a value may be nested without limit. A list, dict or set is first
// made empty, and filled later from a queue. Tuples and frozensets are made from the inside out.
type crossing struct {
	machine *Machine
	*pairs
	number int
	view
	// stored counts the pairs of the view whose origins are up to date, and unloaded has the twins yet to be filled.
	stored   int
	unloaded []*pair
	// meetings counts the times that it has met a value that may hold something which can change.
	meetings int
	// sawCallable says that the interpreter has been given something that it could call, and that may do anything.
	sawCallable bool

	// A tuple may be held many times over, and is copied once.
	exported map[unsafe.Pointer]exportedValue
	adopted  map[identity]value.Value
	// ranges has the latest ones, which are slow to make.
	ranges map[value.Span]starlark.Value

	// loan is nil unless the pairs are a Machine's own, and not the World's.
	*loan
}

// A loan is for operations that keep nothing. The interpreter then gets copies that are the worker's own.
// They are kept for the next operation, since it is much quicker to check a copy than to make one.
// Large values are watched, so that their copies need not even be checked until something changes.
type loan struct {
	// changes is the value.WatchedChanges at the start of the present operation.
	changes uint64
	// loops lock the copies of what compiled code is looping over.
	loops []starlark.Iterator
	// results has the twins of what the interpreter has made. They are not kept, since their origins are not our copies.
	results map[starlark.Value]*pair
	// These count elements: those copied in all, those that the present operation got, and the most that one got.
	copied, size, largest int
}

func newCrossing(m *Machine, ps *pairs) *crossing {
	ps.crossings++
	return &crossing{machine: m, pairs: ps, number: ps.crossings}
}

// borrow returns the crossing for an operation that keeps nothing. It is valid until the next such operation.
func (m *Machine) borrow() *crossing {
	// The copies are dropped when most of them must be of lists that are no longer in use.
	const leastDropped = 1 << 16
	x := m.lender
	if x == nil || x.copied > 4*max(x.largest, x.size)+leastDropped {
		m.lender = newCrossing(m, new(pairs))
		m.lender.loan = &loan{changes: value.WatchedChanges()}
		return m.lender
	}
	for _, loop := range x.loops {
		loop.Done()
	}
	x.number++
	x.changes = value.WatchedChanges()
	x.view, x.stored, x.sawCallable, x.adopted = view{met: x.met[:0]}, 0, false, nil
	x.loops, x.size, x.largest = x.loops[:0], 0, max(x.largest, x.size)
	if len(x.results) > 1 {
		x.results = nil
	}
	clear(x.results)
	return x
}

// meet adds a pair to the view.
func (x *crossing) meet(p *pair) {
	x.meetings++
	if p.metBy != x.number {
		p.metBy = x.number
		x.met = append(x.met, p)
	}
}

// count notes, of a loan, that the interpreter gets so many elements, of which some had to be copied.
func (x *crossing) count(elements, copied int) {
	if x.loan != nil {
		x.size, x.copied = x.size+elements, x.copied+copied
	}
}

// A check says when a loan's copy was last known to be right, with all that it holds.
type check struct {
	stamp uint64
	// isFlat says that the value held nothing that can change.
	isFlat bool
}

// isStillRight reports whether a loan's copy of a value is sure to be as right as when it was checked.
func (x *crossing) isStillRight(v value.Value, last check) bool {
	return x.loan != nil && last.stamp == x.stamp(v, last.isFlat) && v.IsWatched()
}

// stamp returns that of a copy which is right now. A pool takes the mark off a value without counting a change,
// and another Machine may put it back. So the check of a pooled value holds only within one call.
func (x *crossing) stamp(v value.Value, isFlat bool) uint64 {
	changes := x.changes
	if isFlat {
		changes = v.OwnChanges()
	}
	if v.IsPooled() {
		return ^(changes + x.machine.Pool.Resets()<<40)
	}
	return changes
}

// watchView notes that a loan's copies are right. That costs the next change some time, so small values are not worth it.
func (x *crossing) watchView() {
	if x.loan == nil || x.size < manyElements {
		return
	}
	for _, p := range x.met {
		p.twin.Watch()
		p.checked.stamp = x.stamp(p.twin, p.checked.isFlat)
	}
}

// insideOut converts a value that cannot change, after those within it. The
// function waiting appends the values within one that are yet to be converted.
func insideOut[V any](outermost V, waiting func(V, []V) []V, convert func(V)) {
	stack := []V{outermost}
	for len(stack) > 0 {
		top := len(stack) - 1
		if stack = waiting(stack[top], stack); len(stack) == top+1 {
			convert(stack[top])
			stack = stack[:top]
		}
	}
}

// manyElements is the length from which a tuple or a frozenset is worth looking up, instead of copying it again.
const manyElements = 16
