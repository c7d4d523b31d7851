package support

import (
	"errors"
	"fmt"
	"reflect"
)

// A program's goroutines take turns, so that they can share the interpreter and
// the globals through which arguments pass. One runs until it must wait, or until
// CheckLoop. Neither depends on the clock, so every run has the same order.

// maxGoroutines bounds those that have begun and not ended, since their stacks are no part of the watched heap.
const maxGoroutines = 10_000

var (
	errDeadlock = errors.New("deadlock: all goroutines are asleep, and none is left from an earlier call")
	errDropped  = errors.New("the call that started the goroutine has ended")
)

type goroutine struct {
	// call is nil once the goroutine has begun.
	call func()
	turn chan struct{}
}

func newGoroutine(call func()) *goroutine { return &goroutine{call, make(chan struct{}, 1)} }

// A scheduler knows whose turn it is.
type scheduler struct {
	// main stands for the caller of Guard.
	main, running *goroutine
	ready         []*goroutine
	// begun holds the others that have begun and not ended.
	begun map[*goroutine]bool
}

func newScheduler() scheduler {
	main := newGoroutine(nil)
	return scheduler{main: main, running: main, begun: map[*goroutine]bool{}}
}

// Go takes a function and its arguments.
func Go(r *Runtime, args []reflect.Value) []reflect.Value {
	line := r.line.Int()
	r.ready = append(r.ready, newGoroutine(func() {
		r.line.SetInt(line)
		args[0].Call(args[1:])
	}))
	return nil
}

// Exit gives no more turns to the other goroutines, as the end of main does.
func (r *Runtime) Exit() { r.ready = nil }

// yield gives a turn to each goroutine that is ready.
func (r *Runtime) yield() {
	if len(r.ready) > 0 {
		r.ready = append(r.ready, r.running)
		r.sleep()
	}
}

// sleep returns at the running goroutine's next turn, for which another must make it ready.
func (r *Runtime) sleep() {
	r.check()
	self, line, entries := r.running, r.line.Int(), r.entries
	r.handOver()
	<-self.turn
	r.entries = entries
	// Any other cause of a stop lies at the line of the goroutine that met it.
	if r.stopped == nil || errors.Is(r.stopped, errDeadlock) {
		r.line.SetInt(line)
	}
	r.check()
}

// handOver gives the turn away, to main if the program must stop. Until the turn is back, its caller must not use r.
func (r *Runtime) handOver() {
	switch {
	case r.stopped != nil:
	case len(r.ready) == 0:
		r.stopped = errDeadlock
	case len(r.begun) > maxGoroutines:
		r.stopped = fmt.Errorf("more than %d goroutines are under way at once", maxGoroutines)
	}
	next := r.main
	if r.stopped == nil {
		next, r.ready = r.ready[0], r.ready[1:]
	}
	r.running = next
	if next.call != nil {
		go r.begin(next)
	} else {
		next.turn <- struct{}{}
	}
}

// begin runs a goroutine to its end. A panic that leaves it stops the program.
func (r *Runtime) begin(g *goroutine) {
	call := g.call
	g.call, r.begun[g], r.entries = nil, true, 0
	if failed := r.attempt(call); failed != nil && r.stopped == nil {
		r.stopped = errors.New(failed.message())
		r.line.SetInt(int64(failed.line))
	}
	delete(r.begun, g)
	r.handOver()
}

// endGoroutines ends all but main, without their deferred calls.
func (r *Runtime) endGoroutines() {
	stopped := r.stopped
	for g := range r.begun {
		r.running, r.stopped = g, errDropped
		g.turn <- struct{}{}
		<-r.main.turn
	}
	r.stopped, r.ready, r.entries = stopped, nil, 0
}
