// Package terminal shows a script's output and a task's progress on the
// command line.
package terminal

import (
	"encoding/json"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"luciola/scripting/display"
)

// quiet is how long a task runs before it gets a bar, so that short ones do
// not flicker.
const quiet = 200 * time.Millisecond

// A Sink writes results to one stream, and notes and progress to another.
type Sink struct {
	stdout, stderr io.Writer
	// columns reports the terminal's width. It is nil if stderr is no terminal.
	columns func() int

	mu       sync.Mutex
	drawn    int  // the width of the bar that is on the screen
	openLine bool // the last text did not end its line, so a bar would overwrite it
	err      error
}

// NewSink returns a sink that draws a progress bar only if stderr is a terminal.
func NewSink(stdout, stderr io.Writer) *Sink {
	s := &Sink{stdout: stdout, stderr: stderr}
	if file, ok := stderr.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		s.columns = func() int {
			if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
				return width
			}
			return 80
		}
	}
	return s
}

// Stdout implements display.Sink.
func (s *Sink) Stdout(text string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if err := s.write(s.stdout, text); s.err == nil {
		s.err = err
	}
}

// Stderr implements display.Sink.
func (s *Sink) Stderr(text string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	_ = s.write(s.stderr, text)
}

// Show implements display.Sink with the plain form.
func (s *Sink) Show(bundle display.Bundle) {
	s.Stdout(strings.TrimSuffix(bundle.Text, "\n") + "\n")
}

// Record implements display.Sink. A terminal has no place for records.
func (*Sink) Record(json.RawMessage) {}

// DropsRecords tells a session that it need not make any.
func (*Sink) DropsRecords() {}

// Progress implements display.Sink.
func (s *Sink) Progress(p display.Progress) {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case p.Done:
		s.erase()
	case s.columns != nil && p.Elapsed >= quiet && !s.openLine:
		// Some terminals wrap as soon as the last column is filled.
		line := bar(p, s.columns()-1)
		width := cells.StringWidth(line)
		_, _ = io.WriteString(s.stderr, "\r"+line+strings.Repeat(" ", max(s.drawn-width, 0)))
		s.drawn = width
	}
}

// Flush takes a bar that is still there off the screen. It returns the first
// error in writing to stdout, such as a full disk.
func (s *Sink) Flush() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.erase()
	return s.err
}

func (s *Sink) write(w io.Writer, text string) error {
	if text == "" {
		return nil
	}
	s.erase()
	s.openLine = !strings.HasSuffix(text, "\n")
	_, err := io.WriteString(w, text)
	return err
}

// erase uses no escape sequence, since older Windows consoles would print it.
func (s *Sink) erase() {
	if s.drawn > 0 {
		_, _ = io.WriteString(s.stderr, "\r"+strings.Repeat(" ", s.drawn)+"\r")
		s.drawn = 0
	}
}
