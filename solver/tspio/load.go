// Package tspio reads instances and tours from files as people save them, and writes routes.
//
// A file is unpacked and decoded, and its content tells its format. TSPLIB, GeoJSON and the replies of routing
// services each have a reader of their own. Delimited text, sheets and other JSON become a table of cells, which is
// offered to one reader for each layout: points, a matrix, edges, rows of x and y, and an instance on each line.
// A reader accounts for the whole table or declines, and the one with the most evidence reads it. If two have the
// same, the error names both, with the option that settles it. Numbers that are passed over get a warning.
//
// Within the package, a faulty file ends the reading through source.failf, and each entry point turns that into an
// error with catch.
package tspio

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"strings"

	"luciola/solver/tsp"
	"luciola/solver/tspio/internal/delimited"
	"luciola/solver/tspio/internal/jsonnode"
)

// Limits on input, besides those of package tsp on the number of cities.
const (
	// MaxFileSize bounds a file in bytes, both as stored and unpacked.
	MaxFileSize = 512 << 20
	// MaxColumns bounds the values in a row of a table.
	MaxColumns = delimited.MaxColumns
	// MaxCells bounds the cells of a sheet, empty ones within a row included.
	MaxCells = 20_000_000
	// MaxNesting bounds the depth of JSON.
	MaxNesting = jsonnode.MaxNesting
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

func loadFile(path string, options Options) (_ *tsp.Instance, err error) {
	defer catch(&err)
	s := &source{Options: options, name: path}
	return s.instance(s.readFile()), nil
}

// Read is like Load for a stream. The name is for messages, and names the instance.
func Read(r io.Reader, name string, options Options) (_ *tsp.Instance, err error) {
	if options, err = options.checked(); err != nil {
		return nil, err
	}
	defer catch(&err)
	s := &source{Options: options, name: name}
	return s.instance(s.readAll(r, 0)), nil
}

func (s *source) instance(data []byte) *tsp.Instance {
	// A file's NAME goes stale when it is copied: linhp318 calls itself lin318.
	in, err := s.shape(s.parse(data).WithName(stem(s.name)))
	s.check(whole, err)
	s.checkRounding(in)
	if s.Describe != nil {
		cities, metric := "cities", string(in.Metric())
		if in.N() == 1 {
			cities = "city"
		}
		if in.Metric() == tsp.TSPLIB {
			metric += ", " + in.Rule().String()
		}
		s.Describe(fmt.Sprintf("read %d %s from %s (%s); metric %s", in.N(), cities, s.name, s.found, metric))
	}
	return in
}

func (s *source) parse(data []byte) *tsp.Instance {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		return s.readWorkbook(data)
	}
	text := s.decode(data)
	if isTSPLIB(text) {
		return s.readTSPLIB(text)
	}
	return s.readText(s.transcode(text))
}

// stem returns a file's name without its folder and extensions.
func stem(path string) string {
	name := filepath.Base(path)
	if strings.EqualFold(filepath.Ext(name), ".gz") {
		name = name[:len(name)-len(".gz")]
	}
	return strings.TrimSuffix(name, filepath.Ext(name))
}
