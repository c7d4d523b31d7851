package randomgo

import (
	"fmt"
	"slices"
	"strings"
)

func (g *generator) statements(n int) {
	for range n {
		choices := []func(){
			g.definition, g.definition, g.assignment, g.assignment, g.update, g.update, g.tupleAssignment, g.commaOk,
		}
		if !g.pure {
			choices = append(choices, g.noteSomething, g.noteSomething, g.callSomething, g.changeCollection, g.idiom)
		}
		if g.depth < 3 {
			choices = append(choices, g.ifStatement, g.loop, g.loop, g.switchStatement, g.typeSwitch)
		}
		if g.depth < 3 && !g.pure && !g.leaf {
			choices = append(choices, g.closure, g.closuresInLoop, g.method, g.heldMethod, g.deferring)
			choices = append(choices, pick(g, g.goroutine, g.workers))
		}
		if len(g.loops) > 0 || g.results != nil {
			choices = append(choices, g.leave)
		}
		pick(g, choices...)()
	}
}

func (g *generator) block() { g.nested(func() { g.statements(1 + g.rand.IntN(2)) }) }

// define declares a variable with a value, in one of Go's ways, and returns its name.
func (g *generator) define(t *typ) string {
	var declaration string
	switch {
	case t.zeroIsValid() && g.oneIn(4):
		declaration = "var NAME " + t.name
	case g.oneIn(3):
		declaration = "var NAME " + t.name + " = " + g.operand(t)
	default:
		declaration = "NAME := " + g.expression(t)
	}
	name := g.declare(t)
	g.line("%s\n_ = %s", strings.Replace(declaration, "NAME", name, 1), name)
	return name
}

func (g *generator) definition() { g.define(g.someType(anyType)) }

func (g *generator) assignment() { g.assign(g.target(nil)) }

func (g *generator) assign(p place) {
	if p.assignable {
		g.line("%s = %s", p.text, g.operand(p.typ))
	}
}

func (g *generator) update() {
	p := g.target(g.someType((*typ).isNumber))
	patterns := []string{"++", "--", " += O", " -= O", " = O - E"}
	if p.typ.kind == integer {
		patterns = append(patterns, " *= O", " /= E | 1", " %= E | 1")
		patterns = append(patterns, " ^= O", " |= O", " &^= O", " <<= I & 7", " >>= 2")
	}
	g.line("%s%s", p.text, g.fill(p.typ, pick(g, patterns...)))
	g.note(p.typ, p.text)
}

func (g *generator) tupleAssignment() {
	a := g.target(nil)
	b, c := g.target(a.typ), g.target(nil)
	if g.oneIn(2) {
		g.line("%[1]s, %[2]s = %[2]s, %[1]s", a.text, b.text)
	} else {
		g.line("%s, %s, %s = %s, %s, %s", a.text, c.text, b.text, g.operand(a.typ), g.operand(c.typ), a.text)
	}
	g.note(b.typ, b.text)
}

// commaOk looks in a map or an interface, into new variables or into old ones.
func (g *generator) commaOk() {
	t := g.someType((*typ).zeroIsValid)
	source := g.expression(emptyType) + ".(" + t.name + ")"
	if g.oneIn(2) {
		m := g.someType(ofKind(dictionary))
		t, source = m.elem, g.expression(m)+"["+g.smallConstant(m.key)+"]"
	}
	var value, ok string
	if g.oneIn(2) {
		value, ok = g.define(t), g.define(boolType)
		g.line("%s, %s = %s", value, ok, source)
	} else {
		value, ok = g.declare(t), g.declare(boolType)
		g.line("%[1]s, %[2]s := %[3]s\n_, _ = %[1]s, %[2]s", value, ok, source)
	}
	g.note(t, value)
	g.note(boolType, ok)
	if !g.pure { // A miss follows a hit, at one place in the code.
		const twice = "for key := range 2 {\nv, ok := map[int]%s{0: %s}[key]\nnote(\"%%v %%v\", v, ok)\n}"
		g.line(twice, t, g.operand(t))
	}
}

func (g *generator) noteSomething() {
	t := g.someType(anyType)
	g.note(t, g.define(t))
}

