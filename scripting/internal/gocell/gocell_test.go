package gocell_test

import (
	"strconv"
	"testing"

	"luciola/scripting"
	"luciola/scripting/internal/gocell/testdata/native"
	"luciola/scripting/internal/scripttest"
)

func TestCells(t *testing.T) { scripttest.Run(t, "testdata/*.star") }

func TestLanguageAsCompiled(t *testing.T) {
	s := scripttest.New(t, scripting.Options{Dir: "testdata/native"})
	if got, want := s.Run("load('native.go', 'Language')\nLanguage()").Text, strconv.Quote(native.Language()); got != want {
		t.Errorf("interpreted %s\n   compiled %s", got, want)
	}
}
