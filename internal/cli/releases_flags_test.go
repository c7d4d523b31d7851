package cli

import (
	"os"
	"strings"
	"testing"

	"luciola/internal/base/testenv"
)

// lacks reports whether a command, or a flag of it and that flag's letter, is missing.
func lacks(words []string) bool {
	command, _, err := newRoot().Find(words[:1])
	if err != nil || len(words) == 1 {
		return err != nil
	}
	flag := command.Flag(strings.TrimPrefix(words[1], "--"))
	return flag == nil || len(words) > 2 && "-"+flag.Shorthand != words[2]
}

func TestEveryReleasedFlagRemains(t *testing.T) {
	for _, release := range testenv.Releases {
		listing, err := os.ReadFile("testdata/" + release + "/flags.txt")
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(string(listing)) {
			if lacks(strings.Fields(line)) {
				t.Errorf("missing since %s: luciola %s", release, line)
			}
		}
	}
	for _, absent := range []string{"walk", "run --outputs", "run --output -x"} {
		if !lacks(strings.Fields(absent)) {
			t.Errorf("the check does not miss luciola %s", absent)
		}
	}
}
