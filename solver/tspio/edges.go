package tspio

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"luciola/solver/tsp"
	"luciola/solver/tspio/internal/numeral"
)

// An edgeList is a table with a row for each pair of cities: their labels, and one or more measures.
type edgeList struct {
	*table
	header row
	// top counts the rows above the first edge.
	top int
	// from and to are the columns of the labels. They are the same if spaces have left two words in one cell.
	from, to int

	labels []string
	cities map[string]int
}

var (
	fromWords = wordSet("from source src origin start von origen origem 起点")
	toWords   = wordSet("to target destination dest dst end nach destino 终点")
)

// endColumns returns the columns that a header names as the ends of edges, or none.
func endColumns(header row) (from, to int) {
	find := func(known vocabulary) int {
		return slices.IndexFunc(header.cells, func(cell string) bool { return known.occursIn(cell) && !isAxis(cell) })
	}
	if from, to = find(fromWords), find(toWords); min(from, to) == none || from == to {
		return none, none
	}
	return from, to
}

// fitEdges looks for two columns that draw on the same labels: those that the header names, or the first two, or
// the two after an index, or the last two if they have words.
func (t *table) fitEdges() fit {
	// Between spaces no cell is empty, so a row with fewer numbers than the last is a title.
	least := numeral.Count(t.head[len(t.head)-1].cells)
	isTitle := func(r row) bool { return r.isKeys() || t.spaced() && numeral.Count(r.cells) < least }
	isEdge := func(r row) bool { return len(r.cells) > 2 && !isTitle(r) && numeral.Count(r.cells) > 0 }
	top := slices.IndexFunc(t.head, isEdge)
	for k, r := range t.head[:max(0, top)] {
		// The first edges may lack their distances.
		if from, _ := endColumns(r); from != none && len(r.cells) == len(t.head[top].cells) {
			top = k + 1
			break
		}
	}
	e := edgeList{table: t, top: max(0, top)}
	if top > 0 && len(t.head[top-1].cells) > 2 {
		e.header = t.aligned(t.head[top-1], top)
	}
	candidates := [][2]int{{0, 1}, {1, 2}}
	if first := t.head[e.top].cells; len(first) > 2 && all(first[len(first)-2:], numeral.IsWord) {
		candidates = append(candidates, [2]int{len(first) - 2, len(first) - 1})
	}
	from, to := endColumns(e.header)
	if from != none {
		candidates = [][2]int{{from, to}}
	}
	if t.spaced() {
		candidates = append(candidates, [2]int{0, 0})
	}
	for _, ends := range candidates {
		e.from, e.to = ends[0], ends[1]
		strength := e.survey(from != none || t.Layout == edgesLayout)
		if strength == proven && cast(e.header.cells).locates() {
			// The start and end of a time window, beside coordinates.
			strength = likely
		}
		if top >= 0 && strength > declined {
			return fit{strength, e.read}
		}
	}
	t.failf(whole, "want a list of edges, with two cities and a distance on each row")
	return fit{}
}

func (e *edgeList) ends(r row) (from, to string) {
	if e.from == e.to {
		from, to, _ = strings.Cut(r.cell(e.from), " ")
		return from, to
	}
	return r.cell(e.from), r.cell(e.to)
}

// measures returns the columns of numbers that follow the labels, apart from coordinates.
func (e *edgeList) measures() []int {
	return slices.DeleteFunc(numericColumns(e.head[e.top:]), func(column int) bool {
		isIndex := column < min(e.from, e.to) && (e.header.cell(column) == "" || counts(e.head[e.top:], column))
		return isIndex || column == e.from || column == e.to || isAxis(e.header.cell(column)) && len(e.header.cells) > 4
	})
}

