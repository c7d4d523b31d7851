package machine

import (
	"math"

	"go.starlark.net/syntax"

	"luciola/internal/base/detmath"
	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/compiler/value"
	"luciola/scripting/internal/dialect"
	"luciola/scripting/internal/lang"
)

func numberForms() map[string]form {
	return map[string]form{
		"abs":           {run: absolute, least: 1, most: 1},
		"divmod":        {run: divmod, least: 2, most: 2},
		"float":         {run: toFloat, least: 1, most: 1},
		"int":           {run: toInt, least: 1, most: 1},
		"math.ceil":     rounding(math.Ceil),
		"math.floor":    rounding(math.Floor),
		"math.isfinite": predicate(isFinite),
		"math.isinf":    predicate(func(x float64) bool { return math.IsInf(x, 0) }),
		"math.isnan":    predicate(math.IsNaN),
		"math.log":      {run: logarithm, least: 1, most: 2},
		"math.sqrt":     {run: realFunction, least: 1, most: 1},
		"math.trunc":    rounding(math.Trunc),
		"pow":           {run: power, least: 2, most: 2},
		"round":         rounding(math.RoundToEven),
		"sum":           {run: sum, least: 1, most: 2, names: []string{"items", "start"}},
		dialect.Pow:     {run: power, least: 2, most: 2},
	}
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func absolute(_ *Machine, _ value.Value, args []value.Value) (value.Value, bool) {
	x := args[0]
	switch {
	case x.Kind == value.Float:
		return value.OfFloat(math.Abs(x.Float())), true
	case x.Kind == value.Int && x.Int() < 0:
		return value.Unary(syntax.MINUS, x)
	}
	return x, x.Kind == value.Int
}

func divmod(m *Machine, _ value.Value, args []value.Value) (value.Value, bool) {
	quotient, ok := value.Arithmetic(syntax.SLASHSLASH, args[0], args[1])
	remainder, _ := value.Arithmetic(syntax.PERCENT, args[0], args[1])
	if ok && quotient.Kind == value.Float {
		x, _ := args[0].Number()
		y, _ := args[1].Number()
		// Where divmod differs from the operators, the interpreter has a correction to note.
		_, _, corrected := lang.FloatDivmod(x, y)
		ok = !corrected
	}
	return m.pool.NewArray([]value.Value{quotient, remainder}).As(value.Tuple), ok
}

// counted turns True and False into 1 and 0.
func counted(v value.Value) value.Value {
	if v.Kind == value.Bool {
		v.Kind = value.Int
	}
	return v
}

func toFloat(_ *Machine, _ value.Value, args []value.Value) (value.Value, bool) {
	x, ok := counted(args[0]).Number()
	return value.OfFloat(x), ok
}

func toInt(_ *Machine, _ value.Value, args []value.Value) (value.Value, bool) {
	x := counted(args[0])
	if x.Kind == value.Float {
		return value.Truncate(x.Float())
	}
	return x, x.Kind == value.Int
}

func rounding(round func(float64) float64) form {
	return form{least: 1, most: 1, run: func(_ *Machine, _ value.Value, args []value.Value) (value.Value, bool) {
		if args[0].Kind == value.Float {
			return value.Truncate(round(args[0].Float()))
		}
		return args[0], args[0].Kind == value.Int
	}}
}

func predicate(holds func(float64) bool) form {
	return form{least: 1, most: 1, run: func(_ *Machine, _ value.Value, args []value.Value) (value.Value, bool) {
		x, ok := args[0].Number()
		return value.OfBool(holds(x)), ok
	}}
}

// realFunction calls one of the functions of math. A result that is not finite may be an error.
func realFunction(_ *Machine, self value.Value, args []value.Value) (value.Value, bool) {
	fn := self.Foreign().(*builtin.Func)
	x, first := args[0].Number()
	y, second := args[len(args)-1].Number()
	switch {
	case !first || !second:
		return declined()
	case len(args) == 1 && fn.Unary != nil:
		x = fn.Unary(x)
	case len(args) == 2 && fn.Binary != nil:
		x = fn.Binary(x, y)
	default:
		return declined()
	}
	return value.OfFloat(x), isFinite(x)
}

func logarithm(_ *Machine, _ value.Value, args []value.Value) (value.Value, bool) {
	x, ok := args[0].Number()
	result := detmath.Log(x)
	if len(args) == 2 {
		base, isNumber := args[1].Number()
		result, ok = result/detmath.Log(base), ok && isNumber && base > 0
	}
	return value.OfFloat(result), ok && isFinite(result)
}

func power(_ *Machine, _ value.Value, args []value.Value) (value.Value, bool) {
	if areInts(args) && args[1].Int() >= 0 {
		result, ok := 1, args[1].Int() < 64
		for left := args[1].Int(); left > 0 && ok; left-- {
			result, ok = value.Multiply(result, args[0].Int())
		}
		return value.OfInt(result), ok
	}
	base, first := args[0].Number()
	exponent, second := args[1].Number()
	if !first || !second || base == 0 && exponent < 0 || base < 0 && exponent != math.Trunc(exponent) {
		return declined()
	}
	return value.OfFloat(detmath.Pow(base, exponent)), true
}

// negativeZero is the bits of -0.0.
const negativeZero = 1 << 63

func sum(m *Machine, _ value.Value, args []value.Value) (value.Value, bool) {
	total := argument(args, 1, value.OfInt(0))
	items, ok := m.elements(args[0])
	if !ok {
		return declined()
	}
	if x, isNumber := total.Number(); isNumber && items.Elem == value.Float && items.Len() > 0 {
		for _, word := range items.Words {
			x += math.Float64frombits(word)
		}
		return value.OfFloat(x), true
	}
	for i := 0; i < items.Len() && ok; i++ {
		switch item := items.At(i); {
		case item.IsArray() && total.IsArray():
			m.poll()
			total, ok = m.join(total, item)
		case item.Kind == value.Bool && item.Bits == 0 && total.Kind == value.Float && total.Bits == negativeZero:
			return declined() // The interpreter has a correction to note.
		default:
			total, ok = value.Arithmetic(syntax.PLUS, total, counted(item))
		}
	}
	return total, ok
}
