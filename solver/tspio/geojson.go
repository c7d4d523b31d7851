package tspio

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"luciola/solver/tsp"
)

var geoJSONTypes = []string{
	"FeatureCollection", "Feature", "GeometryCollection",
	"Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon",
}

func isGeoJSON(n node) bool {
	if !n.isObject() {
		return false
	}
	if kind := n.member("type").cell(); kind == "FeatureCollection" || !slices.Contains(geoJSONTypes, kind) {
		return kind == "FeatureCollection"
	}
	for key := range n.children() {
		if key == "geometry" || key == "geometries" || key == "coordinates" {
			return true
		}
	}
	return false
}

// A geoJSON gathers the places of a file as RFC 7946 defines it.
type geoJSON struct {
	*source
	cities     cityList
	ids, names []string
	// others has the geometries that are not points.
	others []node
	crs    node
	// roles remembers the keys of properties, which every feature repeats.
	roles map[string]keyRole
}

type keyRole struct {
	role role
	fit  int
}

// readGeoJSON takes the points as cities, or else the vertices of a lone line.
func (s *source) readGeoJSON(root node) (*tsp.Instance, error) {
	if s.Columns != "" {
		return nil, s.errorf(whole, "%s is for tables; GeoJSON always has the longitude first", s.setting("columns", s.Columns))
	}
	g := &geoJSON{source: s, roles: map[string]keyRole{}}
	// Most files have one point to a geometry, and growing the lists would take a fifth of the time.
	size := min(strings.Count(root.text, `"coordinates"`), tsp.MaxCities)
	g.cities = cityList{places: make([]int, 0, size), points: make([]tsp.Point, 0, size)}
	g.ids, g.names = make([]string, 0, size), make([]string, 0, size)
	if err := g.visit(root, "", ""); err != nil {
		return nil, err
	}
	if err := g.useOthers(); err != nil {
		return nil, err
	}
	rule := tsp.GreatCircle
	if g.isProjected(g.crs) {
		rule = tsp.Unrounded
	} else {
		for i, p := range g.cities.points {
			g.cities.points[i] = tsp.Point{p[1], p[0]}
		}
	}
	if !slices.ContainsFunc(g.ids, func(id string) bool { return id != "" }) {
		g.ids = nil
	}
	g.cities.setLabels(s, g.ids, g.names)
	return g.cities.build(s, rule)
}

func (g *geoJSON) useOthers() error {
	if len(g.others) == 0 {
		return nil
	}
	other := g.others[0]
	kind := other.member("type").cell()
	switch {
	case len(g.cities.points) > 0:
		g.warnf(other.place, "only points are cities; %d other geometries are ignored, of which the first is a %s", len(g.others), kind)
		return nil
	case len(g.others) > 1 || kind != "LineString":
		return g.errorf(other.place, "want points, got a %s", kind)
	}
	if err := g.addAll(other.member("coordinates")); err != nil {
		return err
	}
	// A round trip repeats its first vertex.
	if last := len(g.ids) - 1; last > 0 && g.cities.points[0] == g.cities.points[last] {
		g.cities.points, g.ids, g.names = g.cities.points[:last], g.ids[:last], g.names[:last]
	}
	return nil
}

// isProjected heeds the "crs" of the GeoJSON of 2008, which GIS programs still
// write. Null means no system; a named one is planar if it cannot be degrees.
func (g *geoJSON) isProjected(crs node) bool {
	if !crs.isObject() {
		return crs.text == "null"
	}
	name := crs.member("properties").member("name").cell()
	if strings.HasSuffix(name, "CRS84") || strings.HasSuffix(name, ":4326") {
		return false
	}
	if !slices.ContainsFunc(g.cities.points, func(p tsp.Point) bool { return max(math.Abs(p[0]), math.Abs(p[1])) > 360 }) {
		g.warnf(crs.place, "the coordinates of %s are read as degrees; if they are not, give %s", quote(name), g.setting("metric", "euclidean"))
		return false
	}
	g.warnf(crs.place, "the coordinates of %s are not degrees, and are read as x and y", quote(name))
	return true
}

func (g *geoJSON) visit(n node, id, name string) error {
	var kind string
	var content, properties node
	for key, member := range n.children() {
		switch key {
		case "type":
			kind = member.cell()
		case "id":
			id = member.cell()
		case "crs":
			g.crs = member
		case "properties":
			properties = member
		case "features", "geometries", "geometry", "coordinates":
			content = member
		}
	}
	if n.isArray() {
		kind, content = "FeatureCollection", n
	}
	switch {
	case !slices.Contains(geoJSONTypes, kind):
		return g.errorf(n.place, "want a feature or a geometry, got %s", quote(n.text))
	case !content.isContainer():
		return g.errorf(n.place, "the %s has no position", kind)
	case kind == "Point":
		return g.add(content, id, name)
	case kind == "MultiPoint":
		return g.addAll(content)
	case kind == "Feature":
		labels := g.labels(properties)
		return g.visit(content, cmp.Or(labels[idRole], id), labels[nameRole])
	case !strings.HasSuffix(kind, "Collection"):
		g.others = append(g.others, n)
		return nil
	}
	for _, child := range content.children() {
		if err := g.visit(child, "", ""); err != nil {
			return err
		}
	}
	return nil
}

// labels returns the property that fits each role best.
func (g *geoJSON) labels(properties node) (labels [roleCount]string) {
	var best [roleCount]int
	for key, value := range properties.children() {
		known, ok := g.roles[key]
		if !ok {
			known.role, known.fit = roleOf(key)
			g.roles[key] = known
		}
		if known.fit > best[known.role] && !value.isContainer() && value.text != "null" {
			labels[known.role], best[known.role] = value.cell(), known.fit
		}
	}
	return labels
}

func (g *geoJSON) addAll(positions node) error {
	for _, position := range positions.children() {
		if err := g.add(position, "", ""); err != nil {
			return err
		}
	}
	return nil
}

func (g *geoJSON) add(position node, id, name string) error {
	var p tsp.Point
	count := 0
	for _, coordinate := range position.children() {
		x, err := strconv.ParseFloat(coordinate.cell(), 64)
		if err != nil {
			return g.errorf(coordinate.place, "%s %w", quote(coordinate.text), errNotNumber)
		}
		if count < len(p) {
			p[count] = x
		}
		count++
	}
	if count < 2 || !position.isArray() {
		return g.errorf(position.place, "want [longitude, latitude], got %s", quote(position.text))
	}
	g.ids, g.names = append(g.ids, id), append(g.names, name)
	return g.cities.add(g.source, position.place, p)
}
