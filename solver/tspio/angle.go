package tspio

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// hemispheres has the marks that stand before or after an angle. O is not
// among them: it is east in German and west in French.
var hemispheres = []struct {
	mark string
	axis role
	sign float64
}{
	{"NORTH", latRole, 1}, {"SOUTH", latRole, -1}, {"EAST", lonRole, 1}, {"WEST", lonRole, -1},
	{"N", latRole, 1}, {"S", latRole, -1}, {"E", lonRole, 1}, {"W", lonRole, -1},
	{"北纬", latRole, 1}, {"南纬", latRole, -1}, {"东经", lonRole, 1}, {"西经", lonRole, -1},
}

// cutHemisphere returns a sign of 0 if the angle has no hemisphere.
func cutHemisphere(cell string) (rest string, axis role, sign float64) {
	cell = strings.ToUpper(plain(cell))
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

// isAngle reports whether a cell is an angle, and not a name such as N1.
func isAngle(cell string) bool {
	const longest = 48
	if len(cell) > longest || !strings.ContainsAny(cell, "0123456789") {
		return false
	}
	rest, _, sign := cutHemisphere(cell)
	if !strings.ContainsAny(rest, "°º˚度") && (sign == 0 || !hasMark(rest)) {
		return false
	}
	parts := angleParts(rest)
	return len(parts) <= 3 && !slices.ContainsFunc(parts, func(part string) bool { return !isNumber(part) })
}

// degrees reads a latitude or a longitude such as -33.87, 33.87°S or 33°52'S.
func (n *numbers) degrees(cell string, axis role) (float64, error) {
	x, notNumber := n.parse(cell)
	if !errors.Is(notNumber, errNotNumber) {
		return x, notNumber
	}
	rest, marked, sign := cutHemisphere(cell)
	negated := strings.HasPrefix(rest, "-")
	parts := angleParts(unsigned(rest))
	switch {
	case len(parts) == 0 || len(parts) > 3 || negated && sign != 0:
		return 0, notNumber
	case sign != 0 && marked != axis:
		return 0, fmt.Errorf("%s is in the column of %v, but has the hemisphere of %v", quote(cell), axis, marked)
	}
	unit := 1.0
	for k, part := range parts {
		value, err := n.parse(part)
		if err != nil || value < 0 || k > 0 && value > 60 || k < len(parts)-1 && hasMark(part) {
			return 0, notNumber
		}
		x, unit = x+value/unit, unit*60
	}
	if negated || sign < 0 {
		x = -x
	}
	return x, nil
}
