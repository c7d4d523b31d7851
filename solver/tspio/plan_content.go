package tspio

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// followContent plans a table whose header, if any, does not name coordinates.
// It accepts two columns of numbers, after ids that count up, and asks otherwise.
func (p *plan) followContent() error {
	data := slices.DeleteFunc(slices.Clone(p.head), func(r row) bool { return countNumeric(r.cells) < 2 || r.isKeys() })
	if k := slices.IndexFunc(p.head, func(r row) bool { return isEdgeList(r.cells) }); k >= 0 && (len(data) == 0 || p.head[k].place < data[0].place) && p.edgesFollow(k) {
		return p.errorf(p.head[k].place, "this is a list of edges; give a matrix of all distances, or coordinates")
	}
	if len(data) == 0 {
		last := p.head[min(1, len(p.head)-1)]
		advice := "part the values by commas, semicolons, tabs or spaces, and by the same throughout"
		if between := oddDelimiter.FindStringSubmatch(strings.Join(last.cells, " ")); between != nil {
			advice = fmt.Sprintf("if %q parts the values, give %s", between[1], p.setting("delimiter", between[1]))
		}
		return p.errorf(last.place, "want two coordinates, or a row of a matrix, got %v; %s", last, advice)
	}
	if p.hasNumberedHeader(data) {
		p.start, data = slices.IndexFunc(p.head, func(r row) bool { return r.place == data[0].place })+1, data[1:]
	}
	data = withoutTitles(data)
	numeric := numericColumns(data)
	if len(numeric) == 3 && (counts(data, numeric[0]) || p.isHeadedID(data[0], numeric[0])) {
		p.column[idRole], numeric = numeric[0], numeric[1:]
	}
	if err := p.checkPair(data, numeric); err != nil {
		return err
	}
	p.column[xRole], p.column[yRole] = numeric[0], numeric[1]
	p.skipTitles()
	if err := p.checkTitles(); err != nil {
		return err
	}
	p.most = len(p.header.cells)
	for _, r := range data {
		p.most = max(p.most, len(r.cells))
	}
	p.findLabels()
	return nil
}

// oddDelimiter matches a sign between two numbers that is not a part of either.
var oddDelimiter = regexp.MustCompile(`\d *([:/_=&~*!@^|;]) *[-+.]?\d`)

// edgesFollow tells a header of edges from a title such as "from Bonn to Rome".
func (p *plan) edgesFollow(header int) bool {
	return header+1 < len(p.head) && len(p.head[header+1].cells) == len(p.head[header].cells)
}

// hasNumberedHeader recognises the header 0,1 that pandas gives to an array.
// Without the index it could be a city, but for the look of the other rows.
func (p *plan) hasNumberedHeader(data []row) bool {
	first := data[0].cells
	if len(data) < 2 || p.array && first[0] != "" {
		return false
	}
	indexed := slices.Equal(first, []string{"", "0", "1"}) || p.spaced && slices.Equal(first, []string{"0", "1"}) && len(data[1].cells) == 3
	if indexed && data[1].cells[0] != "" {
		return counts(data[1:], 0) || isWord(data[1].cells[0])
	}
	// A sheet's table need not begin in its first column.
	at := slices.IndexFunc(first, func(cell string) bool { return cell != "" })
	first = first[at:]
	isPair := slices.Equal(first, []string{"0", "1"})
	if !isPair && !slices.Equal(first, []string{"0", "1", "2"}) || data[0].place != p.head[0].place {
		return false
	}
	if !isPair || slices.ContainsFunc(data[1:], func(r row) bool { return !hasMark(r.cell(at)) || !hasMark(r.cell(at+1)) }) {
		p.warnf(data[0].place, "%v is read as a city; if it is the header that pandas writes, put the columns' names, such as x and y, in its place", data[0])
		return false
	}
	p.warnf(data[0].place, "0 and 1 are read as a header, as pandas writes it; if they are a city, give %s", p.setting("columns", "x,y"))
	return true
}

