package tspio

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"luciola/solver/tsp"
)

// A frame says where in a table a square matrix of distances lies.
type frame struct {
	*table
	// top and left count the rows above it and the columns to its left.
	top, left, n int
	// header has the labels of the columns, or is nil.
	header []string
	// stepped says that each row begins at the diagonal.
	stepped bool
}

// findMatrix returns nil for a table that is no matrix.
func (t *table) findMatrix() (*frame, error) {
	for top := range min(len(t.head), headRows/2) {
		for _, f := range t.framesAt(top) {
			if !f.holdsDistances() || !f.hasLabels() || f.includesLabels() {
				continue
			}
			if f.n > tsp.MaxMatrixCities {
				return nil, t.errorf(whole, "a matrix of %d cities is over the limit of %d", f.n, tsp.MaxMatrixCities)
			}
			if ok, err := f.isMeant(); ok || err != nil {
				return f, err
			}
		}
		// Only a header, which is the next frame's concern, may have numbers.
		if top > 0 && countNumeric(t.head[top-1].cells) >= 2 && !isWord(t.head[top-1].cells[0]) {
			break
		}
	}
	if t.Layout == matrixLayout {
		return nil, t.notSquare()
	}
	return nil, nil
}

func (t *table) notSquare() error {
	last := t.head[len(t.head)-1]
	for _, r := range t.head[1:] {
		if k := slices.IndexFunc(r.cells[1:], isWord); k >= 0 && countNumeric(r.cells) > 0 {
			return t.errorf(r.place, "%s is not a distance", quote(r.cells[k+1]))
		}
	}
	return t.errorf(last.place, "a matrix must be square, but this table has %d rows and %d columns, labels included", t.count, t.width)
}

// framesAt returns the squares that have their first row at top, and reach the
// table's last row and last column. A lower triangle without its diagonal
// leaves the last column empty, but for the header.
func (t *table) framesAt(top int) []*frame {
	n, width := t.count-top, 0
	for _, r := range t.head[top:] {
		width = max(width, len(r.cells))
	}
	if t.count > len(t.head) {
		width = t.width
	}
	var frames []*frame
	for _, left := range []int{width - n, width + 1 - n} {
		if left < 0 {
			continue
		}
		f := &frame{table: t, top: top, left: left, n: n}
		if top > 0 {
			above := t.head[top-1].cells
			if first := len(above) - n; first >= 0 && first <= left && !slices.Contains(above[first:], "") && !f.isTitle(above) {
				f.header = above[first:]
			}
		}
		f.stepped = n > 2
		for k, r := range f.body() {
			f.stepped = f.stepped && len(r.cells) == width-k && (k == 0 || r.cell(left) != "")
		}
		if left == width-n || f.header != nil && f.labelsAgree() {
			frames = append(frames, f)
		}
	}
	return frames
}

// isTitle tells a sentence from a header, as spaces part both.
func (f *frame) isTitle(cells []string) bool {
	return f.spaced && slices.ContainsFunc(cells, func(cell string) bool {
		return slices.Contains([]string{"matrix", "distance", "distances", "between", "of", "in"}, strings.ToLower(cell))
	})
}

func (f *frame) body() []row { return f.head[f.top:] }

// diagonal returns the column of row i's distance to itself.
func (f *frame) diagonal(i int) int {
	if f.stepped {
		return f.left
	}
	return f.left + i
}

func isVoid(cell string) bool { return cell == "" || isMissing(cell) || strings.EqualFold(cell, "x") }

// holdsDistances tolerates a few stray words, so that read can point at them.
func (f *frame) holdsDistances() bool {
	numbers, others := 0, 0
	for i, r := range f.body() {
		inRow := countNumeric(r.cells[min(f.left, len(r.cells)):])
		for column := f.left; column < len(r.cells); column++ {
			if cell := r.cells[column]; column != f.diagonal(i) && !isVoid(cell) && !isNumeric(cell) {
				others++
			}
		}
		if numbers += inRow; i == 0 && others > inRow {
			return false
		}
	}
	return numbers > 0 && others <= (len(f.body())-1)/2 && others*4 < numbers
}

// labelsAgree reports whether the header has the labels of the rows.
func (f *frame) labelsAgree() bool {
	return f.header != nil && f.left > 0 && !slices.ContainsFunc(f.body(), func(r row) bool {
		return !slices.ContainsFunc(f.header, func(label string) bool { return sameLabel(label, r.cell(f.left-1)) })
	})
}

func sameLabel(a, b string) bool { return labelKey(a) == labelKey(b) }

func labelKey(label string) string {
	if id, ok := wholeNumber(label); ok {
		return strconv.FormatInt(id, 10)
	}
	return strings.ToLower(label)
}

