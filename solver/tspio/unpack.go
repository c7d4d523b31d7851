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
func (s *source) readFile() ([]byte, error) {
	path := s.name
	if s.Resolve != nil {
		var err error
		if path, err = s.Resolve(path); err != nil {
			return nil, err
		}
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, s.unreadable(err)
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, s.unreadable(err)
	}
	return s.readAll(file, info.Size())
}

func (s *source) unreadable(err error) error {
	if fault, ok := errors.AsType[*fs.PathError](err); ok {
		err = fault.Err
	}
	return fmt.Errorf("cannot read %s: %w", s.name, err)
}

func (s *source) tooLarge(what string) error {
	return s.errorf(whole, "%s is over the limit of %d MiB", what, MaxFileSize>>20)
}

// readAll reads and unpacks a stream, whose size is 0 if it is unknown.
func (s *source) readAll(r io.Reader, size int64) ([]byte, error) {
	if size > MaxFileSize {
		return nil, s.tooLarge(fmt.Sprintf("its size, %d bytes,", size))
	}
	data, err := slurp(io.LimitReader(r, MaxFileSize+1), size)
	switch {
	case err != nil:
		return nil, s.unreadable(err)
	case len(data) > MaxFileSize:
		return nil, s.tooLarge("its size")
	case bytes.HasPrefix(data, []byte("\x1f\x8b")):
		return s.gunzip(data)
	default:
		return data, nil
	}
}

func slurp(r io.Reader, size int64) ([]byte, error) {
	if size == 0 {
		return io.ReadAll(r)
	}
	buffer := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	_, err := buffer.ReadFrom(r)
	return buffer.Bytes(), err
}

// gunzip measures the content before it allocates for it, as the size that
// gzip records is neither complete nor checked until the end.
func (s *source) gunzip(packed []byte) ([]byte, error) {
	var size int64
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err == nil {
		size, err = io.Copy(io.Discard, io.LimitReader(r, MaxFileSize+1))
	}
	if err == nil {
		err = r.Reset(bytes.NewReader(packed))
	}
	if err != nil {
		return nil, s.errorf(whole, "the gzip data is damaged or cut short: %w", err)
	}
	if size > MaxFileSize {
		return nil, s.tooLarge("its unpacked size")
	}
	return slurp(r, size)
}
