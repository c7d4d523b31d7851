package tspio

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode"
)

// A dialect says how a text parts into cells. Package encoding/csv would not
// do: it has no runs of spaces, and either refuses a stray quote or lets it
// swallow the rows that follow.
type dialect struct {
	// delimiter is a space for any run of spaces and tabs.
	delimiter byte
	// phrases keeps neighbouring words together in a row that has numbers.
	phrases bool
}

// rowBreak ends a row without ending a line.
const rowBreak = '\v'

var (
	errOpenQuote = errors.New("a quotation mark is never closed")
	errTooWide   = fmt.Errorf("the row is over the limit of %d columns", MaxColumns)
)

// rows yields every line of a text, and reuses their cells.
func (d dialect) rows(text string) iter.Seq[row] {
	return func(yield func(row) bool) {
		s := splitter{dialect: d, rest: text, line: 1}
		var r row
		for s.rest != "" {
			r = s.row(r.cells[:0])
			if !yield(r) || r.err != nil {
				return
			}
		}
	}
}

type splitter struct {
	dialect
	rest string
	line int
}

func (s *splitter) row(cells []string) row {
	r := row{place: s.line, cells: cells}
	s.skipBlanks()
	r.verbatim = strings.HasPrefix(s.rest, `"`)
	for more := true; more && r.err == nil; {
		var cell string
		cell, r.err = s.cell()
		r.cells = append(r.cells, cell)
		if len(r.cells) > MaxColumns {
			r.err = errTooWide
		}
		more = s.advance()
	}
	// MATLAB's rows end in a semicolon.
	if last := &r.cells[len(r.cells)-1]; s.delimiter != ';' && strings.HasSuffix(*last, ";") && isNumber((*last)[:len(*last)-1]) {
		*last = (*last)[:len(*last)-1]
	}
	if s.delimiter == ' ' {
		r.cells = s.joinWords(r.cells)
	}
	return r
}

func (s *splitter) skipBlanks() {
	for s.rest != "" && (s.rest[0] == ' ' || s.rest[0] == '\t' && s.delimiter != '\t') {
		s.rest = s.rest[1:]
	}
}

func (d dialect) endsCell(b byte) bool {
	return b == d.delimiter || b < ' ' && (b == '\n' || b == rowBreak || b == '\t' && d.delimiter == ' ')
}

// advance passes what ends a cell, and reports whether the row goes on.
func (s *splitter) advance() bool {
	s.skipBlanks()
	if s.delimiter == ' ' && strings.HasPrefix(s.rest, "# ") {
		s.rest = s.rest[len(firstLine(s.rest)):]
	}
	switch {
	case s.rest == "":
		return false
	case s.rest[0] == '\n':
		s.line++
		fallthrough
	case s.rest[0] == rowBreak:
		s.rest = s.rest[1:]
		return false
	case s.delimiter != ' ':
		s.rest = s.rest[1:]
		s.skipBlanks()
	}
	return true
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

func (s *splitter) cell() (string, error) {
	if strings.HasPrefix(s.rest, `"`) {
		if cell, ok, err := s.quoted(); ok || err != nil {
			return tidy(cell), err
		}
	}
	d, rest, end := s.dialect, s.rest, 0
	for end < len(rest) && !d.endsCell(rest[end]) {
		end++
	}
	s.rest = rest[end:]
	return tidy(rest[:end]), nil
}

// quoted reads a cell in quotes, unless more of the cell follows them.
func (s *splitter) quoted() (cell string, ok bool, err error) {
	end := 1
	for {
		length := strings.IndexByte(s.rest[end:], '"')
		if length < 0 {
			return "", false, errOpenQuote
		}
		if end += length + 1; !strings.HasPrefix(s.rest[end:], `"`) {
			break
		}
		end++
	}
	after := s.rest[end:]
	if s.delimiter != ' ' {
		after = strings.TrimLeft(after, " ")
	}
	if after != "" && !s.endsCell(after[0]) {
		return "", false, nil
	}
	cell, s.rest = s.rest[1:end-1], after
	s.line += strings.Count(cell, "\n")
	return strings.ReplaceAll(cell, `""`, `"`), true, nil
}

// tidy drops the spaces around a cell, and the marks that keep it text in a
// spreadsheet or a program.
func tidy(cell string) string {
	if cell == "" || cell[0] > '\'' && cell[0] <= '~' && cell[0] != '=' && cell[len(cell)-1] > ' ' && cell[len(cell)-1] <= '~' {
		return cell
	}
	cell = strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
	for _, marks := range [][2]string{{`="`, `"`}, {"'", "'"}} {
		if inner, ok := strings.CutPrefix(cell, marks[0]); ok && strings.HasSuffix(inner, marks[1]) {
			return inner[:len(inner)-1]
		}
	}
	if strings.HasPrefix(cell, "'") && isNumber(cell[1:]) {
		return cell[1:]
	}
	return cell
}

// joinWords mends what spaces tore apart: a header from its unit, as in
// "x (km)", and in a dialect of phrases the words of a name.
func (s *splitter) joinWords(cells []string) []string {
	first := slices.IndexFunc(cells, func(cell string) bool { return !isNumeric(cell) })
	if first < 0 || first == len(cells)-1 {
		return cells
	}
	phrases := s.phrases && countNumeric(cells) >= 2
	continues := func(cell string) bool {
		return phrases && !isNumeric(cell) && !isMissing(cell) || strings.HasPrefix(cell, "(") || strings.HasPrefix(cell, "[")
	}
	joined := cells[:first]
	for start := first; start < len(cells); {
		end := start + 1
		for end < len(cells) && !isNumeric(cells[start]) && continues(cells[end]) {
			end++
		}
		joined, start = append(joined, tidy(strings.Join(cells[start:end], " "))), end
	}
	return joined
}
