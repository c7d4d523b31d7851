package tspio

import (
	"slices"
	"strconv"
	"strings"

	"luciola/solver/tsp"
)

// A plan says where the cities of a table of points are.
type plan struct {
	*table
	// column has the column of each role, or none.
	column [roleCount]int
	header row
	// start counts the rows before the first city.
	start int
	// least and most bound the number of cells in a row.
	least, most int
	declared    declaration
}

const none = -1

func (t *table) planPoints() (*plan, error) {
	p := &plan{table: t, most: MaxColumns}
	for r := range p.column {
		p.column[r] = none
	}
	var err error
	switch {
	case t.Columns != "":
		err = p.followOption()
	case p.findHeader():
		err = p.followHeader()
	default:
		err = p.followContent()
	}
	if err != nil {
		return nil, err
	}
	if p.start >= t.count {
		return nil, t.errorf(whole, "there are no cities")
	}
	if p.start >= len(t.head) {
		return nil, t.errorf(whole, "there are no cities in the first %d rows", headRows)
	}
	if numeric := numericColumns(p.body()); t.spaced && len(numeric) > 0 {
		p.least = numeric[len(numeric)-1] + 1
	}
	return p, p.orientDegrees()
}

// body returns the cities of the head.
func (p *plan) body() []row { return p.head[min(p.start, len(p.head)):] }

// axes returns the roles of the coordinates, in the order of a tsp.Point.
func (p *plan) axes() []role {
	switch {
	case p.column[latRole] != none:
		return []role{latRole, lonRole}
	case p.column[zRole] != none:
		return []role{xRole, yRole, zRole}
	default:
		return []role{xRole, yRole}
	}
}

// findHeader looks for the last row that names coordinates before the numbers
// begin. Failing that it may be a remark, as NumPy writes it.
func (p *plan) findHeader() bool {
	for k, r := range p.head {
		numeric := countNumeric(r.cells) >= 2 && !r.isKeys()
		if numeric && p.header.cells != nil {
			return true
		}
		if !numeric && cast(r.cells).locates() {
			p.adopt(r, k+1)
		}
	}
	start := slices.IndexFunc(p.head, func(r row) bool { return slices.ContainsFunc(r.cells, isNumeric) })
	for _, r := range slices.Backward(p.remarks) {
		if p.header.cells != nil || start < 0 {
			break
		}
		r.cells = slices.Clone(r.cells)
		first := strings.TrimLeft(r.cells[0], "#%/ ")
		switch width := len(p.head[start].cells); {
		case first != "":
			r.cells[0] = first
		case p.spaced && len(r.cells) > width:
			r.cells = r.cells[1:]
		}
		if cast(r.cells).locates() {
			p.adopt(r, start)
		}
	}
	return p.header.cells != nil
}

// adopt takes a row as the header of those from start on, if it lines up with
// them. Between spaces, a title may have the right words by chance.
func (p *plan) adopt(header row, start int) bool {
	body := p.head[start:]
	narrower := func(r row) bool { return len(r.cells) != len(header.cells)+1 }
	switch {
	case len(body) > 1 && !slices.ContainsFunc(body, narrower) && counts(body, 0) && p.spaced:
		// R gives the column of row numbers no header.
		header.cells = append([]string{""}, header.cells...)
	case p.spaced && len(body) > 0 && !slices.ContainsFunc(body, func(r row) bool {
		return len(r.cells) == len(header.cells) && countNumeric(r.cells) >= 2
	}):
		return false
	}
	p.header, p.start, p.most = header, start, len(header.cells)
	return true
}

