package randomgo

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// maxDepth bounds statements and expressions together.
const maxDepth = 4

// constant returns a value that names no variable. For a basic type, it is an untyped constant.
func (g *generator) constant(t *typ) string {
	switch t.kind {
	case integer:
		if g.oneIn(4) {
			return g.extreme(t)
		}
		return pick(g, strconv.Itoa(g.rand.IntN(100)), "1", "2", "0", "'a'", "7 / 2", "1 << 5", "3.0", "0x1f", "half*2")
	case float:
		return pick(g, "0", "1", "0.1", "-2.5", "7 / 2", "7 / 2.0", "1e20", "1.0 / 3", "math.Pi", "half", "huge >> 98")
	case text:
		return pick(g, `""`, `"a"`, `"tour"`, `"é世"`, `"a" + "b"`, "`x y`")
	case boolean:
		return pick(g, "true", "false", "1 < 2")
	}
	return g.literal(t, g.constant)
}

func (g *generator) extreme(t *typ) string {
	name := strings.ToUpper(t.basic[:1]) + t.basic[1:]
	if t.isUnsigned() {
		return "math.Max" + name
	}
	return pick(g, "math.Max"+name, "math.Min"+name, "-1", "-7")
}

// smallConstant has few values, so that a map's keys meet again.
func (g *generator) smallConstant(t *typ) string {
	switch t.kind {
	case integer:
		return pick(g, "0", "1", "2")
	case text:
		return pick(g, `"a"`, `"b"`)
	}
	return g.literal(t, g.smallConstant)
}

// literal returns a new value, whose parts come from part.
func (g *generator) literal(t *typ, part func(*typ) string) string {
	switch t.kind {
	case structure:
		keyed := g.oneIn(2)
		return t.name + "{" + list(t.fields, func(field variable) string {
			if keyed {
				return field.name + ": " + part(field.typ)
			}
			return part(field.typ)
		}) + "}"
	case array:
		return t.name + "{" + list(slices.Repeat([]*typ{t.elem}, arrayLength), part) + "}"
	case slice:
		return t.name + "{" + list(slices.Repeat([]*typ{t.elem}, 1+g.rand.IntN(4)), part) + "}"
	case dictionary:
		return fmt.Sprintf("%s{%s: %s}", t, g.smallConstant(t.key), part(t.elem))
	case pointer:
		if t.elem.kind == structure {
			return "&" + g.literal(t.elem, part)
		}
		return fmt.Sprintf("address[%s](%s)", t.elem, part(t.elem))
	case callable:
		return fmt.Sprintf("%s(func(%s) %s { return %s })", convertible(t), t.key, t.elem, g.constant(t.elem))
	case getter:
		return "getter(plain(" + part(intType) + "))"
	case empty:
		return "any(int(" + part(intType) + "))"
	}
	return part(t)
}

// operand returns an expression or an untyped constant. It must stand where its type is implied.
func (g *generator) operand(t *typ) string {
	if t.isBasic() && g.oneIn(4) {
		return "(" + g.constant(t) + ")"
	}
	return g.expression(t)
}

// expression returns a value of exactly the type t. It is never a constant, so it cannot overflow when it is compiled.
func (g *generator) expression(t *typ) (value string) {
	if g.depth > maxDepth || g.nesting >= 2 || g.oneIn(3) {
		if p, ok := g.placeOf(t, func(place) bool { return true }); ok {
			return p.text
		}
		return g.variableOf(t)
	}
	g.nested(func() {
		g.nesting++
		if !g.leaf && g.oneIn(5) {
			value = g.call(t)
		}
		if value == "" {
			value = g.compute(t)
		}
	})
	return value
}

// call returns a call without effects that gives a t, or "".
func (g *generator) call(t *typ) string {
	for _, f := range g.functions {
		if f.pure && f.results[0] == t && len(g.loops) < 2 {
			return f.name + "(" + list(f.params, g.operand) + ")"
		}
	}
	if fn := g.someType(ofKind(callable)); fn.elem == t {
		return g.expression(fn) + "(" + g.operand(fn.key) + ")"
	}
	if t != intType {
		return ""
	}
	receiver := g.someType(func(t *typ) bool { return t.hasMethods || t.kind == getter })
	if g.oneIn(4) {
		return fmt.Sprintf("%s.get(%s, %s)", receiver, g.expression(receiver), g.operand(intType))
	}
	return fmt.Sprintf("(%s).get(%s)", g.expression(receiver), g.operand(intType))
}

