package dialect_test

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"luciola/internal/base/testenv"
	"luciola/scripting/internal/dialect"
	"luciola/scripting/internal/dialect/dialecttest"
)

// The tests in this file hold the parser to the trees and lines of release 700b4b0.
// That release's parser wrote testdata/released.txt. Each line has the digest of a
// script that it accepted, and that of the tree. A script that has been edited
// since is no longer found there, and is passed over.

func digest(text string) string { return fmt.Sprintf("%.6x", sha256.Sum256([]byte(text))) }

func releasedTrees(t *testing.T) map[string]string {
	t.Helper()
	trees := map[string]string{}
	for line := range strings.Lines(readFile(t, "testdata/released.txt")) {
		script, tree, _ := strings.Cut(strings.TrimSpace(line), " ")
		trees[script] = tree
	}
	return trees
}

// checkReleased returns how many of the scripts the release has seen.
func checkReleased(t *testing.T, trees map[string]string, path string, scripts []string) (seen int) {
	t.Helper()
	for _, script := range scripts {
		want, ok := trees[digest(script)]
		if !ok {
			continue
		}
		seen++
		file, err := dialect.Parse(path, script)
		if err != nil {
			t.Errorf("%v, in\n%s", err, script)
		} else if digest(dialecttest.Text(file, dialecttest.ReleasedLines)) != want {
			t.Errorf("%s: the tree has changed for\n%s", path, script)
		}
	}
	return seen
}

// The corpus has random programs with every form, in odd layouts. They parse, but are not meant to run.
func TestCorpusParsesAsReleased(t *testing.T) {
	const path = "testdata/corpus.txt"
	scripts := cellsOf(readFile(t, path))
	if seen := checkReleased(t, releasedTrees(t), path, scripts); seen != len(scripts) {
		t.Errorf("only %d of the %d scripts have a digest: the corpus must not be edited", seen, len(scripts))
	}
}

func TestProjectParsesAsReleased(t *testing.T) {
	checkFolder(t, testenv.Root(), ".star", ".ipynb", ".md", ".txtar")
}

func TestSharedParsesAsReleased(t *testing.T) { checkFolder(t, testenv.Shared(t), ".star") }

// checkFolder also wants to meet a released script in each of some kinds of file.
func checkFolder(t *testing.T, folder string, extensions ...string) {
	trees, seen := releasedTrees(t), map[string]int{}
	for path, scripts := range scriptsBelow(t, folder) {
		seen[filepath.Ext(path)] += checkReleased(t, trees, path, scripts)
	}
	for _, extension := range extensions {
		if seen[extension] == 0 {
			t.Errorf("no %s file has a script that the release has seen", extension)
		}
	}
}

// scriptsBelow returns the texts that may be scripts, by the path of their file.
func scriptsBelow(t *testing.T, folder string) map[string][]string {
	t.Helper()
	scripts := map[string][]string{}
	err := fs.WalkDir(os.DirFS(folder), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.IsDir() && path != "." && strings.HasPrefix(entry.Name(), ".") {
			return fs.SkipDir
		}
		if split := splitterFor(path); split != nil && entry.Type().IsRegular() {
			scripts[path] = split(readFile(t, filepath.Join(folder, path)))
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return scripts
}

// splitterFor returns what finds the scripts in a file, or nil if its kind has none.
func splitterFor(path string) func(content string) []string {
	switch filepath.Ext(path) {
	case ".star", ".py":
		return cellsOf
	case ".ipynb":
		return notebookCells
	case ".md":
		return examples
	case ".txtar":
		return archivedScripts
	}
	return nil
}

func cellsOf(content string) []string { return strings.Split(content, "\n---\n") }

// notebookCells leaves out a first line such as %%time or %%writefile.
func notebookCells(content string) []string {
	var notebook struct {
		Cells []struct{ Source json.RawMessage }
	}
	_ = json.Unmarshal([]byte(content), &notebook) // Some tests' notebooks are damaged on purpose.
	var cells []string
	for _, cell := range notebook.Cells {
		lines := []string{""}
		if json.Unmarshal(cell.Source, &lines[0]) != nil {
			_ = json.Unmarshal(cell.Source, &lines)
		}
		source := strings.Join(lines, "")
		if strings.HasPrefix(source, "%%") {
			_, source, _ = strings.Cut(source, "\n")
		}
		cells = append(cells, source)
	}
	return cells
}

var fenced = regexp.MustCompile("(?ms)^( *)```[^\n]*\n(.*?)^ *```$")

func examples(page string) []string {
	var blocks []string
	for _, match := range fenced.FindAllStringSubmatch(page, -1) {
		indent, code := match[1], match[2]
		blocks = append(blocks, strings.ReplaceAll("\n"+code, "\n"+indent, "\n"))
	}
	return blocks
}

func archivedScripts(content string) []string {
	var scripts []string
	for _, file := range txtar.Parse([]byte(content)).Files {
		if split := splitterFor(file.Name); split != nil {
			scripts = append(scripts, split(string(file.Data))...)
		}
	}
	return scripts
}

func readFile(tb testing.TB, path string) string {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return string(data)
}
