package tspio

import (
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"luciola/solver/tspio/internal/numeral"
)

var titleWords = wordSet("matrix distance distances between of in")

// findLabels takes the header, and the nearest column on the left. A column on the right has the labels if the
// header has them too, or if there are no others and it names every row.
func (f *frame) findLabels(width int) {
	body, above := f.body(), f.above()
	offset := min(f.left, len(above.cells)-f.n)
	isSentence := f.spaced() && slices.ContainsFunc(above.cells, titleWords.has)
	if header := f.headerAt(offset); !isSentence && !slices.Contains(header, "") {
		f.header = header
	}
	f.labelColumn = none
	for column := range width {
		if column >= f.left && column < f.right() || distinct(body, column) == 0 {
			continue
		}
		labels, namesAll := cellsIn(body, column), distinct(body, column) == len(body)
		isNumbers := 2*numeral.Count(labels) > len(labels)-count(labels, isVoid)
		at, agree := f.findHeader(labels)
		isBeside := column >= f.left-1-f.across() && column <= f.right()
		agree = agree && (column < f.left || f.shape == shape{}) && (!isNumbers || namesAll && isBeside)
		switch isOnly := f.labelColumn == none && f.header == nil; {
		case isNumbers && !agree && !countsAcross(labels) && !countsFrom(1+f.down(), labels):
			f.margin = append(f.margin, column)
		case agree && (column < f.left && namesAll || !f.agree):
			f.labelColumn, f.agree, f.header, offset = column, true, f.headerAt(at), at
		case column < f.left && !f.agree, namesAll && isOnly:
			f.labelColumn = column
		}
	}
	f.corner = above.cell(offset - 1)
}

// headerAt returns the labels of the row above, if that of the first city is at some offset.
func (f *frame) headerAt(offset int) []string {
	header := make([]string, f.n)
	for j := range header {
		header[j] = f.above().cell(offset + j)
	}
	return header
}

// findHeader returns the offset at which the row above has the labels of the rows. It may lack its corner.
func (f *frame) findHeader(labels []string) (offset int, found bool) {
	least := f.left - f.across()
	if f.spaced() || f.down() == 0 && len(f.above().cells) < f.left+f.n {
		least = -1
	}
	for offset = f.left; offset >= least && f.top > 0; offset-- {
		header := f.headerAt(offset)
		if f.rowless == 0 {
			keys := vocabulary{}
			for _, label := range header {
				keys[labelKey(label)] = label != ""
			}
			found = all(labels, func(label string) bool { return keys[labelKey(label)] })
		} else {
			// Only the header names the city without a row. All but that and the one without a column must agree.
			found = header[f.rowlessCity()] != ""
			for k := f.across(); k < min(len(labels), f.n-1-f.down()); k++ {
				found = found && labelKey(labels[k]) == labelKey(header[k+f.down()])
			}
		}
		// A row with other numbers is no header.
		if found && numeral.Count(header) == numeral.Count(f.above().cells) {
			return offset, true
		}
	}
	return 0, false
}

func (f *frame) rowlessCity() int { return f.across() * (f.n - 1) }

// labelKey is the same for labels that differ only in letter case, in how accents are composed, or as 1 and 1.0 do.
func labelKey(label string) string { return strings.ToLower(norm.NFC.String(plainLabel(label))) }

func plainLabel(label string) string {
	if id, ok := numeral.Whole(label); ok {
		return strconv.FormatInt(id, 10)
	}
	return label
}

// isAside reports whether a column of numbers is plainly no part of a matrix whose labels are words: it has totals,
// or stands before the labels. Any other may be that of a city whose row is lost.
func (f *frame) isAside(column int) bool {
	isBefore := column < f.labelColumn && f.labelColumn < f.left
	return f.agree && numeral.Count(f.header) == 0 && (isBefore || totalWords.occursIn(f.above().cell(column)))
}

// diagonalNames returns the names that the chart of a road atlas has on its diagonal or right after it, or nil.
func (f *frame) diagonalNames() (names []string) {
	beside := vocabulary{}
	for i, r := range f.from(f.top) {
		name := r.cell(f.left + i + f.tail)
		if f.side != 0 || f.step > 0 || f.n < 3 || !numeral.IsWord(name) || slices.Contains(names, name) {
			return nil
		}
		names, beside[f.cell(r, i, i-1)+f.cell(r, i, i+1)] = append(names, name), true
	}
	// One value throughout beside the names is the true diagonal, and the first name a title.
	if delete(beside, ""); len(beside) < 2 && f.tail == 0 {
		return nil
	}
	return names
}

// bestLabels chooses among the labels of the rows, the header, the diagonal, and lines of names above the matrix. It
// reports the numbers above that are none of these.
func (f *frame) bestLabels(labels []string) []string {
	titles := f.head[:f.top]
	hasWords := func(cells []string) bool { return slices.ContainsFunc(cells, numeral.IsWord) }
	var names []string
	var others []row
	for _, r := range titles {
		if hasWords(r.cells) && !strings.ContainsAny(r.text(), ":=") {
			names = append(names, r.text())
		} else {
			others = append(others, r)
		}
	}
	// Three lines above a matrix may well be titles, unless a count leads them.
	if _, isCounted := f.head[0].count(); len(names) == f.n && (f.n > 3 || isCounted) && f.labelColumn == none {
		f.corrected("the lines above a matrix name its cities")
		f.reportSkipped(others, f.n)
		return names
	}
	f.reportSkipped(titles[:f.top-min(1, len(f.header))], f.n)
	if names := f.diagonalNames(); names != nil {
		return names
	}
	// Rows that only count themselves yield to a header that has names.
	if f.header != nil && (labels[f.down()] == "" || !hasWords(labels) && hasWords(f.header) && !f.agree) {
		return f.header
	} else if f.rowless > 0 && f.agree {
		labels[f.rowlessCity()] = f.header[f.rowlessCity()]
	}
	return labels
}

// columnOrder returns the row that each column belongs to. Headers that have
// nothing in common with the rows' labels, such as V1 and V2, go by position.
func (f *frame) columnOrder(labels []string, places []int) []int {
	order, rowOf := make([]int, f.n), map[string]int{}
	for i, label := range labels {
		order[i], rowOf[labelKey(label)] = i, i
	}
	isStranger := func(label string) bool { _, ok := rowOf[labelKey(label)]; return !ok }
	inOrder := slices.EqualFunc(f.header, labels, func(a, b string) bool { return labelKey(a) == labelKey(b) })
	switch stranger := slices.IndexFunc(f.header, isStranger); {
	case inOrder || all(f.header, isStranger) || f.rowless > 0:
		return order
	case stranger >= 0 && counts(f.body(), f.labelColumn):
		// One side counts from 0, and the other from 1.
		return order
	case stranger >= 0:
		f.failf(places[stranger], "the column %s has no row; this row is %s",
			quote(f.header[stranger]), quote(labels[stranger]))
	}
	for k, label := range f.header {
		order[k] = rowOf[labelKey(label)]
		if slices.Contains(order[:k], order[k]) {
			f.failf(f.above().place, "the columns are not in the order of the rows, and %s stands twice", quote(label))
		}
	}
	return order
}
