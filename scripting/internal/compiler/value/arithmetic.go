package value

import (
	"math"
	"math/bits"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// Arithmetic applies a binary operator to two numbers. It is not ok for other
// values, for a division by zero, or for an int that outgrows 64 bits.
func Arithmetic(op syntax.Token, x, y Value) (_ Value, ok bool) {
	if x.Kind == Int && y.Kind == Int && op != syntax.SLASH {
		n, ok := wholeArithmetic(op, x.Int(), y.Int())
		return OfInt(n), ok
	}
	a, first := x.Number()
	b, second := y.Number()
	if !first || !second {
		return Value{}, false
	}
	switch op {
	case syntax.PLUS:
		return OfFloat(a + b), true
	case syntax.MINUS:
		return OfFloat(a - b), true
	case syntax.STAR:
		return OfFloat(a * b), true
	case syntax.SLASH:
		return OfFloat(a / b), b != 0
	case syntax.SLASHSLASH:
		return OfFloat(math.Floor(a / b)), b != 0
	case syntax.PERCENT:
		return OfFloat(float64(starlark.Float(a).Mod(starlark.Float(b)))), b != 0
	}
	return Value{}, false
}

func wholeArithmetic(op syntax.Token, a, b int) (_ int, ok bool) {
	switch op {
	case syntax.PLUS:
		return a + b, (a+b > a) == (b > 0)
	case syntax.MINUS:
		return a - b, (a-b < a) == (b > 0)
	case syntax.STAR:
		return Multiply(a, b)
	case syntax.SLASHSLASH, syntax.PERCENT:
		return divide(op, a, b)
	case syntax.AMP:
		return a & b, true
	case syntax.PIPE:
		return a | b, true
	case syntax.CIRCUMFLEX:
		return a ^ b, true
	case syntax.LTLT:
		return a << uint(b), uint(b) < 63 && a<<uint(b)>>uint(b) == a
	case syntax.GTGT:
		return a >> uint(b), uint(b) < 64
	}
	return 0, false
}

// Multiply returns a product, if it fits.
func Multiply(a, b int) (_ int, ok bool) {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	return a * b, high == 0 && low <= math.MaxInt64
}

// divide rounds down, where Go rounds toward zero.
func divide(op syntax.Token, a, b int) (_ int, ok bool) {
	if b == 0 || a == math.MinInt64 {
		return 0, false
	}
	quotient, remainder := a/b, a%b
	if remainder != 0 && (remainder < 0) != (b < 0) {
		quotient, remainder = quotient-1, remainder+b
	}
	if op == syntax.PERCENT {
		return remainder, true
	}
	return quotient, true
}

// Unary applies +, - or ~ to a number.
func Unary(op syntax.Token, x Value) (_ Value, ok bool) {
	switch {
	case x.Kind != Int && x.Kind != Float:
		return x, false
	case op == syntax.PLUS:
		return x, true
	case op == syntax.TILDE:
		return OfInt(^x.Int()), x.Kind == Int
	case x.Kind == Float:
		return OfFloat(-x.Float()), true
	}
	return OfInt(-x.Int()), x.Int() != math.MinInt64
}

// Truncate returns a float without its fraction, if that is an Int.
func Truncate(x float64) (_ Value, ok bool) {
	n, ok := OfFloat(math.Trunc(x)).Whole()
	return OfInt(n), ok
}
