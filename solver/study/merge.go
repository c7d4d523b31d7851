package study

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"os"
	"slices"

	"luciola/solver"
)

// Merged counts the runs that Merge met.
type Merged struct {
	// Added counts the results that were new, and Known those that were there already.
	Added, Known int
	// Conflicts are those of the Known that had another result, though no clock
	// stopped either. The first result stays.
	Conflicts int
	// Failed is the number of runs with an error that the store now has.
	Failed int
}

// Merge copies the runs of some stores into another, which it creates if need
// be. It copies all or nothing, and leaves the sources as they are.
func Merge(ctx context.Context, into string, from ...string) (Merged, error) {
	var sources []*Store
	defer func() {
		for _, source := range sources {
			_ = source.Close()
		}
	}()
	// A file can be claimed only once, so one that is named again is not approached again.
	var queue []*Store
	for _, path := range from {
		if sameFile(path, into) {
			continue
		}
		if at := slices.IndexFunc(queue, func(s *Store) bool { return sameFile(s.path, path) }); at >= 0 {
			queue = append(queue, queue[at])
			continue
		}
		source := &Store{path: path}
		sources = append(sources, source)
		empty, err := source.approach(ctx)
		if err != nil {
			return Merged{}, source.explain(err)
		}
		if !empty {
			queue = append(queue, source)
		}
	}
	target, err := OpenStore(ctx, into)
	if err != nil {
		return Merged{}, err
	}
	var m Merged
	err = target.write(ctx, func(tx *sql.Tx) error {
		for _, source := range queue {
			if err := m.copy(ctx, source, target, tx); err != nil {
				return source.explain(err)
			}
		}
		return tx.QueryRow("SELECT count(error) FROM runs").Scan(&m.Failed)
	})
	return m, cmp.Or(err, target.Close())
}

func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}

func (m *Merged) copy(ctx context.Context, source, target *Store, tx *sql.Tx) (err error) {
	if source.db, err = source.connect(false, lockWait); err != nil {
		return err
	}
	defer source.db.Close()
	source.db.SetMaxOpenConns(2) // one lists the runs, and one finds their results
	if err := source.patiently(ctx, source.prepare); err != nil {
		return err
	}
	lookup, insert := tx.Stmt(target.lookup), tx.Stmt(target.insert)
	err = source.each("SELECT "+specColumns+" FROM runs ORDER BY rowid", func(rows *sql.Rows) (err error) {
		var r row
		if err := r.scanSpec(rows); err != nil {
			return err
		}
		if !r.failure.Valid {
			if r.result, err = source.find(ctx, r.key); err != nil {
				return err
			}
		}
		return target.explain(m.add(r, lookup, insert))
	})
	if err != nil {
		return err
	}
	return source.each("SELECT id, text, json FROM pipelines", func(rows *sql.Rows) error {
		var p pipelineRow
		if err := rows.Scan(&p.id, &p.text, &p.json); err != nil {
			return err
		}
		_, err := tx.Exec(insertPipeline, p.id, p.text, p.json)
		return target.explain(err)
	})
}

func (m *Merged) add(r row, lookup, insert *sql.Stmt) error {
	known, err := scanResult(r.key, lookup.QueryRow(r.key))
	switch {
	case errors.Is(err, sql.ErrNoRows):
		if r.result != nil {
			m.Added++
		}
		_, err = insert.Exec(r.values()...)
	case err == nil && r.result != nil:
		m.Known++
		if r.result.Digest != known.Digest && r.result.Stop != solver.StopTime && known.Stop != solver.StopTime {
			m.Conflicts++
		}
	}
	return err
}

func (s *Store) each(query string, visit func(*sql.Rows) error) error {
	rows, err := s.db.Query(query)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		if err := visit(rows); err != nil {
			return err
		}
	}
	return rows.Err()
}
