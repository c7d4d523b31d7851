package format

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode"

	"go.starlark.net/starlark"

	"luciola/internal/base/floattext"
)

// bases holds the verbs that write an int in another base than ten.
var bases = map[string]int{"b": 2, "o": 8, "x": 16, "X": 16}

// integer formats an int. A precision, which only % allows, is the least number of digits.
func (s spec) integer(ctx context.Context, n starlark.Int) (string, error) {
	if s.verb == "c" {
		code, err := starlark.AsInt32(n)
		if err != nil || code < 0 || code > unicode.MaxRune {
			return "", refuse(ctx, "format c needs a code point from 0 to %#x, got %.40s", unicode.MaxRune, n)
		}
		return s.pad("", string(rune(code))), nil
	}
	digits := new(big.Int).Abs(n.BigInt()).Text(cmp.Or(bases[s.verb], 10))
	if s.verb == "X" {
		digits = strings.ToUpper(digits)
	}
	digits = strings.Repeat("0", max(0, s.precision-len(digits))) + digits
	return s.number(ctx, n.Sign() < 0, digits, ""), nil
}

// float formats a float, or an int as one.
func (s spec) float(ctx context.Context, v starlark.Value) (string, error) {
	x, _ := starlark.AsFloat(v)
	if _, isInt := v.(starlark.Int); isInt && math.IsInf(x, 0) {
		return "", refuse(ctx, "the int is too large for format %s, which needs a float; try d", s.verb)
	}
	size, suffix := math.Abs(x), ""
	if s.verb == "%" {
		size, suffix = size*100, "%"
	}
	text := s.magnitude(size)
	if s.alternate {
		plain := s
		plain.alternate = false
		if text != plain.magnitude(size) {
			keptPoint.Note(ctx)
		}
	}
	negative := math.Signbit(x) && !math.IsNaN(x)
	if mantissa, _, _ := strings.Cut(text, "e"); s.unsignedZero && strings.Trim(mantissa, "0.") == "" {
		negative = false
	}
	if s.hasVerb("E", "F", "G") {
		text = strings.ToUpper(text)
	}
	rest := strings.TrimLeft(text, "0123456789")
	return s.number(ctx, negative, strings.TrimSuffix(text, rest), rest+suffix), nil
}

// magnitude writes a float that is not negative, in lower case.
func (s spec) magnitude(x float64) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return floattext.Shortest(x)
	}
	precision := s.precision
	if precision < 0 {
		precision = 6
	}
	var text string
	switch {
	case s.verb == "" && s.precision < 0:
		text = floattext.Shortest(x)
	case s.hasVerb("f", "F", "%"):
		text = strconv.FormatFloat(x, 'f', precision, 64)
	case s.hasVerb("e", "E"):
		text = strconv.FormatFloat(x, 'e', precision, 64)
	default:
		text = s.significant(x, max(precision, 1))
	}
	if s.alternate && !strings.Contains(text, ".") {
		mantissa, exponent := cutExponent(text)
		text = mantissa + "." + exponent
	}
	return text
}

// significant writes x to so many digits, with an exponent if it is very small or has more whole digits than that.
// Without a verb, one of the digits must stand after the point, so that the text still looks like a float.
func (s spec) significant(x float64, digits int) string {
	mantissa, exponent := cutExponent(strconv.FormatFloat(x, 'e', digits-1, 64))
	power, _ := strconv.Atoi(exponent[1:])
	decimals := digits - 1 - power
	if power >= -4 && (decimals > 0 || decimals == 0 && s.verb != "") {
		mantissa, exponent = strconv.FormatFloat(x, 'f', decimals, 64), ""
	}
	if s.alternate || !strings.Contains(mantissa, ".") {
		return mantissa + exponent
	}
	mantissa = strings.TrimRight(mantissa, "0")
	if s.verb == "" && exponent == "" && strings.HasSuffix(mantissa, ".") {
		return mantissa + "0"
	}
	return strings.TrimSuffix(mantissa, ".") + exponent
}

// cutExponent parts a number before its e, if it has one.
func cutExponent(text string) (mantissa, exponent string) {
	mantissa, _, _ = strings.Cut(text, "e")
	return mantissa, text[len(mantissa):]
}

// number lays out a number whose whole part is digits. Infinity and NaN have none.
func (s spec) number(ctx context.Context, negative bool, digits, rest string) string {
	prefix := strings.TrimPrefix(s.sign, "-")
	if negative {
		prefix = "-"
	}
	if s.alternate && bases[s.verb] != 0 {
		prefix += "0" + s.verb
	}
	if s.zero {
		s.align = cmp.Or(s.align, "=")
	}
	if s.grouping != "" && digits != "" {
		digits = s.grouped(ctx, digits, s.width-len(prefix)-len(rest))
	}
	return s.pad(prefix, digits+rest)
}

// grouped puts separators between digits. Zeros that pad the digits to a width are grouped with them.
func (s spec) grouped(ctx context.Context, digits string, width int) string {
	size := 3
	if bases[s.verb] != 0 {
		size = 4
	}
	separators := func(n int) int { return (n - 1) / size }
	n := len(digits)
	for s.fill == "0" && s.align == "=" && n+separators(n) < width {
		n++
	}
	if separators(n) > separators(len(digits)) {
		groupedZeros.Note(ctx)
	}
	var out strings.Builder
	for i, digit := range strings.Repeat("0", n-len(digits)) + digits {
		if i > 0 && (n-i)%size == 0 {
			out.WriteString(s.grouping)
		}
		out.WriteRune(digit)
	}
	return out.String()
}