func (p *plan) followHeader() error {
	c := cast(p.header.cells)
	roles := []role{xRole, yRole, zRole}
	if c.has(latRole, lonRole) {
		if c.has(xRole, yRole) && p.Metric == "" {
			return p.errorf(p.header.place, "there are both x and y, and latitude and longitude; give %s or %s",
				p.setting("metric", "euclidean"), p.setting("metric", "haversine"))
		}
		if !c.has(xRole, yRole) || p.Metric == tsp.Haversine {
			roles = []role{latRole, lonRole}
		}
	}
	for _, r := range roles {
		if columns := c[r]; len(columns) > 1 {
			return p.errorf(p.header.place, "both %s and %s could be %v; pick the columns by header or number, as in %s",
				quote(p.header.cells[columns[0]]), quote(p.header.cells[columns[1]]), r,
				p.setting("columns", roles[0].String()+"="+strconv.Itoa(c[roles[0]][0]+1)+","+roles[1].String()+"="+strconv.Itoa(c[roles[1]][0]+1)))
		} else if columns != nil {
			p.column[r] = columns[0]
		}
	}
	if z := p.column[zRole]; z != none {
		if _, fit := roleOf(p.header.cells[z]); fit < exactFit {
			p.warnf(p.header.place, "%s is read as a third coordinate; to leave it out, give %s", quote(p.header.cells[z]), p.pickXY())
		}
	}
	for _, r := range p.head[:p.start] {
		if countNumeric(r.cells) >= 2 && isNumeric(r.cell(p.column[roles[0]])) && isNumeric(r.cell(p.column[roles[1]])) {
			p.warnf(r.place, "%v stands above the header, and is not read as a city", r)
			break
		}
	}
	p.findLabels()
	return nil
}

func (p *plan) pickXY() string {
	return p.setting("columns", "x="+strconv.Itoa(p.column[xRole]+1)+",y="+strconv.Itoa(p.column[yRole]+1))
}

// findLabels takes ids and names by header, or else by what the columns hold.
func (p *plan) findLabels() {
	c := cast(p.header.cells)
	for _, r := range []role{idRole, nameRole} {
		if p.column[r] == none && c[r] != nil && !slices.Contains(p.column[:], c[r][0]) {
			p.column[r] = c[r][0]
		}
	}
	body := p.body()
	numeric := numericColumns(body)
	for column := range p.width {
		filled := slices.ContainsFunc(body, func(r row) bool { return r.cell(column) != "" })
		switch id := p.column[idRole]; {
		case !filled || slices.Contains(p.column[:], column) || p.isHemisphere(column):
		case id == none && column == 0 && counts(body, 0):
			p.column[idRole] = column
		case p.column[nameRole] == none && !slices.Contains(numeric, column) && (id == none || slices.Contains(numeric, id)) && mostlyDistinct(body, column):
			p.column[nameRole] = column
		}
	}
}

// mostlyDistinct tells a column of names from one of kinds or notes.
func mostlyDistinct(rows []row, column int) bool {
	seen := map[string]bool{}
	for _, r := range rows {
		if cell := r.cell(column); cell != "" {
			seen[cell] = true
		}
	}
	return 2*len(seen) > len(rows)
}

// isHemisphere reports whether a column has only N and S beside the latitudes,
// or only E and W beside the longitudes.
func (p *plan) isHemisphere(column int) bool {
	for _, axis := range []role{latRole, lonRole} {
		if p.column[axis] != none && p.column[axis] == column-1 {
			marks := 0
			for _, r := range p.body() {
				if rest, marked, sign := cutHemisphere(r.cell(column)); rest != "" || sign != 0 && marked != axis {
					return false
				} else if sign != 0 {
					marks++
				}
			}
			return marks > 0
		}
	}
	return false
}

// orientDegrees settles which of two unnamed columns is the latitude, when the
// user asks for haversine. Named ones are x for longitude and y for latitude.
func (p *plan) orientDegrees() error {
	x, y := p.column[xRole], p.column[yRole]
	if p.Metric != tsp.Haversine || x == none {
		return nil
	}
	if p.Columns == "" && !cast(p.header.cells).locates() {
		switch xBeyond, yBeyond := p.reaches(x, 90), p.reaches(y, 90); {
		case xBeyond == yBeyond && !xBeyond:
			return p.errorf(p.body()[0].place, "either column could be the latitude; give %s or %s", p.spellRoles("lat", "lon"), p.spellRoles("lon", "lat"))
		case !xBeyond:
			x, y = y, x
		}
	}
	p.column[lonRole], p.column[latRole], p.column[xRole], p.column[yRole], p.column[zRole] = x, y, none, none, none
	return nil
}
