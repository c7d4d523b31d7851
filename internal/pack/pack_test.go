package pack_test

import (
	"testing"

	"luciola/internal/testenv"
)

func TestArchiveTravels(t *testing.T) { testenv.Scripts(t, "testdata/travel.txtar") }

func TestNotebookKeepsItsResults(t *testing.T) { testenv.Scripts(t, "testdata/notebook.txtar") }
