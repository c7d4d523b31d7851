package main

import (
	"bytes"
	"encoding/json"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// floors gives the floor of each folder and of all below it. The longest folder
// that fits decides. A package imports only from its own floor and lower ones.
var floors = map[string]int{
	"internal/base":     1,
	"solver":            2,
	"internal/present":  3,
	"internal/share":    3,
	"internal/cluster":  3,
	"scripting/display": 3,
	"scripting":         4,
	"internal/notebook": 5,
	"kernel":            6,
	"internal/cli":      7,

	// Nothing imports these programs and tests.
	".":          roof,
	"benchmarks": roof,
	"notebooks":  roof,
	"scripts":    roof,
}

const (
	roof   = 8
	module = "luciola"
)

// bans lists what a folder's packages must not depend on, at any remove, although the floors allow it.
var bans = map[string][]string{
	"solver":               {"go.starlark.net", "html"},
	"kernel/internal/wire": {"go.starlark.net"},
	// GoNB links this for every cell.
	"kernel/gonb/light": {"go.starlark.net", "modernc.org", "gonum.org", module + "/internal/present"},
}

// harness serves only tests, and its library of properties writes HTML. A
// package of the product that imported it would still break the ban.
const harness = module + "/solver/internal/optest"

// A listedPackage holds some of what go list prints.
type listedPackage struct {
	ImportPath    string
	Imports, Deps []string
}

// listPackages returns the module's packages as they are built for a system.
func listPackages(t *testing.T, system string) []listedPackage {
	t.Helper()
	command := exec.CommandContext(t.Context(), "go", "list", "-e", "-json=ImportPath,Imports,Deps", "./...")
	command.Env = append(command.Environ(), "GOOS="+system)
	out, err := command.Output()
	if err != nil {
		t.Fatalf("go list: %v", err)
	}
	var packages []listedPackage
	for decoder := json.NewDecoder(bytes.NewReader(out)); decoder.More(); {
		var p listedPackage
		if err := decoder.Decode(&p); err != nil {
			t.Fatal(err)
		}
		packages = append(packages, p)
	}
	if len(packages) == 0 {
		t.Fatal("go list found no package")
	}
	return packages
}

func within(path, folder string) bool { return path == folder || strings.HasPrefix(path, folder+"/") }

// floorOf returns the floor of one of the module's packages, or 0 if it has none.
func floorOf(importPath string) int {
	if importPath == module {
		return floors["."]
	}
	longest := ""
	for folder := range floors {
		if within(importPath, module+"/"+folder) && len(folder) > len(longest) {
			longest = folder
		}
	}
	return floors[longest]
}

// faultsOf lists the rules that a package breaks.
func faultsOf(p listedPackage) []string {
	floor := floorOf(p.ImportPath)
	if floor == 0 {
		return []string{"stands on no floor: move it into a floor's folder"}
	}
	var faults []string
	for _, imported := range p.Imports {
		if within(imported, module) && floorOf(imported) > floor {
			faults = append(faults, "imports "+imported+" from a higher floor")
		}
	}
	for folder, banned := range bans {
		for _, dependency := range p.Deps {
			isBanned := slices.ContainsFunc(banned, func(ban string) bool { return within(dependency, ban) })
			if isBanned && within(p.ImportPath, module+"/"+folder) && p.ImportPath != harness {
				faults = append(faults, "depends on "+dependency)
			}
		}
	}
	return faults
}

func TestImportsRunOneWay(t *testing.T) {
	for _, system := range []string{"linux", "darwin", "windows"} {
		for _, p := range listPackages(t, system) {
			for _, fault := range faultsOf(p) {
				t.Errorf("on %s, %s %s", system, p.ImportPath, fault)
			}
		}
	}
}

func TestEachKindOfWrongImportIsFound(t *testing.T) {
	for _, p := range []listedPackage{
		{ImportPath: "luciola/internal/homeless"},
		{ImportPath: "luciola/solverish"},
		{ImportPath: "luciola/internal/base/rng", Imports: []string{"luciola/solver/tsp"}},
		{ImportPath: "luciola/scripting/display", Imports: []string{"luciola/scripting/internal/lang"}},
		{ImportPath: "luciola/internal/cli", Imports: []string{"luciola/benchmarks/peers"}},
		{ImportPath: "luciola/solver/ops", Deps: []string{"html/template"}},
	} {
		if faults := faultsOf(p); len(faults) != 1 {
			t.Errorf("%+v has the faults %q, want one", p, faults)
		}
	}
}
