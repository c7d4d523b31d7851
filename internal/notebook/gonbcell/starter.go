package gonbcell

import (
	"strings"

	"luciola/internal/notebook/ipynb"
)

const introduction = `# A study with Luciola

The first cell makes Luciola importable. The second compiles it the first time, which takes a minute or two.`

// declarations imports flag and fmt since GoNB runs goimports for every cell, which is slow if a name is missing.
const declarations = `import (
	"flag"
	"fmt"

	"github.com/janpfeifer/gonb/gonbui"

	"luciola/kernel/gonb"
	"luciola/kernel/gonb/light"
	"luciola/solver"
	"luciola/solver/ops"
	"luciola/solver/presets"
	"luciola/solver/tsp"
)

var nb = light.New(gonbui.UpdateHTML, gonbui.Sync)`

// quickLink leaves out the tables for a debugger, which take a third of a cell's build. Stack traces stay whole.
const quickLink = "%goflags -ldflags=-w\n"

const aboutRun = "`nb.Run` executes Starlark, and shows its last value. Later cells can use what it defines."

const firstRun = "%%\nnb.Run(`" + `
    cities = instance("oliver30")
    run = solve(cities, presets.ifa(), seed = 1)
    run
` + "`)"

const firstControl = "%%\nnb.Run(`" + `
    def explore(high = 0.9):
        return solve(cities, presets.ifa(weight = linear(high, 0.1)), iterations = 100, seed = 1)

    interact(explore, high = (0.1, 0.9, 0.2))
` + "`)"

// SetUp returns the cell that declares nb, and imports Luciola from the checkout at an absolute path.
func SetUp(checkout string) string {
	quoted := "'" + strings.ReplaceAll(checkout, "'", `'\''`) + "'"
	return "!*go mod edit -require=luciola@v0.0.0 -replace=luciola=" + quoted + "\n" + declarations
}

// Starter returns a new notebook that begins with SetUp.
func Starter(checkout string) *ipynb.Notebook {
	nb := ipynb.NewGoNB()
	nb.Cells = []ipynb.Cell{
		{Type: ipynb.Markdown, Source: introduction},
		{Type: ipynb.Code, Source: ipynb.Text(quickLink + SetUp(checkout))},
		{Type: ipynb.Markdown, Source: aboutRun},
		{Type: ipynb.Code, Source: firstRun},
		{Type: ipynb.Code, Source: firstControl},
	}
	return nb
}
