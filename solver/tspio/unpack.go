package tspio

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// readFile returns the unpacked content of the file that the source names.
func (s *source) readFile() []byte {
	path := s.name
	if s.Resolve != nil {
		var err error
		if path, err = s.Resolve(path); err != nil {
			panic(failure{err})
		}
	}
	file, err := os.Open(path)
	s.checkAccess(err)
	defer file.Close()
	info, err := file.Stat()
	s.checkAccess(err)
	return s.readAll(file, info.Size())
}

func (s *source) checkAccess(err error) {
	if fault, ok := errors.AsType[*fs.PathError](err); ok {
		err = fault.Err
	}
	if err != nil {
		panic(failure{fmt.Errorf("cannot read %s: %w", s.name, err)})
	}
}

func (s *source) checkSize(what string, size int64) {
	if size > MaxFileSize {
		s.failf(whole, "%s is over the limit of %d MiB", what, MaxFileSize>>20)
	}
}

// readAll reads and unpacks a stream, whose size is 0 if it is unknown.
func (s *source) readAll(r io.Reader, size int64) []byte {
	s.checkSize(fmt.Sprintf("its size, %d bytes,", size), size)
	data := s.slurp(r, size)
	if !bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		return data
	}
	// The content is measured before there is room for it, as the size that gzip records is neither complete nor
	// checked until the end.
	content, err := gzip.NewReader(bytes.NewReader(data))
	if err == nil {
		size, err = io.Copy(io.Discard, io.LimitReader(content, MaxFileSize+1))
	}
	if err != nil {
		s.failf(whole, "the gzip data is damaged or cut short: %w", err)
	}
	s.checkSize("its unpacked size", size)
	s.checkAccess(content.Reset(bytes.NewReader(data)))
	return s.slurp(content, size)
}

func (s *source) slurp(r io.Reader, size int64) []byte {
	buffer := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	size, err := buffer.ReadFrom(io.LimitReader(r, MaxFileSize+1))
	s.checkAccess(err)
	s.checkSize("its size", size)
	return buffer.Bytes()
}
