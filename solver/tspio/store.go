package tspio

import "luciola/solver/tsp"

// A store holds the rows of a file that cannot be read twice cheaply.
type store struct {
	places, ends []int
	columns      []uint16
	cells        []string
	// size counts the empty cells within rows too, which take time but no memory.
	size int
}

func newStore(cells int) *store {
	const most = 1 << 22
	return &store{columns: make([]uint16, 0, min(cells, most)), cells: make([]string, 0, min(cells, most))}
}

// add appends a row, and returns an error past a limit.
func (st *store) add(s *source, place int, cells []string) error {
	if len(cells) > MaxColumns {
		return s.errorf(place, "%w", errTooWide)
	}
	if st.size += len(cells); st.size > MaxCells {
		return s.errorf(place, "the table is over the limit of %d cells; save it as CSV", MaxCells)
	}
	for column, cell := range cells {
		if cell = tidy(cell); cell != "" {
			st.columns, st.cells = append(st.columns, uint16(column)), append(st.cells, cell)
		}
	}
	st.places, st.ends = append(st.places, place), append(st.ends, len(st.cells))
	return nil
}

// table returns the rows under a header, which may be nil.
func (st *store) table(s *source, header []string) (*table, error) {
	t := &table{source: s, typed: true, rows: func(yield func(row) bool) {
		if header != nil && !yield(row{place: whole, cells: header, verbatim: true}) {
			return
		}
		var cells []string
		next := 0
		for k, end := range st.ends {
			for cells = cells[:0]; next < end; next++ {
				cells = append(cells, make([]string, int(st.columns[next])-len(cells))...)
				cells = append(cells, st.cells[next])
			}
			if !yield(row{place: st.places[k], cells: cells, verbatim: true}) {
				return
			}
		}
	}}
	return t, t.measure()
}

func (st *store) instance(s *source, header []string) (*tsp.Instance, error) {
	t, err := st.table(s, header)
	if err != nil {
		return nil, err
	}
	t.array = true
	return t.instance()
}
