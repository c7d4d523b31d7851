package cli_test

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"luciola/internal/base/testenv"
)

// Each script starts in a copy of what a release wrote. Some scripts serve every release, and some only one.
func TestReleases(t *testing.T) {
	for _, release := range testenv.Releases {
		t.Run(release, func(t *testing.T) {
			scripts := append(scriptsIn(t, "testdata/every_release"), scriptsIn(t, "testdata/"+release+"_scripts")...)
			testenv.ScriptsAmong(t, "testdata/"+release, scripts...)
		})
	}
}

func scriptsIn(t *testing.T, folder string) []string {
	scripts, err := filepath.Glob(folder + "/*.txtar")
	if err != nil || len(scripts) == 0 {
		t.Fatalf("found no script in %s: %v", folder, err)
	}
	return scripts
}

// A line of json.txt names a file, and the arguments with which the release printed it.
func TestReleasedJSONRemains(t *testing.T) {
	decode := func(data []byte, err error) (value any) {
		if err == nil {
			err = json.Unmarshal(data, &value)
		}
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
	for _, release := range testenv.Releases {
		folder := "testdata/" + release
		listing, err := os.ReadFile(folder + "/json.txt")
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(string(listing)) {
			words := strings.Fields(line)
			path := folder + "/" + words[0]
			command := exec.CommandContext(t.Context(), testenv.Luciola(t), words[1:]...)
			command.Dir = folder
			for _, change := range changes(path, decode(os.ReadFile(path)), decode(command.Output())) {
				t.Error(change)
			}
		}
	}
}

// changes lists what a JSON value has lost. An object may gain fields, and a duration may be any number.
func changes(place string, was, now any) (found []string) {
	fields, _ := now.(map[string]any)
	items, isList := now.([]any)
	switch was := was.(type) {
	case map[string]any:
		for name, value := range was {
			if _, kept := fields[name]; !kept {
				found = append(found, place+" has lost "+name)
			} else {
				found = append(found, changes(place+"."+name, value, fields[name])...)
			}
		}
		return found
	case []any:
		if isList && len(items) == len(was) {
			for i, item := range was {
				found = append(found, changes(fmt.Sprintf("%s[%d]", place, i), item, items[i])...)
			}
			return found
		}
	default:
		_, isNumber := now.(float64)
		if was == now || isNumber && strings.HasSuffix(place, ".seconds") {
			return nil
		}
	}
	return []string{fmt.Sprintf("%s was %v, and is now %v", place, was, now)}
}

func TestChangesOfJSONAreFound(t *testing.T) {
	var was any
	_ = json.Unmarshal([]byte(`{"runs": [{"gap": null, "seconds": 1}]}`), &was)
	for text, changed := range map[string]bool{
		`{"runs": [{"gap": null, "seconds": 2, "new": 3}]}`: false,
		`{"runs": [{"gap": 0, "seconds": 1}]}`:              true,
		`{"runs": [{"gap": null, "seconds": "1"}]}`:         true,
		`{"runs": [{"seconds": 1}]}`:                        true,
		`{"runs": []}`:                                      true,
		`[]`:                                                true,
	} {
		var now any
		if err := json.Unmarshal([]byte(text), &now); err != nil {
			t.Fatal(err)
		}
		if found := changes("it", was, now); (len(found) > 0) != changed {
			t.Errorf("%s: got %q", text, found)
		}
	}
}
