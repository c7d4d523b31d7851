package tspio

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"luciola/solver/tsp"
)

// read returns the cities of a table of points. Every row after the titles is a
// city or an error, but for a repeated header and for notes at the end.
func (p *plan) read() (*tsp.Instance, error) {
	axes, rule := p.axes(), tsp.Unrounded
	numbers := p.numbersIn(p.start, func(column int) bool { return slices.Contains(p.column[:idRole], column) })
	var signed [roleCount]bool
	if axes[0] == latRole {
		rule, numbers.small = tsp.GreatCircle, true
		signed[latRole], signed[lonRole] = p.isHemisphere(p.column[latRole]+1), p.isHemisphere(p.column[lonRole]+1)
	}
	size := p.count - p.start
	cities := &cityList{places: make([]int, 0, size), points: make([]tsp.Point, 0, size)}
	var ids, names []string
	var note row
	var noteErr error
	for k, r := range p.from(p.start) {
		point, err := p.point(r, axes, numbers, signed)
		switch {
		case err != nil && slices.Equal(r.cells, p.header.cells):
			continue
		case err != nil && k == 0 && p.isUnits(r, axes):
			p.warnf(r.place, "%v is read as a part of the header", r)
			continue
		case k > 0 && (err != nil && p.isNote(r) || k == size-1 && slices.ContainsFunc(r.cells, isTotal)):
			if noteErr == nil {
				note, noteErr = row{place: r.place, cells: slices.Clone(r.cells)}, err
			}
			continue
		case noteErr != nil:
			return nil, p.errorf(note.place, "%w", noteErr)
		case err != nil:
			return nil, p.errorf(r.place, "%w", err)
		}
		if err := cities.add(p.source, r.place, point); err != nil {
			return nil, err
		}
		ids, names = appendCell(ids, r, p.column[idRole]), appendCell(names, r, p.column[nameRole])
	}
	if note.cells != nil && !strings.EqualFold(note.cells[0], "EOF") {
		p.warnf(note.place, "%v is read as a footer, not as a city", note)
	}
	if d := p.declared; d.place != whole && d.count != len(cities.points) {
		return nil, p.errorf(d.place, "%d is neither a city nor the number of cities, which is %d", d.count, len(cities.points))
	}
	cities.setLabels(p.source, ids, names)
	return cities.build(p.source, rule)
}

func appendCell(cells []string, r row, column int) []string {
	if column == none {
		return cells
	}
	return append(cells, r.cell(column))
}

func (p *plan) point(r row, axes []role, numbers *numbers, signed [roleCount]bool) (tsp.Point, error) {
	var point tsp.Point
	if len(r.cells) > p.most {
		return point, fmt.Errorf("%v has %d values, but the table has %d columns; put quotes around a value that holds the delimiter", r, len(r.cells), p.most)
	}
	for k, axis := range axes {
		var err error
		switch cell := r.cell(p.column[axis]); {
		case cell == "":
			return point, fmt.Errorf("%v has no %v", r, axis)
		case numbers.small:
			point[k], err = numbers.degrees(cell, axis)
		default:
			point[k], err = numbers.parse(cell)
		}
		if err != nil {
			return point, fmt.Errorf("%v: %w", axis, err)
		}
		if signed[axis] {
			switch _, _, sign := cutHemisphere(r.cell(p.column[axis] + 1)); {
			case sign < 0:
				point[k] = -math.Abs(point[k])
			case sign == 0 && point[k] != 0:
				return point, fmt.Errorf("%v: %v lacks the hemisphere that other rows have", axis, r)
			}
		}
	}
	if len(r.cells) < p.least {
		return point, fmt.Errorf("%v has %d values where other rows have %d, and spaces do not show which is missing", r, len(r.cells), p.least)
	}
	return point, nil
}

func (p *plan) isUnits(r row, axes []role) bool {
	a, b := r.cell(p.column[axes[0]]), r.cell(p.column[axes[1]])
	return a != "" && b != "" && !isMissing(a) && !isMissing(b) && !strings.ContainsAny(strings.Join(r.cells, ""), "0123456789")
}

// isNote tells a remark under a table from a city that lacks its coordinates.
func (p *plan) isNote(r row) bool {
	if slices.ContainsFunc(r.cells, isMissing) || !p.spaced && slices.ContainsFunc(r.cells, isNumeric) {
		return false
	}
	text := strings.TrimSpace(plain(strings.Join(r.cells, " ")))
	isProse := strings.Contains(text, ":") || len(strings.Fields(text)) >= 4 && countNumeric(r.cells) == 0
	isNamed := r.cell(p.column[nameRole]) != "" || isWord(p.body()[0].cell(p.column[idRole]))
	return isWord(text) && (isProse || strings.EqualFold(text, "EOF") || !isNamed && countNumeric(r.cells) == 0)
}

func isTotal(cell string) bool {
	totals := []string{"total", "totals", "grand total", "sum", "average", "mean", "summe", "gesamt", "合计", "总计", "平均"}
	return slices.Contains(totals, strings.ToLower(strings.TrimRight(plain(cell), ": ")))
}
