package machine

import (
	"errors"
	"slices"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"luciola/scripting/internal/compiler/code"
	"luciola/scripting/internal/compiler/value"
	"luciola/scripting/internal/dialect"
	"luciola/scripting/internal/lang"
)

func (m *Machine) callInstr(in *code.Instr, f *operands) value.Value {
	base := len(m.args)
	args, keywords := m.push(in.Args, f), in.Keywords
	if in.B != code.Absent || in.C != code.Absent {
		args, keywords = m.spread(args, keywords, f.optional(in.B), f.optional(in.C))
	}
	result := m.call(f.get(in.A), args, keywords)
	m.args = m.args[:base]
	return result
}

// spread adds the arguments of *rest and **named, either of which may be Unbound.
func (m *Machine) spread(args []value.Value, keywords []string, rest, named value.Value) ([]value.Value, []string) {
	positional := len(args) - len(keywords)
	all := slices.Clone(args[:positional])
	if rest.Kind != value.Unbound {
		elements, ok := m.Elements(rest)
		if !ok {
			m.ask("(lambda *a: None)(*a)", rest)
		}
		for i := range elements.Len() {
			all = append(all, elements.At(i))
		}
	}
	all, keywords = append(all, args[positional:]...), slices.Clone(keywords)
	if named.Kind == value.Unbound {
		return all, keywords
	}
	if named.Kind != value.Dict {
		named = m.ask("return (lambda **a: a)(**a)", named)
	}
	table := named.Table()
	for entry := range table.Entries {
		key := table.Keys.At(entry)
		if key.Kind != value.String {
			m.ask("(lambda **a: None)(**a)", named)
		}
		keywords, all = append(keywords, key.Text()), append(all, table.Values.At(entry))
	}
	return all, keywords
}

func (m *Machine) callClosure(c *closure, args []value.Value, keywords []string) value.Value {
	if c.unit == nil {
		m.beAlone()
		m.world.link(c)
	}
	if c.instance.outdated != nil {
		m.checkStatics(c.instance, c.unit.Unit)
	}
	base, params := len(m.args), &c.unit.Params
	if len(keywords) > 0 || len(args) != params.Positional || params.Count() != len(args) {
		args = m.bind(c, args, keywords)
	}
	at, depth := m.at, m.depth
	if at != nil {
		m.depth += at.Site.Depth
	}
	if m.depth >= lang.MaxCalls {
		m.cancel(lang.ErrTooDeep)
	}
	// A run that ends here is said to end within the function.
	m.callers, m.at = append(m.callers, at), &c.unit.Code[0]
	m.Poll()
	result := m.invoke(c, args)
	m.callers = m.callers[:len(m.callers)-1]
	m.at, m.depth, m.args = at, depth, m.args[:base]
	return result
}

// bind returns a value for each of a function's parameters, on the stack of arguments.
func (m *Machine) bind(c *closure, args []value.Value, keywords []string) []value.Value {
	params, positional := &c.unit.Params, len(args)-len(keywords)
	base := len(m.args)
	m.args = append(m.args, make([]value.Value, params.Count())...)
	bound := m.args[base:]
	taken := copy(bound[:params.Positional], args[:positional])
	fits := params.Rest || taken == positional
	if params.Rest {
		bound[len(params.Names)] = m.Pool.NewArray(args[taken:positional]).As(value.Tuple)
	}
	var others *value.Table
	if params.Keywords {
		bound[len(bound)-1] = m.Pool.NewTable(value.Dict, 0)
		others = bound[len(bound)-1].Table()
	}
	for i, keyword := range keywords {
		switch place := slices.Index(params.Names, keyword); {
		case place >= 0:
			fits = fits && bound[place].Kind == value.Unbound
			bound[place] = args[positional+i]
		case others != nil:
			before := others.Live
			others.Put(value.OfString(keyword), args[positional+i])
			fits = fits && others.Live > before
		default:
			fits = false
		}
	}
	for i := taken; i < len(params.Names); i++ {
		if bound[i].Kind == value.Unbound {
			bound[i] = c.defaults[i]
		}
		fits = fits && bound[i].Kind != value.Unbound
	}
	if !fits {
		m.refuseCall(c, positional, keywords)
	}
	return bound
}

// refuseCall fails with the interpreter's error for arguments that do not fit.
func (m *Machine) refuseCall(c *closure, positional int, keywords []string) {
	fn, isOriginal := c.exported.(*starlark.Function)
	if !isOriginal {
		fn = c.unit.likeness()
	}
	nones := slices.Repeat(starlark.Tuple{starlark.None}, positional+len(keywords))
	args, named := splitKeywords(nones, keywords)
	_, err := starlark.Call(new(starlark.Thread), fn, args, named)
	if eval, ok := errors.AsType[*starlark.EvalError](err); ok && !isOriginal {
		eval.CallStack[0].Pos = c.unit.Definition.Pos
	}
	m.Fail(err)
}

// emptyFunction returns a function with a unit's name and parameters.
func emptyFunction(u *code.Unit) *starlark.Function {
	var params []string
	for _, param := range u.Definition.Params {
		switch p := param.(type) {
		case *syntax.Ident:
			params = append(params, p.Name)
		case *syntax.BinaryExpr:
			params = append(params, p.X.(*syntax.Ident).Name+" = None")
		case *syntax.UnaryExpr:
			text := p.Op.String()
			if name, ok := p.X.(*syntax.Ident); ok {
				text += name.Name
			}
			params = append(params, text)
		}
	}
	name, list := u.Definition.Name, strings.Join(params, ", ")
	source := "def " + name + "(" + list + "): pass"
	if name == "lambda" {
		name, source = "f", "f = lambda "+list+": None"
	}
	file, err := dialect.Parse("", source)
	if err != nil {
		panic(err)
	}
	program, err := starlark.FileProgram(file, func(string) bool { return false })
	if err != nil {
		panic(err)
	}
	globals, err := program.Init(new(starlark.Thread), nil)
	if err != nil {
		panic(err)
	}
	return globals[name].(*starlark.Function)
}