func (g *generator) compute(t *typ) string {
	switch {
	case g.oneIn(12):
		return fmt.Sprintf("choose(%s, %s, %s)", g.expression(boolType), g.expression(t), g.operand(t))
	case t.isOrdered() && g.oneIn(10):
		return fmt.Sprintf("%s(%s, %s)", pick(g, "min", "max", "larger"), g.expression(t), g.operand(t))
	case t.isNumber() && g.oneIn(4):
		return g.conversion(t)
	}
	switch t.kind {
	case integer:
		return g.integer(t)
	case float:
		// The conversion keeps the compiler from fusing a product with a sum.
		return g.fill(t, pick(g,
			"(E + O)", "(O - E)", "T(E * O)", "T(O / E)", "(-E)", "T(math.Abs(float64(E)))", "sum(E, O, O)",
		))
	case text:
		return g.text(t)
	case boolean:
		return g.condition()
	case callable:
		return g.functionValue(t)
	case getter, empty:
		return g.inInterface(t)
	}
	return g.compound(t)
}

// fill replaces E in a pattern by an expression, O by an operand, T by the type, and I by an int.
func (g *generator) fill(t *typ, pattern string) string {
	var out strings.Builder
	for i, char := range pattern {
		inWord := i+1 < len(pattern) && pattern[i+1] >= 'a' && pattern[i+1] <= 'z'
		switch {
		case char == 'E' && !inWord:
			out.WriteString(g.expression(t))
		case char == 'O' && !inWord:
			out.WriteString(g.operand(t))
		case char == 'T' && !inWord:
			out.WriteString(convertible(t))
		case char == 'I' && !inWord:
			out.WriteString(g.expression(intType))
		default:
			out.WriteRune(char)
		}
	}
	return out.String()
}

func (g *generator) integer(t *typ) string {
	if t == intType && g.oneIn(6) {
		return "same(len(" + g.expression(g.someType(ofKind(text, slice, array, dictionary))) + "))"
	}
	return g.fill(t, pick(g,
		"(E + O)", "(O - E)", "(E * O)", "(E + E * O - O)", "(O / (E | 1))", "(O % (E | 1))", "(E / 3)", "(E % 5)",
		"(E & O)", "(O | E)", "(E ^ O)", "(E &^ O)", "(-E)", "(^E)", "sum(E, O)",
		"(E << (I & 127))", "(E >> uint8(I))", "(E << 3)", "(E >> 1)", "T(1 << (I & 15))",
	))
}

func (g *generator) conversion(t *typ) string {
	from := g.someType((*typ).isNumber)
	value := g.expression(from)
	if from.kind == float && t.kind == integer { // Go does not fix the result for a float that is out of range.
		value = "tame(float64(" + value + "))"
	}
	return t.name + "(" + value + ")"
}

func (g *generator) text(t *typ) string {
	if g.oneIn(4) {
		shown := g.someType((*typ).isPrintable)
		return fmt.Sprintf("%s(short(fmt.Sprint(%s, %s)))", t, g.expression(shown), g.expression(shown))
	}
	return g.fill(t, pick(g,
		"short(E + O)", "short(O + E)", `short(E + "xy")[1:]`, "T(rune(I & 0x3ff))", "T(strconv.Itoa(I))",
		"T([]byte(E))", "T([]rune(E))", "T(strings.ToUpper(string(E)))",
	))
}

func (g *generator) condition() string {
	switch g.rand.IntN(4) {
	case 0:
		return g.fill(boolType, pick(g, "(E && O)", "(O || E)", "(!E)", "(E && E || !E)"))
	case 1:
		t := g.someType(func(t *typ) bool { return t.zeroIsValid() || t.kind == pointer || t.kind == empty })
		return g.fill(t, pick(g, "bool(E == O)", "bool(E != O)"))
	}
	return g.fill(g.someType((*typ).isOrdered), "bool(E "+pick(g, "<", "<=", ">", ">=", "==")+" O)")
}

// functionValue returns a closure, which may read the variables around it.
func (g *generator) functionValue(t *typ) (value string) {
	g.inFunction(nil, true, func() {
		g.leaf = true
		param := g.declare(t.key)
		value = fmt.Sprintf("%s(func(%s %s) %s { return %s })", convertible(t), param, t.key, t.elem, g.operand(t.elem))
	})
	return value
}

func (g *generator) inInterface(t *typ) string {
	inner := g.someType((*typ).zeroIsValid)
	if t.kind == getter {
		inner = g.someType(func(t *typ) bool { return t.hasMethods || t.kind == pointer && t.elem.hasMethods })
		if g.oneIn(3) {
			return "getter(lookup((" + g.expression(pick(g, inner, getterType)) + ").get))"
		}
	}
	return t.name + "(" + g.expression(inner) + ")"
}

func (g *generator) compound(t *typ) string {
	if t.kind == pointer {
		if p, ok := g.placeOf(t.elem, func(p place) bool { return p.addressable }); ok {
			return "(&" + p.text + ")"
		}
	}
	if t.kind == slice && g.oneIn(2) {
		return g.fill(t, pick(g, "tail(E)", "E[:1]", "slices.Clone(E)", "E[0:1:1]", "reversed(E)"))
	}
	return "(" + g.literal(t, g.operand) + ")"
}
