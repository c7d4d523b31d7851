package bounds_test

import (
	"testing"

	"luciola/scripting/internal/scripttest"
)

func TestScripts(t *testing.T) { scripttest.Run(t, "testdata/*.star") }
