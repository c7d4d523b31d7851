package support

import (
	"reflect"
	"slices"
)

// A Channel stands for a channel of any type. Go's own would hide from the scheduler that a goroutine waits.
type Channel struct {
	capacity           int
	buffer             []reflect.Value
	closed             bool
	senders, receivers []*exchange
}

// An exchange is a send or a receive that a goroutine would make.
type exchange struct {
	channel *Channel
	sends   bool
	// value is what is sent or was received, and passed says that it came through.
	value  reflect.Value
	passed bool
	choice *choice
}

// A choice is the exchanges for any one of which a goroutine waits.
type choice struct {
	waiter    *goroutine
	exchanges []*exchange
	made      *exchange
}

// MakeChannel is make for a channel.
func MakeChannel(capacity int) *Channel {
	if capacity < 0 {
		panic(runtimeError("makechan: size out of range"))
	}
	return &Channel{capacity: capacity}
}

// ChannelLen is len for a channel.
func ChannelLen(c *Channel) int {
	if c == nil {
		return 0
	}
	return len(c.buffer)
}

// ChannelCap is cap for a channel.
func ChannelCap(c *Channel) int {
	if c == nil {
		return 0
	}
	return c.capacity
}

func closeChannel(r *Runtime, args []reflect.Value) []reflect.Value {
	c := args[0].Interface().(*Channel)
	if c == nil {
		panic(runtimeError("close of nil channel"))
	}
	if c.closed {
		panic(runtimeError("close of closed channel"))
	}
	c.closed = true
	for _, e := range slices.Concat(c.receivers, c.senders) {
		if e.choice.made == nil {
			r.wake(e)
		}
	}
	return nil
}

// Send takes a channel and a value.
func Send(r *Runtime, args []reflect.Value) []reflect.Value {
	r.choose([]*exchange{{channel: args[0].Interface().(*Channel), sends: true, value: args[1]}}, true)
	return nil
}

// Receive takes a channel of the type t. It gives a value and, with commaOk, whether that was sent.
func Receive(t reflect.Type, commaOk bool) Operation {
	return func(r *Runtime, args []reflect.Value) []reflect.Value {
		e := &exchange{channel: args[0].Interface().(*Channel), value: reflect.Zero(t)}
		r.choose([]*exchange{e}, true)
		if commaOk {
			return []reflect.Value{e.value, reflect.ValueOf(e.passed)}
		}
		return one(e.value)
	}
}

// Select takes the channel of each case, followed by the value if the case sends. A case that receives has its type
// in received, and any other has nil. It gives the number of the chosen case, or -1 if none is ready and it must
// not wait. Then it gives whether a value came through, and one for each case that receives.
func Select(received []reflect.Type, waits bool) Operation {
	return func(r *Runtime, args []reflect.Value) []reflect.Value {
		exchanges := make([]*exchange, len(received))
		for i, t := range received {
			e := &exchange{channel: args[0].Interface().(*Channel), sends: t == nil}
			if e.sends {
				e.value, args = args[1], args[2:]
			} else {
				e.value, args = reflect.Zero(t), args[1:]
			}
			exchanges[i] = e
		}
		made := r.choose(exchanges, waits)
		results := []reflect.Value{
			reflect.ValueOf(slices.Index(exchanges, made)), reflect.ValueOf(made != nil && made.passed),
		}
		for _, e := range exchanges {
			if !e.sends {
				results = append(results, e.value)
			}
		}
		return results
	}
}

// choose makes one of the exchanges and returns it. Unless it waits, it may return nil.
func (r *Runtime) choose(exchanges []*exchange, waits bool) *exchange {
	made := r.tryAny(exchanges)
	if made == nil && waits {
		made = r.waitForAny(exchanges)
	}
	if made != nil && made.sends && !made.passed {
		panic(runtimeError("send on closed channel"))
	}
	return made
}

// tryAny begins at a random exchange, as programs count on it that no case starves.
func (r *Runtime) tryAny(exchanges []*exchange) *exchange {
	first := r.random.Intn(max(len(exchanges), 1))
	for i := range exchanges {
		e := exchanges[(first+i)%len(exchanges)]
		if e.channel != nil && (e.sends && r.trySend(e) || !e.sends && r.tryReceive(e)) {
			return e
		}
	}
	return nil
}

func (r *Runtime) trySend(e *exchange) bool {
	switch c := e.channel; {
	case c.closed:
		return true
	case len(c.receivers) > 0:
		receiver := c.receivers[0]
		receiver.value, receiver.passed = e.value, true
		r.wake(receiver)
	case len(c.buffer) < c.capacity:
		c.buffer = append(c.buffer, e.value)
	default:
		return false
	}
	e.passed = true
	return true
}

func (r *Runtime) tryReceive(e *exchange) bool {
	c := e.channel
	if len(c.senders) > 0 {
		sender := c.senders[0]
		c.buffer, sender.passed = append(c.buffer, sender.value), true
		r.wake(sender)
	}
	if len(c.buffer) == 0 {
		return c.closed
	}
	e.value, e.passed, c.buffer = c.buffer[0], true, c.buffer[1:]
	return true
}

func (r *Runtime) waitForAny(exchanges []*exchange) *exchange {
	c := &choice{waiter: r.running}
	for _, e := range exchanges {
		if e.channel != nil {
			e.choice, c.exchanges = c, append(c.exchanges, e)
			*e.queue() = append(*e.queue(), e)
		}
	}
	defer c.withdraw() // The channels outlast a program that is stopped.
	r.sleep()
	return c.made
}

// wake tells a goroutine which of its exchanges has been made.
func (r *Runtime) wake(made *exchange) {
	made.choice.made = made
	made.choice.withdraw()
	r.ready = append(r.ready, made.choice.waiter)
}

func (c *choice) withdraw() {
	for _, e := range c.exchanges {
		at := slices.Index(*e.queue(), e)
		*e.queue() = slices.Delete(*e.queue(), at, at+1)
	}
	c.exchanges = nil
}

func (e *exchange) queue() *[]*exchange {
	if e.sends {
		return &e.channel.senders
	}
	return &e.channel.receivers
}
