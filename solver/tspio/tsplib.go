package tspio

import (
	"errors"
	"maps"
	"math"
	"slices"
	"strings"

	"luciola/internal/base/spell"
	"luciola/solver/tsp"
	"luciola/solver/tspio/internal/numeral"
)

var otherProblems = map[string]string{
	"CVRP": "a capacitated vehicle routing problem",
	"SOP":  "a sequential ordering problem",
	"HCP":  "a Hamiltonian cycle problem",
	"TOUR": "a tour, not the cities that it visits",
}

var instanceSections = strings.Fields("NODE_COORD_SECTION EDGE_WEIGHT_SECTION DISPLAY_DATA_SECTION FIXED_EDGES_SECTION")

// A tsplibFile is an instance in the format of TSPLIB95 (Reinelt 1991).
type tsplibFile struct {
	*source
	entries map[string]entry
}

func (s *source) readTSPLIB(text string) *tsp.Instance {
	f := &tsplibFile{source: s, entries: s.scanTSPLIB(text)}
	f.checkType()
	s.found = "TSPLIB"
	if rule := f.rule(); rule != tsp.Explicit {
		return f.fixEdges(f.coordinates(rule))
	}
	return f.fixEdges(f.explicit())
}

func (f *tsplibFile) section(name string) entry {
	section, ok := f.entries[name]
	if !ok {
		f.failf(whole, "there is no %s", name)
	}
	return section
}

func (f *tsplibFile) checkType() {
	kind := f.entries["TYPE"]
	if what, ok := otherProblems[kind.word()]; ok {
		f.failf(kind.line, "TYPE %s is %s; only TSP and ATSP can be solved", kind.word(), what)
	}
	if !slices.Contains([]string{"", "TSP", "ATSP", "STSP"}, kind.word()) {
		f.failf(kind.line, "TYPE is %s; only TSP and ATSP can be solved", quote(kind.word()))
	}
	for _, key := range slices.Sorted(maps.Keys(f.entries)) {
		if !strings.HasSuffix(key, "_SECTION") || slices.Contains(instanceSections, key) {
			continue
		}
		hint := ""
		if !slices.Contains(keywords, key) {
			hint = "; " + spell.Hint(key, instanceSections)
		}
		f.failf(f.entries[key].line-1, "%s is no part of a plain TSP or ATSP%s", quote(key), hint)
	}
}

func (f *tsplibFile) rule() tsp.Rule {
	kind := f.entries["EDGE_WEIGHT_TYPE"]
	_, hasMatrix := f.entries["EDGE_WEIGHT_SECTION"]
	rule, err := tsp.ParseRule(kind.word())
	switch {
	case hasMatrix && (kind.word() == "" || rule == tsp.Explicit):
		return tsp.Explicit
	case hasMatrix:
		f.failf(kind.line, "EDGE_WEIGHT_TYPE is %s, which would ignore the EDGE_WEIGHT_SECTION; "+
			"make it EXPLICIT, or delete the section", quote(kind.word()))
	case err == nil:
		return rule
	case kind.word() == "":
		err = errors.New("there is none; add one, such as EUC_2D")
	}
	if f.Metric != tsp.Euclidean && f.Metric != tsp.Haversine {
		f.failf(kind.line, "EDGE_WEIGHT_TYPE: %w; or give %s for a plane, or %s for degrees",
			err, f.settings("metric", "euclidean"), f.settings("metric", "haversine"))
	}
	return tsp.Unrounded
}

// dimension returns the number of cities that a file declares, or 0 if it declares none.
func (f *tsplibFile) dimension(limit int) int {
	dimension, declared := f.entries["DIMENSION"]
	word := dimension.word()
	n, ok := numeral.Whole(word)
	switch {
	case n > int64(limit) || !ok && word != "" && numeral.Digits(word) == len(word):
		f.failf(dimension.line, "DIMENSION %.30s is over the limit of %d cities", word, limit)
	case declared && (!ok || n < 1):
		f.failf(dimension.line, "DIMENSION must be a number of cities, not %s", quote(dimension.text))
	}
	return int(n)
}

func (f *tsplibFile) coordinates(rule tsp.Rule) *tsp.Instance {
	axes, kind := rule.Axes(), f.entries["EDGE_WEIGHT_TYPE"].word()
	inSpace := f.entries["NODE_COORD_TYPE"].word() == "THREED_COORDS" || strings.HasSuffix(kind, "3D")
	if rule == tsp.Unrounded && !inSpace {
		axes = 2
	}
	cities, ids := f.nodes("NODE_COORD_SECTION", axes)
	if rule == tsp.Geo {
		f.checkMinutes(cities)
	}
	if f.Columns != "" || f.Metric == tsp.Haversine && rule != tsp.Geo && rule != tsp.Geom && rule != tsp.GreatCircle {
		f.putLatitudeFirst(cities, strings.HasPrefix(kind, "GEO"))
		rule = tsp.GreatCircle
	}
	return cities.must(cities.build(rule).WithIDs(ids))
}

