package kernelspec

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

func TestUserDataDir(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the paths below are those of Unix")
	}
	t.Setenv("JUPYTER_DATA_DIR", "")
	t.Setenv("HOME", "/home")
	for _, c := range [][3]string{
		{"linux", "", "/home/.local/share/jupyter"},
		{"linux", "/xdg", "/xdg/jupyter"},
		{"darwin", "/xdg", "/home/Library/Jupyter"},
	} {
		t.Setenv("XDG_DATA_HOME", c[1])
		if got, err := UserDataDir(c[0]); got != c[2] || err != nil {
			t.Errorf("%v: got %s, %v", c, got, err)
		}
	}
}

func TestFindAndCommand(t *testing.T) {
	user, beside := t.TempDir(), t.TempDir()
	t.Setenv("JUPYTER_DATA_DIR", user)
	t.Setenv("COLOUR", "green")
	register := func(dataDir, content string) {
		_ = os.MkdirAll(Dir(dataDir, "sample"), 0o777)
		if err := os.WriteFile(filepath.Join(Dir(dataDir, "sample"), File), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := Find("sample", beside); !os.IsNotExist(err) {
		t.Errorf("before it is registered: %v", err)
	}
	register(beside, `{"argv": ["{resource_dir}/run", "-f={connection_file}"], "env": {"A": "${COLOUR} $NOT_SET"}}`)
	spec, err := Find("sample", beside)
	argv, env := spec.Command("c.json")
	want := []string{Dir(beside, "sample") + "/run", "-f=c.json", "A=green $NOT_SET"}
	if got := slices.Concat(argv, env); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v, want %q", got, err, want)
	}
	for content, want := range map[string]string{"{": "is damaged", "{}": "names no program"} {
		register(user, content)
		if _, err := Find("sample", beside); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", content, err, want)
		}
	}
}
