package tspio

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"luciola/solver/tsp"
)

// listedTour reads a tour in any form but TSPLIB's.
func (s *source) listedTour(text string, in *tsp.Instance) (itinerary, error) {
	text, err := s.transcode(text)
	if err != nil {
		return itinerary{}, err
	}
	if isJSON(text) {
		if _, err := s.checkJSON(text); err == nil || strings.Contains(text, "{") {
			return s.jsonTour(text, in)
		}
	}
	var it itinerary
	d := dialect{delimiter: '\n'}
	if at := strings.IndexAny(firstLine(strings.TrimSpace(text)), "\t;,"); at >= 0 {
		d.delimiter = strings.TrimSpace(text)[at]
	}
	if strings.Trim(text, "0123456789+-eE.,;[]() \t\n") == "" {
		d.delimiter = ' '
		text = strings.NewReplacer(",", " ", ";", " ", "[", " ", "]", " ", "(", " ", ")", " ").Replace(text)
	}
	if d.delimiter == ' ' || d.delimiter == '\n' {
		return plainTour(text, d.delimiter == ' ', in), nil
	}
	t, err := s.splitTable(text, d)
	if err != nil || t.count == 0 {
		return it, err
	}
	c := cast(t.head[0].cells)
	columns := slices.Concat(c[idRole], c[nameRole])
	if t.count == 1 || len(columns) == 0 {
		for r := range t.rows {
			for _, cell := range r.cells {
				if !it.add(in, r.place, cell) {
					return it, nil
				}
			}
		}
		return it, nil
	}
	it.byID = c.has(idRole) && isNumber(t.head[1].cell(columns[0]))
	for _, r := range t.from(1) {
		if !it.add(in, r.place, r.cell(columns[0])) {
			break
		}
	}
	return it, nil
}

// plainTour reads numbers between spaces, or one label on each line, which may
// have a header.
func plainTour(text string, numeric bool, in *tsp.Instance) itinerary {
	var it itinerary
	lines := entry{1, text}.values()
	if !numeric {
		lines = func(yield func(int, string) bool) {
			number := 0
			for line := range strings.Lines(text) {
				number++
				if line = tidy(line); line != "" && !strings.HasPrefix(line, "# ") && !yield(number, strings.Trim(line, `"`)) {
					return
				}
			}
		}
	}
	for line, label := range lines {
		if !it.add(in, line, label) {
			break
		}
	}
	if len(it.visits) > in.N() {
		first, last := it.visits[0].label, it.visits[len(it.visits)-1].label
		_, unknown := in.Find(first)
		switch {
		case last == "-1":
			it.visits = it.visits[:len(it.visits)-1]
		case unknown != nil && !numeric:
			it.visits = it.visits[1:]
		case numeric && first == strconv.Itoa(in.N()) && (unknown != nil || first != last):
			// Concorde begins with the number of cities.
			it.visits = it.visits[1:]
		}
	}
	return it
}

// jsonTour reads a list of labels, what --json prints, or a route in GeoJSON.
func (s *source) jsonTour(text string, in *tsp.Instance) (itinerary, error) {
	var it itinerary
	list, err := s.parseJSON(text)
	if err != nil {
		return it, err
	}
	if isGeoJSON(list) {
		g := &geoJSON{source: s, roles: map[string]keyRole{}}
		err := g.visit(list, "", "")
		it.byID = asIDs(g.ids) != nil
		for k, id := range g.ids {
			if !it.byID {
				id = cmp.Or(g.names[k], id)
			}
			it.add(in, g.cities.places[k], id)
		}
		return it, err
	}
	if object := list; object.isObject() {
		list = object.member("tour")
		if it.byPosition = list.isArray(); !it.byPosition {
			list = object.member("route")
		}
	}
	if !list.isArray() {
		return it, s.errorf(whole, `want a list of cities, or an object with a "tour" or a "route"`)
	}
	for _, city := range list.children() {
		if !it.add(in, city.place, city.cell()) {
			break
		}
	}
	return it, nil
}
