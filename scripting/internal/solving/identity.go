package solving

import (
	"context"
	"fmt"

	"luciola/internal/base/runscope"
	"luciola/solver"
)

// Identify returns a text that two functions share only if they are the same, with the same values. Source will
// not do: in a study, that has all the functions of the pipeline. A function that has no text goes by its address.
func Identify(f *solver.Function) string {
	fn, err := scriptFunction(runscope.New(context.Background()), f)
	if err != nil {
		return fmt.Sprintf("%p", f)
	}
	code, err := codecWithGo().Capture(fn)
	if err != nil {
		return fmt.Sprintf("%p", fn)
	}
	return code.Text
}
