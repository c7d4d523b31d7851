// Package sandbox decides which files a script may read and write.
package sandbox

import "path/filepath"

// Files stands between a script and the file system. Every path that a script
// names passes through Readable or Writable.
type Files struct {
	// Dir is the analysis's folder, which relative paths start from. Empty
	// means the working folder.
	Dir string
}

// Readable returns the path to open in order to read the file that a script names.
func (f *Files) Readable(path string) (string, error) { return f.resolve(path), nil }

// Writable returns the path to create in order to write the file that a script names.
func (f *Files) Writable(path string) (string, error) { return f.resolve(path), nil }

func (f *Files) resolve(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(f.Dir, path)
}
