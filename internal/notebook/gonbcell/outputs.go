package gonbcell

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"luciola/internal/notebook/ipynb"
	"luciola/scripting/display"
)

// CutShort begins the warning that Solve has returned an interrupted run. It must stay beside that run's results.
const CutShort = "Interrupted: the result is the best tour so far"

// storedOutputs is a cell's outputs, sorted by what made them.
//
// They come in two forms. GoNB leaves Starlark's text and Go's in one stdout,
// which the log helps to part. After luciola has executed the cell, Starlark's
// outputs are as its own kernel leaves them, and all others are marked as kept.
type storedOutputs struct {
	// executed says that GoNB has executed the cell.
	executed bool
	// version, code and calls are those of the log. The version is 0 if there is none.
	version int
	code    codePrint
	calls   []Call
	// own has Starlark's outputs in the second form, and is nil in the first.
	own []ipynb.Output
	// rest has the outputs that are not Starlark's, and visible has all that people see.
	rest    []placed
	visible []ipynb.Output
	// altered says how what people see departs from the log, if it does.
	altered string
	// inexact says that some of Starlark's text may be left in rest, since stdout has it in another form.
	inexact bool
}

func readOutputs(cell ipynb.Cell) (storedOutputs, error) {
	s := storedOutputs{executed: cell.Count > 0 || len(cell.Outputs) > 0}
	rewritten := false
	for _, output := range cell.Outputs {
		text, isLog := logOf(output)
		if !isLog {
			s.visible = append(s.visible, output)
			continue
		}
		stored, err := decode(text)
		if err != nil {
			return s, err
		}
		s.version, s.code, s.calls = stored.Version, stored.Code, append(s.calls, stored.Calls...)
		s.executed = s.executed && !stored.Unexecuted
		rewritten = rewritten || output.Kept()
	}
	if !rewritten {
		s.partByLog()
		return s, nil
	}
	s.own = []ipynb.Output{}
	place := 0
	for _, output := range s.visible {
		if output.Kept() {
			s.rest = append(s.rest, placed{output, place})
		} else {
			s.own = append(s.own, output)
			place += linesOf(output)
		}
	}
	return s, nil
}

// partByLog finds the outputs that Go code made.
func (s *storedOutputs) partByLog() {
	var stdout strings.Builder
	for _, output := range s.visible {
		if output.Name == "stdout" {
			stdout.WriteString(string(output.Text))
		}
	}
	order := sorter{lines: s.findStarlark(stdout.String())}
	pieces := s.markupPieces()
	var markup []string
	for _, output := range s.visible {
		switch {
		case output.Name == "stdout":
			order.addStdout(string(output.Text))
		case strings.HasPrefix(output.Data.Text(ipynb.HTML), Mark):
			if len(markup) < len(pieces) {
				order.place += countLines(pieces[len(markup)].Text)
			}
			markup = append(markup, digest(output.Data.Text(ipynb.HTML)))
		case output.Name == "stderr" && strings.Contains(string(output.Text), CutShort):
			order.add(output)
		case output.Name == "stderr" && len(s.calls) > 0: // mostly Starlark's warnings, which will come again
		case output.Type == ipynb.Error && failed(s.calls):
		default:
			order.add(output)
		}
	}
	s.rest = order.rest
	if s.version > 1 && !slices.Equal(slices.Sorted(slices.Values(markup)), s.loggedMarkup()) {
		s.altered = cmp.Or(s.altered, "a saved table or picture is not the one that it showed")
	}
}

// markupPieces returns what the calls showed as HTML.
func (s *storedOutputs) markupPieces() (pieces []Piece) {
	for _, call := range s.calls {
		for _, piece := range call.Outputs {
			if piece.Form == AsMarkup {
				pieces = append(pieces, piece)
			}
		}
	}
	return pieces
}

// loggedMarkup returns the digests of those pieces, sorted, since calls may overlap.
func (s *storedOutputs) loggedMarkup() (digests []string) {
	for _, piece := range s.markupPieces() {
		digests = append(digests, piece.Digest)
	}
	slices.Sort(digests)
	return digests
}

// foreign returns the lines of text among the outputs that are not Starlark's, and counts the other such outputs.
func (s *storedOutputs) foreign() (lines []string, displays int) {
	for _, output := range s.rest {
		if output.Type == ipynb.Display && !output.Blank() {
			displays++
		}
		var text string
		if output.Name == "stdout" {
			text = string(output.Text)
		} else if output.Kept() {
			text = output.Data.Text(ipynb.Plain)
		}
		for line := range strings.Lines(text) {
			if strings.TrimSpace(line) != "" {
				lines = append(lines, strings.TrimSpace(line))
			}
		}
	}
	return lines, displays
}

