package randomgo

// goroutine starts one that may do anything, since the function waits for it at once.
func (g *generator) goroutine() {
	t, done := g.someType(anyType), g.name("done")
	argument := g.operand(t)
	g.line("%s := make(chan %s, %d)", done, t, g.rand.IntN(2))
	g.nested(func() {
		g.line("go func(%s %s) {", g.declare(t), t)
		g.closureBody()
		g.line("%s <- %s\n}(%s)", done, g.operand(t), argument)
	})
	received := g.declare(t)
	g.line(pick(g,
		"%[1]s := <-%[2]s",
		"%[1]s, _ := <-%[2]s",
		"var %[1]s %[3]s\nselect {\ncase %[1]s = <-%[2]s:\ncase (chan int)(nil) <- 1:\n}",
	)+"\n_ = %[1]s", received, done, t)
	g.note(t, received)
}

// workers runs one function without effects on several goroutines, which stop between its statements to report.
func (g *generator) workers() {
	t := g.someType((*typ).zeroIsValid)
	g.inFunction(nil, true, func() {
		g.line(`note("%%v", inTurns(func(%s int, report func(%s)) {`, g.declare(intType), t)
		for range 2 {
			g.statements(1)
			g.line("report(%s)", g.operand(t))
		}
		g.line("}))")
	})
}
