package randomgo

import "strings"

// closureBody writes statements that use the variables around them.
func (g *generator) closureBody() {
	last := g.variables[len(g.variables)-1]
	g.inFunction(nil, false, func() {
		g.note(last.typ, last.name)
		g.statements(1 + g.rand.IntN(2))
	})
}

func (g *generator) closure() {
	name, t := g.name("closure"), g.someType(anyType)
	g.nested(func() {
		g.line("%s := func(%s %s) {", name, g.declare(t), t)
		g.closureBody()
		g.line("}")
	})
	for range 2 {
		g.assignment()
		g.line("%s(%s)", name, g.operand(t))
	}
}

// method takes a method's value, changes the receiver, and then calls the method.
func (g *generator) method() {
	t := g.someType(func(t *typ) bool { return t.hasMethods })
	receiver, get, bump := g.define(t), g.name("get"), g.name("bump")
	g.line("%s := %s.get", get, pick(g, receiver, "(&"+receiver+")", "getter("+receiver+")", "getter(&"+receiver+")"))
	g.line("%s := %s.bump", bump, pick(g, receiver, "bumper(&"+receiver+")"))
	g.line("%s(%s)", bump, g.operand(intType))
	g.line("%s.bump(%s)", receiver, g.operand(intType))
	g.note(intType, get+"("+g.operand(intType)+")")
	g.note(t, receiver)
}

// heldMethod keeps method values in interfaces, changes what they were taken from, and then calls them.
func (g *generator) heldMethod() {
	t := g.someType(func(t *typ) bool { return t.hasMethods })
	names := strings.NewReplacer("VALUE", g.define(t), "FACE", g.define(getterType), "HELD", g.name("held"),
		"TYPE", t.name, "NUMBER", g.variableOf(intType))
	sources := []string{
		"VALUE.get", "(&VALUE).get", "VALUE.bump", "FACE.get", "bumper(&VALUE).get", "bumper(&VALUE).bump",
		"lookup(FACE.get)", "lookup(VALUE.get).get", "struct{ getter }{FACE}.get", "any(VALUE).(getter).get",
		"getter.get", "bumper.bump", "TYPE.get", "(*TYPE).bump", "same[getter](VALUE).get",
	}
	held := list(make([]string, 3), func(string) string { return pick(g, sources...) })
	g.line("%s", names.Replace("FACE = "+pick(g, "FACE", "VALUE", "&VALUE")+"\nHELD := []any{"+held+"}"))
	g.line("%s", names.Replace("VALUE.bump(NUMBER)\nFACE = "+g.operand(getterType)))
	g.assignment()
	g.line("%s", names.Replace(callHeld))
}

const callHeld = `for _, held := range HELD {
note("%T", held)
switch method := held.(type) {
case func(int) int:
note("%d", method(NUMBER))
case func(int):
method(NUMBER)
case getter:
note("%d", method.get(NUMBER))
case func(getter, int) int:
note("%d %d", method(FACE, NUMBER), method(VALUE, NUMBER))
case func(bumper, int):
method(&VALUE, NUMBER)
case func(TYPE, int) int:
note("%d", method(VALUE, NUMBER))
case func(*TYPE, int):
method(&VALUE, NUMBER)
}
note("%d", VALUE.get(1))
}`

// deferStatement defers a call whose arguments may change before it is made.
func (g *generator) deferStatement() {
	t := g.someType((*typ).isPrintable)
	argument := g.expression(t)
	switch g.rand.IntN(4) {
	case 0:
		g.line(`defer note("deferred %%v", %s)`, argument)
	case 1:
		receiver := g.variableOf(g.someType(func(t *typ) bool { return t.hasMethods }))
		g.line("defer %s.bump(%s)", receiver, g.operand(intType))
	default:
		g.nested(func() {
			g.line("defer func(%s %s) {", g.declare(t), t)
			g.closureBody()
			g.line("}(%s)", argument)
		})
	}
}