// survey gathers the labels, and weighs whether the rows are edges between them.
func (e *edgeList) survey(announced bool) evidence {
	measures, rows := e.measures(), e.count-e.top
	body := e.head[e.top:]
	if len(measures) == 0 || 2*count(body, func(r row) bool { return r.cell(measures[0]) == "" }) > len(body) {
		return declined
	}
	e.labels, e.cities = nil, map[string]int{}
	leaves, enters, loops := map[int]bool{}, map[int]bool{}, false
	canName := func(cell string) bool { return !numeral.IsNumber(cell) || numeral.IsWhole(cell) }
	for k, r := range e.table.from(e.top) {
		from, to := e.ends(r)
		// The heights over a grid have a value where x equals y.
		isGrid := from == to && numeral.IsNumber(from) && numeral.Roughly(r.cell(measures[0])) > 0
		tooMany := len(e.labels) > tsp.MaxMatrixCities || k > 2*len(e.labels)*len(e.labels)
		if tooMany || !announced && (!canName(from) || !canName(to) || isGrid) {
			return declined
		}
		if from == "" || to == "" {
			// If the other rows are edges, read points at this one.
			continue
		}
		leaves[e.city(from)], enters[e.city(to)], loops = true, true, loops || e.city(from) == e.city(to)
	}
	n, numbered := len(e.labels), numeral.Count(e.labels)
	shared := len(leaves) + len(enters) - n
	overlap := rows >= 3 && shared > 0 && (2*shared >= n || shared >= n-2)
	branches := overlap && len(leaves) < rows
	complete := branches && rows >= n*(n-1)/2
	switch {
	case overlap && announced, branches && numbered == 0, complete && numbered == n && rows > e.width+1:
		return proven
	case announced, complete, branches && e.from == 0, overlap && shared >= n-2 && numbered == 0 && !loops:
		return likely
	}
	return declined
}

// city returns the position of a label, which is the order of its first appearance.
func (e *edgeList) city(label string) int {
	key := labelKey(label)
	if _, known := e.cities[key]; !known {
		e.cities[key], e.labels = len(e.labels), append(e.labels, label)
	}
	return e.cities[key]
}

func (e *edgeList) read() *tsp.Instance {
	e.corrected("a list of edges is read as distances, not as points")
	n, measures := len(e.labels), e.measures()
	if rows := e.count - e.top; rows+n < n*(n-1)/2 {
		e.failf(whole, "this list of edges has %d rows, but its %d cities make %d pairs; %s",
			rows, n, n*(n-1)/2, completeEdges)
	}
	var names []string
	for _, column := range measures {
		name := e.header.cell(column)
		if e.header.find(name) != column {
			name = strconv.Itoa(column + 1)
		}
		names = append(names, name)
	}
	if column, err := strconv.Atoi(e.Measure); err == nil && slices.Contains(measures, column-1) {
		e.Measure = names[slices.Index(measures, column-1)]
	}
	column, rows := measures[e.pickMeasure("list of edges", names)], unknownDistances(n)
	numbers := e.numbersIn(e.top, func(other int) bool { return other == column })
	for _, r := range e.table.from(e.top) {
		from, to := e.ends(r)
		if from == "" || to == "" {
			e.failf(r.place, "%v lacks one of the two cities of an edge", r)
		}
		i, j := e.city(from), e.city(to)
		if i == j {
			continue
		}
		d := numbers.distance(r.place, r.cell(column))
		if !math.IsNaN(rows[i][j]) && rows[i][j] != d {
			e.failf(r.place, "an earlier row has another distance from %s to %s", quote(from), quote(to))
		}
		rows[i][j] = d
	}
	e.reportSkipped(e.head[:e.top], n, e.count-e.top)
	e.found = "a list of edges, with the distances in column " + columnName(e.header, column)
	return e.fromPairs(rows, e.labels)
}

const completeEdges = "list every pair, with inf where there is no road"

// fromPairs makes an instance of distances that were given pair by pair. One direction stands for both, unless
// some pair shows that they differ.
func (s *source) fromPairs(rows distances, labels []string) *tsp.Instance {
	symmetric := true
	for i := range rows {
		for j := range i {
			symmetric = symmetric && !(rows[i][j] < rows[j][i] || rows[i][j] > rows[j][i])
		}
	}
	if symmetric {
		rows.mirror(math.IsNaN)
	}
	if i, j, found := rows.firstGap(); found {
		s.failf(whole, "the edges lack the one from %s to %s; %s",
			quote(labels[i]), quote(labels[j]), completeEdges)
	}
	return s.fromMatrix(rows, labels)
}

// pickMeasure returns the index of the measure that the user names, or of the only one.
func (s *source) pickMeasure(what string, names []string) int {
	k := row{cells: names}.find(s.Measure)
	if s.Measure == "" && len(names) > 1 {
		s.failf(whole, "this %s has %d measures; give %s", what, len(names), s.settings("measure", names...))
	} else if s.Measure != "" && k == none {
		s.failf(whole, "this %s has no measure %s; give %s", what, quote(s.Measure), s.settings("measure", names...))
	}
	return max(0, k)
}