// addition says what the outputs have beyond the log. It serves for a cell in which only Starlark shows anything.
func (s *storedOutputs) addition() string {
	switch lines, displays := s.foreign(); {
	case len(s.calls) == 0 || s.own != nil:
	case len(lines) > 0 && !s.inexact:
		return fmt.Sprintf("its saved output has %.160q, which it did not print", lines[0])
	case displays > 0 && !failed(s.calls): // GoNB adds a display to a failure
		return "its saved outputs have one that it did not show"
	}
	return ""
}

// afterLine returns what follows a line of Starlark's. That begins a line, or else follows a label that Go has printed.
// So "449" is not found in "1449".
func afterLine(stdout, line string) (after string, found bool) {
	if after, found = strings.CutPrefix(stdout, line); found {
		return after, true
	}
	for _, lead := range []string{"\n", " ", "\t", ":", "="} {
		if _, after, found = strings.Cut(stdout, lead+line); found {
			return after, true
		}
	}
	return "", false
}

// findStarlark returns where stdout has the lines that the log has.
func (s *storedOutputs) findStarlark(stdout string) (lines []span) {
	// GoNB passes on text in pieces, and a character that it cuts in two is lost.
	garbled := strings.ContainsRune(stdout, utf8.RuneError)
	// A front end may also have let a carriage return or a backspace take effect.
	unreliable := func(r rune) bool { return r == '\r' || r == '\b' || garbled && r >= utf8.RuneSelf }
	size := len(stdout)
	for _, call := range s.calls {
		for line := range strings.Lines(call.stdout()) {
			if strings.ContainsFunc(line, unreliable) {
				s.inexact = true
				continue
			}
			after, found := afterLine(stdout, line)
			if !found && strings.TrimSpace(line) != "" {
				s.altered = fmt.Sprintf("it printed %.160q, which its saved output lacks", strings.TrimSpace(line))
				return lines
			} else if found {
				end := size - len(after)
				lines = append(lines, span{end - len(line), end})
				stdout = after
			}
		}
	}
	return lines
}

// stdout returns what the call wrote to the cell's stdout.
func (c *Call) stdout() string {
	var text strings.Builder
	for _, piece := range c.Outputs {
		switch piece.Form {
		case Printed:
			text.WriteString(piece.Text)
		case AsText:
			text.WriteString(strings.TrimSuffix(piece.Text, "\n") + "\n")
		}
	}
	return text.String()
}

// saved returns what the calls gave, as Luciola's own kernel would have left it.
func (s storedOutputs) saved(calls []Call) []ipynb.Output {
	if s.own != nil {
		return s.own
	}
	var all []ipynb.Output
	var records ipynb.Records
	for _, call := range calls {
		for _, piece := range call.Outputs {
			if piece.Form == Printed {
				all = append(all, ipynb.Output{Type: ipynb.Stream, Name: "stdout", Text: ipynb.Text(piece.Text)})
			} else {
				all = append(all, plain(piece.Text))
			}
		}
		if call.Failure != nil {
			all = append(all, ipynb.Output{Type: ipynb.Error, Kind: call.Failure.Kind, Message: call.Failure.Message})
		}
		for _, record := range call.Records {
			records.List = append(records.List, json.RawMessage(record))
		}
	}
	if len(records.List) > 0 {
		all = append(all, records.Output())
	}
	return all
}

// keep gives a cell outputs in the form in which they stay beside fresh ones, followed by the log.
func (s storedOutputs) keep(c *Cell, outputs []placed) error {
	for _, foreign := range outputs {
		output := foreign.Output
		// Only a display can bear a mark.
		switch output.Type {
		case ipynb.Stream:
			output = plain(strings.TrimSuffix(string(output.Text), "\n"))
		case ipynb.Error:
			output = plain(output.Kind + ": " + output.Message + "\n" + strings.Join(output.Traceback, "\n"))
		}
		output.Type = ipynb.Display
		if !output.Blank() {
			c.Kept = append(c.Kept, output.AsKept())
			c.places = append(c.places, foreign.place)
		}
	}
	calls := slices.Clone(s.calls)
	for i := range calls {
		calls[i].Outputs = nil
		if calls[i].Verb != Solve || calls[i].Problem != nil {
			calls[i].Records = nil // fresh ones take their place
		}
	}
	// The version stays, since it says what the log can tell.
	text, err := json.Marshal(log{cmp.Or(s.version, logVersion), s.code, !s.executed, calls})
	c.Kept = append(c.Kept, ipynb.CallsOutput(string(text)).AsKept())
	return err
}

// keepAll is keep for a cell of which nothing is executed.
func (s storedOutputs) keepAll(c *Cell) error {
	var all sorter
	for _, output := range s.visible {
		all.add(output)
	}
	return s.keep(c, all.rest)
}

func plain(text string) ipynb.Output {
	return ipynb.Output{Type: ipynb.Display, Data: ipynb.Data(display.Bundle{Text: text})}
}
