package scripting_test

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"luciola/internal/base/testenv"
	"luciola/scripting"
	"luciola/scripting/display"
	"luciola/scripting/internal/scripttest"
)

// fenced matches a block of code, with its indent, its language and its content.
var fenced = regexp.MustCompile("(?ms)^( *)```(\\w*)[^\n]*\n(.*?)^ *```$")

// TestDocs runs each page's Starlark blocks and Go cells, in order, in one session in an empty folder.
func TestDocs(t *testing.T) {
	if testing.Short() {
		t.Skip("the examples solve and sweep in earnest")
	}
	t.Setenv("LUCIOLA_DATA", "")
	pages, _ := filepath.Glob(testenv.Root("docs", "*.md"))
	readme, _ := filepath.Glob(testenv.Root("README.md"))
	for _, page := range append(readme, pages...) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			data, err := os.ReadFile(page)
			if err != nil {
				t.Fatal(err)
			}
			s := scripttest.New(t, scripting.Options{})
			for _, cell := range examples(string(data)) {
				_, err := s.Execute(t.Context(), scripting.Cell{Name: page, Source: cell}, display.Discard{})
				if failure, ok := errors.AsType[*scripting.Error](err); ok {
					t.Fatal(strings.Join(failure.Traceback, "\n"))
				}
			}
		})
	}
}

// examples returns the cells on a page, padded so that their lines keep their numbers.
func examples(page string) []string {
	var cells []string
	for _, at := range fenced.FindAllStringSubmatchIndex(page, -1) {
		indent, language, code := page[at[2]:at[3]], page[at[4]:at[5]], page[at[6]:at[7]]
		code = strings.ReplaceAll("\n"+code, "\n"+indent, "\n")
		code = strings.Replace(code, "\n%%star\n", "\n\n", 1)
		if language == "python" || language == "go" && strings.HasPrefix(code, "\n%%go\n") {
			cells = append(cells, strings.Repeat("\n", strings.Count(page[:at[0]], "\n"))+code)
		}
	}
	return cells
}

func TestExamplesAreFound(t *testing.T) {
	got := examples("a\n```text\nno\n```\n  ```python\n  x = 1\n  ```\n```go\nno\n```\n```go\n%%go\n```\n")
	if len(got) != 2 || got[0] != "\n\n\n\n\nx = 1\n" || !strings.HasSuffix(got[1], "\n%%go\n") {
		t.Errorf("got %q", got)
	}
}
