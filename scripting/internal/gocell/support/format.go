package support

import (
	"cmp"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"
)

// Package fmt answers %T and %p itself. So for a box, they are replaced by these verbs.
const (
	typeVerb    = 'Ŧ'
	addressVerb = 'Þ'
)

// Format prints the boxed value as package fmt prints one of the type that the user declared.
func (b box) Format(out fmt.State, verb rune) {
	switch verb {
	case typeVerb:
		_, _ = fmt.Fprintf(out, fmt.FormatString(out, 's'), b.typ.Name)
	case addressVerb:
		_, _ = fmt.Fprintf(out, fmt.FormatString(out, 'p'), b.value)
	default:
		p := printer{runtime: b.runtime, out: out, verb: verb, goSyntax: verb == 'v' && out.Flag('#')}
		p.print(reflect.ValueOf(b.value), b.typ)
	}
}

// A printer prints one value. Each part of the value gets a copy.
type printer struct {
	runtime  *Runtime
	out      fmt.State
	verb     rune
	goSyntax bool
	// depth counts the values that hold this one.
	depth int
	// hidden says that the value lies in an unexported field, where fmt calls no methods.
	hidden bool
}

func (p printer) text(s string) { _, _ = io.WriteString(p.out, s) }

func (p printer) plain(x any) { _, _ = fmt.Fprintf(p.out, fmt.FormatString(p.out, p.verb), x) }

func (p printer) print(v reflect.Value, t *Type) {
	const maxDepth = 1000
	if p.depth > maxDepth {
		panic("the value contains itself")
	}
	if v.Kind() == reflect.Interface {
		p.printInterface(v, t)
		return
	}
	if !p.hidden && p.printByMethod(v, t) {
		return
	}
	outermost := p.depth == 0
	p.depth++
	switch kind := v.Kind(); {
	case v.Type() == reflect.TypeFor[*Channel]():
		p.printPointer(v, t, false)
	case kind == reflect.Pointer:
		p.printPointer(v, t, outermost)
	case t.Exact:
		p.plain(v.Interface())
	case p.goSyntax && (kind == reflect.Slice || kind == reflect.Map) && v.IsNil():
		p.text(t.Name + "(nil)")
	case kind == reflect.Struct:
		p.printStruct(v, t)
	case kind == reflect.Slice, kind == reflect.Array:
		p.printSequence(v, t)
	case kind == reflect.Map:
		p.printMap(v, t)
	case strings.HasPrefix(fmt.Sprintf("%"+string(p.verb), reflect.Zero(v.Type())), "%!"):
		p.text(fmt.Sprintf("%%!%c(%s=%v)", p.verb, t.Name, v))
	default:
		p.plain(v.Interface())
	}
}

func (p printer) printInterface(v reflect.Value, t *Type) {
	switch x := v.Interface().(type) {
	case box:
		p.print(reflect.ValueOf(x.value), x.typ)
	case nil:
		if p.goSyntax {
			p.text(t.Name + "(nil)")
		} else {
			p.text("<nil>")
		}
	default:
		p.print(v.Elem(), &Type{Name: typeName(x), Exact: true})
	}
}

// printByMethod prints a value that says itself how it looks, and reports whether it is one.
func (p printer) printByMethod(v reflect.Value, t *Type) bool {
	if has[func(fmt.State, rune)](t, "Format") {
		box{p.runtime, t, v.Interface()}.call("Format", reflect.ValueOf(p.out), reflect.ValueOf(p.verb))
		return true
	}
	names := []string{"Error", "String"}
	if p.goSyntax {
		names = []string{"GoString"}
	}
	for _, name := range names {
		switch {
		case !strings.ContainsRune("vsqxX", p.verb):
		case t.Exact && v.MethodByName(name).IsValid():
			p.plain(v.Interface())
			return true
		case has[func() string](t, name):
			p.printResult(box{p.runtime, t, v.Interface()}, name)
			return true
		}
	}
	return false
}

