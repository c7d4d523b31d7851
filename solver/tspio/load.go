// Package tspio reads instances and tours from files as people save them, and
// writes routes. It reads TSPLIB, delimited text, xlsx, JSON and GeoJSON, tells
// them apart by content, and unpacks gzip. Where a file could mean two things,
// the error names the line and the option that settles it.
package tspio

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"path/filepath"
	"strings"

	"luciola/solver/tsp"
)

// Limits on input, besides those of package tsp on the number of cities.
const (
	// MaxFileSize bounds a file in bytes, both as stored and unpacked.
	MaxFileSize = 512 << 20
	// MaxColumns bounds the values in a row of a table.
	MaxColumns = 16384
	// MaxCells bounds the cells of a sheet, empty ones within a row included.
	MaxCells = 20_000_000
	// MaxNesting bounds the depth of JSON.
	MaxNesting = 64
)

// Load returns the instance of a name or a path, and never uses the network.
// A name is looked up among the embedded instances, then in the folders of
// LUCIOLA_DATA, then in the cache that Download fills. What has a folder or an
// extension is first taken as a path.
func Load(nameOrPath string, options Options) (*tsp.Instance, error) {
	options, err := options.checked()
	if err != nil {
		return nil, err
	}
	if strings.EqualFold(nameOrPath, embedded) {
		return options.Apply(tsp.Oliver30())
	}
	if nameOrPath == "" {
		return nil, errors.New("the name of the instance is empty")
	}
	isBase := filepath.Base(nameOrPath) == nameOrPath
	if isBase && filepath.Ext(nameOrPath) == "" {
		if path, ok := lookUp(nameOrPath); ok {
			return loadFile(path, options)
		}
	}
	in, err := loadFile(nameOrPath, options)
	if !isBase || !errors.Is(err, fs.ErrNotExist) {
		return in, err
	}
	if path, ok := lookUp(nameOrPath); ok {
		return loadFile(path, options)
	}
	return nil, unknownName(nameOrPath, err)
}

func loadFile(path string, options Options) (*tsp.Instance, error) {
	s := &source{Options: options, name: path}
	data, err := s.readFile()
	if err != nil {
		return nil, err
	}
	return s.instance(data)
}

// Read is like Load for a stream. The name is for messages, and names the instance.
func Read(r io.Reader, name string, options Options) (*tsp.Instance, error) {
	options, err := options.checked()
	if err != nil {
		return nil, err
	}
	s := &source{Options: options, name: name}
	data, err := s.readAll(r, 0)
	if err != nil {
		return nil, err
	}
	return s.instance(data)
}

func (s *source) instance(data []byte) (*tsp.Instance, error) {
	in, err := s.parse(data)
	if err != nil {
		return nil, err
	}
	// A file's NAME goes stale when it is copied: linhp318 calls itself lin318.
	if in, err = s.shape(in.WithName(stem(s.name))); err != nil {
		return nil, s.errorf(whole, "%w", err)
	}
	s.checkRounding(in)
	return in, nil
}

func (s *source) parse(data []byte) (*tsp.Instance, error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		return s.readWorkbook(data)
	}
	text, err := s.decode(data)
	switch {
	case err != nil:
		return nil, err
	case isTSPLIB(text):
		return s.readTSPLIB(text)
	default:
		return s.readText(text)
	}
}

// stem returns a file's name without its folder and extensions.
func stem(path string) string {
	name := filepath.Base(path)
	if strings.EqualFold(filepath.Ext(name), ".gz") {
		name = name[:len(name)-len(".gz")]
	}
	return strings.TrimSuffix(name, filepath.Ext(name))
}
