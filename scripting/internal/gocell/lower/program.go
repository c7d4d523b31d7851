package lower

import (
	"fmt"
	"go/constant"
	"go/token"
	"go/types"
	"reflect"
	"strings"

	"golang.org/x/tools/go/ssa"
	"golang.org/x/tools/go/types/typeutil"

	"luciola/scripting/internal/gocell/support"
)

// A program is a lowering under way. It names all that functions share.
type program struct {
	Input
	ssa *ssa.Program
	out Program
	// pos is the last place in the user's source that the lowering has reached.
	pos token.Pos
	// recovers says that the program calls recover, and so can see the text of a panic.
	recovers bool
	// statements holds the parts of the source within which reads may move.
	statements statements

	declarations, bodies strings.Builder
	// queue holds the functions that are needed and not yet written.
	queue     []*ssa.Function
	functions map[*ssa.Function]*support.Func
	globals   map[*ssa.Global]string
	shared    map[any]string
	typeNames map[reflect.Type]string
	variables int

	// These are indexed by types.Type, and hold a reflect.Type, a *support.Type and an int.
	lowered, described, signatures typeutil.Map
}

func newProgram(in Input) *program {
	return &program{
		Input: in,
		out: Program{
			Types:     map[string]reflect.Value{},
			Constants: map[string]support.Value{},
			Exported:  map[string]support.Value{},
		},
		statements: findStatements(in.Main.File),
		functions:  map[*ssa.Function]*support.Func{},
		globals:    map[*ssa.Global]string{},
		shared:     map[any]string{},
		typeNames:  map[reflect.Type]string{},
	}
}

var (
	intType     = reflect.TypeFor[int]()
	boolType    = reflect.TypeFor[bool]()
	anyType     = reflect.TypeFor[any]()
	actionType  = reflect.TypeFor[func()]()
	frameType   = reflect.TypeFor[*support.Frame]()
	panicType   = reflect.TypeFor[*support.Panic]()
	cursorType  = reflect.TypeFor[*support.Cursor]()
	channelType = reflect.TypeFor[*support.Channel]()
)

func (p *program) text() string {
	var text strings.Builder
	fmt.Fprintf(&text, "package cell\nimport types %q\n", TypesPath)
	fmt.Fprintf(&text, "var %s, %s, %s int\n", support.LineVariable, support.CallsVariable, support.TurnsVariable)
	fmt.Fprintf(&text, "var %s %s\n", support.FrameVariable, p.typeName(frameType))
	fmt.Fprintf(&text, "var %s %s\n", support.OfferVariable, p.typeName(panicType))
	return text.String() + p.declarations.String() + p.bodies.String()
}

// line returns the line of a place in the user's source, and 0 for any other place.
func (p *program) line(pos token.Pos) int {
	if pos < p.Main.File.FileStart || pos > p.Main.File.FileEnd {
		return 0
	}
	return p.Files.PositionFor(pos, false).Line
}

// typeName returns what the text calls a type.
func (p *program) typeName(t reflect.Type) string {
	if t.Name() == t.Kind().String() && t.PkgPath() == "" {
		return t.Name()
	}
	if p.typeNames[t] == "" {
		name := fmt.Sprint("T", len(p.typeNames))
		p.out.Types[name] = reflect.Zero(reflect.PointerTo(t))
		p.typeNames[t] = "types." + name
	}
	return p.typeNames[t]
}

// declare returns a new global variable. Its first letter tells a reader of the text what it is for.
func (p *program) declare(letter string, t reflect.Type) string {
	p.variables++
	name := fmt.Sprint(letter, p.variables)
	fmt.Fprintf(&p.declarations, "var %s %s\n", name, p.typeName(t))
	return name
}

func (p *program) global(g *ssa.Global) string {
	if p.globals[g] == "" {
		p.globals[g] = p.declare("G", p.typeOf(g.Type()).Elem())
	}
	return p.globals[g]
}

// constant returns a global that holds a value, or zero for nil. Constants of one type and one key share a global.
func (p *program) constant(key any, t reflect.Type, value support.Value) string {
	key = [2]any{key, t}
	if p.shared[key] == "" {
		p.shared[key] = p.declare("C", t)
		if value != nil {
			p.out.Constants[p.shared[key]] = value
		}
	}
	return p.shared[key]
}

