package numeral

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"strconv"
	"strings"
)

// convert returns the value of plain text that fits a mark.
func convert(text string, mark byte) (float64, error) {
	if mark == '.' {
		if x, err := strconv.ParseFloat(text, 64); err == nil {
			return x, nil
		}
	}
	x, err := strconv.ParseFloat(strings.Map(func(r rune) rune {
		switch r {
		case rune(mark):
			return '.'
		case '.', ',', ' ', '\'':
			return -1
		case 'd', 'D':
			return 'e'
		default:
			return r
		}
	}, text), 64)
	if err != nil {
		return 0, errors.New("is out of range")
	}
	return x, nil
}

// The errors of a Reader. Each completes a sentence that begins with the cell.
var (
	ErrNotNumber = errors.New("is not a number")
	ErrTwoMarks  = errors.New("may have a decimal mark or a thousands separator")
)

// A Reader reads the numbers of one file. Most fit only one decimal mark, or
// mean the same under both. For the likes of 1,234 it consults the others.
type Reader struct {
	// All yields the cells that hold the file's numbers.
	All iter.Seq[string]
	// Mark is the decimal mark that the user has named, or is empty.
	Mark string
	// CommaIsUsual says that the file's kind suggests a decimal comma.
	CommaIsUsual bool
	// Pointed says that a dot is a decimal point wherever it can be.
	Pointed bool
	// Small says that no number reaches a thousand, as with degrees.
	Small bool

	surveyed           bool
	dots, commas, bare bool // some number needs a dot, needs a comma, has no mark
}

// Parse returns the value of a cell.
func (n *Reader) Parse(cell string) (float64, error) {
	text := Plain(cell)
	dot, comma := readings(text)
	switch {
	case !dot && !comma:
		return 0, ErrNotNumber
	case dot && n.Pointed && strings.Contains(text, "."):
		return convert(text, '.')
	case n.Mark != "" && !fits(text, n.Mark[0]):
		return 0, fmt.Errorf("%w with the decimal mark %q", ErrNotNumber, n.Mark)
	case n.Mark != "":
		return convert(text, n.Mark[0])
	case !dot:
		return convert(text, ',')
	case !comma || !HasMark(text):
		return convert(text, '.')
	}
	if mark, ok := n.settle(text); ok {
		return convert(text, mark)
	}
	return 0, ErrTwoMarks
}

// settle returns the decimal mark for a number that has two readings.
func (n *Reader) settle(text string) (mark byte, ok bool) {
	written := byte(',')
	if strings.IndexByte(text, '.') >= 0 {
		written = '.'
	}
	if n.Small {
		return written, true
	}
	n.survey()
	switch {
	case n.dots && n.commas:
		return 0, false
	case n.dots:
		return '.', true
	case n.commas:
		return ',', true
	case written == '.':
		// Where commas are usual, 1.234 beside 567 may well be thousands.
		return '.', !n.CommaIsUsual || !n.bare
	default:
		return ',', n.CommaIsUsual
	}
}

func (n *Reader) survey() {
	if n.surveyed {
		return
	}
	n.surveyed = true
	for cell := range n.All {
		cell = Plain(cell)
		dot, comma := readings(cell)
		n.dots = n.dots || dot && !comma
		n.commas = n.commas || comma && !dot
		n.bare = n.bare || dot && cell != "0" && !HasMark(cell)
	}
}

// Roughly reads a cell without regard to the rest of the file, or returns NaN.
func Roughly(cell string) float64 {
	x, err := (&Reader{Small: true}).Parse(cell)
	switch {
	case err == nil:
		return x
	case IsInfinite(cell):
		return math.Inf(1)
	}
	return math.NaN()
}
