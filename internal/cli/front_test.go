package cli_test

import (
	"testing"

	"luciola/internal/base/testenv"
)

func TestStarCells(t *testing.T) { testenv.Scripts(t, "testdata/star_cells.txtar") }
