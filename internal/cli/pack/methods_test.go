package pack_test

import (
	"testing"

	"luciola/internal/base/testenv"
)

func TestMethods(t *testing.T) { testenv.Scripts(t, "testdata/methods.txtar") }

func TestMethodsTellNamesakesApart(t *testing.T) { testenv.Scripts(t, "testdata/namesakes.txtar") }
