package lower

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

	"luciola/scripting/internal/gocell/support"
)

// describe returns what an interface must know of a type, and sees to it that the type's methods are written.
func (p *program) describe(t types.Type) *support.Type {
	t = types.Default(types.Unalias(t))
	if d, ok := p.described.At(t).(*support.Type); ok {
		return d
	}
	d := &support.Type{Name: p.printedName(t), Lowered: p.typeOf(t), Exact: p.isExact(t)}
	p.described.Set(t, d)
	if !d.Exact || types.IsInterface(t) {
		d.Methods = p.methods(t)
	}
	if d.Exact {
		return d
	}
	switch u := t.Underlying().(type) {
	case *types.Map:
		d.Key, d.Elem = p.describe(u.Key()), p.describe(u.Elem())
	case interface{ Elem() types.Type }:
		d.Elem = p.describe(u.Elem())
	case *types.Struct:
		for field := range u.Fields() {
			described := support.Field{Name: field.Name(), Exported: field.Exported(), Type: p.describe(field.Type())}
			d.Fields = append(d.Fields, described)
		}
	}
	return d
}

func (p *program) methods(t types.Type) map[string]support.Method {
	methods := map[string]support.Method{}
	for selection := range p.ssa.MethodSets.MethodSet(t).Methods() {
		signature := selection.Type().(*types.Signature)
		if p.signatures.At(signature) == nil {
			p.signatures.Set(signature, p.signatures.Len())
		}
		method := support.Method{Signature: p.signatures.At(signature).(int), Lowered: p.signature(signature, false)}
		if fn := p.ssa.MethodValue(selection); fn != nil {
			method.Func = p.function(fn)
		}
		methods[selection.Obj().Name()] = method
	}
	return methods
}

// isExact reports whether t is the very type that typeOf gives.
func (p *program) isExact(t types.Type) bool {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		return p.Compiled.Type(t) != nil
	case *types.Struct:
		return t.NumFields() == 0
	case *types.Interface:
		return t.Empty()
	case *types.Chan:
		return false
	case *types.Signature:
		if t.Variadic() {
			return false
		}
	}
	return !slices.ContainsFunc(parts(t), func(part types.Type) bool { return !p.isExact(part) })
}

// printedName returns what %T prints for a type, in a program whose package is main.
func (p *program) printedName(t types.Type) string {
	if p.isExact(t) {
		return p.typeOf(t).String()
	}
	var names []string
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		name := p.packageName(t.Obj().Pkg()) + "." + t.Obj().Name()
		for arg := range t.TypeArgs().Types() {
			names = append(names, p.printedName(arg))
		}
		if names == nil {
			return name
		}
		return name + "[" + strings.Join(names, ",") + "]"
	case *types.Pointer:
		return "*" + p.printedName(t.Elem())
	case *types.Slice:
		return "[]" + p.printedName(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), p.printedName(t.Elem()))
	case *types.Map:
		return fmt.Sprintf("map[%s]%s", p.printedName(t.Key()), p.printedName(t.Elem()))
	case *types.Struct:
		for field := range t.Fields() {
			names = append(names, field.Name()+" "+p.printedName(field.Type()))
		}
		return "struct { " + strings.Join(names, "; ") + " }"
	case *types.Chan:
		return channelWords[t.Dir()] + p.printedName(t.Elem())
	case *types.Signature:
		return "func" + p.printedSignature(t)
	case *types.Interface:
		for method := range t.Methods() {
			name := method.Name()
			if !method.Exported() {
				name = p.packageName(method.Pkg()) + "." + name
			}
			names = append(names, name+p.printedSignature(method.Signature()))
		}
		return "interface { " + strings.Join(names, "; ") + " }"
	}
	return t.String()
}

var channelWords = map[types.ChanDir]string{
	types.SendRecv: "chan ", types.SendOnly: "chan<- ", types.RecvOnly: "<-chan ",
}

// printedSignature leaves out the names of parameters and results.
func (p *program) printedSignature(t *types.Signature) string {
	list := func(tuple *types.Tuple) (names []string) {
		for v := range tuple.Variables() {
			names = append(names, p.printedName(v.Type()))
		}
		return names
	}
	params, results := list(t.Params()), list(t.Results())
	if last := len(params) - 1; t.Variadic() {
		params[last] = "..." + strings.TrimPrefix(params[last], "[]")
	}
	text := "(" + strings.Join(params, ", ") + ")"
	switch len(results) {
	case 0:
		return text
	case 1:
		return text + " " + results[0]
	}
	return text + " (" + strings.Join(results, ", ") + ")"
}

func (p *program) packageName(pkg *types.Package) string {
	if pkg == p.Main.Types {
		return "main"
	}
	return pkg.Name()
}