func (g *generator) callSomething() {
	if len(g.functions) > 0 && len(g.loops) < 2 && !g.leaf {
		g.callStatement(pick(g, g.functions...))
	}
}

func (g *generator) callStatement(f *function) {
	call := f.name + "(" + list(f.params, g.operand) + ")"
	names := list(f.results, g.declare)
	g.line("%[1]s := %[2]s\n%[3]s = %[1]s", names, call, list(f.results, func(*typ) string { return "_" }))
	for _, v := range g.variables[len(g.variables)-len(f.results):] {
		g.note(v.typ, v.name)
	}
}

func (g *generator) changeCollection() {
	t := g.someType(ofKind(slice, dictionary))
	p := g.target(t)
	switch {
	case t.kind == dictionary && g.oneIn(2):
		g.line("delete(%s, %s)", p.text, g.smallConstant(t.key))
	case t.kind == dictionary:
		g.line("%s[%s] = %s", p.text, g.operand(t.key), g.operand(t.elem))
	case g.oneIn(3):
		g.line("copy(%s, %s)", p.text, g.expression(t))
	case t.elem.isOrdered() && t.elem.kind != float && g.oneIn(2):
		g.line(pick(g, "slices.Sort(%s)", "sort.Sort(descending["+t.elem.name+"](%s))", "heapSort(%s)"), p.text)
	default:
		more := pick(g, g.operand(t.elem), g.operand(t.elem)+", "+g.operand(t.elem), g.expression(t)+"...")
		g.line("if len(%[1]s) < 5 {\n%[1]s = append(slices.Clip(%[1]s), %[2]s)\n}", p.text, more)
	}
	g.note(t, p.text)
}

func (g *generator) ifStatement() {
	g.nested(func() {
		init := ""
		if g.oneIn(3) {
			t := g.someType((*typ).isOrdered)
			value := g.expression(t)
			init = fmt.Sprintf("%[1]s := %[2]s; %[1]s > %[3]s ||", g.name("v"), value, g.operand(t))
		}
		g.line("if %s %s {", init, g.expression(boolType))
		g.block()
		for range g.rand.IntN(2) {
			g.line("} else if %s {", g.expression(boolType))
			g.block()
		}
		if g.oneIn(2) {
			g.line("} else {")
			g.block()
		}
		g.line("}")
	})
}

func (g *generator) switchStatement() {
	cases := []string{"case 0, 3:", "case 1:", "case " + g.expression(intType) + ":", "default:"}
	head := g.fill(intType, "wrap(E, 4)")
	if g.oneIn(2) {
		head, cases = "", []string{g.fill(boolType, "case E:"), g.fill(boolType, "case E, E:"), "default:"}
	}
	g.rand.Shuffle(len(cases), func(i, j int) { cases[i], cases[j] = cases[j], cases[i] })
	g.line("switch %s {", head)
	for i, clause := range cases {
		g.line("%s", clause)
		if g.oneIn(5) {
			g.line("if %s {\nbreak\n}", g.expression(boolType))
		}
		g.nested(func() { g.statements(1) })
		if i < len(cases)-1 && g.oneIn(4) {
			g.line("fallthrough")
		}
	}
	g.line("}")
}

func (g *generator) typeSwitch() {
	name := g.name("v")
	g.line("switch %s := %s.(type) {", name, g.expression(emptyType))
	for _, t := range slices.Compact([]*typ{g.someType((*typ).zeroIsValid), intType, getterType}) {
		g.line("case %s:\n_ = %s", t, name)
		g.nested(func() {
			g.variables = append(g.variables, variable{name, t})
			g.note(t, name)
			g.statements(1)
		})
	}
	g.line("case fmt.Stringer, error, nil:")
	g.note(emptyType, name)
	g.line("}")
}

// leave writes a return, a break or a continue, under a condition.
func (g *generator) leave() {
	g.line("if %s {", g.expression(boolType))
	if len(g.loops) == 0 || g.results != nil && g.oneIn(4) {
		g.line("return %s", list(g.results, g.operand))
	} else {
		g.line("%s %s", pick(g, "break", "continue"), pick(g, "", pick(g, g.loops...)))
	}
	g.line("}")
}
