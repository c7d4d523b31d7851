package gocell

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"path"
	"reflect"
	"slices"
	"strings"
	"sync"

	"luciola/scripting/internal/gocell/symbols"
)

type table = map[string]reflect.Value

// packages holds the compiled names of each package that can be imported, by import path.
var packages = sync.OnceValue(func() map[string]table {
	all := map[string]table{"slices": {}, "cmp": {}}
	for key, names := range symbols.Symbols {
		all[path.Dir(key)] = maps.Clone(names)
	}
	maps.Copy(all["fmt"], printers(nil))
	instantiate[int](all)
	instantiate[int32](all)
	instantiate[int64](all)
	instantiate[uint64](all)
	instantiate[float64](all)
	instantiate[string](all)
	return all
})

// instead says what to use in place of the packages that users look for first.
var instead = map[string]string{
	"os":           "print with fmt.Println, and stop with panic",
	"log":          "print with fmt.Println, and stop with panic",
	"time":         "use ctx.Iteration, since a result must not depend on the clock",
	"sync":         "the solver runs a function on one goroutine at a time",
	"math/rand/v2": "draw from ctx.Intn and ctx.Float, which follow the seed",
}

func checkImport(imported, alias string) error {
	if alias == "." {
		return errors.New("a dot import is not supported: name the package at each use")
	}
	if _, ok := packages()[imported]; ok {
		return nil
	}
	known := "choose from " + strings.Join(slices.Sorted(maps.Keys(packages())), ", ")
	return fmt.Errorf("package %s cannot be imported here: %s", imported, cmp.Or(instead[imported], known))
}

// The interpreter cannot call a compiled generic function. So these declare some
// for the type checker, and calls are rewritten to what instantiate provides.
var generic = map[string]string{
	"cmp": `func Compare[E ordered](x, y E) int`,
	"slices": `func Clone[E any](s []E) []E
		func Contains[E comparable](s []E, v E) bool
		func Delete[E any](s []E, i, j int) []E
		func Equal[E comparable](a, b []E) bool
		func Index[E comparable](s []E, v E) int
		func Insert[E any](s []E, i int, v ...E) []E
		func Max[E ordered](s []E) E
		func Min[E ordered](s []E) E
		func Reverse[E any](s []E)
		func Sort[E ordered](s []E)
		func SortFunc[E any](s []E, compare func(a, b E) int)
		func SortStableFunc[E any](s []E, compare func(a, b E) int)`,
}

// instantiate adds the generic functions for one type of element, as Name_type.
func instantiate[E cmp.Ordered](all map[string]table) {
	suffix := "_" + reflect.TypeFor[E]().Name()
	all["cmp"]["Compare"+suffix] = reflect.ValueOf(cmp.Compare[E])
	for name, fn := range (table{
		"Clone":          reflect.ValueOf(slices.Clone[[]E]),
		"Contains":       reflect.ValueOf(slices.Contains[[]E]),
		"Delete":         reflect.ValueOf(slices.Delete[[]E]),
		"Equal":          reflect.ValueOf(slices.Equal[[]E]),
		"Index":          reflect.ValueOf(slices.Index[[]E]),
		"Insert":         reflect.ValueOf(slices.Insert[[]E]),
		"Max":            reflect.ValueOf(slices.Max[[]E]),
		"Min":            reflect.ValueOf(slices.Min[[]E]),
		"Reverse":        reflect.ValueOf(slices.Reverse[[]E]),
		"Sort":           reflect.ValueOf(slices.Sort[[]E]),
		"SortFunc":       reflect.ValueOf(slices.SortFunc[[]E]),
		"SortStableFunc": reflect.ValueOf(slices.SortStableFunc[[]E]),
	}) {
		all["slices"][name+suffix] = fn
	}
}

func genericPackage(name string) *types.Package {
	files := token.NewFileSet()
	text := "package " + name + "\ntype ordered interface{ ~int | ~int32 | ~int64 | ~uint64 | ~float64 | ~string }\n" + generic[name]
	file, _ := parser.ParseFile(files, "", text, 0)
	// The checker's one complaint is that the functions have no bodies.
	pkg, _ := (&types.Config{IgnoreFuncBodies: true, Error: func(error) {}}).Check(name, files, []*ast.File{file}, nil)
	return pkg
}
