// Package numeral reads numbers and angles as people write them.
//
// Its functions tell what one cell looks like: a number under either decimal mark, an angle, a word, or a mark for
// a missing value. A Reader gives the values, and settles a cell such as 1,234 by the other numbers of its file.
package numeral

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Plain replaces typographic and full-width characters with those of ASCII.
func Plain(text string) string {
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

// Digits returns how many digits a text begins with.
func Digits(text string) int {
	k := 0
	for k < len(text) && text[k] >= '0' && text[k] <= '9' {
		k++
	}
	return k
}

// Unsigned returns a text without its sign.
func Unsigned(text string) string {
	if text != "" && (text[0] == '-' || text[0] == '+') {
		return text[1:]
	}
	return text
}

// fits reports whether plain text is a number with the given decimal mark.
// Thousands may be parted by the other mark, a space or an apostrophe.
func fits(text string, mark byte) bool {
	text = Unsigned(text)
	count := Digits(text)
	rest := text[count:]
	grouped := count >= 1 && count <= 3 && text[0] != '0' &&
		rest != "" && rest[0] != mark && strings.IndexByte("., '", rest[0]) >= 0
	if grouped {
		for group := rest[0]; rest != "" && rest[0] == group && Digits(rest[1:]) == 3; {
			rest = rest[4:]
		}
	}
	if rest != "" && rest[0] == mark {
		fraction := Digits(rest[1:])
		// A comma that ends a number is a delimiter.
		if fraction == 0 && mark == ',' {
			return false
		}
		count, rest = count+fraction, rest[1+fraction:]
	}
	if count == 0 || rest == "" || grouped {
		return count > 0 && rest == ""
	}
	exponent := Unsigned(rest[1:])
	isFortran := rest[0]|0x20 == 'd' && len(exponent) < len(rest)-1
	return (rest[0]|0x20 == 'e' || isFortran) && exponent != "" && Digits(exponent) == len(exponent)
}

// IsNumber reports whether a cell is a number under either decimal mark.
func IsNumber(cell string) bool {
	dot, comma := readings(Plain(cell))
	return dot || comma
}

// readings says which decimal marks plain text fits. The likes of 12 and 3.25 take one scan.
func readings(text string) (dot, comma bool) {
	lead := Digits(text)
	switch {
	case lead == len(text):
		return lead > 0, lead > 0
	case lead > 0 && text[lead] == '.' && lead+1+Digits(text[lead+1:]) == len(text):
		return true, len(text) == lead+4 && lead <= 3 && text[0] != '0'
	default:
		return fits(text, '.'), fits(text, ',')
	}
}

// IsNumeric reports whether a cell is a number, an infinity or an angle.
func IsNumeric(cell string) bool { return IsNumber(cell) || IsInfinite(cell) || IsAngle(cell) }

// Count returns how many cells are numeric.
func Count(cells []string) (count int) {
	for _, cell := range cells {
		if IsNumeric(cell) {
			count++
		}
	}
	return count
}

var missingMarks = strings.Fields(`nan -nan na n/a n.a. <na> null none nil missing - -- — – ? .
	#n/a #nv #ref! #value! #div/0! #name? #num! #null!`)

// IsMissing reports whether a cell is what people or programs write for no value.
func IsMissing(cell string) bool {
	return len(cell) <= len("#value!") && Digits(cell) == 0 &&
		slices.ContainsFunc(missingMarks, func(mark string) bool { return strings.EqualFold(cell, mark) })
}

// IsWhole reports whether Whole can read a cell.
func IsWhole(cell string) bool {
	_, ok := Whole(cell)
	return ok
}

// HasDigit reports whether a text has a digit anywhere.
func HasDigit(text string) bool { return strings.ContainsAny(text, "0123456789") }

// IsWord reports whether a cell is text that is not meant for a number.
func IsWord(cell string) bool {
	first, _ := utf8.DecodeRuneInString(cell)
	return strings.ContainsFunc(cell, unicode.IsLetter) && !unicode.IsDigit(first) &&
		!IsMissing(cell) && !IsNumeric(cell)
}

// IsInfinite reports whether a cell is a word or the sign for infinity.
func IsInfinite(cell string) bool {
	cell = strings.TrimPrefix(cell, "+")
	return strings.EqualFold(cell, "inf") || strings.EqualFold(cell, "infinity") || cell == "∞"
}

// Whole reads an id, which programs may write as 1.0 or 1E+00. Without the sign, 1E5 is likelier a name.
func Whole(cell string) (int64, bool) {
	cell = Plain(cell)
	if id, err := strconv.ParseInt(cell, 10, 64); err == nil {
		return id, true
	}
	for _, mark := range []byte{'.', ','} {
		if strings.ContainsAny(cell, string(mark)+"+") && fits(cell, mark) {
			x, err := convert(cell, mark)
			return int64(x), err == nil && x == math.Trunc(x) && math.Abs(x) < 1<<53
		}
	}
	return 0, false
}

// HasMark reports whether a text has a dot or a comma.
func HasMark(text string) bool {
	return strings.IndexByte(text, '.') >= 0 || strings.IndexByte(text, ',') >= 0
}

// LastDigit returns the value of a 1 in the last decimal place of a number, or of a half if it is whole.
func LastDigit(cell string) float64 {
	if at := strings.LastIndexAny(cell, ".,"); at >= 0 {
		return math.Pow10(-min(Digits(cell[at+1:]), 9))
	}
	return 0.5
}
