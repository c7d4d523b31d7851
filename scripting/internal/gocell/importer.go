package gocell

import (
	"go/ast"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"path"
	"reflect"
	"slices"
	"strings"

	"luciola/scripting/internal/gocell/library"
	"luciola/scripting/internal/gocell/lower"
	"luciola/solver"
)

// An importer describes compiled packages to the type checker. It works by
// reflection, because a user's machine need have neither their source nor Go.
type importer struct {
	packages map[string]*types.Package
	named    map[reflect.Type]*types.Named
	// compiled holds where each named type, struct and channel came from.
	compiled map[types.Type]reflect.Type

	// libraries holds the imported packages that have source, which are checked into files and info.
	libraries []lower.Package
	files     *token.FileSet
	info      *types.Info
}

func newImporter(files *token.FileSet, info *types.Info) *importer {
	return &importer{
		packages: map[string]*types.Package{},
		named:    map[reflect.Type]*types.Named{},
		compiled: map[types.Type]reflect.Type{types.Universe.Lookup("error").Type(): errorType},
		files:    files,
		info:     info,
	}
}

// Packages implements lower.Compiled.
func (im *importer) Packages() []*types.Package { return slices.Collect(maps.Values(im.packages)) }

// Type implements lower.Compiled.
func (im *importer) Type(t types.Type) reflect.Type { return im.compiled[t] }

// Value implements lower.Compiled.
func (im *importer) Value(object types.Object) reflect.Value {
	return packages()[object.Pkg().Path()][object.Name()]
}

// Instance implements lower.Compiled.
func (im *importer) Instance(generic types.Object, t reflect.Type) (reflect.Value, bool) {
	return library.Instance(generic.Pkg().Path()+"."+generic.Name(), t)
}

// Import implements types.Importer.
func (im *importer) Import(imported string) (*types.Package, error) {
	if err := checkImport(imported, ""); err != nil {
		return nil, err
	}
	text, hasSource := library.Source(imported)
	if len(packages()[imported]) == 0 {
		return im.importSource(imported, text)
	}
	pkg := im.pkg(imported)
	if pkg.Complete() {
		return pkg, nil
	}
	for name, v := range packages()[imported] {
		if ast.IsExported(name) {
			pkg.Scope().Insert(im.object(pkg, name, v))
		}
	}
	pkg.MarkComplete()
	if !hasSource {
		return pkg, nil
	}
	// The source adds the generic functions to a compiled package.
	generic, err := im.importSource(imported+"/generic", text)
	if err != nil {
		return nil, err
	}
	for _, name := range generic.Scope().Names() {
		pkg.Scope().Insert(generic.Scope().Lookup(name))
	}
	return pkg, nil
}

func (im *importer) importSource(imported, text string) (*types.Package, error) {
	for _, known := range im.libraries {
		if known.Types.Path() == imported {
			return known.Types, nil
		}
	}
	file, err := parser.ParseFile(im.files, imported, text, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	pkg, err := (&types.Config{Importer: im}).Check(imported, im.files, []*ast.File{file}, im.info)
	im.libraries = append(im.libraries, lower.Package{Types: pkg, File: file})
	return pkg, err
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
	case t.PkgPath() == "iter":
		return im.iterator(t)
	case im.named[t] != nil:
		return im.named[t]
	}
	// Cells know solver.Tour and its like only by their aliases.
	pkg := im.pkg(strings.TrimSuffix(t.PkgPath(), "/internal/host"))
	named := types.NewNamed(types.NewTypeName(token.NoPos, pkg, t.Name(), nil), nil, nil)
	im.named[t], im.compiled[named] = named, t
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

// iterator returns the instance of the library's iter.Seq or iter.Seq2 that a compiled one stands for.
func (im *importer) iterator(t reflect.Type) types.Type {
	var elements []types.Type
	for element := range t.In(0).Ins() {
		elements = append(elements, im.typ(element))
	}
	pkg, _ := im.Import("iter")
	name, _, _ := strings.Cut(t.Name(), "[")
	instance, _ := types.Instantiate(nil, pkg.Scope().Lookup(name).Type(), elements, false)
	return instance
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
		channel := types.NewChan(types.SendRecv, im.typ(t.Elem()))
		im.compiled[channel] = t
		return channel
	case reflect.Func:
		return im.signature(t, nil, 0)
	case reflect.UnsafePointer:
		return types.Typ[types.UnsafePointer]
	case reflect.Struct:
		return im.structure(t)
	case reflect.Interface:
		var methods []*types.Func
		for method := range t.Methods() {
			// Reflection does not show which types have an unexported method, so none is asked for.
			if method.IsExported() {
				signature := im.signature(method.Type, nil, 0)
				methods = append(methods, types.NewFunc(token.NoPos, nil, method.Name, signature))
			}
		}
		return types.NewInterfaceType(methods, nil).Complete()
	}
	return types.Universe.Lookup(t.Kind().String()).Type()
}

// structure leaves out the unexported fields, which a cell cannot reach.
func (im *importer) structure(t reflect.Type) *types.Struct {
	var fields []*types.Var
	for field := range t.Fields() {
		// With a Fork, a run would call a cell's functions from several goroutines at once.
		forks := t == reflect.TypeFor[solver.Funcs]() && field.Name == "Fork"
		if field.IsExported() && !forks {
			fields = append(fields, types.NewField(token.NoPos, nil, field.Name, im.typ(field.Type), field.Anonymous))
		}
	}
	structure := types.NewStruct(fields, nil)
	im.compiled[structure] = t
	return structure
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
	params, results := tuple(slices.Collect(t.Ins())[skip:]), tuple(slices.Collect(t.Outs()))
	return types.NewSignatureType(receiver, nil, nil, params, results, t.IsVariadic())
}