// withoutTitles drops leading rows that have numbers, but not the shape of the last.
func withoutTitles(data []row) []row {
	last := data[len(data)-1]
	for len(data) > 1 && isWord(data[0].cells[0]) && len(data[0].cells) != len(last.cells) {
		data = data[1:]
	}
	return data
}

func (p *plan) isHeadedID(first row, column int) bool {
	k := slices.IndexFunc(p.head, func(r row) bool { return r.place == first.place })
	if k < 1 {
		return false
	}
	r, fit := roleOf(p.head[k-1].cell(column))
	return fit > 0 && r >= idRole
}

// numericColumns returns the columns that have more numbers than words.
func numericColumns(rows []row) []int {
	var balance []int
	for _, r := range rows {
		balance = append(balance, make([]int, max(0, len(r.cells)-len(balance)))...)
		for column, cell := range r.cells {
			if isNumeric(cell) || isMissing(cell) {
				balance[column]++
			} else if cell != "" {
				balance[column]--
			}
		}
	}
	var numeric []int
	for column, surplus := range balance {
		if surplus > 0 {
			numeric = append(numeric, column)
		}
	}
	return numeric
}

// counts reports whether a column counts up from 0 or 1.
func counts(rows []row, column int) bool {
	var first int64
	for k, r := range rows {
		id, ok := wholeNumber(r.cell(column))
		if k == 0 {
			first = id
		}
		if !ok || first != 0 && first != 1 || id != first+int64(k) {
			return false
		}
	}
	return len(rows) > 0
}

// checkPair returns an error unless the columns are plainly an x and a y.
func (p *plan) checkPair(data []row, numeric []int) error {
	first := data[0]
	switch {
	case len(numeric) < 2:
		return p.errorf(first.place, "want two columns of coordinates, got %v; name them, as in %s", first, p.setting("columns", "name,x,y"))
	case len(numeric) == 3:
		odd := data[max(0, slices.IndexFunc(data, func(r row) bool { return len(r.cells) != len(first.cells) }))]
		return p.errorf(odd.place, "%v has %d values, and no header says what three columns of numbers are; give %s, %s or %s", odd, len(odd.cells),
			p.spellColumns(numeric, "id", "x", "y"), p.spellColumns(numeric, "x", "y", "z"), p.spellColumns(numeric, "x", "y"))
	case len(numeric) > 3 && p.count <= 3 && len(numeric) > p.count+2:
		return p.errorf(first.place, "there are %d rows of %d numbers; each city must be a row, so transpose the table, or give %s",
			p.count, len(numeric), p.spellColumns(numeric, "x", "y"))
	case len(numeric) > 3:
		return p.errorf(first.place, "there are %d rows and %d columns of numbers, and no header names coordinates; for points give the like of %s; "+
			"a matrix must be square, and needs %s unless its diagonal is 0",
			p.count-len(p.head)+len(data), len(numeric), p.spellColumns(numeric, "id", "x", "y"), p.setting("layout", matrixLayout))
	}
	apart := slices.ContainsFunc(first.cells[min(numeric[0]+1, len(first.cells)):min(numeric[1], len(first.cells))], func(cell string) bool { return cell != "" })
	// The pair may be an id and an x, beside a y that is misspelt throughout.
	suspect := digits(unsigned(first.cell(numeric[1]+1))) > 0 && counts(data, numeric[0]) && p.column[idRole] == none
	angles := !isNumber(first.cell(numeric[0])) && isAngle(first.cell(numeric[0]))
	if apart || suspect || angles {
		return p.errorf(first.place, "no header says which values of %v are the coordinates; give the like of %s or %s",
			first, p.spellColumns(numeric, "x", "y"), p.spellColumns(numeric, "lat", "lon"))
	}
	return nil
}

// spellColumns writes the option that gives roles to some columns.
func (p *plan) spellColumns(columns []int, roles ...string) string {
	items := make([]string, len(roles))
	for k, r := range roles {
		items[k] = r
		if columns[len(roles)-1] != len(roles)-1 {
			items[k] = fmt.Sprintf("%s=%d", r, columns[k]+1)
		}
	}
	return p.setting("columns", strings.Join(items, ","))
}

