// Package widgets makes the panels of interact live, through Jupyter's widget
// protocol 2.1 and the stock widgets of ipywidgets 8.
//
// Each widget is a model, with a comm of its own. When a front end reports a new
// value, the panel is drawn again in the background, so that the kernel can hear
// the next value meanwhile. Redraws use the session, so they run one at a time,
// and the kernel calls Settle before it uses the session itself.
package widgets

import (
	"encoding/json"
	"slices"
	"sync"

	"luciola/internal/notebook/ipynb"
	"luciola/internal/present/controls"
	"luciola/kernel/internal/wire"
)

const (
	protocolVersion = "2.1.0"
	// widgetTarget is that of a model's comm. On one of controlTarget, a page that was loaded asks for all models.
	widgetTarget  = "jupyter.widget"
	controlTarget = "jupyter.widget.control"
	viewMIME      = "application/vnd.jupyter.widget-view+json"
	// maxPanels bounds what piles up as cells are executed again. The kernel is not told when an output is cleared.
	maxPanels = 100
)

// A Board holds a kernel's panels. It implements wire.Comms, and its zero value is ready to use.
type Board struct {
	mu     sync.Mutex
	panels []*panel
	// last is closed when every redraw so far has ended. It is nil before the first.
	last chan struct{}
}

// Open creates a panel's widgets in the front ends, and returns the way to show them.
func (b *Board) Open(from *controls.Panel, out wire.Outlet) View {
	b.mu.Lock()
	defer b.mu.Unlock()
	if len(b.panels) == maxPanels {
		b.close(b.panels[0], out)
	}
	p := newPanel(from)
	b.panels = append(b.panels, p)
	for _, m := range p.models {
		out(wire.CommMessage{
			Kind: wire.CommOpen, ID: m.id, Target: widgetTarget,
			Metadata: ipynb.Object{"version": raw(protocolVersion)},
			Data:     raw(ipynb.Object{"state": raw(m.state), "buffer_paths": raw([]string{})}),
		})
	}
	return View{p.box.id}
}

func (b *Board) close(p *panel, out wire.Outlet) {
	p.stop(errNeedless)
	b.panels = slices.DeleteFunc(b.panels, func(other *panel) bool { return other == p })
	for _, m := range slices.Backward(p.models) {
		out(wire.CommMessage{Kind: wire.CommClose, ID: m.id})
	}
}

// Targets implements wire.Comms.
func (b *Board) Targets() map[string]string {
	b.mu.Lock()
	defer b.mu.Unlock()
	targets := map[string]string{}
	for _, p := range b.panels {
		for _, m := range p.models {
			targets[m.id] = widgetTarget
		}
	}
	return targets
}

// commData is what a front end says on a comm.
type commData struct {
	Method string
	State  ipynb.Object
}

func decode(message wire.CommMessage) (data commData) {
	_ = json.Unmarshal(message.Data, &data) // what is malformed has no method, and is ignored
	return data
}

// Delay implements wire.Comms. It marks the drawing of a control that has moved as old.
func (b *Board) Delay(message wire.CommMessage, out wire.Outlet) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if p, m := b.find(message.ID); m != nil && p.moved(m, decode(message)) >= 0 {
		p.waiting++
		p.announce(waitingForCell, true, out)
	}
}

// Receive implements wire.Comms.
func (b *Board) Receive(message wire.CommMessage, out wire.Outlet) <-chan struct{} {
	b.mu.Lock()
	defer b.mu.Unlock()
	data := decode(message)
	p, m := b.find(message.ID)
	switch {
	case message.Kind == wire.CommOpen:
		if message.Target != controlTarget {
			out(wire.CommMessage{Kind: wire.CommClose, ID: message.ID})
		}
	case data.Method == "request_states":
		out(wire.CommMessage{Kind: wire.CommData, ID: message.ID, Data: b.states()})
	case m == nil:
	case message.Kind == wire.CommClose:
		// A front end without widgets answers each comm_open so.
		b.close(p, out)
	case data.Method == "request_state":
		send(out, m, "update", m.state)
	case p.moved(m, data) >= 0:
		waited := p.waiting > 0
		p.waiting = max(p.waiting-1, 0)
		if p.take(p.moved(m, data), data.State, out) || waited {
			return b.redraw(p, out)
		}
	}
	return nil
}

func (b *Board) find(id string) (*panel, *model) {
	for _, p := range b.panels {
		if i := slices.IndexFunc(p.models, func(m *model) bool { return m.id == id }); i >= 0 {
			return p, p.models[i]
		}
	}
	return nil, nil
}

// states answers a request for all models at once.
func (b *Board) states() json.RawMessage {
	states := ipynb.Object{}
	for _, p := range b.panels {
		for _, m := range p.models {
			states[m.id] = raw(ipynb.Object{
				"model_name": m.state["_model_name"], "model_module": m.state["_model_module"],
				"model_module_version": m.state["_model_module_version"], "state": raw(m.state),
			})
		}
	}
	return raw(ipynb.Object{"method": raw("update_states"), "states": raw(states), "buffer_paths": raw([]string{})})
}

// moved returns the index of the control that a message to a model moves, or -1.
func (p *panel) moved(m *model, data commData) int {
	return slices.IndexFunc(p.inputs, func(in input) bool {
		return in.model == m && data.Method == "update" && data.State[in.field()] != nil
	})
}

// take applies a front end's change to a control, and reports whether it was a valid one.
func (p *panel) take(i int, change ipynb.Object, out wire.Outlet) bool {
	in := p.inputs[i]
	field := in.field()
	// The echo moves the control in the other front ends.
	send(out, in.model, "echo_update", ipynb.Object{field: change[field]})
	value, exact, valid := in.read(change[field])
	if valid {
		p.values[i] = value
	}
	in.state[field] = raw(in.position(p.values[i]))
	// A control must show the value that is drawn.
	if !exact {
		send(out, in.model, "update", ipynb.Object{field: in.state[field]})
	}
	return valid
}

// set changes a member of a model's state, here and in the front ends.
func set(out wire.Outlet, m *model, member string, value json.RawMessage) {
	if !slices.Equal(m.state[member], value) {
		m.state[member] = value
		send(out, m, "update", ipynb.Object{member: value})
	}
}

func send(out wire.Outlet, m *model, method string, state ipynb.Object) {
	data := ipynb.Object{"method": raw(method), "state": raw(state), "buffer_paths": raw([]string{})}
	out(wire.CommMessage{Kind: wire.CommData, ID: m.id, Data: raw(data)})
}
