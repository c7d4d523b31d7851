// Package capture turns a script's function into self-contained source text,
// and makes private copies of the function from that text alone.
//
// The text is a Starlark program whose last expression is the function. It holds
// every value and function that the function refers to, at any remove, as they
// are at the moment of capture. It is the same wherever the function was written
// and however it was laid out or commented, and differs if its behaviour can.
package capture

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/lang"
	"luciola/solver"
)

// Language is that of the text.
const Language = "starlark"

const (
	header = "# captured function, format 1"
	// memberMark begins the last line of a text that ends in a tuple of functions, and says which one is meant.
	memberMark = "# member "
	// maxBytes is the length of the longest text.
	maxBytes = 32 << 20
)

// The functions that the text finds ready, besides the built-ins.
const (
	BuiltinName  = "__builtin__"  // (name) is a built-in that a variable hides
	InstanceName = "__instance__" // (fingerprint, name, labels) is one of the Code's Instances
	ReviveName   = "__revive__"   // (kind, *parts) is the value of a Recipe
)

// Portable is an immutable value of Luciola's own that can be captured.
type Portable interface {
	starlark.Value
	Recipe() (Recipe, error)
}

// A Recipe says how to make a Portable again.
type Recipe struct {
	// Kind selects the Reviver.
	Kind string
	// Parts determine the value. They are captured in their turn.
	Parts starlark.Tuple
	// Language is that of any source among the parts, other than Starlark.
	Language string
	// Lines says where the user wrote any source among the parts. It does not
	// enter the text, and is lost on the way to another process.
	Lines lang.LineMap
}

// A Reviver makes the value that a recipe describes. It must check the parts,
// which may come from another machine.
type Reviver func(*starlark.Thread, Recipe) (starlark.Value, error)

// A Codec captures and revives functions. It is safe for concurrent use.
type Codec struct {
	// Builtins holds all that a captured function may call. What they return must
	// depend on nothing but their arguments.
	Builtins *lang.Builtins
	Revivers map[string]Reviver

	programs Cache[*lang.Program]
}

// origin is the content of solver.Code.Origin.
type origin struct {
	Lines lang.LineMap `json:"lines"`
	// Recipes holds the Lines of the recipes, in the order of the text.
	Recipes []lang.LineMap `json:"recipes"`
}

// Capture returns the code of a function as it is now. No script may run meanwhile.
func (c *Codec) Capture(fn starlark.Callable) (solver.Code, error) {
	codes, err := c.CaptureTogether([]starlark.Callable{fn})
	if err != nil {
		return solver.Code{}, err
	}
	return codes[0], nil
}

// CaptureTogether is Capture for the functions of one pipeline. Their copies in
// one run share whatever the originals share.
func (c *Codec) CaptureTogether(functions []starlark.Callable) ([]solver.Code, error) {
	e := newEncoder(c.Builtins)
	roots := make([]string, len(functions))
	for i, fn := range functions {
		if roots[i] = e.value(fn, "function"); e.err != nil {
			return nil, fmt.Errorf("%s cannot be stored or sent to a worker: %w", fn.Name(), e.err)
		}
	}
	var text strings.Builder
	text.WriteString(header + "\n")
	hints, number := origin{Recipes: e.recipes}, 1
	for _, statement := range e.statements {
		for _, l := range statement {
			text.WriteString(l.text + "\n")
			if number++; l.from.IsValid() {
				hints.Lines = append(hints.Lines, lang.Span{Start: number, File: l.from.Filename(), Line: int(l.from.Line)})
			}
		}
	}
	text.WriteString(strings.Join(roots, ", ") + "\n")
	encoded, err := json.Marshal(hints)
	codes := make([]solver.Code, len(functions))
	for i := range codes {
		codes[i] = solver.Code{Language: e.language, Text: text.String(), Instances: e.instances, Origin: string(encoded)}
		if len(codes) > 1 {
			codes[i].Text += memberMark + strconv.Itoa(i)
		}
	}
	return codes, err
}
