package dialect_test

import (
	"crypto/sha256"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"luciola/scripting"
	"luciola/scripting/internal/scripttest"
	"luciola/scripting/internal/solving"
	"luciola/solver"
)

// readArchive returns the files of a txtar archive by name.
func readArchive(t testing.TB, path string) map[string]string {
	t.Helper()
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	for _, file := range archive.Files {
		files[file.Name] = string(file.Data)
	}
	return files
}

// captured returns the text that a study would store for the function f of a script.
func captured(t *testing.T, script string) string {
	t.Helper()
	s := scripttest.New(t, scripting.Options{})
	s.Run(script)
	f, _ := s.Get("f")
	schedule, _ := solving.ScheduleOf(f)
	code, err := schedule.Function().Source()
	if err != nil {
		t.Fatal(err)
	}
	return code.Text
}

// revivedValue returns f(2, 10), for the function f that a stored text holds.
func revivedValue(t *testing.T, text string) string {
	t.Helper()
	funcs, err := scripting.Linker(false)(t.Context(), solver.Code{Language: "starlark", Text: text})
	if err != nil {
		t.Fatal(err)
	}
	value, err := funcs.Schedule(2, 10)
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Sprintln(value)
}

func TestStoredTextsStay(t *testing.T) {
	files := readArchive(t, "testdata/stored.txtar")
	for file, script := range files {
		name, isScript := strings.CutSuffix(file, ".star")
		if !isScript {
			continue
		}
		t.Run(name, func(t *testing.T) {
			stored := files[name+".stored"]
			if got := captured(t, script); got != stored {
				t.Errorf("the text is now\n%s\nand was\n%s", got, stored)
			}
			if got, want := revivedValue(t, stored), files[name+".value"]; got != want {
				t.Errorf("the stored text gives %s, and gave %s", got, want)
			}
		})
	}
}

// recipeDigest returns the digest of the texts of a recipe's functions.
func recipeDigest(t *testing.T, name string) string {
	t.Helper()
	pipeline, err := scripting.Recipe(name)
	if err != nil {
		t.Fatal(err)
	}
	texts := ""
	_, err = pipeline.MapFunctions(func(f *solver.Function) (*solver.Function, error) {
		code, err := f.Source()
		texts += code.Text
		return f, err
	})
	if err != nil || texts == "" {
		t.Fatalf("%s has no text: %v", name, err)
	}
	return fmt.Sprintf("%x", sha256.Sum256([]byte(texts)))
}

// The digests are those of release 700b4b0.
func TestStoredTextsOfRecipesStay(t *testing.T) {
	for line := range strings.Lines(readFile(t, "testdata/recipes.txt")) {
		name, want, _ := strings.Cut(strings.TrimSpace(line), " ")
		if got := recipeDigest(t, name); got != want {
			t.Errorf("the functions of %s have the digest %s, and had %s", name, got, want)
		}
	}
}
