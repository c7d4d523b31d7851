package gonbserver

import (
	"encoding/base64"
	"strings"

	"luciola/internal/notebook/gonbcell"
	"luciola/internal/notebook/ipynb"
	"luciola/internal/notebook/outputs"
	"luciola/kernel/internal/gonbclient"
	"luciola/scripting/display"
)

// A page is the output area of a Go cell, for the length of one call.
type page struct {
	outputs.Sink
	send func(gonbclient.Event)
	// rich says that there is a GoNB to show HTML.
	rich  bool
	slots [2]string
	// call is what the log is to keep. It keeps nothing if that has no Verb.
	call gonbcell.Call
}

func newPage(send func(gonbclient.Event), rich bool) *page {
	p := &page{send: send, rich: rich, slots: [2]string{gonbclient.NewID(), gonbclient.NewID()}}
	p.Sink = outputs.NewSink(p.emit, p.update)
	return p
}

// finish shows how the call ended, and returns its failure, if it has one.
func (p *page) finish(end outputs.Ending) (failure error) {
	for _, output := range p.Finish(end) {
		p.emit(output)
		if output.Type == ipynb.Error {
			failure = gonbclient.Failure(strings.Join(output.Traceback, "\n"))
		}
	}
	return failure
}

func (p *page) emit(output ipynb.Output) {
	var e gonbclient.Event
	switch {
	case output.Type == ipynb.Error: // the cell reports it last
	case output.Type == ipynb.Stream && output.Name == "stderr":
		e.Stderr = string(output.Text)
	case output.Type == ipynb.Stream:
		e.Stdout = string(output.Text)
	case !output.Blank():
		if e = Display(output.Bundle(), p.rich); e.HTML != "" {
			e.HTML = gonbcell.Mark + e.HTML
		}
	}
	p.call.Note(output, e.HTML)
	p.send(e)
}

// Display returns the event that shows a bundle.
func Display(bundle display.Bundle, rich bool) gonbclient.Event {
	if bundle.HTML == "" && len(bundle.PNG) > 0 {
		bundle.HTML = `<img src="data:image/png;base64,` + base64.StdEncoding.EncodeToString(bundle.PNG) + `">`
	}
	if bundle.HTML == "" || !rich {
		return gonbclient.Event{Stdout: strings.TrimSuffix(bundle.Text, "\n") + "\n"}
	}
	return gonbclient.Event{ID: gonbclient.NewID(), HTML: bundle.HTML}
}

func (p *page) update(slot outputs.Slot, content display.Bundle) {
	if p.rich {
		p.send(gonbclient.Event{ID: p.slots[slot], HTML: content.HTML})
	}
}