func (p printer) printResult(b box, method string) {
	failed := b.runtime.attempt(func() {
		text := b.call(method)[0].String()
		if p.goSyntax {
			p.text(text)
		} else {
			p.plain(text)
		}
	})
	v := reflect.ValueOf(b.value)
	switch {
	case failed == nil, b.runtime.stopped != nil:
	case v.Kind() == reflect.Pointer && v.IsNil():
		p.text("<nil>")
	default:
		p.text(fmt.Sprintf("%%!%c(PANIC=%s method: %v)", p.verb, method, failed.value()))
	}
}

func (p printer) printPointer(v reflect.Value, t *Type, outermost bool) {
	composite := []reflect.Kind{reflect.Struct, reflect.Slice, reflect.Array, reflect.Map}
	switch {
	case outermost && slices.Contains(composite, v.Elem().Kind()):
		p.text("&")
		p.print(v.Elem(), t.Elem)
	case p.goSyntax && v.IsNil():
		p.text("(" + t.Name + ")(nil)")
	case p.goSyntax:
		p.text(fmt.Sprintf("(%s)(%#x)", t.Name, v.Pointer()))
	default:
		p.plain(v.UnsafePointer())
	}
}

// printList prints the n parts of a value between two brackets.
func (p printer) printList(t *Type, opening, closing string, n int, printPart func(i int)) {
	separator := " "
	if p.goSyntax {
		opening, separator, closing = t.Name+"{", ", ", "}"
	}
	p.text(opening)
	for i := range n {
		if i > 0 {
			p.text(separator)
		}
		printPart(i)
	}
	p.text(closing)
}

func (p printer) printStruct(v reflect.Value, t *Type) {
	if len(t.Fields) != v.NumField() { // It is declared as a compiled struct, which has fields of its own.
		p.plain(v.Interface())
		return
	}
	p.printList(t, "{", "}", len(t.Fields), func(i int) {
		field, inner := t.Fields[i], p
		if p.goSyntax || p.verb == 'v' && p.out.Flag('+') {
			p.text(field.Name + ":")
		}
		inner.hidden = p.hidden || !field.Exported
		inner.print(v.Field(i), field.Type)
	})
}

func (p printer) printSequence(v reflect.Value, t *Type) {
	if v.Type().Elem().Kind() == reflect.Uint8 && strings.ContainsRune("sqxX", p.verb) {
		p.plain(v.Interface())
		return
	}
	p.printList(t, "[", "]", v.Len(), func(i int) { p.print(v.Index(i), t.Elem) })
}

func (p printer) printMap(v reflect.Value, t *Type) {
	var entries [][2]reflect.Value
	for key, element := range v.Seq2() {
		entries = append(entries, [2]reflect.Value{key, element})
	}
	slices.SortFunc(entries, func(a, b [2]reflect.Value) int { return compareKeys(a[0], b[0]) })
	p.printList(t, "map[", "]", len(entries), func(i int) {
		p.print(entries[i][0], t.Key)
		p.text(":")
		p.print(entries[i][1], t.Elem)
	})
}

// compareKeys gives the order in which fmt prints a map's keys.
func compareKeys(a, b reflect.Value) int {
	order := 0
	switch kind := a.Kind(); {
	case a.CanInt():
		return cmp.Compare(a.Int(), b.Int())
	case a.CanUint():
		return cmp.Compare(a.Uint(), b.Uint())
	case a.CanFloat():
		return cmp.Compare(a.Float(), b.Float())
	case kind == reflect.Struct:
		for i := 0; i < a.NumField() && order == 0; i++ {
			order = compareKeys(a.Field(i), b.Field(i))
		}
	case kind == reflect.Array:
		for i := 0; i < a.Len() && order == 0; i++ {
			order = compareKeys(a.Index(i), b.Index(i))
		}
	case kind == reflect.Interface:
		x, y := a.Interface(), b.Interface()
		order = cmp.Compare(typeName(x), typeName(y))
		if order == 0 && x != nil {
			order = compareKeys(reflect.ValueOf(Unbox(x)), reflect.ValueOf(Unbox(y)))
		}
	default:
		return cmp.Compare(fmt.Sprint(a), fmt.Sprint(b))
	}
	return order
}
