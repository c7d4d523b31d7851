package quick

import (
	"math"

	"luciola/internal/base/detmath"
	"luciola/scripting/internal/compiler/value"
)

// Power is the form of x ** y.
func Power(_ *Runtime, _ value.Value, args []value.Value) (value.Value, bool) {
	if AreInts(args) && args[1].Int() >= 0 {
		result, ok := 1, args[1].Int() < 64
		for left := args[1].Int(); left > 0 && ok; left-- {
			result, ok = value.Multiply(result, args[0].Int())
		}
		return value.OfInt(result), ok
	}
	base, first := args[0].Number()
	exponent, second := args[1].Number()
	if !first || !second || base == 0 && exponent < 0 || base < 0 && exponent != math.Trunc(exponent) {
		return Declined()
	}
	return value.OfFloat(detmath.Pow(base, exponent)), true
}

// Range returns the range with one, two or three bounds.
func Range(bounds []value.Value) (_ value.Value, ok bool) {
	switch {
	case !AreInts(bounds):
		return Declined()
	case len(bounds) == 1:
		return value.OfRange(0, bounds[0].Int(), 1)
	}
	return value.OfRange(bounds[0].Int(), bounds[1].Int(), Argument(bounds, 2, value.OfInt(1)).Int())
}
