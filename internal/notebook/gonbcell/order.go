package gonbcell

import (
	"slices"
	"strings"

	"luciola/internal/notebook/ipynb"
)

// Go's outputs keep their places among Starlark's when those are made afresh. A place is the
// number of Starlark's lines before it, where a picture or a table counts as its plain text does.

// A placed is an output that is not Starlark's.
type placed struct {
	ipynb.Output
	place int
}

func countLines(text string) int { return len(slices.Collect(strings.Lines(text))) }

// linesOf returns what one of Starlark's outputs adds to the places after it.
func linesOf(output ipynb.Output) int {
	if output.Name == "stdout" {
		return countLines(string(output.Text))
	}
	return countLines(output.Data.Text(ipynb.Plain))
}

// A span is the bytes of stdout from start up to end.
type span struct{ start, end int }

// A sorter takes a cell's outputs in order, and gives Go's their places.
type sorter struct {
	// lines has the spans of Starlark's lines that are yet to come.
	lines []span
	// offset is how much of stdout has come.
	offset, place int
	rest          []placed
}

func (s *sorter) add(output ipynb.Output) { s.rest = append(s.rest, placed{output, s.place}) }

// addStdout adds what is Go's of the next piece of stdout. A line may lie across two pieces.
func (s *sorter) addStdout(text string) {
	for text != "" {
		size := len(text)
		switch {
		case len(s.lines) == 0:
			s.addText(text)
		case s.offset < s.lines[0].start:
			size = min(size, s.lines[0].start-s.offset)
			s.addText(text[:size])
		default:
			size = min(size, s.lines[0].end-s.offset)
			if s.offset+size == s.lines[0].end {
				s.lines = s.lines[1:]
				s.place++
			}
		}
		s.offset += size
		text = text[size:]
	}
}

func (s *sorter) addText(text string) {
	if last := len(s.rest) - 1; last >= 0 && s.rest[last].Name == "stdout" && s.rest[last].place == s.place {
		s.rest[last].Text += ipynb.Text(text)
		return
	}
	s.add(ipynb.Output{Type: ipynb.Stream, Name: "stdout", Text: ipynb.Text(text)})
}

// Mix puts the kept outputs at their places among fresh ones. It returns apart those that come after all of them.
func (c *Cell) Mix(fresh []ipynb.Output) (mixed, after []ipynb.Output) {
	next, place := 0, 0
	due := func() bool { return next < len(c.places) && c.places[next] <= place }
	for _, output := range fresh {
		for left := linesOf(output); left > 0; {
			for ; due(); next++ {
				mixed = append(mixed, c.Kept[next])
			}
			if output.Name != "stdout" || next == len(c.places) || c.places[next] >= place+left {
				place += left
				break
			}
			// The next kept output stands within this text.
			lines, head := slices.Collect(strings.Lines(string(output.Text))), output
			count := c.places[next] - place
			head.Text = ipynb.Text(strings.Join(lines[:count], ""))
			output.Text = output.Text[len(head.Text):]
			mixed = append(mixed, head)
			place += count
			left -= count
		}
		mixed = append(mixed, output)
	}
	return mixed, c.Kept[next:]
}
