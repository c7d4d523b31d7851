package widgets

import (
	"context"
	"errors"
	"slices"
	"time"

	"luciola/internal/notebook/ipynb"
	"luciola/internal/notebook/outputs"
	"luciola/kernel/internal/wire"
	"luciola/scripting/display"
)

const (
	// stale is how long a drawing may stand under controls that have moved, before the panel says so.
	stale = 250 * time.Millisecond
	// grace is how long a cell waits for the redraws before it.
	grace = time.Second

	computing      = "Computing…"
	waitingForCell = "Waiting for the running cell. The drawing below is old."
)

// The causes for which a redraw is stopped. But for errNeedless, their text takes the place of the drawing.
var (
	errNeedless    = errors.New("there is a newer value, or no panel")
	errInterrupted = errors.New("interrupted")
	errDisplaced   = errors.New("stopped for a cell")
)

// redraw draws a panel for its present values, when the earlier redraws have
// ended. It returns a channel that is closed when it has too. The caller holds b.mu.
func (b *Board) redraw(p *panel, out wire.Outlet) <-chan struct{} {
	p.stop(errNeedless)
	ctx, stop := context.WithCancelCause(context.Background())
	p.stop = stop
	values, previous, done := slices.Clone(p.values), b.last, make(chan struct{})
	b.last = done

	// preview shows how the work is going, until it is over. The drawing is old until its first picture.
	old := true
	preview := func(slot outputs.Slot, content display.Bundle) {
		b.mu.Lock()
		defer b.mu.Unlock()
		switch {
		case ctx.Err() != nil || content.HTML == "":
		case slot == outputs.Bar:
			p.announce(content.HTML, old, out)
		default:
			old = false
			set(out, p.drawing, "value", drawingValue(content.HTML))
			p.markOld(p.waiting > 0, out)
		}
	}
	notice := time.AfterFunc(stale, func() { preview(outputs.Bar, display.Bundle{HTML: computing}) })
	go func() {
		defer close(done)
		defer notice.Stop()
		if previous != nil {
			<-previous
		}
		var drawing string
		if ctx.Err() == nil {
			drawing = p.Draw(ctx, values, outputs.NewSink(func(ipynb.Output) {}, preview).Progress)
		}
		b.mu.Lock()
		defer b.mu.Unlock()
		p.conclude(drawing, values, context.Cause(ctx), out)
		stop(errNeedless)
	}()
	return done
}

// conclude shows a drawing, or else why there is none.
func (p *panel) conclude(drawing string, values []float64, stopped error, out wire.Outlet) {
	status := p.caption(values)
	switch {
	case errors.Is(stopped, errNeedless):
		return
	case stopped != nil:
		status = ""
		drawing = "<p>The drawing was " + stopped.Error() + ". Move a control to draw again.</p>"
	}
	set(out, p.drawing, "value", drawingValue(drawing))
	p.announce(status, false, out)
}

// announce sets the line of status, and says whether the drawing is old. A move that waits overrules both.
func (p *panel) announce(status string, old bool, out wire.Outlet) {
	if p.waiting > 0 {
		status, old = waitingForCell, true
	}
	set(out, p.status, "value", statusValue(status))
	p.markOld(old, out)
}

func (p *panel) markOld(old bool, out wire.Outlet) {
	classes := []string{}
	if old {
		classes = append(classes, oldClass)
	}
	set(out, p.drawing, "_dom_classes", raw(classes))
}

// Interrupt implements wire.Comms.
func (b *Board) Interrupt() { b.stopAll(errInterrupted) }

func (b *Board) stopAll(cause error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, p := range b.panels {
		p.stop(cause)
	}
}

// Idle reports whether the redraws leave the session free, after waiting for that at most as long as given.
// It stays free until the next Receive.
func (b *Board) Idle(patience time.Duration) bool {
	b.mu.Lock()
	last := b.last
	b.mu.Unlock()
	if last == nil {
		return true
	}
	select {
	case <-last:
		return true
	case <-time.After(patience):
		return false
	}
}

// Settle frees the session for a cell. It stops the redraws that do not end soon.
func (b *Board) Settle() {
	for !b.Idle(grace) {
		b.stopAll(errDisplaced)
	}
}
