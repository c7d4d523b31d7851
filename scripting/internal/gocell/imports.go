package gocell

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path"
	"reflect"
	"slices"
	"strings"
	"sync"

	"luciola/scripting/internal/gocell/library"
	"luciola/scripting/internal/gocell/symbols"
)

type table = map[string]reflect.Value

// packages holds the compiled names of each package that can be imported, by import path.
var packages = sync.OnceValue(func() map[string]table {
	all := map[string]table{}
	for _, name := range library.Names() {
		all[name] = table{}
	}
	for key, names := range symbols.Symbols {
		all[path.Dir(key)] = maps.Clone(names)
	}
	// These give only their types. Package support has stand-ins that print to the cell.
	all["fmt"]["Print"] = reflect.Zero(reflect.TypeOf(fmt.Print))
	all["fmt"]["Printf"] = reflect.Zero(reflect.TypeOf(fmt.Printf))
	all["fmt"]["Println"] = reflect.Zero(reflect.TypeOf(fmt.Println))
	// These are what a Format method needs.
	all["fmt"]["State"] = reflect.Zero(reflect.TypeFor[*fmt.State]())
	all["fmt"]["Formatter"] = reflect.Zero(reflect.TypeFor[*fmt.Formatter]())
	return all
})

// instead says what to use in place of the packages that users look for first.
var instead = map[string]string{
	"os":           "print with fmt.Println, and stop with panic",
	"log":          "print with fmt.Println, and stop with panic",
	"time":         "use ctx.Iteration, since a result must not depend on the clock",
	"sync/atomic":  "guard the variable with a sync.Mutex",
	"runtime":      "goroutines take turns on one core here, so choose their number yourself",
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
