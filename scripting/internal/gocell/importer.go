package gocell

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"path"
	"reflect"
	"slices"
)

// An importer describes compiled packages to the type checker. It works by
// reflection, because a user's machine need have neither their source nor Go.
type importer struct {
	packages map[string]*types.Package
	named    map[reflect.Type]*types.Named
}

func newImporter() *importer {
	return &importer{packages: map[string]*types.Package{}, named: map[reflect.Type]*types.Named{}}
}

// Import implements types.Importer.
func (im *importer) Import(imported string) (*types.Package, error) {
	if err := checkImport(imported, ""); err != nil {
		return nil, err
	}
	if generic[imported] != "" {
		return genericPackage(imported), nil
	}
	pkg := im.pkg(imported)
	for name, v := range packages()[imported] {
		if ast.IsExported(name) {
			pkg.Scope().Insert(im.object(pkg, name, v))
		}
	}
	pkg.MarkComplete()
	return pkg, nil
}

func (im *importer) pkg(imported string) *types.Package {
	if im.packages[imported] == nil {
		im.packages[imported] = types.NewPackage(imported, path.Base(imported))
	}
	return im.packages[imported]
}

var untyped = map[constant.Kind]types.BasicKind{
	constant.Bool: types.UntypedBool, constant.String: types.UntypedString,
	constant.Int: types.UntypedInt, constant.Float: types.UntypedFloat,
}

// object reads an entry of a table, in the forms that yaegi's generator gives them.
func (im *importer) object(pkg *types.Package, name string, v reflect.Value) types.Object {
	if v.CanAddr() {
		return types.NewVar(token.NoPos, pkg, name, im.typ(v.Type()))
	}
	if value, ok := v.Interface().(constant.Value); ok {
		return types.NewConst(token.NoPos, pkg, name, types.Typ[untyped[value.Kind()]], value)
	}
	var value constant.Value
	switch {
	case v.Kind() == reflect.Func:
		return types.NewFunc(token.NoPos, pkg, name, im.signature(v.Type(), nil, 0))
	case v.Kind() == reflect.Pointer:
		return types.NewTypeName(token.NoPos, pkg, name, im.typ(v.Type().Elem()))
	case v.CanInt():
		value = constant.MakeInt64(v.Int())
	case v.CanUint():
		value = constant.MakeUint64(v.Uint())
	case v.CanFloat():
		value = constant.MakeFloat64(v.Float())
	case v.Kind() == reflect.Bool:
		value = constant.MakeBool(v.Bool())
	default:
		value = constant.MakeString(v.String())
	}
	return types.NewConst(token.NoPos, pkg, name, im.typ(v.Type()), value)
}

func (im *importer) typ(t reflect.Type) types.Type {
	switch {
	case t.Name() == "":
		return im.underlying(t)
	case t.PkgPath() == "":
		return types.Universe.Lookup(t.Name()).Type()
	case im.named[t] != nil:
		return im.named[t]
	}
	pkg := im.pkg(t.PkgPath())
	named := types.NewNamed(types.NewTypeName(token.NoPos, pkg, t.Name(), nil), nil, nil)
	im.named[t] = named
	named.SetUnderlying(im.underlying(t))
	for method := range reflect.PointerTo(t).Methods() {
		var receiver types.Type = named
		if _, onValue := t.MethodByName(method.Name); !onValue {
			receiver = types.NewPointer(named)
		}
		signature := im.signature(method.Type, types.NewParam(token.NoPos, pkg, "", receiver), 1)
		named.AddMethod(types.NewFunc(token.NoPos, pkg, method.Name, signature))
	}
	return named
}

func (im *importer) underlying(t reflect.Type) types.Type {
	switch t.Kind() {
	case reflect.Pointer:
		return types.NewPointer(im.typ(t.Elem()))
	case reflect.Slice:
		return types.NewSlice(im.typ(t.Elem()))
	case reflect.Array:
		return types.NewArray(im.typ(t.Elem()), int64(t.Len()))
	case reflect.Map:
		return types.NewMap(im.typ(t.Key()), im.typ(t.Elem()))
	case reflect.Chan:
		return types.NewChan(types.SendRecv, im.typ(t.Elem()))
	case reflect.Func:
		return im.signature(t, nil, 0)
	case reflect.UnsafePointer:
		return types.Typ[types.UnsafePointer]
	case reflect.Struct:
		return im.structure(t)
	case reflect.Interface:
		var methods []*types.Func
		for method := range t.Methods() {
			methods = append(methods, types.NewFunc(token.NoPos, im.pkg(method.PkgPath), method.Name, im.signature(method.Type, nil, 0)))
		}
		// Reflection does not show which types have an unexported method, so none is asked for.
		return types.NewInterfaceType(slices.DeleteFunc(methods, func(m *types.Func) bool { return !m.Exported() }), nil).Complete()
	}
	return types.Universe.Lookup(t.Kind().String()).Type()
}

// structure leaves out the unexported fields, which a cell cannot reach.
func (im *importer) structure(t reflect.Type) *types.Struct {
	var fields []*types.Var
	for field := range t.Fields() {
		if field.IsExported() {
			fields = append(fields, types.NewField(token.NoPos, nil, field.Name, im.typ(field.Type), field.Anonymous))
		}
	}
	return types.NewStruct(fields, nil)
}

// signature converts a function's type, without its first parameters if they are to be skipped.
func (im *importer) signature(t reflect.Type, receiver *types.Var, skip int) *types.Signature {
	tuple := func(list []reflect.Type) *types.Tuple {
		vars := make([]*types.Var, len(list))
		for i, element := range list {
			vars[i] = types.NewParam(token.NoPos, nil, "", im.typ(element))
		}
		return types.NewTuple(vars...)
	}
	return types.NewSignatureType(receiver, nil, nil, tuple(slices.Collect(t.Ins())[skip:]), tuple(slices.Collect(t.Outs())), t.IsVariadic())
}
