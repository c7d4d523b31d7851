// Package library holds the packages that Go cells import as source.
//
// A compiled generic function cannot be instantiated while the process runs. So
// each package is here as source, which is lowered with the cell that imports it.
// So is package sync, whose waits the scheduler of a cell's goroutines must see.
// For the common types of elements, the standard library's own code is used, which is faster.
package library

import (
	"cmp"
	"embed"
	"reflect"
	"slices"
	"sync"

	"luciola/scripting/internal/gocell/support"
)

//go:embed source
var sources embed.FS

// Names returns the import paths of the packages that have no compiled part.
func Names() []string { return []string{"cmp", "iter", "maps", "slices", "sync"} }

// Source returns the text of a package, if it is here.
func Source(path string) (string, bool) {
	text, err := sources.ReadFile("source/" + path + ".go.txt")
	return string(text), err == nil
}

// Instance returns the compiled instance of a function such as slices.Sort, if there is one of the lowered type t.
func Instance(name string, t reflect.Type) (reflect.Value, bool) {
	fn, ok := instances()[instance{name, t}]
	return fn, ok
}

type instance struct {
	name    string
	lowered reflect.Type
}

var instances = sync.OnceValue(func() map[instance]reflect.Value {
	all := map[instance]reflect.Value{}
	instantiate[int](all)
	instantiate[int32](all)
	instantiate[int64](all)
	instantiate[uint64](all)
	instantiate[float64](all)
	instantiate[string](all)
	return all
})

func instantiate[E cmp.Ordered](all map[instance]reflect.Value) {
	for name, function := range map[string]any{
		"cmp.Compare":           cmp.Compare[E],
		"slices.Clone":          slices.Clone[[]E],
		"slices.Contains":       slices.Contains[[]E],
		"slices.Delete":         slices.Delete[[]E],
		"slices.Equal":          slices.Equal[[]E],
		"slices.Index":          slices.Index[[]E],
		"slices.Insert":         slices.Insert[[]E],
		"slices.Max":            slices.Max[[]E],
		"slices.Min":            slices.Min[[]E],
		"slices.Reverse":        slices.Reverse[[]E],
		"slices.Sort":           slices.Sort[[]E],
		"slices.SortFunc":       slices.SortFunc[[]E],
		"slices.SortStableFunc": slices.SortStableFunc[[]E],
	} {
		fn := reflect.ValueOf(function)
		all[instance{name, support.Plain(fn.Type())}] = fn
	}
}
