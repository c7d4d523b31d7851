package tspio

import (
	"math"
	"slices"

	"luciola/solver/tsp"
)

// read returns the matrix in a frame. A row's distances are those from its city.
func (f *frame) read() (*tsp.Instance, error) {
	cities := &cityList{}
	var labels []string
	for _, r := range f.from(f.top) {
		cities.places, labels = append(cities.places, r.place), append(labels, r.cell(f.left-1))
	}
	order, err := f.columnOrder(labels, cities.places)
	if err != nil {
		return nil, err
	}
	rows := squareOf(f.n)
	numbers := f.numbersIn(f.top, func(column int) bool { return column >= f.left })
	for i, r := range f.from(f.top) {
		for k, j := range order {
			cell := r.cell(f.left + k)
			if f.stepped {
				cell = ""
				if k >= i {
					cell = r.cell(f.left + k - i)
				}
			}
			if rows[i][j] = math.NaN(); i == j || isVoid(cell) {
				continue
			}
			if rows[i][j], err = numbers.distance(cell); err == nil && rows[i][j] < 0 {
				err = negative(cell)
			}
			if err != nil {
				return nil, f.errorf(r.place, "%w", err)
			}
		}
	}
	if err := f.complete(rows, cities.places); err != nil {
		return nil, err
	}
	in, err := tsp.FromMatrix(rows)
	if err != nil {
		return nil, f.errorf(whole, "%w", err)
	}
	// Rows that only count themselves yield to a header that has names.
	if f.header != nil && (!slices.ContainsFunc(labels, isWord) && slices.ContainsFunc(f.header, isWord) || labels[0] == "") {
		labels = f.header
	}
	cities.setLabels(f.source, nil, labels)
	return cities.label(f.source, in)
}

// columnOrder returns the row that each column belongs to. Headers that have
// nothing in common with the rows' labels, such as V1 and V2, go by position.
func (f *frame) columnOrder(labels []string, places []int) ([]int, error) {
	order, rowOf := make([]int, f.n), map[string]int{}
	inOrder, shared, stranger := true, 0, 0
	for i, label := range labels {
		order[i], rowOf[labelKey(label)] = i, i
	}
	for k, label := range f.header {
		inOrder = inOrder && sameLabel(label, labels[k])
		if _, ok := rowOf[labelKey(label)]; ok {
			shared++
		} else {
			stranger = k
		}
	}
	switch {
	case inOrder || shared == 0:
		return order, nil
	case shared < f.n && isNumber(labels[0]) && counts(f.body(), f.left-1):
		// One side counts from 0, and the other from 1.
		return order, nil
	case shared < f.n:
		return nil, f.errorf(places[stranger], "the column %s has no row; this row is %s", quote(f.header[stranger]), quote(labels[stranger]))
	}
	taken := make([]bool, f.n)
	for k, label := range f.header {
		if order[k] = rowOf[labelKey(label)]; taken[order[k]] {
			return nil, f.errorf(f.head[f.top-1].place, "the columns are not in the order of the rows, and %s stands twice", quote(label))
		}
		taken[order[k]] = true
	}
	return order, nil
}

// complete mirrors a triangle, and refuses any other gap, which is a NaN.
func (f *frame) complete(rows [][]float64, places []int) error {
	// The first of each pair is the triangle below the diagonal.
	var gaps, zeros [2]int
	for i := range rows {
		for j := range i {
			for side, d := range [2]float64{rows[i][j], rows[j][i]} {
				if math.IsNaN(d) {
					gaps[side]++
				} else if d == 0 {
					zeros[side]++
				}
			}
		}
	}
	half := f.n * (f.n - 1) / 2
	for side := range 2 {
		padded := zeros[side] == half && zeros[1-side] < half && f.n > 2
		if padded {
			f.warnf(places[0], "one triangle of the matrix is all zeros, and is read as the mirror of the other")
		}
		if padded || gaps[side] == half {
			mirror(rows, side == 0)
			break
		}
	}
	for i, distances := range rows {
		distances[i] = 0
		if j := slices.IndexFunc(distances, math.IsNaN); j >= 0 {
			return f.errorf(places[i], "distance %d of %d is missing; write inf where there is no road", j+1, f.n)
		}
	}
	return nil
}

func mirror(rows [][]float64, fillBelow bool) {
	for i := range rows {
		for j := range i {
			if fillBelow {
				rows[i][j] = rows[j][i]
			} else {
				rows[j][i] = rows[i][j]
			}
		}
	}
}
