package scripttest

import (
	"slices"
	"strings"
	"sync"

	"luciola/scripting/display"
)

// An Output is a display.Sink that keeps text and rich outputs.
type Output struct {
	display.Discard

	mu    sync.Mutex
	text  strings.Builder
	shown []display.Bundle
}

// Stdout implements display.Sink.
func (o *Output) Stdout(text string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.text.WriteString(text)
}

// Stderr implements display.Sink.
func (o *Output) Stderr(text string) { o.Stdout(text) }

// Show implements display.Sink.
func (o *Output) Show(bundle display.Bundle) {
	o.Stdout(bundle.Text + "\n")
	o.mu.Lock()
	defer o.mu.Unlock()
	o.shown = append(o.shown, bundle)
}

// Take returns the text of all output since the last call.
func (o *Output) Take() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	defer o.text.Reset()
	return o.text.String()
}

// Shown returns all rich outputs so far.
func (o *Output) Shown() []display.Bundle {
	o.mu.Lock()
	defer o.mu.Unlock()
	return slices.Clone(o.shown)
}
