package scripting_test

import (
	"context"
	"fmt"

	"luciola/scripting"
	"luciola/scripting/display"
	"luciola/solver/tsp"
)

func ExampleGet() {
	session := scripting.New(scripting.Options{})
	_ = scripting.Set(session, "xs", []float64{0, 3, 7})
	_, _ = session.Execute(context.Background(), scripting.Cell{Source: "line = points([(x, 0) for x in xs])"}, display.Discard{})

	line, _ := scripting.Get[*tsp.Instance](session, "line")
	fmt.Println(line.N())
	fmt.Println(scripting.Get[int](session, "line.n"))
	fmt.Println(scripting.Get[[]string](session, "xs"))
	fmt.Println(scripting.Get[int](session, "lime.n"))
	fmt.Println(scripting.Set(session, "line.n", 4))
	// Output:
	// 3
	// 3 <nil>
	// [] xs is the list [0.0, 3.0, 7.0], which does not convert to []string
	// 0 there is no global "lime"; did you mean line?
	// "line.n" cannot be the name of a global
}
