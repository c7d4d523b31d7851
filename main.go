// Luciola is a notebook laboratory for the improved firefly algorithm on the
// travelling salesman problem. Run "luciola help" for its commands.
package main

import (
	"os"

	"luciola/internal/cli"
)

func main() {
	os.Exit(cli.Main())
}
