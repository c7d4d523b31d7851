// Package symbols holds the compiled packages that Go cells can import. The
// other files are generated: after a change to the solver's API, run
//
//	go generate ./scripting/internal/gocell/symbols
package symbols

import "reflect"

//go:generate go run generate.go

// Symbols holds each package's names, under its import path followed by its name.
var Symbols = map[string]map[string]reflect.Value{}
