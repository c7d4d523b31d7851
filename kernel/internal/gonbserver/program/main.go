// This program holds the Starlark session for the cells of a notebook that uses package light.
package main

import (
	"log"

	"luciola/kernel/internal/gonbserver"
)

func main() {
	gonbserver.TakeOver()
	log.Fatal("only a cell of GoNB can start this program")
}
