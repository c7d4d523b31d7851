package scripttest

import (
	"strings"
	"sync"

	"luciola/scripting/display"
)

// An Output is a display.Sink that keeps the text of all outputs.
type Output struct {
	display.Discard

	mu   sync.Mutex
	text strings.Builder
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
func (o *Output) Show(bundle display.Bundle) { o.Stdout(bundle.Text + "\n") }

// Take returns the text of all output since the last call.
func (o *Output) Take() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	defer o.text.Reset()
	return o.text.String()
}
