package tspio

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// plain replaces typographic and full-width characters with those of ASCII.
func plain(text string) string {
	for k := range len(text) {
		if text[k] >= utf8.RuneSelf {
			return strings.Map(plainRune, text)
		}
	}
	return text
}

func plainRune(r rune) rune {
	switch {
	case r == '−' || r == '–' || r == '‐' || r == '‑':
		return '-'
	case r == '’' || r == '′':
		return '\''
	case r == '”' || r == '″':
		return '"'
	case r == '\u00a0' || r == '\u2009' || r == '\u202f' || r == '\u3000':
		return ' '
	case r >= '！' && r <= '～':
		return r - '！' + '!'
	default:
		return r
	}
}

func digits(text string) int {
	k := 0
	for k < len(text) && text[k] >= '0' && text[k] <= '9' {
		k++
	}
	return k
}

func unsigned(text string) string {
	if text != "" && (text[0] == '-' || text[0] == '+') {
		return text[1:]
	}
	return text
}

// fits reports whether plain text is a number with the given decimal mark.
// Thousands may be parted by the other mark, a space or an apostrophe.
func fits(text string, mark byte) bool {
	text = unsigned(text)
	count := digits(text)
	rest := text[count:]
	grouped := count >= 1 && count <= 3 && text[0] != '0' && rest != "" && rest[0] != mark && strings.IndexByte("., '", rest[0]) >= 0
	if grouped {
		for group := rest[0]; rest != "" && rest[0] == group && digits(rest[1:]) == 3; {
			rest = rest[4:]
		}
	}
	if rest != "" && rest[0] == mark {
		fraction := digits(rest[1:])
		// A comma that ends a number is a delimiter.
		if fraction == 0 && mark == ',' {
			return false
		}
		count, rest = count+fraction, rest[1+fraction:]
	}
	if count == 0 || rest == "" || grouped {
		return count > 0 && rest == ""
	}
	exponent := unsigned(rest[1:])
	isFortran := rest[0]|0x20 == 'd' && len(exponent) < len(rest)-1
	return (rest[0]|0x20 == 'e' || isFortran) && exponent != "" && digits(exponent) == len(exponent)
}

// isNumber reports whether a cell is a number under either decimal mark.
func isNumber(cell string) bool {
	dot, comma := readings(plain(cell))
	return dot || comma
}

// readings says which decimal marks plain text fits. The likes of 12 and 3.25 take one scan.
func readings(text string) (dot, comma bool) {
	lead := digits(text)
	switch {
	case lead == len(text):
		return lead > 0, lead > 0
	case lead > 0 && text[lead] == '.' && lead+1+digits(text[lead+1:]) == len(text):
		return true, len(text) == lead+4 && lead <= 3 && text[0] != '0'
	default:
		return fits(text, '.'), fits(text, ',')
	}
}

// isNumeric reports whether a cell is a number, an infinity or an angle.
func isNumeric(cell string) bool { return isNumber(cell) || isInfinite(cell) || isAngle(cell) }

func countNumeric(cells []string) int {
	count := 0
	for _, cell := range cells {
		if isNumeric(cell) {
			count++
		}
	}
	return count
}

var missingMarks = []string{
	"nan", "-nan", "na", "n/a", "n.a.", "<na>", "null", "none", "nil", "missing", "-", "--", "—", "–", "?", ".",
	"#n/a", "#nv", "#ref!", "#value!", "#div/0!", "#name?", "#num!", "#null!",
}

// isMissing reports whether a cell is what people or programs write for no value.
func isMissing(cell string) bool {
	return len(cell) <= len("#value!") && slices.ContainsFunc(missingMarks, func(mark string) bool { return strings.EqualFold(cell, mark) })
}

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
		return 0, fmt.Errorf("%s is out of range", quote(text))
	}
	return x, nil
}

var errNotNumber = errors.New("is not a number")

// A numbers reads the numbers of one file. Most fit only one decimal mark, or
// mean the same under both. For the likes of 1,234 it consults the others.
type numbers struct {
	*source
	// all yields the cells that hold the file's numbers.
	all iter.Seq[string]
	// usual is the mark that the file's kind suggests, or 0.
	usual byte
	// pointed says that a dot is a decimal point wherever it can be.
	pointed bool
	// small says that no number reaches a thousand, as with degrees.
	small bool

	surveyed           bool
	dots, commas, bare bool // some number needs a dot, needs a comma, has no mark
}

func (n *numbers) parse(cell string) (float64, error) {
	text := plain(cell)
	dot, comma := readings(text)
	switch {
	case !dot && !comma:
		return 0, fmt.Errorf("%s %w", quote(cell), errNotNumber)
	case dot && n.pointed && strings.Contains(text, "."):
		return convert(text, '.')
	case n.Decimal != "" && !fits(text, n.Decimal[0]):
		return 0, fmt.Errorf("%s %w under %s", quote(cell), errNotNumber, n.setting("decimal", n.Decimal))
	case n.Decimal != "":
		return convert(text, n.Decimal[0])
	case !dot:
		return convert(text, ',')
	case !comma || !hasMark(text):
		return convert(text, '.')
	}
	mark, ok := n.settle(text)
	if !ok {
		return 0, fmt.Errorf("%s may have a decimal mark or a thousands separator; give %s or %s",
			quote(cell), n.setting("decimal", "."), n.setting("decimal", ","))
	}
	return convert(text, mark)
}

func hasMark(text string) bool {
	return strings.IndexByte(text, '.') >= 0 || strings.IndexByte(text, ',') >= 0
}

// settle returns the decimal mark for a number that has two readings.
func (n *numbers) settle(text string) (mark byte, ok bool) {
	written := byte(',')
	if strings.IndexByte(text, '.') >= 0 {
		written = '.'
	}
	if n.small {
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
		return '.', n.usual != ',' || !n.bare
	default:
		return n.usual, n.usual != 0
	}
}

func (n *numbers) survey() {
	if n.surveyed {
		return
	}
	n.surveyed = true
	for cell := range n.all {
		cell = plain(cell)
		dot, comma := readings(cell)
		n.dots = n.dots || dot && !comma
		n.commas = n.commas || comma && !dot
		n.bare = n.bare || dot && cell != "0" && !hasMark(cell)
	}
}

// distance is like parse, and also reads infinity.
func (n *numbers) distance(cell string) (float64, error) {
	if isInfinite(cell) {
		return math.Inf(1), nil
	}
	return n.parse(cell)
}

func isInfinite(cell string) bool {
	cell = strings.TrimPrefix(cell, "+")
	return strings.EqualFold(cell, "inf") || strings.EqualFold(cell, "infinity") || cell == "∞"
}

// wholeNumber reads an id, which NumPy and MATLAB write as 1.0000000e+00.
func wholeNumber(cell string) (int64, bool) {
	cell = plain(cell)
	if id, err := strconv.ParseInt(cell, 10, 64); err == nil {
		return id, true
	}
	for _, mark := range []byte{'.', ','} {
		if strings.IndexByte(cell, mark) >= 0 && fits(cell, mark) {
			x, err := convert(cell, mark)
			return int64(x), err == nil && x == math.Trunc(x) && math.Abs(x) < 1<<53
		}
	}
	return 0, false
}