func (p *program) zero(t reflect.Type) string { return p.constant(nil, t, nil) }

// fixed returns a global that holds a number, a string or a bool.
func (p *program) fixed(x any) string {
	return p.constant(x, reflect.TypeOf(x), support.Fixed(reflect.ValueOf(x)))
}

// helper returns a global that holds a function of package support.
func (p *program) helper(fn any) string {
	v := reflect.ValueOf(fn)
	return p.constant(v.Pointer(), v.Type(), support.Fixed(v))
}

// operation returns a global that holds an operation, as a function with the given parameters and results.
func (p *program) operation(op support.Operation, params, results []reflect.Type) string {
	t := reflect.FuncOf(params, results, false)
	return p.constant(&op, t, op.As(t))
}

func (p *program) literal(c *ssa.Const) string {
	t := p.typeOf(c.Type())
	if c.Value == nil {
		return p.zero(t)
	}
	v := reflect.New(t).Elem()
	switch {
	case v.CanInt():
		v.SetInt(c.Int64())
	case v.CanUint():
		v.SetUint(c.Uint64())
	case t.Kind() == reflect.Float32:
		x, _ := constant.Float32Val(constant.ToFloat(c.Value))
		v.SetFloat(float64(x) + 0) // The sum turns -0, which no constant is, into 0.
	case v.CanFloat():
		v.SetFloat(c.Float64() + 0)
	case v.CanComplex():
		v.SetComplex(c.Complex128())
	case t.Kind() == reflect.Bool:
		v.SetBool(constant.BoolVal(c.Value))
	default:
		v.SetString(constant.StringVal(c.Value))
	}
	return p.fixed(v.Interface())
}

// function returns the lowered form of a function that has a body, and sees to it that the body is written.
func (p *program) function(fn *ssa.Function) *support.Func {
	if f := p.functions[fn]; f != nil {
		return f
	}
	f := &support.Func{Name: fmt.Sprint("F", len(p.functions)), Defers: fn.Recover != nil}
	p.functions[fn] = f
	p.queue = append(p.queue, fn)
	for _, param := range parameters(fn) {
		f.Params = append(f.Params, p.declare("P", p.typeOf(param.Type())))
	}
	for _, t := range p.typesOf(fn.Signature.Results()) {
		f.Results = append(f.Results, p.declare("R", t))
	}
	return f
}

// parameters returns what a function captures, followed by its receiver and its parameters.
func parameters(fn *ssa.Function) []ssa.Value {
	var all []ssa.Value
	for _, captured := range fn.FreeVars {
		all = append(all, captured)
	}
	for _, param := range fn.Params {
		all = append(all, param)
	}
	return all
}

// functionValue returns a global that holds a function which captures nothing. A receiver is its first parameter.
func (p *program) functionValue(fn *ssa.Function) string {
	t := p.functionType(fn)
	if compiled := p.compiledFunction(fn); compiled != nil {
		return p.constant(fn, t, support.Compiled(compiled, t))
	}
	return p.constant(fn, t, support.Function(p.function(fn), t))
}

func (p *program) functionType(fn *ssa.Function) reflect.Type {
	params := p.typesOf(fn.Signature.Params())
	if receiver := fn.Signature.Recv(); receiver != nil {
		params = append([]reflect.Type{p.typeOf(receiver.Type())}, params...)
	}
	return reflect.FuncOf(params, p.typesOf(fn.Signature.Results()), false)
}

// compiledFunction returns nil for a function that must be lowered.
func (p *program) compiledFunction(fn *ssa.Function) support.Value {
	if generic := fn.Origin(); generic != nil && generic.Object() != nil {
		if v, ok := p.Compiled.Instance(generic.Object(), p.functionType(fn)); ok {
			return support.Fixed(v)
		}
	}
	if fn.Blocks != nil {
		return nil
	}
	if p.line(fn.Pos()) != 0 {
		p.refuse("the function %s has no body", fn.Name())
	}
	if receiver := fn.Signature.Recv(); receiver != nil {
		method, _ := p.typeOf(receiver.Type()).MethodByName(fn.Name())
		return support.Fixed(method.Func)
	}
	if standIn, ok := support.StandIn(fn.Object().(*types.Func).FullName()); ok {
		return standIn
	}
	return support.Fixed(p.Compiled.Value(fn.Object()))
}
