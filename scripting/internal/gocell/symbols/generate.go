//go:build ignore

// Generate writes the table of each package that Go cells can import.
package main

import (
	"bytes"
	"log"
	"os"
	"path"
	"regexp"

	"github.com/traefik/yaegi/extract"
)

// Nothing here starts a goroutine that runs a cell's code, or reaches the
// process's own input, output or exit.
var packages = []string{
	"container/heap", "context", "errors", "fmt", "math", "math/bits", "math/rand", "sort", "strconv", "strings",
	"luciola/solver", "luciola/solver/ops", "luciola/solver/presets", "luciola/solver/tsp", "luciola/solver/tspio",
}

var only = map[string][]string{
	"context":   {"^(Background|Context|TODO)$"},
	"fmt":       {"^(Errorf|Sprint|Sscan|Fprint|Stringer)"},
	"math/rand": {"^(New|NewSource|Rand|Source)$"},
}

func main() {
	// The extractor writes build tags, and imports the internal package behind an alias without using it.
	needless := regexp.MustCompile(`(?m)^//(go:| \+)build .*\n\n?|^\t"luciola/.*/internal/.*"\n`)
	for _, pkg := range packages {
		var source bytes.Buffer
		extractor := extract.Extractor{Dest: "symbols", Include: only[pkg]}
		if _, err := extractor.Extract(pkg, "", &source); err != nil {
			log.Fatal(err)
		}
		if err := os.WriteFile(path.Base(pkg)+".gen.go", needless.ReplaceAll(source.Bytes(), nil), 0o644); err != nil {
			log.Fatal(err)
		}
	}
}
