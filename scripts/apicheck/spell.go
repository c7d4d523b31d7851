package main

import (
	"fmt"
	"go/types"
	"iter"
	"strings"
)

// spell writes a type without what a program cannot notice: aliases, and the names of parameters.
func (d *description) spell(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		own, _, _ := strings.Cut(t.Origin().String(), "[")
		if t.TypeArgs().Len() == 0 {
			return d.meet(t, own)
		}
		return d.meet(t, own) + "[" + list(t.TypeArgs().Types(), d.spell) + "]"
	case *types.TypeParam:
		return fmt.Sprint("T", t.Index())
	case *types.Pointer:
		return "*" + d.spell(t.Elem())
	case *types.Slice:
		return "[]" + d.spell(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), d.spell(t.Elem()))
	case *types.Map:
		return fmt.Sprintf("map[%s]%s", d.spell(t.Key()), d.spell(t.Elem()))
	case *types.Chan:
		return [...]string{types.SendRecv: "chan ", types.SendOnly: "chan<- ", types.RecvOnly: "<-chan "}[t.Dir()] +
			d.spell(t.Elem())
	case *types.Signature:
		return d.signature(t)
	case *types.Struct:
		fields := list(t.Fields(), func(f *types.Var) string { return f.Name() + " " + d.spell(f.Type()) })
		return "struct{" + fields + "}"
	case *types.Interface:
		methods := list(t.Methods(), func(m *types.Func) string { return m.Name() + " " + d.spell(m.Type()) })
		return "interface{" + methods + strings.Join(d.terms(t), " | ") + "}"
	default:
		return t.String()
	}
}

func (d *description) signature(s *types.Signature) string {
	text := "func"
	if s.TypeParams().Len() > 0 {
		constraint := func(p *types.TypeParam) string { return d.spell(p.Constraint()) }
		text += "[" + list(s.TypeParams().TypeParams(), constraint) + "]"
	}
	typeOf := func(v *types.Var) string { return d.spell(v.Type()) }
	text += "(" + list(s.Params().Variables(), typeOf)
	if s.Variadic() {
		text += "..."
	}
	return text + ") (" + list(s.Results().Variables(), typeOf) + ")"
}

// terms spells the types that a constraint lists.
func (d *description) terms(constraint *types.Interface) (terms []string) {
	for embedded := range constraint.EmbeddedTypes() {
		union, ok := embedded.(*types.Union)
		if !ok {
			if !constraint.IsMethodSet() {
				terms = append(terms, d.spell(embedded))
			}
			continue
		}
		for term := range union.Terms() {
			terms = append(terms, map[bool]string{true: "~"}[term.Tilde()]+d.spell(term.Type()))
		}
	}
	return terms
}

func list[T any](items iter.Seq[T], spell func(T) string) string {
	var words []string
	for item := range items {
		words = append(words, spell(item))
	}
	return strings.Join(words, ", ")
}
