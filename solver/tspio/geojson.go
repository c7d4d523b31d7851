package tspio

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"luciola/internal/base/plural"
	"luciola/solver/tsp"
	"luciola/solver/tspio/internal/numeral"
)

var geoJSONTypes = []string{
	"FeatureCollection", "Feature", "GeometryCollection",
	"Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon",
}

func isGeoJSON(n node) bool {
	kind := n.Member("type").Cell()
	has := func(key string) bool { return n.Member(key).Text != "" }
	return kind == "FeatureCollection" ||
		slices.Contains(geoJSONTypes, kind) && (has("geometry") || has("geometries") || has("coordinates"))
}

// A geoJSON gathers the places of a file as RFC 7946 defines it.
type geoJSON struct {
	*cityList
	// others has the geometries that are not points.
	others []node
	crs    node
	// unplaced has the features whose geometry is null.
	unplaced []node
	// roles remembers the keys of properties, which every feature repeats.
	roles map[string]keyRole
}

type keyRole struct {
	role role
	fit  int
}

func (s *source) scanGeoJSON(root node) *geoJSON {
	// Most files have one point to a geometry.
	size := min(strings.Count(root.Text, `"coordinates"`), tsp.MaxCities)
	g := &geoJSON{cityList: s.newCityList(size), roles: map[string]keyRole{}}
	g.visit(root, "", "")
	return g
}

// readGeoJSON takes the points as cities, or else the vertices of a lone line.
func (s *source) readGeoJSON(root node) *tsp.Instance {
	if s.Columns != "" {
		s.failf(whole, "columns are for tables; GeoJSON always has the longitude first")
	}
	g := s.scanGeoJSON(root)
	if g.others != nil {
		g.useOthers()
	}
	if g.unplaced != nil {
		s.warnf(g.unplaced[0].Place, "%s without a geometry left out", plural.Of(len(g.unplaced), "feature"))
	}
	s.found = "GeoJSON"
	if g.isProjected(root) {
		return g.build(tsp.Unrounded)
	}
	for i, p := range g.points {
		g.points[i] = tsp.Point{p[1], p[0]}
	}
	return g.build(tsp.GreatCircle)
}

func (g *geoJSON) useOthers() {
	other := g.others[0]
	switch kind := other.Member("type").Cell(); {
	case len(g.points) > 0:
		g.warnf(other.Place, "only points are cities; %d other geometries, like this %s, are ignored",
			len(g.others), kind)
		return
	case len(g.others) > 1 || kind != "LineString":
		g.failf(other.Place, "want points, got a %s", kind)
	}
	g.addPositions(other.Member("coordinates"))
	// A round trip repeats its first vertex.
	if last := len(g.points) - 1; last > 0 && g.points[0] == g.points[last] {
		g.points = g.points[:last]
	}
}

// isProjected heeds the "crs" of the GeoJSON of 2008, which GIS programs still write. A system other than WGS 84, or
// null for an unknown one, is planar if it cannot be degrees. The routes that are written here name their metric.
func (g *geoJSON) isProjected(root node) bool {
	name := g.crs.Member("properties").Member("name").Cell()
	isNull := g.crs.Text == "null"
	if !isNull && !g.crs.IsObject() || strings.HasSuffix(name, "CRS84") || strings.HasSuffix(name, ":4326") {
		return false
	}
	if isNull && (g.Metric != "" || strings.Contains(root.Text[:min(len(root.Text), 4096)], `"metric":`)) {
		return true
	}
	name = quote(cmp.Or(name, g.crs.Text))
	if !all(g.points, func(p tsp.Point) bool { return math.Abs(p[0]) <= 360 && math.Abs(p[1]) <= 90 }) {
		g.warnf(g.crs.Place, "the coordinates under the crs %s are not degrees, and are read as x and y", name)
		return true
	}
	if isNull {
		g.corrected("GeoJSON with a null crs is read as degrees if it can be")
	}
	if g.Metric == "" {
		g.warnf(g.crs.Place, "the coordinates under the crs %s are read as degrees; if they are not, give %s",
			name, g.settings("metric", "euclidean"))
	}
	return false
}

func (g *geoJSON) visit(n node, id, name string) {
	var kind string
	var content, properties node
	for key, member := range n.Children() {
		switch key {
		case "type":
			kind = member.Cell()
		case "id":
			id = member.Cell()
		case "crs":
			g.crs = member
		case "properties":
			properties = member
		case "features", "geometries", "geometry", "coordinates":
			content = member
		}
	}
	if n.IsArray() {
		kind, content = "FeatureCollection", n
	}
	switch {
	case !slices.Contains(geoJSONTypes, kind):
		g.failf(n.Place, "want a feature or a geometry, got %s", quote(n.Text))
	case kind == "Feature" && content.Text == "null":
		g.unplaced = append(g.unplaced, n)
	case !content.IsContainer():
		g.failf(n.Place, "the %s has no position", kind)
	case kind == "Point":
		g.add(content.Place, g.position(content), id, name)
	case kind == "MultiPoint":
		g.addPositions(content)
	case kind == "Feature":
		labels := g.labels(properties)
		g.visit(content, cmp.Or(labels[idRole], id), labels[nameRole])
	case strings.HasSuffix(kind, "Collection"):
		for _, child := range content.Children() {
			g.visit(child, "", "")
		}
	default:
		g.others = append(g.others, n)
	}
}

// labels returns the property that fits each role best.
func (g *geoJSON) labels(properties node) (labels [roleCount]string) {
	var best [roleCount]int
	for key, value := range properties.Children() {
		known, ok := g.roles[key]
		if !ok {
			known.role, known.fit = roleOf(key)
			g.roles[key] = known
		}
		if known.fit > best[known.role] && !value.IsContainer() && value.Text != "null" {
			labels[known.role], best[known.role] = value.Cell(), known.fit
		}
	}
	return labels
}

func (g *geoJSON) addPositions(positions node) {
	for _, position := range positions.Children() {
		g.add(position.Place, g.position(position), "", "")
	}
}

func (g *geoJSON) position(position node) (p tsp.Point) {
	axes := 0
	for _, coordinate := range position.Children() {
		x, err := strconv.ParseFloat(coordinate.Cell(), 64)
		if err != nil {
			g.failf(coordinate.Place, "%s %w", quote(coordinate.Text), numeral.ErrNotNumber)
		}
		if axes < len(p) {
			p[axes] = x
		}
		axes++
	}
	if axes < 2 || !position.IsArray() {
		g.failf(position.Place, "want [longitude, latitude], got %s", quote(position.Text))
	}
	return p
}
