package scripting_test

import (
	"testing"

	"luciola/scripting/internal/scripttest"
)

func TestLanguage(t *testing.T) { scripttest.Run(t, "testdata/*.star") }
