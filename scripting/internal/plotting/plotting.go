// Package plotting gives scripts figures and tables.
package plotting

import (
	"go.starlark.net/starlark"

	"luciola/internal/atomicfile"
	"luciola/scripting/internal/builtin"
)

// Topics returns the functions of this package.
func Topics() []builtin.Topic {
	return []builtin.Topic{
		{
			Title: "Plots",
			Doc:   "Each function returns a figure, which shows itself in a notebook and saves to a file. None, NaN and infinities are left out.",
			Funcs: []*builtin.Func{
				tourFunc, convergenceFunc, diversityFunc, operatorsFunc, animationFunc, schedulesFunc,
				lineFunc, scatterFunc, barFunc, boxFunc, heatmapFunc, ecdfFunc, ranksFunc, besideFunc,
			},
			Types: []builtin.TypeDoc{figureClass.Describe()},
		},
		{Title: "Tables", Funcs: []*builtin.Func{tableFunc}, Types: []builtin.TypeDoc{tableClass.Describe()}},
	}
}

// PathParam is the parameter that Export reads.
var PathParam = builtin.Param{Name: "path", Default: starlark.None, Doc: "The file to write. Without one, the text is returned."}

// Export writes text to the file that a call's PathParam names, or else returns it.
func Export(c *builtin.Call, text string) (starlark.Value, error) {
	if !c.Has("path") {
		return starlark.String(text), nil
	}
	return starlark.None, write(c, []byte(text))
}

func write(c *builtin.Call, data []byte) error {
	name := c.String("path")
	if name == "" {
		c.Reject("path", "a file's name")
	}
	if c.Err() != nil {
		return c.Err()
	}
	path, err := c.Host.Files.Writable(name)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, data)
}
