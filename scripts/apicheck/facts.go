package main

import (
	"fmt"
	"go/constant"
	"go/types"
	"maps"
	"reflect"
	"slices"
	"strings"
)

// mayRise is the one constant whose value a release may raise.
const mayRise = "luciola/solver.EngineVersion"

// lostFacts returns, sorted, the facts of old that now lacks.
func lostFacts(old, now module) []string {
	var names []name
	for _, path := range slices.Sorted(maps.Keys(old)) {
		for _, identifier := range old[path].Scope().Names() {
			if old[path].Scope().Lookup(identifier).Exported() {
				names = append(names, name{path, identifier})
			}
		}
	}
	lost, kept := describe(old, names), describe(now, names)
	maps.DeleteFunc(lost, func(fact string, _ bool) bool { return kept[fact] })
	return slices.Sorted(maps.Keys(lost))
}

// A name is an exported one, with the path of its package.
type name struct{ path, identifier string }

func (n name) String() string { return n.path + "." + n.identifier }

// A description is the facts of a module, in the making.
type description struct {
	facts map[string]bool
	// called has what the facts call each of the module's types, and met lists those types in order.
	called map[*types.TypeName]string
	met    []*types.Named
	// root is the first element of the module's paths.
	root string
}

// describe returns the facts of some names, and of the types that they lead to.
func describe(m module, names []name) map[string]bool {
	d := &description{facts: map[string]bool{}, called: map[*types.TypeName]string{}}
	objects := map[name]types.Object{}
	for _, n := range names {
		if m[n.path] == nil {
			continue
		}
		d.root, _, _ = strings.Cut(n.path, "/")
		objects[n] = m[n.path].Scope().Lookup(n.identifier)
		if declared, ok := objects[n].(*types.TypeName); ok {
			if named, ok := types.Unalias(declared.Type()).(*types.Named); ok {
				d.meet(named, n.String())
			}
		}
	}
	for _, n := range names {
		d.object(n, objects[n])
	}
	for described := 0; described < len(d.met); { // the list grows meanwhile
		d.members(d.met[described])
		described++
	}
	d.implementations()
	return d.facts
}

func (d *description) add(format string, args ...any) { d.facts[fmt.Sprintf(format, args...)] = true }

// meet returns what a type is called. One of the module's that is new takes the given name.
func (d *description) meet(named *types.Named, name string) string {
	object := named.Obj()
	if object.Pkg() == nil || !strings.HasPrefix(object.Pkg().Path()+"/", d.root+"/") {
		return name
	}
	if d.called[object] == "" {
		d.called[object] = name
		d.met = append(d.met, named.Origin())
	}
	return d.called[object]
}

func (d *description) object(n name, object types.Object) {
	switch object := object.(type) {
	case *types.Const:
		d.add("%s is a constant of type %s", n, d.spell(object.Type()))
		if n.String() != mayRise {
			d.add("%s is %s", n, object.Val().ExactString())
			return
		}
		value, _ := constant.Int64Val(object.Val())
		for least := range value {
			d.add("%s is at least %d", n, least+1)
		}
	case *types.Var:
		d.add("%s is a variable", n)
		d.add("%s is a value of type %s", n, d.spell(object.Type()))
	case *types.Func:
		d.add("%s is a value of type %s", n, d.spell(object.Type()))
	case *types.TypeName:
		d.add("%s is the type %s", n, d.spell(object.Type()))
	}
}

// members adds what a program can do with a type.
func (d *description) members(named *types.Named) {
	name := d.called[named.Obj()]
	d.add("%s has %d type parameters", name, named.TypeParams().Len())
	for param := range named.TypeParams().TypeParams() {
		d.add("%s has the type parameter %d %s", name, param.Index(), d.spell(param.Constraint()))
	}
	if types.Comparable(named) {
		d.add("%s is comparable", name)
	}
	switch underlying := named.Underlying().(type) {
	case *types.Struct:
		d.add("%s is a struct", name)
		d.fields(name, named, underlying)
	case *types.Interface:
		d.add("%s is an interface", name)
		// A new method would break the types that implement it, unless no other package can have any.
		hidden := func(method *types.Func) bool { return !method.Exported() }
		if !slices.ContainsFunc(slices.Collect(underlying.Methods()), hidden) {
			d.add("%s has exactly %d methods", name, underlying.NumMethods())
		}
		for _, term := range d.terms(underlying) {
			d.add("%s admits %s", name, term)
		}
	default:
		d.add("%s is defined as %s", name, d.spell(underlying))
	}
	for receiver, t := range map[string]types.Type{name: named, "*" + name: types.NewPointer(named)} {
		for method := range types.NewMethodSet(t).Methods() {
			if method.Obj().Exported() {
				d.add("%s has the method %s %s", receiver, method.Obj().Name(), d.spell(method.Type()))
			}
		}
	}
}

// fields adds the exported fields of a struct that is owner, or that owner embeds.
func (d *description) fields(name string, owner *types.Named, s *types.Struct) {
	for i := range s.NumFields() {
		field := s.Field(i)
		if selected, _, _ := types.LookupFieldOrMethod(owner, true, nil, field.Name()); selected == field {
			key, _, _ := strings.Cut(reflect.StructTag(s.Tag(i)).Get("json"), ",")
			d.add("%s has the field %s %s, with the JSON tag %q", name, field.Name(), d.spell(field.Type()), key)
			if s == owner.Underlying() {
				d.add("%s takes %s in a literal", name, field.Name())
			}
		}
		embedded := field.Type()
		if pointer, ok := embedded.(*types.Pointer); ok {
			embedded = pointer.Elem()
		}
		if inner, ok := embedded.Underlying().(*types.Struct); ok && field.Embedded() && inner != s {
			d.fields(name, owner, inner)
		}
	}
}

// implementations adds which type implements which interface. That may rest on unexported methods.
func (d *description) implementations() {
	for _, goal := range d.met {
		wanted, ok := goal.Underlying().(*types.Interface)
		if !ok || goal.TypeParams().Len() > 0 {
			continue
		}
		for _, named := range d.met {
			name := d.called[named.Obj()]
			for receiver, t := range map[string]types.Type{name: named, "*" + name: types.NewPointer(named)} {
				if named.TypeParams().Len() == 0 && types.Implements(t, wanted) {
					d.add("%s implements %s", receiver, d.called[goal.Obj()])
				}
			}
		}
	}
}