// checkMinutes warns of decimal degrees in a file that claims degrees and minutes.
func (f *tsplibFile) checkMinutes(cities *cityList) {
	isOdd := func(p tsp.Point) bool { return max(math.Mod(math.Abs(p[0]), 1), math.Mod(math.Abs(p[1]), 1)) > 0.605 }
	// TSPLIB's own files have a few.
	if 10*count(cities.points, isOdd) > len(cities.points) {
		f.warnf(cities.places[slices.IndexFunc(cities.points, isOdd)],
			"GEO reads the digits after the point as minutes, but they exceed 60; for decimal degrees, make it GEOM")
	}
}

// putLatitudeFirst takes the order of decimal degrees from an option or from their range. A rule of the GEO family
// has the latitude first.
func (f *tsplibFile) putLatitudeFirst(cities *cityList, isGeo bool) {
	reaches := func(axis int) bool {
		return slices.ContainsFunc(cities.points, func(p tsp.Point) bool { return math.Abs(p[axis]) > 90 })
	}
	switch order := strings.ToLower(strings.ReplaceAll(f.Columns, " ", "")); {
	case order == "id,lon,lat" || order == "" && reaches(0):
		for i, p := range cities.points {
			cities.points[i] = tsp.Point{p[1], p[0], p[2]}
		}
	case order == "" && isGeo:
		f.warnf(cities.places[0], "the coordinates are read as latitude and longitude, in decimal degrees")
	case order != "id,lat,lon" && (order != "" || !reaches(1)):
		f.failf(whole, "to read the coordinates as degrees, give %s", f.settings("columns", "id,lat,lon", "id,lon,lat"))
	}
}

// nodes reads a section whose lines have an id and coordinates.
func (f *tsplibFile) nodes(name string, axes int) (cities *cityList, ids []int64) {
	n, section := f.dimension(tsp.MaxCities), f.section(name)
	cities = &cityList{source: f.source}
	numbers := f.sectionNumbers(section)
	var fields []string
	for line, text := range section.lines() {
		fields = nodeFields(fields[:0], text, 1+axes)
		if len(fields) != 1+axes {
			f.failf(line, "want an id and %d coordinates, got %s", axes, quote(text))
		}
		id, ok := numeral.Whole(fields[0])
		if !ok {
			f.failf(line, "the id %s is not a whole number", quote(fields[0]))
		}
		var p tsp.Point
		for axis, field := range fields[1:] {
			p[axis] = numbers.value(line, field)
		}
		cities.places, cities.points, ids = append(cities.places, line), append(cities.points, p), append(ids, id)
	}
	if n != 0 && n != len(ids) {
		f.failf(f.entries["DIMENSION"].line, "DIMENSION is %d, but the %s has %d cities", n, name, len(ids))
	}
	return cities, ids
}

// nodeFields splits a line at spaces, or else at semicolons or commas. It stops
// once it has more fields than are wanted.
func nodeFields(fields []string, line string, want int) []string {
	for field := range strings.FieldsSeq(line) {
		if field = strings.TrimRight(field, ",;"); field != "" && len(fields) <= want {
			fields = append(fields, field)
		}
	}
	if len(fields) != 1 {
		return fields
	}
	if strings.Contains(fields[0], ";") {
		return strings.SplitN(fields[0], ";", want+1)
	}
	return strings.SplitN(fields[0], ",", want+1)
}

func (f *tsplibFile) fixEdges(in *tsp.Instance) *tsp.Instance {
	section, ok := f.entries["FIXED_EDGES_SECTION"]
	if !ok {
		return in
	}
	positions := positionsByID(in)
	var ends []int
	closed := false
	for line, word := range section.values() {
		id, isInteger := numeral.Whole(word)
		city, isCity := positions[id]
		switch {
		case id == -1:
			closed = true
		case closed:
			f.failf(line, "%s follows the -1 that ends the fixed edges", quote(word))
		case !isInteger || !isCity:
			f.failf(line, "a fixed edge names %s, which is no city's id", quote(word))
		default:
			ends = append(ends, city)
		}
	}
	if len(ends)%2 != 0 {
		f.failf(section.line, "the last fixed edge has only one end")
	}
	var edges [][2]int
	for pair := range slices.Chunk(ends, 2) {
		edges = append(edges, [2]int(pair))
	}
	in, err := in.WithFixedEdges(edges)
	f.check(section.line, err)
	return in
}

func positionsByID(in *tsp.Instance) map[int64]int {
	positions := make(map[int64]int, in.N())
	for city := range in.N() {
		positions[in.ID(city)] = city
	}
	return positions
}
