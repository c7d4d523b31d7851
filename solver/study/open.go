package study

import (
	"context"
	"database/sql"
	_ "embed" // for the schema
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"
)

// StoreVersion is the version of the store's schema, which the file has as its user_version.
const StoreVersion = 1

// applicationID marks a SQLite file as a store. It spells "Luci".
const applicationID = 0x4c756369

//go:embed schema.sql
var schema string

// OpenStore opens a store, and creates it if need be. It refuses a file that is
// damaged, newer or not a store, and leaves that untouched.
func OpenStore(ctx context.Context, path string) (*Store, error) {
	s := &Store{path: path}
	if err := s.open(ctx); err != nil {
		if s.db != nil {
			_ = s.db.Close()
		}
		return nil, s.explain(err)
	}
	return s, nil
}

func (s *Store) open(ctx context.Context) error {
	empty, err := s.inspect(ctx)
	if errors.Is(err, fs.ErrNotExist) {
		empty, err = true, os.MkdirAll(filepath.Dir(s.path), 0o777)
	}
	if err != nil {
		return err
	}
	if s.db, err = connect(s.path, "rwc"); err != nil {
		return err
	}
	if empty {
		if err := s.create(ctx); err != nil {
			return err
		}
	}
	return patiently(ctx, s.prepare)
}

func (s *Store) prepare() (err error) {
	if s.lookup, err = s.db.Prepare(selectResult); err == nil {
		s.insert, err = s.db.Prepare(insertRun)
	}
	return err
}

// create gives an empty file its tables, unless another process is quicker.
func (s *Store) create(ctx context.Context) error {
	// With a write-ahead log, a commit survives kill -9 without waiting for the disk, and readers never block it.
	err := patiently(ctx, func() error {
		_, err := s.db.Exec("PRAGMA journal_mode = WAL")
		return err
	})
	if err != nil {
		return err
	}
	return s.write(ctx, func(tx *sql.Tx) error {
		empty, err := checkVersion(tx.QueryRow(selectVersion))
		if empty {
			_, err = tx.Exec(fmt.Sprintf("%sPRAGMA application_id = %d; PRAGMA user_version = %d", schema, applicationID, StoreVersion))
		}
		return err
	})
}

func connect(path, mode string) (*sql.DB, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	address := url.URL{
		Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/"),
		RawQuery: "mode=" + mode + "&_txlock=immediate&_pragma=busy_timeout(500)&_pragma=synchronous(NORMAL)&_pragma=cache_size(-16384)",
	}
	db, err := sql.Open("sqlite", address.String())
	if err == nil {
		db.SetMaxOpenConns(1)
	}
	return db, err
}

// connectToRead connects to a file that exists, in a way that leaves it as it is.
func connectToRead(path string) (*sql.DB, error) {
	const smallestDatabase = 512
	switch info, err := os.Stat(path); {
	case err != nil:
		return nil, errors.Unwrap(err)
	case !info.Mode().IsRegular() || info.Size() > 0 && info.Size() < smallestDatabase:
		return nil, fmt.Errorf("%w, or %w", errForeign, errDamaged)
	}
	// On closing, a writable connection would move a leftover log into the file.
	// A read-only one would leave behind the empty log that it made.
	if _, err := os.Stat(path + "-wal"); err == nil {
		return connect(path, "ro")
	}
	return connect(path, "rw")
}

// inspect returns an error unless the file is a sound store, or empty.
func (s *Store) inspect(ctx context.Context) (empty bool, err error) {
	db, err := connectToRead(s.path)
	if err != nil {
		return false, err
	}
	defer db.Close()
	err = patiently(ctx, func() error {
		if empty, err = checkVersion(db.QueryRow(selectVersion)); err != nil || empty {
			return err
		}
		var verdict string
		if err := db.QueryRowContext(ctx, "PRAGMA quick_check(1)").Scan(&verdict); err != nil {
			return err
		}
		if verdict != "ok" {
			return fmt.Errorf("%w: %s", errDamaged, strings.Join(strings.Fields(verdict), " "))
		}
		if _, err := db.Exec("SELECT " + columns + ", id, text, json FROM runs, pipelines LIMIT 0"); err != nil {
			return fmt.Errorf("%w: %w", errDamaged, err)
		}
		return nil
	})
	return empty, err
}

const selectVersion = "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema) FROM pragma_application_id, pragma_user_version"

func checkVersion(answer *sql.Row) (empty bool, err error) {
	var application, version, tables int
	switch err := answer.Scan(&application, &version, &tables); {
	case err != nil:
		return false, err
	case application == 0 && version == 0 && tables == 0:
		return true, nil
	case application != applicationID || version < 1:
		return false, errForeign
	case version > StoreVersion:
		return false, fmt.Errorf("%w: its schema has version %d, and this one reads up to %d", errNewer, version, StoreVersion)
	}
	return false, nil
}