// deferring writes a function that defers, may panic and recover, and has a named result.
func (g *generator) deferring() {
	t := g.someType((*typ).zeroIsValid)
	g.inFunction([]*typ{t}, false, func() {
		result := g.declare(t)
		g.line(`note("%%v", func() (%s %s) {`, result, t)
		if g.recovers {
			g.line("defer func() {\nif cause := recover(); cause != nil {\nnote(\"recovered %%v\", cause)")
			g.line("%s = %s\n}\n}()", result, g.operand(t))
		}
		for range 1 + g.rand.IntN(2) {
			g.deferStatement()
			g.statements(1)
		}
		if g.recovers {
			g.mayPanic()
		}
		g.line("return %s\n}())", g.operand(t))
	})
}

func (g *generator) mayPanic() {
	if g.oneIn(4) {
		g.line("defer func() { panic(%s) }()", g.expression(g.someType((*typ).isPrintable)))
	}
	g.line("%s", g.fill(intType, pick(g,
		`panic(fmt.Errorf("at %d: %w", E, failure{E}))`,
		`note("%d", []int{1, 2, 3}[E%6])`,
		`note("%d", make([]int, 2, 3)[E%4:wrap(E, 5)])`,
		`note("%q", same("abc")[E%5:])`,
		`note("%d", O/(E%2))`,
		`note("%d", 1<<(E%3))`,
		`note("%d", *choose(E > 0, nil, new(int)))`,
		`note("%d", choose[getter](E > 0, nil, plain(1)).get(2))`,
		`note("%d", choose[any](E > 0, "one", 1).(int))`,
		`choose(E > 0, nil, map[int]int{})[1] = 2`,
		`choose(E > 0, nil, func() {})()`,
		`_ = any(choose[getter](E > 0, nil, plain(1)).get)`,
		`_ = any(choose(E > 0, nil, new(plain)).get)`,
		`close(choose(E > 0, nil, make(chan int)))`,
	)))
}

// idioms are statements in which the order or the sharing matters. X and Y are ints, and S is a slice of ints.
var idioms = []string{
	`note("%d %d", X, step(&X))`,
	`Y = X + step(&X)*X`,
	`X += step(&X)`,
	`S[len(S)-1] = grow(&S)`,
	`note("%d", S[0]+step(&S[0]))`,
	`X, Y = Y, step(&Y)`,
	`X = 0; X, S[X] = len(S)-1, Y`,
	`{ a := make([]int, 1, 4); b := append(a, X); c := append(a, Y); note("%v %v %v", a, b, c) }`,
	`{ a := [3]int{X, Y}; b := a; s := a[1:]; s[0]++; for i, v := range a { a[2] += i + v }; note("%v %v", a, b) }`,
	`{ var root *tree[int]; for _, v := range S { root = root.insert(v) }; note("%v", root.insert(X).list()) }`,
	`{ var k stack[pair[int, int]]; k.push(pair[int, int]{X, Y}); k.push(k.pop().swap()); note("%+v", k) }`,
	`{ var p *struct{ rows [2][3]int }; for i := range p.rows[X] { Y += i } }`,
	`sort.Slice(S, func(i, j int) bool { return S[i]%3 < S[j]%3 })`,
	`note("%v", mapped(S, func(v int) plain { X += v; return plain(X) }))`,
	`{ var f failure; err := fmt.Errorf("%w", failure{X}); ok := errors.As(err, &f); note("%v %v", ok, f) }`,
	`{ m := map[int][]int{}; for i, v := range S { m[v%2] = append(m[v%2], i) }; note("%v", m) }`,
}

func (g *generator) idiom() {
	x, y, s := g.variableOf(intType), g.variableOf(intType), g.variableOf(sliceOf(intType))
	idiom := pick(g, idioms...)
	// The first pair keeps the S of sort.Slice.
	idiom = strings.NewReplacer("Slice", "Slice", "X", x, "Y", y, "S", s).Replace(idiom)
	g.line("%s\nnote(\"%%v %%v %%v\", %s, %s, %s)", idiom, x, y, s)
}
