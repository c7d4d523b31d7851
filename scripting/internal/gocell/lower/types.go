package lower

import (
	"fmt"
	"go/types"
	"reflect"
	"slices"
)

// maxValueBytes bounds one variable. A failed allocation would end the process.
const maxValueBytes = 64 << 20

var basicTypes = map[types.BasicKind]reflect.Type{
	types.Bool: boolType, types.String: reflect.TypeFor[string](),
	types.Int: intType, types.Uint: reflect.TypeFor[uint](), types.Uintptr: reflect.TypeFor[uintptr](),
	types.Int8: reflect.TypeFor[int8](), types.Uint8: reflect.TypeFor[uint8](),
	types.Int16: reflect.TypeFor[int16](), types.Uint16: reflect.TypeFor[uint16](),
	types.Int32: reflect.TypeFor[int32](), types.Uint32: reflect.TypeFor[uint32](),
	types.Int64: reflect.TypeFor[int64](), types.Uint64: reflect.TypeFor[uint64](),
	types.Float32: reflect.TypeFor[float32](), types.Float64: reflect.TypeFor[float64](),
	types.Complex64: reflect.TypeFor[complex64](), types.Complex128: reflect.TypeFor[complex128](),
	types.UntypedNil: anyType,
	// A program cannot import unsafe. Package ssa gives this type to a function's list of deferred calls.
	types.UnsafePointer: frameType,
}

// typeOf returns the compiled type that stands for t. The user's named types become their underlying types,
// their interfaces become any, channels lose their types, fields are numbered, and a variadic
// parameter becomes a slice.
func (p *program) typeOf(t types.Type) reflect.Type {
	t = types.Default(types.Unalias(t))
	if compiled := p.Compiled.Type(t); compiled != nil {
		if compiled.Kind() == reflect.Chan {
			p.refuse("the channels of a compiled package, such as a context's, are not supported")
		}
		return compiled
	}
	if lowered, ok := p.lowered.At(t).(reflect.Type); ok {
		return lowered
	}
	lowered := p.newType(t)
	p.lowered.Set(t, lowered)
	return lowered
}

func (p *program) newType(t types.Type) reflect.Type {
	switch t := t.(type) {
	case *types.Basic:
		return basicTypes[t.Kind()]
	case *types.Named:
		return p.typeOf(t.Underlying())
	case *types.Interface:
		return anyType
	case *types.Chan:
		return channelType
	}
	if p.needsShell(t) {
		return p.recursiveType(t)
	}
	return p.compose(t, p.typeOf)
}

// compose makes a composite type of what lower gives for each of its parts.
func (p *program) compose(t types.Type, lower func(types.Type) reflect.Type) reflect.Type {
	var inner []reflect.Type
	for _, part := range parts(t) {
		inner = append(inner, lower(part))
	}
	switch t := t.(type) {
	case *types.Pointer:
		return reflect.PointerTo(inner[0])
	case *types.Slice:
		return reflect.SliceOf(inner[0])
	case *types.Array:
		return p.arrayOf(t.Len(), inner[0])
	case *types.Map:
		return reflect.MapOf(inner[0], inner[1])
	case *types.Signature:
		return reflect.FuncOf(inner[:t.Params().Len()], inner[t.Params().Len():], false)
	}
	fields := make([]reflect.StructField, len(inner))
	for i := range fields {
		fields[i] = reflect.StructField{Name: fmt.Sprint("F", i), Type: inner[i]}
	}
	return reflect.StructOf(fields)
}

func (p *program) arrayOf(length int64, element reflect.Type) reflect.Type {
	if float64(length)*float64(element.Size()) > maxValueBytes {
		p.refuse("the array is larger than the limit of %d MiB: use make", maxValueBytes>>20)
	}
	return reflect.ArrayOf(int(length), element)
}

// fieldName returns what the text calls a field of a struct.
func (p *program) fieldName(t types.Type, i int) string {
	structure := t.Underlying().(*types.Struct)
	if p.Compiled.Type(structure) != nil {
		return structure.Field(i).Name()
	}
	return fmt.Sprint("F", i)
}

func (p *program) signature(t *types.Signature, variadic bool) reflect.Type {
	return reflect.FuncOf(p.typesOf(t.Params()), p.typesOf(t.Results()), variadic)
}

// typesOf returns the types in a tuple, or the one type that is not a tuple.
func (p *program) typesOf(t types.Type) []reflect.Type {
	tuple, ok := t.(*types.Tuple)
	if !ok {
		return []reflect.Type{p.typeOf(t)}
	}
	var all []reflect.Type
	for v := range tuple.Variables() {
		all = append(all, p.typeOf(v.Type()))
	}
	return all
}

// parts returns the types of which the lowered form of t is made.
func parts(t types.Type) []types.Type {
	var variables []*types.Var
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		return []types.Type{t.Underlying()}
	case *types.Map:
		return []types.Type{t.Key(), t.Elem()}
	case *types.Chan:
		return nil
	case interface{ Elem() types.Type }:
		return []types.Type{t.Elem()}
	case *types.Struct:
		variables = slices.Collect(t.Fields())
	case *types.Signature:
		variables = slices.AppendSeq(slices.Collect(t.Params().Variables()), t.Results().Variables())
	}
	var all []types.Type
	for _, v := range variables {
		all = append(all, v.Type())
	}
	return all
}
