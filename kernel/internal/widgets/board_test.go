package widgets

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"luciola/internal/present/controls"
	"luciola/kernel/internal/wire"
	"luciola/scripting/display"
)

// A frontEnd keeps what a board has sent.
type frontEnd struct {
	Board
	sentMu sync.Mutex
	sent   strings.Builder
}

func (f *frontEnd) hear(m wire.CommMessage) {
	f.sentMu.Lock()
	defer f.sentMu.Unlock()
	fmt.Fprintf(&f.sent, "%s %s\n", m.Kind, m.Data)
}

// say sends a message, waits for the redraw if there is one, and returns what has come since the last call.
func (f *frontEnd) say(kind, id, data string) string {
	if done := f.Receive(wire.CommMessage{Kind: kind, ID: id, Data: []byte(data)}, f.hear); done != nil {
		<-done
	}
	f.sentMu.Lock()
	defer f.sentMu.Unlock()
	defer f.sent.Reset()
	return f.sent.String()
}

func update(value string) string { return `{"method":"update","state":{"value":` + value + `}}` }

// open returns the id of a new slider. Its drawing for 0 never ends by itself.
func (f *frontEnd) open(t *testing.T, drawing *atomic.Int32) string {
	f.Open(&controls.Panel{
		Controls: []controls.Control{{Name: "x", High: 1, Step: 0.1, Start: 0.5}},
		Draw: func(ctx context.Context, values []float64, _ func(display.Progress)) string {
			if drawing.Add(1) > 1 {
				t.Error("two redraws use the session at once")
			}
			defer drawing.Add(-1)
			if values[0] == 0 {
				<-ctx.Done()
			}
			return fmt.Sprintf("drawn %v.", values[0])
		},
	}, f.hear)
	return f.panels[len(f.panels)-1].inputs[0].id
}

func TestAControlShowsTheValueThatIsDrawn(t *testing.T) {
	f := &frontEnd{}
	slider := f.open(t, new(atomic.Int32))
	f.say(wire.CommData, slider, "")
	for _, c := range []struct{ sent, drawn, corrected string }{
		{"0.30000000000000004", "drawn 0.3.", ""},
		{"7", "drawn 1.", "1"},
		{"0.44", "drawn 0.4.", "0.4"},
		{"null", "", "0.4"},
		{`"text"`, "", "0.4"},
	} {
		got := f.say(wire.CommData, slider, update(c.sent))
		if !strings.Contains(got, c.drawn) || c.drawn == "" && strings.Contains(got, "drawn") ||
			strings.Contains(got, `"method":"update","state":{"value":`+c.corrected+`}`) != (c.corrected != "") {
			t.Errorf("%s gave\n%s", c.sent, got)
		}
	}
	// An older front end asks for each model by itself.
	if got := f.say(wire.CommData, slider, `{"method":"request_state"}`); !strings.Contains(got, `"value":0.4`) {
		t.Errorf("the state is %s", got)
	}
}

func TestOnlyTheLastValueOfEachPanelIsShown(t *testing.T) {
	f, drawing := &frontEnd{}, new(atomic.Int32)
	first, second := f.open(t, drawing), f.open(t, drawing)
	for range 100 {
		f.Receive(wire.CommMessage{Kind: wire.CommData, ID: first, Data: []byte(update("0"))}, f.hear)
	}
	f.Receive(wire.CommMessage{Kind: wire.CommData, ID: second, Data: []byte(update("0.2"))}, f.hear)
	got := f.say(wire.CommData, first, update("0.9"))
	if strings.Count(got, "drawn") != 2 ||
		!strings.Contains(got, "drawn 0.2.") || !strings.Contains(got, "drawn 0.9.") {
		t.Errorf("got\n%s", got)
	}
}

func TestADrawingIsOldUntilEveryWaitingMoveIsDrawn(t *testing.T) {
	f := &frontEnd{}
	slider := f.open(t, new(atomic.Int32))
	for range 2 {
		f.Delay(wire.CommMessage{Kind: wire.CommData, ID: slider, Data: []byte(update("0.2"))}, f.hear)
	}
	got := f.say(wire.CommData, slider, update("0.2"))
	if !strings.Contains(got, oldClass) || strings.Contains(got, "Drawn for x = 0.2") {
		t.Errorf("with a move still waiting, got\n%s", got)
	}
	// Even a move that is of no use must end the wait.
	got = f.say(wire.CommData, slider, update(`"text"`))
	if !strings.Contains(got, `"_dom_classes":[]`) || !strings.Contains(got, "Drawn for x = 0.2") {
		t.Errorf("after the last move, got\n%s", got)
	}
}

func TestPanelsAreClosed(t *testing.T) {
	f := &frontEnd{}
	oldest := f.open(t, new(atomic.Int32))
	models := len(f.Targets())
	var newest string
	for range maxPanels {
		newest = f.open(t, new(atomic.Int32))
	}
	if targets := f.Targets(); len(targets) != maxPanels*models || targets[oldest] != "" {
		t.Errorf("%d comms are open", len(targets))
	}
	f.say(wire.CommClose, newest, "{}")
	if got := f.say(wire.CommData, newest, update("1")); got != "" {
		t.Errorf("a closed panel answered %s", got)
	}
	if got := f.say(wire.CommOpen, "unknown", "{}"); !strings.HasPrefix(got, wire.CommClose) {
		t.Errorf("a comm without a target got %s", got)
	}
}
