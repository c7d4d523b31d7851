package tspio

import (
	"maps"
	"math"
	"slices"

	"luciola/internal/base/spell"
	"luciola/solver/tsp"
)

// A span returns the columns, from and not including to, that a file lists for
// row i of n.
type span func(i, n int) (from, to int)

func fullRow(_, n int) (from, to int)      { return 0, n }
func upperRow(i, n int) (from, to int)     { return i + 1, n }
func upperDiagRow(i, n int) (from, to int) { return i, n }
func lowerRow(i, _ int) (from, to int)     { return 0, i }
func lowerDiagRow(i, _ int) (from, to int) { return 0, i + 1 }

// By symmetry, a triangle listed by column is the opposite one listed by row.
var weightFormats = map[string]span{
	"FULL_MATRIX": fullRow,
	"UPPER_ROW":   upperRow, "LOWER_COL": upperRow,
	"LOWER_ROW": lowerRow, "UPPER_COL": lowerRow,
	"UPPER_DIAG_ROW": upperDiagRow, "LOWER_DIAG_COL": upperDiagRow,
	"LOWER_DIAG_ROW": lowerDiagRow, "UPPER_DIAG_COL": lowerDiagRow,
}

func (f *tsplibFile) explicit() *tsp.Instance {
	n := f.dimension(tsp.MaxMatrixCities)
	if n == 0 {
		f.failf(whole, "a matrix needs a DIMENSION")
	}
	section := f.section("EDGE_WEIGHT_SECTION")
	listed := f.weightFormat(section, n)
	rows, numbers := unknownDistances(n), f.sectionNumbers(section)
	i, j, to := -1, 0, 0
	for line, word := range section.values() {
		for j == to {
			i++
			j, to = listed(i, n)
		}
		if i != j {
			rows[i][j] = numbers.distance(line, word)
		}
		j++
	}
	rows.mirror(math.IsNaN)
	in, err := tsp.FromMatrix(rows)
	f.check(whole, err)
	if kind := f.entries["TYPE"]; kind.word() == "TSP" && !in.Symmetric() {
		f.warnf(kind.line, "TYPE is TSP, but the matrix is not symmetric; it is read as an ATSP")
	}
	return f.display(in)
}

// weightFormat counts the values, before there is room for what DIMENSION claims.
func (f *tsplibFile) weightFormat(section entry, n int) span {
	count := 0
	for range section.values() {
		count++
	}
	declared := f.entries["EDGE_WEIGHT_FORMAT"]
	format := declared.word()
	if format == "" && count == n*n {
		format = "FULL_MATRIX"
	}
	listed, ok := weightFormats[format]
	if !ok {
		f.failf(declared.line, "EDGE_WEIGHT_FORMAT is %s; %s",
			quote(format), spell.Hint(format, slices.Sorted(maps.Keys(weightFormats))))
	}
	want := 0
	for i := range n {
		from, to := listed(i, n)
		want += to - from
	}
	if count != want {
		f.failf(f.entries["DIMENSION"].line,
			"DIMENSION is %d, for which %s has %d values, but the EDGE_WEIGHT_SECTION has %d", n, format, want, count)
	}
	return listed
}

// display adds the positions to draw the cities at. A matrix has no ids but
// its order, so positions that are listed out of order are sorted.
func (f *tsplibFile) display(in *tsp.Instance) *tsp.Instance {
	name, axes := "DISPLAY_DATA_SECTION", 2
	if _, ok := f.entries[name]; !ok {
		name = "NODE_COORD_SECTION"
		if f.entries["NODE_COORD_TYPE"].word() == "THREED_COORDS" {
			axes = 3
		}
	}
	if _, ok := f.entries[name]; !ok {
		return in
	}
	cities, ids := f.nodes(name, axes)
	// In the order of the file, an id that is repeated can be traced to its line.
	cities.must(in.WithIDs(ids))
	sorted, points := slices.Sorted(slices.Values(ids)), make([]tsp.Point, len(ids))
	for k, p := range cities.points {
		city, _ := slices.BinarySearch(sorted, ids[k])
		points[city] = tsp.Point{p[0], p[1]}
	}
	in = cities.must(in.WithIDs(sorted))
	return cities.must(in.WithDisplay(points))
}
