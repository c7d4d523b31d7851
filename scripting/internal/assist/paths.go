package assist

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// inString returns what the open string at the end of a context could name. Begun is its text so far.
func (c *cell) inString(at context, begun string) (candidates []string) {
	parameter := ""
	if at.inCall {
		callee := at.callees[0]
		parameter = parameterAt(c.valueAtEnd(callee), at.row[:len(at.row)-1]).Name
		if n := len(callee); n > 0 && callee[n-1].Text == "load" && len(at.row) == 1 {
			parameter = "path"
		}
	}
	if parameter == "name_or_path" {
		candidates = c.Instances()
	}
	if slices.Contains([]string{"name_or_path", "path", "store"}, parameter) || strings.Contains(begun, "/") {
		candidates = append(candidates, c.paths(begun)...)
	}
	return candidates
}

// paths lists the folder that the beginning of a path ends in. A hidden file is listed only after its dot is typed.
func (a *Assistant) paths(begun string) (paths []string) {
	folder := begun[:strings.LastIndexByte(begun, '/')+1]
	place := filepath.FromSlash(folder)
	if !filepath.IsAbs(place) {
		place = filepath.Join(a.Dir, place, ".")
	}
	entries, _ := os.ReadDir(place) // one that cannot be read has nothing to offer
	for _, entry := range entries {
		path := folder + entry.Name()
		if !strings.HasPrefix(path, begun) || begun == folder && strings.HasPrefix(entry.Name(), ".") {
			continue
		}
		if info, err := os.Stat(filepath.Join(place, entry.Name())); err == nil && info.IsDir() {
			path += "/"
		}
		paths = append(paths, path)
	}
	return paths
}
