package tspio

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"luciola/internal/base/atomicfile"
	"luciola/solver/tsp"
)

// WriteRoute saves a tour in the format of the path's extension: a table for
// .csv and .tsv, GeoJSON for .geojson and .json, and else a TSPLIB tour.
func WriteRoute(path string, in *tsp.Instance, tour []int) error {
	data, err := EncodeRoute(path, in, tour)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, data)
}

// CheckRoutePath returns an error if the format of a path does not suit an
// instance. Call it before a long run.
func CheckRoutePath(path string, in *tsp.Instance) error {
	switch ext := strings.ToLower(filepath.Ext(path)); ext {
	case ".geojson", ".json":
		if in.Dimensions() == 0 {
			return fmt.Errorf("cannot write %s: GeoJSON needs coordinates, and %s has none; use .csv or .tour",
				path, in.Name())
		}
	case ".xlsx", ".xls", ".gz", ".gpx", ".kml", ".png", ".svg", ".pdf":
		return fmt.Errorf("cannot write a route as %s; use .tour, .csv, .tsv or .geojson", ext)
	}
	return nil
}

// EncodeRoute returns what WriteRoute would write.
func EncodeRoute(path string, in *tsp.Instance, tour []int) ([]byte, error) {
	if err := CheckRoutePath(path, in); err != nil {
		return nil, err
	}
	length, err := in.Length(tour)
	if err != nil {
		return nil, err
	}
	switch strings.ToLower(filepath.Ext(path)) {
	case ".csv":
		return routeTable(in, tour, ',')
	case ".tsv":
		return routeTable(in, tour, '\t')
	case ".geojson", ".json":
		return routeGeoJSON(in, tour, length)
	default:
		return routeTSPLIB(in, tour, length), nil
	}
}

func decimal(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

func routeTSPLIB(in *tsp.Instance, tour []int, length float64) []byte {
	shape := ""
	if in.Path().Open {
		shape = ", open path"
	}
	name := strings.Join(strings.Fields(in.Name()), " ")
	out := fmt.Appendf(nil, "NAME : %s.tour\nCOMMENT : Length %s (%v%s)\nTYPE : TOUR\nDIMENSION : %d\nTOUR_SECTION\n",
		name, decimal(length), in.Rule(), shape, in.N())
	for _, city := range tour {
		out = append(strconv.AppendInt(out, in.ID(city), 10), '\n')
	}
	return append(out, "-1\nEOF\n"...)
}

// routeTable lists each city once, with the distance to the next.
func routeTable(in *tsp.Instance, tour []int, delimiter rune) ([]byte, error) {
	header := []string{"order", "id"}
	named, foreign := false, false
	for _, label := range in.Route(tour) {
		named = named || label.Name != ""
		foreign = foreign || strings.ContainsFunc(label.Name, func(r rune) bool { return r > '~' })
	}
	if named {
		header = append(header, "name")
	}
	axes := []string{"x", "y", "z"}[:in.Dimensions()]
	if in.Geographic() {
		axes = []string{"longitude", "latitude"}
	}
	var out bytes.Buffer
	if foreign {
		// Without the mark, Excel takes UTF-8 for the local code page.
		out.WriteString("\ufeff")
	}
	w := csv.NewWriter(&out)
	w.Comma = delimiter
	record := append(append(header, axes...), "distance_to_next")
	points := in.Points()
	for k, city := range tour {
		_ = w.Write(record) // Error reports it
		record = append(record[:0], strconv.Itoa(k+1), strconv.FormatInt(in.ID(city), 10))
		if named {
			record = append(record, inert(in.Label(city).Name))
		}
		for axis := range axes {
			record = append(record, decimal(position(in, points, city)[axis]))
		}
		leg := ""
		if k+1 < len(tour) || !in.Path().Open {
			leg = decimal(in.Dist(city, tour[(k+1)%len(tour)]))
		}
		record = append(record, leg)
	}
	_ = w.Write(record)
	w.Flush()
	return out.Bytes(), w.Error()
}

// inert keeps a spreadsheet from running a name as a formula.
func inert(name string) string {
	if name != "" && strings.IndexByte("=+-@\t\r", name[0]) >= 0 {
		return "'" + name
	}
	return name
}

// position returns longitude and latitude, or x, y and z.
func position(in *tsp.Instance, points []tsp.Point, city int) tsp.Point {
	p := points[city]
	p[0], p[1] = in.LonLat(city)
	if in.Geographic() && (p[0] > 180 || p[0] < -180) {
		p[0] = math.Remainder(p[0], 360)
	}
	return p
}

func appendFeature[C, P any](out []byte, geometry string, coordinates C, properties P) ([]byte, error) {
	const feature = `{"type":"Feature","geometry":{"type":%q,"coordinates":%s},"properties":%s}`
	place, placeErr := json.Marshal(coordinates)
	details, detailsErr := json.Marshal(properties)
	return fmt.Appendf(out, feature, geometry, place, details), cmp.Or(placeErr, detailsErr)
}

// routeGeoJSON writes the route as a line, and then each city as a point.
func routeGeoJSON(in *tsp.Instance, tour []int, length float64) ([]byte, error) {
	type route struct {
		Name   string     `json:"name"`
		Length float64    `json:"length"`
		Metric tsp.Metric `json:"metric"`
	}
	type stop struct {
		Order int    `json:"order"`
		ID    int64  `json:"id"`
		Name  string `json:"name,omitempty"`
	}
	points, axes := in.Points(), in.Dimensions()
	var line [][]float64
	for _, city := range tour {
		p := position(in, points, city)
		line = append(line, p[:axes])
	}
	if !in.Path().Open || len(line) == 1 {
		line = append(line, line[0])
	}
	out := []byte(`{"type":"FeatureCollection",`)
	if !in.Geographic() {
		// In the GeoJSON of 2008, this says that the coordinates are not degrees.
		out = append(out, `"crs":null,`...)
	}
	out = append(out, "\"features\":[\n"...)
	var err error
	if parts := cutAtAntimeridian(line); in.Geographic() && len(parts) > 1 {
		out, err = appendFeature(out, "MultiLineString", parts, route{in.Name(), length, in.Metric()})
	} else {
		out, err = appendFeature(out, "LineString", line, route{in.Name(), length, in.Metric()})
	}
	for k := 0; k < len(tour) && err == nil; k++ {
		properties := stop{k + 1, in.ID(tour[k]), in.Label(tour[k]).Name}
		out, err = appendFeature(append(out, ",\n"...), "Point", line[k], properties)
	}
	return append(out, "\n]}\n"...), err
}

// cutAtAntimeridian parts a line wherever its short way crosses 180°, as section 3.1.9 of RFC 7946 asks. A map
// would otherwise draw that leg around the world.
func cutAtAntimeridian(line [][]float64) (parts [][][]float64) {
	part := line[:1:1]
	for k, to := range line[1:] {
		if from := line[k]; math.Abs(to[0]-from[0]) > 180 {
			edge := math.Copysign(180, from[0])
			before, after := math.Abs(edge-from[0]), math.Abs(edge+to[0])
			// The conversion keeps processors from fusing the product with the sum.
			lat := from[1] + float64((to[1]-from[1])*(before/cmp.Or(before+after, 1)))
			parts, part = append(parts, append(part, []float64{edge, lat})), [][]float64{{-edge, lat}}
		}
		part = append(part, to)
	}
	return append(parts, part)
}
