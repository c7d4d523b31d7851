package tspio

import (
	"iter"
	"slices"
	"strings"

	"luciola/solver/tsp"
)

// A row is one line of a table. Its cells last only until the next is read.
type row struct {
	place int
	cells []string
	// verbatim says that the row is no remark, whatever it begins with.
	verbatim bool
	err      error
}

func (r row) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

func (r row) String() string { return quote(strings.TrimSpace(strings.Join(r.cells, " "))) }

// isKeys reports whether the row is the header that the keys of JSON make.
func (r row) isKeys() bool { return r.place == whole }

// headRows is how many rows are looked at to tell what a table holds.
const headRows = 100

// A table is the rows of a text, a sheet or JSON, before they have a meaning.
// They are read again for each pass, so that they take no memory.
type table struct {
	*source
	rows iter.Seq[row]
	// usual is the decimal mark that the kind of file suggests, or 0.
	usual byte
	// typed says that the numbers were stored as such, and so have a point.
	typed bool
	// spaced says that spaces part the cells, so that none can be empty.
	spaced bool
	// array says that the rows are those of JSON or of a pasted array, where numbers are never a header.
	array bool

	head    []row
	remarks []row // those before the first row of numbers
	count   int
	width   int // of the rows after the head, and of those in it that have numbers
}

// measure leaves out empty rows, rules and remarks, and takes stock of the rest.
func (t *table) measure() error {
	all, hashes := t.rows, t.namesMayHaveHashes()
	isRemarkRow := func(r row) bool {
		return !r.verbatim && isRemark(r.cell(0)) && !isMissing(r.cell(0)) && (!hashes || !isHashName(r))
	}
	t.rows = func(yield func(row) bool) {
		for r := range all {
			if r.cells = withoutEmptyEnd(r.cells); (r.err != nil || !isRule(r.cells) && !isRemarkRow(r)) && !yield(r) {
				return
			}
		}
	}
	for r := range all {
		if len(t.remarks) == headRows || !isRemarkRow(r) && countNumeric(r.cells) >= 2 {
			break
		}
		if isRemarkRow(r) {
			t.remarks = append(t.remarks, row{place: r.place, cells: slices.Clone(withoutEmptyEnd(r.cells))})
		}
	}
	doubted := false
	for r := range t.rows {
		if r.err != nil {
			return t.errorf(r.place, "%w", r.err)
		}
		if !doubted && !r.verbatim && isHashName(r) {
			doubted = true
			t.warnf(r.place, "%s is read as a name; for a remark, put a space after the #", quote(r.cells[0]))
		}
		if t.count++; t.count > headRows || slices.ContainsFunc(r.cells, isNumeric) {
			t.width = max(t.width, len(r.cells))
		}
		if t.count <= headRows {
			t.head = append(t.head, row{place: r.place, cells: slices.Clone(r.cells)})
		}
		if t.count > tsp.MaxCities+headRows {
			return t.errorf(whole, "the file is over the limit of %d cities", tsp.MaxCities)
		}
	}
	return nil
}

// namesMayHaveHashes reports whether the rows begin with names, so that "#1"
// is likelier a name than a city that was commented out.
func (t *table) namesMayHaveHashes() bool {
	for r := range t.rows {
		if !isRemark(r.cell(0)) && countNumeric(r.cells) >= 2 {
			return !isNumeric(r.cells[0])
		}
	}
	return true
}

func isHashName(r row) bool {
	first := r.cell(0)
	return len(first) > 1 && (first[0] == '#' || first[0] == '%') && first[1] != ' ' && !isMissing(first) && countNumeric(r.cells[1:]) >= 2
}

func withoutEmptyEnd(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// isRule reports whether a row is empty, or a line as under a Markdown header.
func isRule(cells []string) bool {
	for _, cell := range cells {
		if cell != "" && (len(cell) < 3 || cell[0] >= '0' && cell[0] <= '9' || strings.Trim(cell, "-=+:_") != "") {
			return false
		}
	}
	return true
}

// from yields the rows that follow the first few.
func (t *table) from(skip int) iter.Seq2[int, row] {
	return func(yield func(int, row) bool) {
		k := -skip
		for r := range t.rows {
			if k >= 0 && !yield(k, r) {
				return
			}
			k++
		}
	}
}

// lumped reports whether no row of the head has two numbers apart.
func (t *table) lumped() bool {
	return !slices.ContainsFunc(t.head, func(r row) bool { return countNumeric(r.cells) >= 2 })
}

func (t *table) instance() (*tsp.Instance, error) {
	if t.count == 0 {
		return nil, t.errorf(whole, "there are no cities")
	}
	if inner, ok := t.unwrapped(); ok {
		t = inner
	}
	if t.Layout != pointsLayout && t.Columns == "" {
		frame, err := t.findMatrix()
		if err != nil {
			return nil, err
		}
		if frame != nil {
			return frame.read()
		}
	}
	plan, err := t.planPoints()
	if err != nil {
		return nil, err
	}
	return plan.read()
}

// unwrapped splits anew a table whose lines a spreadsheet has put whole into
// one column.
func (t *table) unwrapped() (*table, bool) {
	if !t.lumped() {
		return nil, false
	}
	var text strings.Builder
	var places []int
	for r := range t.rows {
		line := r.cells[len(r.cells)-1]
		if len(withoutEmptyEnd(r.cells[:len(r.cells)-1])) > 0 || strings.Contains(line, "\n") {
			return nil, false
		}
		text.WriteString(line + "\n")
		places = append(places, r.place)
	}
	d := detectDialect(text.String(), "")
	inner := &table{source: t.source, spaced: d.delimiter == ' ', usual: d.usualMark(), rows: func(yield func(row) bool) {
		for r := range d.rows(text.String()) {
			if r.place = places[r.place-1]; !yield(r) {
				return
			}
		}
	}}
	return inner, t.Delimiter == "" && inner.measure() == nil && !inner.lumped()
}

// numbersIn returns the reader of the numbers in some columns.
func (t *table) numbersIn(skip int, isWanted func(column int) bool) *numbers {
	return &numbers{source: t.source, usual: t.usual, pointed: t.typed, all: func(yield func(string) bool) {
		for _, r := range t.from(skip) {
			for column, cell := range r.cells {
				if isWanted(column) && !yield(cell) {
					return
				}
			}
		}
	}}
}
