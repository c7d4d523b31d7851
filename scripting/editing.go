package scripting

import (
	"luciola/scripting/display"
	"luciola/scripting/internal/assist"
	"luciola/scripting/internal/dialect"
)

// Complete returns what could replace source[start:end], given the cursor's offset in bytes.
func (s *Session) Complete(source string, cursor int) (matches []string, start, end int) {
	end = min(max(cursor, 0), len(source))
	if magic, _ := cellMagic(source[:end]); magic == "%%go" {
		return nil, end, end
	}
	matches, start = s.assistant.Complete(source, end)
	return matches, start, end
}

// Inspect returns the help for what is at the cursor, an offset in bytes.
func (s *Session) Inspect(source string, cursor int) (display.Bundle, bool) {
	help, found := s.assistant.Inspect(source, min(max(cursor, 0), len(source)))
	return display.Bundle{Text: help}, found
}

// A Status says whether source is ready to run. Its values are Jupyter's.
type Status string

// The values of Status.
const (
	Complete   Status = "complete"
	Incomplete Status = "incomplete"
	Invalid    Status = "invalid"
)

// IsComplete tells a console whether to run source or to ask for another line, and with what indent.
func (s *Session) IsComplete(source string) (status Status, indent string) {
	source = dialect.Clean(source)
	if indent, pending := assist.Pending(source); pending {
		return Incomplete, indent
	}
	if magic, body := cellMagic(source); magic != "%%go" {
		if _, err := dialect.Parse("", body); err != nil {
			return Invalid, ""
		}
	}
	return Complete, ""
}
