package tspio

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"luciola/internal/base/spell"
	"luciola/solver/tsp"
	"luciola/solver/tspio/internal/jsonnode"
	"luciola/solver/tspio/internal/numeral"
)

type node = jsonnode.Node

// parseJSON returns the value of a text. From here on, places in the source are those of nodes. A text that is not
// JSON is a failure, unless isOther knows better.
func (s *source) parseJSON(text string, isOther func() bool) (root node, isJSON bool) {
	root, err := jsonnode.Parse(text)
	if err != nil && isOther() {
		return root, false
	}
	s.locate = func(place int) string {
		before := text[:place-1]
		column := 1 + utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:])
		return fmt.Sprintf("line %d, column %d", lineAt(text, place-1), column)
	}
	s.check(root.Place, err)
	return root, true
}

// jsonInstance recasts the usual shapes of JSON as tables.
func (s *source) jsonInstance(n node) *tsp.Instance {
	if isGeoJSON(n) || n.IsArray() && isGeoJSON(n.First()) {
		return s.readGeoJSON(n)
	}
	var keys, nested []string
	var members []node
	for key, member := range n.Children() {
		if n.IsArray() {
			break
		}
		// pandas describes a table in a schema beside it.
		if !member.IsContainer() || key == "schema" {
			continue
		}
		if len(keys) < MaxColumns || len(nested) == 0 && isTable(member) {
			keys, members = append(keys, key), append(members, member)
		}
		if isTable(member) {
			nested = append(nested, key)
		}
	}
	if s.Sheet == "" && isReply(n, nested) {
		if in, hasLegs := s.readReply(n); hasLegs {
			return in
		}
	}
	switch {
	case n.IsArray():
		return s.jsonRows(n, nil).instance()
	case s.Sheet != "" && slices.Contains(keys, s.Sheet):
		nested, s.Sheet = []string{s.Sheet}, ""
	case s.Sheet != "" && len(nested) != 1:
		s.failf(n.Place, "there is no member %q; %s", s.Sheet, spell.Hint(s.Sheet, keys[:min(len(keys), 20)]))
	case keys == nil:
		return s.jsonRows(node{Text: "[" + n.Text + "]", Place: n.Place - 1}, nil).instance()
	case isMatrixOf(keys, members[0]) && nested == nil:
		// The first row may lack its diagonal, so the header comes from the keys of the rows.
		return s.jsonRows(n, append([]string{""}, keys...)).instance()
	case isMatrixOf(keys, members[0]) && len(nested) > 1:
		return s.jsonEdges(n).instance()
	case cast(keys).locates():
		return s.jsonColumns(keys, members).instance()
	case nested == nil:
		return s.jsonRows(n, nil).instance()
	case len(nested) > 1:
		s.failf(n.Place, "%s and %s could both be the cities; give %s",
			quote(nested[0]), quote(nested[1]), s.settings("sheet", nested[:2]...))
	}
	return s.jsonMember(n, nested[0], keys, members)
}

// isTable reports whether a node holds arrays or objects, or is GeoJSON.
func isTable(n node) bool { return n.First().IsContainer() || isGeoJSON(n) }

// isMatrixOf reports whether an object is keyed like the one that holds it.
func isMatrixOf(keys []string, inner node) bool {
	columns := inner.Keys()
	return inner.IsObject() && len(columns) > 0 && len(columns) <= tsp.MaxMatrixCities &&
		all(columns, func(key string) bool { return slices.Contains(keys, key) })
}

// jsonMember reads one member of an object, with the labels that stand beside it.
func (s *source) jsonMember(object node, chosen string, keys []string, members []node) (in *tsp.Instance) {
	content := members[slices.Index(keys, chosen)]
	if columns := object.Member("columns"); columns.IsArray() && content.IsArray() && !isTable(columns) {
		// The "split" form of pandas.
		header := columns.Cells()
		if numeral.Count(header) == len(header) {
			header = nil
		}
		in = s.jsonRows(content, header).instance()
	} else {
		in = s.jsonInstance(content)
	}
	s.found = quote(chosen) + ", " + s.found
	for k, key := range keys {
		r, fit := roleOf(key)
		switch labels := members[k].Cells(); {
		case key == chosen || key == "columns" || isTable(members[k]):
		case fit >= exactFit && r >= idRole && len(labels) == in.N() && members[k].IsArray():
			in = (&cityList{source: s, names: labels}).label(in)
		case numeral.Count(labels) >= 2:
			s.warnf(members[k].Place, "%s is ignored, and the cities are those of %s", quote(key), quote(chosen))
		}
	}
	return in
}

