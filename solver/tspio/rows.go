package tspio

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"luciola/solver/tsp"
	"luciola/solver/tspio/internal/numeral"
)

// fitRows turns a table that has a city in each column, and reads it as points.
func (t *table) fitRows() fit {
	const mostRows = 8
	// Titles are narrower than the rows, one of which may lack its label.
	top := max(0, slices.IndexFunc(t.head, func(r row) bool { return len(r.cells) >= t.width-1 }))
	body := t.head[top:]
	// Numbers in several rows above are rather the tip of a triangle.
	tip := count(t.head[:top], func(r row) bool { return len(r.cells) > 1 && numeral.IsNumeric(r.cells[0]) })
	if t.count-top > mostRows || len(body) < 2 || t.width == 0 || tip > 1 {
		t.failf(whole, "want a row of x and a row of y, but there are %d rows", t.count)
	}
	st := store{source: t.source}
	for column := range t.width {
		st.add(column+1, cellsIn(body, column)...)
	}
	turned := st.array(nil)
	turned.delimiter, turned.turned = t.delimiter, true
	points := turned.fitPoints()
	strength := min(points.evidence, possible)
	// Rows under other labels than x and y may be what is left of a matrix.
	isBare := turned.head[0].isData() && (count(body, row.isData) == 2 || t.width > len(body)+2)
	if t.width > 3 && (points.evidence == headed || isBare) {
		strength = points.evidence
	}
	return fit{strength, func() *tsp.Instance {
		t.corrected("a row of x and a row of y are read as such")
		t.reportSkipped(t.head[:top], t.width, t.width-1)
		if strength == likely && t.Layout == "" {
			t.warnf(body[0].place, "each column is read as a city; to confirm that, give %s",
				t.settings("layout", rowsLayout))
		}
		t.locate = func(place int) string { return fmt.Sprint("column ", place) }
		return points.read()
	}}
}

// tourMark parts the coordinates from a tour in the data sets of Vinyals, Fortunato and Jaitly (2015).
const tourMark = "output"

// fitLines reads one instance of a set that has "x1 y1 x2 y2 ..." on each line, and perhaps a tour after it.
func (t *table) fitLines() fit {
	first := t.head[0].cells
	numbers, strength := numeral.Count(first), possible
	// Such sets lie within the unit square. Any other lines may be what is left of a matrix.
	isInside := func(cell string) bool { return numeral.Roughly(cell) > 0 && numeral.Roughly(cell) < 1 }
	isSet := t.count == 1 || t.Layout != "" || all(first, isInside)
	if mark := slices.Index(first, tourMark); mark >= 2 && numbers == len(first)-1 {
		strength = proven
	} else if numbers < len(first) || numbers < 6 || numbers%2 != 0 || !isSet {
		t.failf(t.head[0].place, "want pairs of coordinates along the line, got %v", t.head[0])
	}
	return fit{strength, func() *tsp.Instance {
		chosen, err := strconv.Atoi(cmp.Or(t.Sheet, "1"))
		if err != nil || chosen < 1 || chosen > t.count {
			t.failf(whole, "there is no instance %s; they run from 1 to %d", quote(t.Sheet), t.count)
		}
		if t.Sheet == "" && t.count > 1 {
			t.warnf(whole, "there are %d instances, and the first is read; for another, give the like of %s",
				t.count, t.settings("sheet", "2"))
		}
		t.found = fmt.Sprintf("instance %d of %d, with x and y along its line", chosen, t.count)
		var line row
		for _, line = range t.from(chosen - 1) {
			break
		}
		return t.readLine(line)
	}}
}

func (t *table) readLine(r row) *tsp.Instance {
	values, tour := r.cells, []string(nil)
	if mark := slices.Index(values, tourMark); mark >= 0 {
		values, tour = values[:mark], values[mark+1:]
		t.found += "; its tour is not used"
	}
	// The tour may return to its start.
	if n := len(values) / 2; len(values)%2 != 0 || len(tour) > 0 && len(tour) != n && len(tour) != n+1 {
		t.failf(r.place, "%d coordinates and a tour of %d stops do not make one set of x and y",
			len(values), len(tour))
	}
	cities, numbers := t.newCityList(len(values)/2), t.numbersOf(slices.Values(values))
	for pair := range slices.Chunk(values, 2) {
		cities.add(r.place, tsp.Point{numbers.value(r.place, pair[0]), numbers.value(r.place, pair[1])}, "", "")
	}
	return cities.build(tsp.Unrounded)
}
