package numeral

import (
	"errors"
	"slices"
	"strings"
)

// An Axis is what an angle measures.
type Axis int

// The axes.
const (
	Latitude Axis = iota
	Longitude
)

// hemispheres has the marks that stand before or after an angle. O is not
// among them: it is east in German and west in French.
var hemispheres = []struct {
	mark string
	axis Axis
	sign float64
}{
	{"NORTH", Latitude, 1}, {"SOUTH", Latitude, -1}, {"EAST", Longitude, 1}, {"WEST", Longitude, -1},
	{"N", Latitude, 1}, {"S", Latitude, -1}, {"E", Longitude, 1}, {"W", Longitude, -1},
	{"北纬", Latitude, 1}, {"南纬", Latitude, -1}, {"东经", Longitude, 1}, {"西经", Longitude, -1},
}

// CutHemisphere returns a sign of 0 if the angle has no hemisphere.
func CutHemisphere(cell string) (rest string, axis Axis, sign float64) {
	cell = strings.ToUpper(Plain(cell))
	for _, h := range hemispheres {
		for _, cut := range []func(s, mark string) (string, bool){strings.CutSuffix, strings.CutPrefix} {
			if rest, ok := cut(cell, h.mark); ok {
				return strings.TrimSpace(rest), h.axis, h.sign
			}
		}
	}
	return cell, 0, 0
}

// angleParts splits degrees, minutes and seconds.
func angleParts(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(`°º˚'": 度分秒`, r) })
}

// IsAngle reports whether a cell is an angle, and not a name such as N1.
func IsAngle(cell string) bool {
	const longest = 48
	if len(cell) > longest || !HasDigit(cell) || !strings.ContainsAny(cell, ".,．，°º˚度") {
		return false
	}
	rest, _, sign := CutHemisphere(cell)
	if !strings.ContainsAny(rest, "°º˚度") && (sign == 0 || !HasMark(rest)) {
		return false
	}
	parts := angleParts(rest)
	return len(parts) <= 3 && !slices.ContainsFunc(parts, func(part string) bool { return !IsNumber(part) })
}

// Degrees reads a latitude or a longitude such as -33.87, 33.87°S or 33°52'S.
func (n *Reader) Degrees(cell string, axis Axis) (float64, error) {
	x, notNumber := n.Parse(cell)
	if !errors.Is(notNumber, ErrNotNumber) {
		return x, notNumber
	}
	rest, marked, sign := CutHemisphere(cell)
	negated := strings.HasPrefix(rest, "-")
	parts := angleParts(Unsigned(rest))
	switch {
	case len(parts) == 0 || len(parts) > 3 || negated && sign != 0:
		return 0, notNumber
	case sign != 0 && marked != axis:
		return 0, errors.New("has the hemisphere of the other coordinate")
	}
	unit := 1.0
	for k, part := range parts {
		value, err := n.Parse(part)
		if err != nil || value < 0 || k > 0 && value > 60 || k < len(parts)-1 && HasMark(part) {
			return 0, notNumber
		}
		x, unit = x+value/unit, unit*60
	}
	if negated || sign < 0 {
		x = -x
	}
	return x, nil
}