// jsonColumns reads an object such as {"x": [...], "y": [...]}.
func (s *source) jsonColumns(keys []string, members []node) *table {
	c := cast(keys)
	lead := slices.Concat(c[latRole], c[xRole])[0]
	index := members[lead].Keys()
	var header []string
	var columns [][]string
	for k, member := range members {
		cells := member.Cells()
		if slices.Equal(member.Keys(), index) {
			header, columns = append(header, keys[k]), append(columns, cells)
		} else if _, fit := roleOf(keys[k]); fit > 0 {
			s.failf(member.Place, "%s has %d values, which do not match the %d of %s",
				quote(keys[k]), len(cells), len(index), quote(keys[lead]))
		}
	}
	st := store{source: s}
	var cells []string
	i := 0
	for key, value := range members[lead].Children() {
		// pandas keys the values by the index.
		cells = append(cells[:0], key)
		for _, column := range columns {
			cells = append(cells, column[i])
		}
		st.add(value.Place, cells...)
		i++
	}
	return st.array(append([]string{""}, header...))
}

// jsonRows reads an array or an object, each of whose values is a row.
func (s *source) jsonRows(rows node, header []string) *table {
	isObjects := rows.First().IsObject()
	if rows.IsObject() && header == nil && isObjects {
		header = []string{""}
	}
	r := s.newRecords(header...)
	for key, value := range rows.Children() {
		if value.First().Text == "" {
			s.failf(value.Place, "want a city or a row of distances, got %s", quote(value.Text))
		} else if value.IsObject() != isObjects {
			s.failf(value.Place, "arrays and objects are mixed")
		}
		if rows.IsObject() {
			r.addRow(value, key)
		} else {
			r.addRow(value)
		}
	}
	return r.array(r.header)
}

// jsonEdges reads an object such as {"a": {"b": {"km": 5, "min": 2}}}.
func (s *source) jsonEdges(origins node) *table {
	r := s.newRecords("from", "to")
	for from, destinations := range origins.Children() {
		for to, measures := range destinations.Children() {
			r.addRow(measures, from, to)
		}
	}
	return r.array(r.header)
}

// A records gathers rows, and extends its header with the keys that it meets.
type records struct {
	store
	header  []string
	columns map[string]int
	cells   []string
}

func (s *source) newRecords(header ...string) *records {
	r := &records{store: store{source: s}, header: header, columns: map[string]int{}}
	for k, key := range header {
		r.columns[key] = k
	}
	return r
}

func (r *records) addRow(value node, labels ...string) {
	r.cells = append(r.cells[:0], labels...)
	r.flatten("", value, value.IsObject())
	r.add(value.Place, r.cells...)
}

// flatten adds a value to the row. Keyed cells go to the column of their path, such as
// "location.lat", and others follow one another.
func (r *records) flatten(path string, value node, keyed bool) {
	if !value.IsContainer() {
		column := len(r.cells)
		if keyed {
			var known bool
			if column, known = r.columns[path]; !known {
				column, r.columns[path], r.header = len(r.header), len(r.header), append(r.header, path)
			}
		}
		r.cells = append(r.cells, make([]string, max(0, column+1-len(r.cells)))...)
		r.cells[column] = value.Cell()
		return
	}
	const longestPath = 256
	path = path[:min(len(path), longestPath)]
	k := 0
	for key, child := range value.Children() {
		if len(r.cells) > MaxColumns {
			return
		}
		switch {
		case !keyed:
		case value.IsArray():
			key = elementName(path, k)
		case path != "":
			key = path + "." + key
		}
		r.flatten(key, child, keyed)
		k++
	}
}

// elementName names element k of an array, as a coordinate if its key gives the order.
func elementName(key string, k int) string {
	switch word := strings.Join(words(key), ""); {
	case k < 2 && (word == "latlon" || word == "latlng" || word == "latlong"):
		return []string{"lat", "lon"}[k]
	case k < 2 && (word == "lonlat" || word == "lnglat" || word == "longlat"):
		return []string{"lon", "lat"}[k]
	case k < 3 && (word == "xy" || word == "xyz"):
		return []string{"x", "y", "z"}[k]
	default:
		return key + "." + strconv.Itoa(k)
	}
}
