package tspio

import (
	"cmp"
	"math"
	"slices"

	"luciola/solver/tspio/internal/numeral"
)

var (
	orderWords = wordSet("order sequence seq step position pos rank visit visited " +
		"reihenfolge rang ordre orden 顺序 次序 访问顺序")
	tourWords = wordSet("tour route path stop city node visiting optimal in of the no nr num number index")
)

// isOrder tells "stop order" from "order size" and "x position".
func isOrder(header string) bool {
	rest := slices.DeleteFunc(words(header), tourWords.has)
	return len(rest) > 0 && all(rest, orderWords.has)
}

// labelColumns returns the columns that a header names as ids, and then as names.
func labelColumns(header row) []int {
	cells := slices.Clone(header.cells)
	for column, cell := range cells {
		if isOrder(cell) {
			cells[column] = ""
		}
	}
	// An index has the cities only if no other column does.
	if k := (row{cells: cells}).find("index"); k != none && count(cells, isLabel) > 1 {
		cells[k] = ""
	}
	c := cast(cells)
	return slices.Concat(c[idRole], c[nameRole])
}

// readStops reads a row for each city, in the order of a column that gives one, or else as they stand.
func (it *itinerary) readStops(t *table, header row, top int) {
	body := t.head[top:]
	order := slices.IndexFunc(header.cells, func(cell string) bool {
		return isOrder(cell) && slices.ContainsFunc(cellsIn(body, header.find(cell)), numeral.IsNumber)
	})
	column := it.cityColumn(header, body)
	// Beside labels that count up, the numbers that are taken for the cities may be their order.
	isRival := func(other int) bool { return counts(body, other) && !it.agree(body, other, column) }
	isDoubted := slices.ContainsFunc(labelColumns(header), isRival) && it.couldBeRanks(body, column)
	for other, name := range header.cells {
		if order == none && (other == column && isDoubted || !isAxis(name) && it.couldOrder(body, other, column)) {
			it.warnf(header.place, "the stops are read in the order of the rows; if column %s gives the order, "+
				"head it order, and that of the cities id or name", columnName(header, other))
		}
	}
	label, _ := roleOf(header.cells[column])
	it.byID = label == idRole && numeral.IsNumber(body[0].cell(column))
	ranks, taken := map[int]float64{}, map[float64]bool{}
	for k, r := range t.from(top) {
		rank := float64(k)
		if order != none {
			rank = numeral.Roughly(r.cell(order))
		}
		if math.IsNaN(rank) || taken[rank] {
			it.failf(r.place, "%v has no number of its own in the column %s", r, columnName(header, order))
		}
		ranks[r.place], taken[rank] = rank, true
		it.add(r.place, r.cell(column))
	}
	byRank := func(a, b visit) int { return cmp.Compare(ranks[a.place], ranks[b.place]) }
	if !slices.IsSortedFunc(it.visits, byRank) {
		it.corrected("a tour is read in the order that its order column gives")
		slices.SortFunc(it.visits, byRank)
	}
}

// cityColumn takes the ids, unless there are names that show them to be something else.
func (it *itinerary) cityColumn(header row, body []row) int {
	columns := labelColumns(header)
	if len(columns) == 0 {
		it.failf(header.place, "no column of %v names the cities; head it id or name", header)
	}
	ids, names := columns[0], columns[len(columns)-1]
	isNames := all(cellsIn(body, names), it.isCity) && (counts(body, ids) || !numeral.IsNumber(body[0].cell(names)))
	if isNames && !it.agree(body, ids, names) {
		it.corrected("a column that numbers the stops of a tour is not taken for their ids")
		return names
	}
	return ids
}

// agree reports whether two columns have the same cities.
func (it *itinerary) agree(rows []row, a, b int) bool {
	return all(rows, func(r row) bool {
		city, ok := it.find(r.cell(a))
		other, _ := it.find(r.cell(b))
		return ok && (city == other || other == none)
	})
}

// couldOrder reports whether a column could have ranks, and would order the rows otherwise.
func (it *itinerary) couldOrder(rows []row, column, cities int) bool {
	return it.couldBeRanks(rows, column) && !slices.IsSorted(asIDs(cellsIn(rows, column))) &&
		column != cities && !it.agree(rows, column, cities)
}

// couldBeRanks reports whether a column gives each row a number of its own up to n.
func (it *itinerary) couldBeRanks(rows []row, column int) bool {
	numbers := asIDs(cellsIn(rows, column))
	return numbers != nil && slices.Min(numbers) >= 0 && slices.Max(numbers) <= int64(it.in.N()) &&
		distinct(rows, column) == len(rows)
}
