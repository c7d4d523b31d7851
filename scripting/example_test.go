package scripting_test

import (
	"context"
	"fmt"

	"luciola/scripting"
	"luciola/scripting/display"
)

func ExampleSession() {
	session := scripting.New(scripting.Options{Params: map[string]string{"power": "3"}, Plain: true})
	defer session.Close()
	for i, source := range []string{
		"power = 2\ndef grow(x): return x ** power",
		"f'{grow(1.5):.2f}'",
		"grow('a')",
	} {
		cell := scripting.Cell{Name: fmt.Sprint("cell ", i+1), Source: source}
		shown, err := session.Execute(context.Background(), cell, display.Discard{})
		if err != nil {
			fmt.Println(err)
		} else if shown != nil {
			fmt.Println(shown.Text)
		}
	}
	// Output:
	// "3.38"
	// cell 1:2: unknown binary op: string ** int
}
