package tspio_test

import (
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"luciola/internal/base/testenv"
	"luciola/solver/tspio"
)

// isolate gives a test an empty cache, working folder and pair of data folders.
func isolate(t *testing.T) (first, second, cache string) {
	home := t.TempDir()
	for _, variable := range []string{"HOME", "XDG_CACHE_HOME", "LocalAppData"} {
		t.Setenv(variable, home)
	}
	first, second = t.TempDir(), t.TempDir()
	t.Setenv("LUCIOLA_DATA", first+string(filepath.ListSeparator)+second)
	t.Chdir(t.TempDir())
	return first, second, must(tspio.CacheDir())
}

func put(dir, name, content string) string {
	must(0, os.MkdirAll(dir, 0o700))
	must(0, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600))
	return filepath.Join(dir, name)
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an error with %q", err, want)
	}
}

func TestLookUp(t *testing.T) {
	first, second, cache := isolate(t)
	cities := func(n int) string { return "x,y\n" + strings.Repeat("1,1\n", n) }
	put(first, "oliver30.csv", cities(1))
	put(first, "a.csv", cities(2))
	put(second, "a.csv", cities(3))
	put(second, "B.csv.gz", gzipped(cities(4)))
	put(cache, "b.tsp", cities(5))
	cached := put(cache, "c.tsp", cities(6))
	put(".", "a.csv", cities(7))
	put(".", "bare", cities(8))
	for name, want := range map[string]int{"oliver30": 30, "a": 2, "b": 4, "c": 6, "c.tsp": 6, "a.csv": 7, "bare": 8} {
		if in, err := tspio.Load(name, options{}); err != nil || in.N() != want {
			t.Errorf("%s gives %v, %v; want %d cities", name, in, err, want)
		}
	}
	if got := tspio.Names(); !slices.Equal(got, []string{"B", "a", "b", "c", "oliver30"}) {
		t.Errorf("the names are %v", got)
	}
	for name, want := range map[string]string{
		"eil51": "run `luciola download eil51`", "kroa100.tsp": "download kroA100", "berlin25": "did you mean berlin52",
		"nowhere": "luciola download NAME", "gone.csv": "cannot read gone.csv", first: "cannot read",
	} {
		_, err := tspio.Load(name, options{})
		wantError(t, err, want)
	}
	_, err := tspio.Load("c", options{Resolve: func(path string) (string, error) { return "", errors.New("refused " + path) }})
	wantError(t, err, "refused "+cached)
}

func TestDownload(t *testing.T) {
	burma := string(must(os.ReadFile(testenv.Shared(t, "tsplib", "burma14.tsp"))))
	files := map[string]string{
		"/tsp/burma14.tsp.gz": gzipped(burma),
		"/br17.atsp":          string(must(os.ReadFile(testenv.Shared(t, "tsplib", "br17.atsp")))),
		"/eil51.tsp":          strings.ReplaceAll(burma, "burma14", "eil51"),
	}
	var requests atomic.Int32
	mirror := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		if content, ok := files[r.URL.Path]; ok {
			_, _ = io.WriteString(w, content)
		} else if strings.Contains(r.URL.Path, "gr17") {
			w.WriteHeader(http.StatusServiceUnavailable)
		} else {
			w.WriteHeader(http.StatusNotFound)
		}
	}))
	defer mirror.Close()
	data, _, cache := isolate(t)
	t.Setenv("LUCIOLA_MIRROR", mirror.URL)

	put(cache, "burma14.tsp", burma[:100])
	for _, name := range []string{"BURMA14", "br17"} {
		if _, fetched, err := tspio.Download(t.Context(), name, ""); !fetched || err != nil {
			t.Fatalf("%s: fetched %v, %v", name, fetched, err)
		}
		must(tspio.Load(name, options{}))
		before := requests.Load()
		if _, fetched, err := tspio.Download(t.Context(), name, ""); fetched || err != nil || requests.Load() != before {
			t.Errorf("%s a second time: fetched %v, %v", name, fetched, err)
		}
	}
	put(data, "pr76.tsp", burma)
	for name, want := range map[string]string{
		"eil51": "fingerprint", "st70": "404", "gr17": "503", "pr76": "would hide", "eil52": "did you mean eil51", "../x": "--list",
	} {
		_, _, err := tspio.Download(t.Context(), name, "")
		wantError(t, err, want)
	}
	_, _, err := tspio.Download(t.Context(), "st70", "mirror")
	wantError(t, err, "not an http")
	if kept := must(os.ReadDir(cache)); len(kept) != 2 {
		t.Errorf("the cache holds %v", kept)
	}
}

func TestAdviceOnNamesAndMirrorsIsFollowed(t *testing.T) {
	folder := testenv.Shared(t, "tsplib")
	mirror := httptest.NewServer(http.FileServer(http.Dir(folder)))
	defer mirror.Close()
	broken := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }))
	defer broken.Close()
	data, _, _ := isolate(t)
	download := func(name string) error {
		_, _, err := tspio.Download(t.Context(), name, "")
		return err
	}
	load := func(name string) error {
		_, err := tspio.Load(name, options{})
		return err
	}

	t.Setenv("LUCIOLA_MIRROR", broken.URL)
	wantError(t, download("eil51"), "LUCIOLA_MIRROR names another mirror")
	t.Setenv("LUCIOLA_MIRROR", mirror.URL)
	wantError(t, download("eil52"), "did you mean eil51")
	must(0, download("eil51"))

	other := put(data, "st70.csv", "x,y\n1,1\n")
	wantError(t, download("st70"), "rename it")
	must(0, os.Rename(other, filepath.Join(data, "mine.csv")))
	must(0, download("st70"))
	if in := must(tspio.Load("st70", options{})); in.N() != 70 {
		t.Errorf("st70 has %d cities", in.N())
	}

	elsewhere := put(t.TempDir(), "depots.csv", "x,y\n1,1\n")
	wantError(t, load("depots"), "give a file's path, name its folder in LUCIOLA_DATA")
	must(0, load(elsewhere))
	wantError(t, load("pr76"), "name its folder in LUCIOLA_DATA")
	wantError(t, load("berlin25"), "did you mean berlin52")
	t.Setenv("LUCIOLA_DATA", folder+string(filepath.ListSeparator)+filepath.Dir(elsewhere))
	must(0, errors.Join(load("depots"), load("pr76"), load("berlin52")))
}
