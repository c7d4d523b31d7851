// Command apicheck says what a program that was written against one copy of the
// module can no longer rely on in another:
//
//	go run ./scripts/apicheck OLD NEW
//
// It writes down what each copy exports as a set of facts, such as "solver.Tour has
// the method Len func() (int)", and prints the facts that only OLD has. A fact calls
// a type by the name that OLD gives it. So a type may move to another package and
// leave an alias behind, and its fields and methods are still compared. Go's apidiff
// takes every such move for a break.
package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "apicheck:", err)
		os.Exit(1)
	}
}

func run(folders []string) error {
	if len(folders) != 2 {
		return fmt.Errorf("it takes two folders, OLD and NEW, got %d", len(folders))
	}
	old, err := load(folders[0])
	if err != nil {
		return err
	}
	now, err := load(folders[1])
	if err != nil {
		return err
	}
	if lost := lostFacts(old, now); len(lost) > 0 {
		return fmt.Errorf("these are no longer true:\n%s", strings.Join(lost, "\n"))
	}
	return nil
}

// A module holds the packages that other modules can import, by their paths.
type module map[string]*types.Package

// load compiles the module in a folder, and reads what the compiler says of its packages.
func load(folder string) (module, error) {
	command := exec.Command("go", "list", "-export", "-deps", "-json=ImportPath,Name,Export,DepOnly,GoFiles", "./...")
	command.Dir, command.Stderr = folder, os.Stderr
	out, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("go list in %s: %w", folder, err)
	}
	exports := map[string]string{}
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(exports[path])
	})
	packages := module{}
	for decoder := json.NewDecoder(bytes.NewReader(out)); decoder.More(); {
		var p struct {
			ImportPath, Name, Export string
			DepOnly                  bool
			GoFiles                  []string
		}
		if err := decoder.Decode(&p); err != nil {
			return nil, err
		}
		exports[p.ImportPath] = p.Export
		internal := slices.Contains(strings.Split(p.ImportPath, "/"), "internal")
		if p.DepOnly || internal || p.Name == "main" || len(p.GoFiles) == 0 {
			continue
		}
		if packages[p.ImportPath], err = compiled.Import(p.ImportPath); err != nil {
			return nil, err
		}
	}
	if len(packages) == 0 {
		return nil, fmt.Errorf("%s has no package to import", folder)
	}
	return packages, nil
}