// hasLabels reports whether what lies above and to the left of the square is
// not data that the square would cut off.
func (f *frame) hasLabels() bool {
	agree := f.labelsAgree()
	for _, column := range numericColumns(f.body()) {
		if column < f.left && !counts(f.body(), column) && (!agree || column != f.left-1) {
			return false
		}
	}
	if f.top == 0 {
		return true
	}
	above := f.head[f.top-1]
	if count, ok := wholeNumber(above.cells[0]); ok && len(above.cells) == 1 {
		return count == int64(f.n)
	}
	isData := func(r row) bool { return len(r.cells) == len(above.cells) && countNumeric(r.cells) >= 2 }
	if slices.ContainsFunc(f.head[:f.top-1], isData) || len(above.cells) > f.n && isNumeric(above.cells[len(above.cells)-f.n-1]) {
		return false
	}
	if countNumeric(above.cells) < 2 || f.header == nil && isWord(above.cells[0]) && f.left == 0 {
		return true
	}
	// Two numbers are far likelier a city than a header.
	return (f.n > 2 || above.cells[0] == "") && (agree || countsAcross(f.header))
}

func countsAcross(cells []string) bool {
	rows := make([]row, len(cells))
	for k := range rows {
		rows[k].cells = cells[k : k+1]
	}
	return counts(rows, 0)
}

// includesLabels reports whether the first row and column of the square are
// numbers that label the rest. The corner then differs from the diagonal.
func (f *frame) includesLabels() bool {
	first := f.head[f.top]
	corner := first.cell(f.left)
	// Between spaces an empty corner is no cell.
	cornerless := len(first.cells) == f.left+f.n-1
	if f.n < 3 || f.labelsAgree() || !cornerless && (isNumeric(corner) || len(first.cells) != f.left+f.n) {
		return false
	}
	inner := frame{table: f.table, top: f.top + 1, left: f.left + 1, header: first.cells[len(first.cells)-f.n+1:]}
	return countsAcross(inner.header) && counts(inner.body(), f.left) ||
		inner.labelsAgree() && (cornerless || corner != inner.body()[0].cell(inner.left))
}

// isMeant weighs a square against the other reading of a small table, as points.
func (f *frame) isMeant() (bool, error) {
	// Only in a header that runs through the alphabet are X and Y likely to be cities.
	const toY = 25
	located := f.n < toY && slices.ContainsFunc(f.head[:f.top], func(r row) bool { return cast(r.cells).locates() })
	if f.Layout == matrixLayout || f.labelsAgree() && (f.hasIdleDiagonal() || !located && (f.n > 2 || countNumeric(f.header) == 0)) {
		return true, nil
	}
	if f.n < 2 || located || !f.hasIdleDiagonal() {
		return false, nil
	}
	body := f.body()
	if f.n > 3 {
		if f.left == 0 && f.top == 0 && counts(body, 0) && countsAcross(body[0].cells) {
			f.warnf(body[0].place, "the first row and column count from 0, and are read as distances; if they are labels, empty the corner")
		}
		return true, nil
	}
	at := func(i, j int) string { return body[i].cell(f.left + j) }
	switch {
	case f.n == 2 && (!isPositive(at(0, 1)) || !isPositive(at(1, 0)) || !isZero(at(0, 0)) || !isZero(at(1, 1))):
		return false, nil
	case f.n == 3 && (!counts(body, f.left) || at(0, 1) == at(1, 0) && at(0, 2) == at(2, 0) && at(1, 2) == at(2, 1)):
		return true, nil
	case f.n == 3 && (!isPositive(at(0, 1)) && isNumber(at(0, 1)) || !isPositive(at(0, 2)) && isNumber(at(0, 2))) && len(body[0].cells) > f.left+1:
		return false, nil
	}
	return false, f.errorf(body[0].place, "this could be %d points or a %d by %d matrix; give %s or %s",
		f.n, f.n, f.n, f.setting("layout", pointsLayout), f.setting("layout", matrixLayout))
}

// roughly reads a cell without regard to the rest of the file, or returns NaN.
func roughly(cell string) float64 {
	x, err := (&numbers{source: &source{}, small: true}).distance(cell)
	if err != nil {
		return math.NaN()
	}
	return x
}

func isZero(cell string) bool     { return roughly(cell) == 0 }
func isPositive(cell string) bool { return roughly(cell) > 0 }

// hasIdleDiagonal reports whether the diagonal is zero or empty, or else has
// one value that no distance exceeds, or one negative value.
func (f *frame) hasIdleDiagonal() bool {
	body := f.body()
	corner := body[0].cell(f.left)
	blocker := roughly(corner)
	zero, blocked := true, f.n > 2 && !math.IsNaN(blocker)
	for i, r := range body {
		cell := r.cell(f.diagonal(i))
		zero = zero && (isVoid(cell) || math.Abs(roughly(cell)) < 1e-6)
		blocked = blocked && cell == corner &&
			(blocker < 0 || !slices.ContainsFunc(r.cells[min(f.left, len(r.cells)):], func(cell string) bool { return roughly(cell) > blocker }))
	}
	return zero || blocked
}