func (p *plan) spellRoles(first, second string) string {
	return p.spellColumns([]int{p.column[xRole], p.column[yRole]}, first, second)
}

// isWord reports whether a cell is text that is not meant for a number.
func isWord(cell string) bool {
	first, _ := utf8.DecodeRuneInString(cell)
	return strings.ContainsFunc(cell, unicode.IsLetter) && !unicode.IsDigit(first) && !isMissing(cell) && !isNumeric(cell)
}

// skipTitles passes the rows before the first that is meant for a city, even a
// faulty one. The last of them that has words over the coordinates is the header.
func (p *plan) skipTitles() {
	axes := p.axes()
	for ; p.start < len(p.head); p.start++ {
		r := p.head[p.start]
		a, b := r.cell(p.column[axes[0]]), r.cell(p.column[axes[1]])
		count, isCount := wholeNumber(r.cells[0])
		switch {
		case r.isKeys():
			p.header = r
		case isCount && len(r.cells) == 1 && p.start+1 < p.count:
			p.declared = declaration{r.place, int(count)}
		case isWord(a) && isWord(b):
			p.header = r
		case isMissing(a) || isMissing(b) || isNumeric(a) && isNumeric(b):
			return
		case isNumeric(a) || isNumeric(b):
			if !p.spaced || !isCaption(a, b) && !isCaption(b, a) {
				return
			}
			p.warnf(r.place, "%v is read as a title, not as a city", r)
		case !isWord(a) && a != "" && !isWord(b) && b != "":
			return
		case a == "" && b == "" && p.header.cells != nil:
			return
		case a == "" && b == "" && p.start+1 < len(p.head) && countNumeric(p.head[p.start+1].cells) >= 2:
			p.warnf(r.place, "%v is read as a title, not as a city", r)
		}
	}
}

// isCaption reports whether two cells read like "Tour 2026".
func isCaption(word, number string) bool {
	return isWord(word) && len(word) > 1 && !strings.ContainsAny(word, "0123456789") && number != "" && !hasMark(number)
}

// A declaration is a line that gives the number of cities.
type declaration struct{ place, count int }

// checkTitles refuses to take columns for x and y if there is a sign of degrees.
func (p *plan) checkTitles() error {
	x, y := p.header.cell(p.column[xRole]), p.header.cell(p.column[yRole])
	unknown := p.header.cells != nil && !p.spaced && (!isGeneric(x) || !isGeneric(y))
	ask := func(r row) error {
		return p.errorf(r.place, "%v does not say clearly what the columns are; give %s, %s or %s",
			r, p.spellRoles("x", "y"), p.spellRoles("lat", "lon"), p.spellRoles("lon", "lat"))
	}
	if p.Metric != "" {
		return nil
	}
	for _, r := range slices.Concat(p.remarks, p.head[:min(p.start, len(p.head))]) {
		if c := cast(words(strings.Join(r.cells, " "))); c.has(latRole, lonRole) || c.has(latRole) && r.place == p.header.place {
			return ask(r)
		}
	}
	fractional := slices.ContainsFunc(p.body(), func(r row) bool { return hasMark(r.cell(p.column[xRole])) })
	switch {
	case unknown && fractional && !p.reaches(p.column[xRole], 180) && !p.reaches(p.column[yRole], 180):
		return ask(p.header)
	case unknown:
		p.warnf(p.header.place, "%s and %s are read as x and y; to confirm that, give %s", quote(x), quote(y), p.spellRoles("x", "y"))
	}
	return nil
}

// reaches reports whether some number in a column is beyond a bound, either way.
func (p *plan) reaches(column int, bound float64) bool {
	numbers := &numbers{source: p.source, small: true}
	for _, r := range p.from(p.start) {
		if x, err := numbers.parse(r.cell(column)); err == nil && math.Abs(x) > bound {
			return true
		}
	}
	return false
}
