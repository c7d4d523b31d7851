package tspio

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"luciola/solver/tsp"
)

func (s *source) readText(text string) (*tsp.Instance, error) {
	text, err := s.transcode(text)
	if err != nil {
		return nil, err
	}
	if rest := withoutLeadingRemarks(text); isJSON(rest) {
		text = strings.Repeat("\n", lineAt(text, len(text)-len(rest))-1) + rest
	}
	var notJSON error
	if isJSON(text) {
		within := *s
		root, err := within.parseJSON(text)
		if err == nil {
			return within.jsonInstance(root)
		}
		notJSON = err
	}
	var t *table
	switch rows, isLiteral := literalRows(text); {
	case isLiteral:
		t, err = s.splitTable(rows, dialect{delimiter: ' ', phrases: true})
		t.array = true
	case notJSON != nil:
		return nil, notJSON
	case strings.HasPrefix(strings.TrimSpace(text), "<") && strings.Contains(text, "</"):
		return nil, s.errorf(whole, "this is HTML or XML, perhaps a saved web page; save the cities as CSV or GeoJSON")
	default:
		t, err = s.textTable(text)
	}
	if err != nil {
		return nil, err
	}
	return t.instance()
}

func withoutLeadingRemarks(text string) string {
	for isRemark(text) {
		_, text, _ = strings.Cut(text, "\n")
	}
	return text
}

func (s *source) textTable(text string) (*table, error) {
	delimiter := s.Delimiter
	// Excel's way to declare it.
	if line := strings.Trim(firstLine(text), `"`); len(line) == len("sep=;") && strings.EqualFold(line[:4], "sep=") {
		delimiter, text = cmp.Or(delimiter, line[4:]), text[len(firstLine(text)):]
	}
	t, err := s.splitTable(text, detectDialect(text, delimiter))
	if (err != nil || t.lumped()) && strings.ContainsAny(text, "，；\u3000\u00a0") {
		// A Chinese keyboard's punctuation, or a web page's spaces, may be the delimiters.
		text = strings.NewReplacer("，", ",", "；", ";", "\u3000", " ", "\u00a0", " ").Replace(text)
		return s.splitTable(text, detectDialect(text, delimiter))
	}
	if err == nil && delimiter == "" && t.lumped() && namedPair.MatchString(text) {
		if mixed, err := s.splitTable(namedPair.ReplaceAllString(text, "$1,$2"), dialect{delimiter: ','}); err == nil && !mixed.lumped() {
			s.warnf(whole, "each line is read as a name, a space, and coordinates between commas; to confirm that, put a comma after each name")
			return mixed, nil
		}
	}
	return t, err
}

// namedPair matches a line such as "A 30,5" up to its first comma.
var namedPair = regexp.MustCompile(`(?m)^([^,;\n]*[^,;\s])[ \t]+([^,;\s]+ *,)`)

func (s *source) splitTable(text string, d dialect) (*table, error) {
	t := &table{source: s, rows: d.rows(text), spaced: d.delimiter == ' ', usual: d.usualMark()}
	return t, t.measure()
}

// usualMark returns the comma for semicolons, which spreadsheets write in its stead.
func (d dialect) usualMark() byte {
	if d.delimiter == ';' {
		return ','
	}
	return 0
}

// detectDialect returns the dialect under which the start of a text looks most
// like a table of numbers. The earlier of two equals wins.
func detectDialect(text, delimiter string) dialect {
	dialects := []dialect{{delimiter: '\t'}, {delimiter: ';'}, {delimiter: '|'}, {delimiter: ','}, {' ', true}, {' ', false}}
	switch delimiter {
	case "":
	case " ":
		dialects = dialects[len(dialects)-2:]
	default:
		return dialect{delimiter: delimiter[0]}
	}
	var best dialect
	var most [3]int
	for k, d := range dialects {
		if score := d.score(text); k == 0 || slices.Compare(score[:], most[:]) > 0 {
			best, most = d, score
		}
	}
	return best
}

// score returns, in order of weight: how many rows of numbers agree on their
// width, a header included; minus how many cells look like several numbers; and
// whether the dialect parts anything at all.
func (d dialect) score(text string) [3]int {
	data, headers := map[int]int{}, map[int]int{}
	var seen, lumps, parts int
	for r := range d.rows(text) {
		numeric := countNumeric(r.cells)
		if isRemark(r.cells[0]) && numeric < 2 || len(r.cells) == 1 && r.cells[0] == "" {
			continue
		}
		if numeric >= 2 {
			data[len(r.cells)]++
		} else if numeric == 0 && len(data) == 0 {
			headers[len(r.cells)] = 1
		}
		for _, cell := range r.cells {
			if isLump(cell) {
				lumps++
			}
		}
		parts = max(parts, min(1, len(r.cells)-1))
		if seen++; seen == headRows {
			break
		}
	}
	agreeing := 0
	for width, count := range data {
		agreeing = max(agreeing, count+headers[width])
	}
	return [3]int{agreeing, -lumps, parts}
}

// isLump reports whether a cell has only the characters of numbers and delimiters,
// and is not plainly one number.
func isLump(cell string) bool {
	return strings.Trim(cell, "0123456789+-eE.,;| \t") == "" && strings.ContainsAny(cell, ",;| \t") &&
		(strings.Contains(cell, " ") || !isNumber(cell))
}

var (
	literalStart = regexp.MustCompile(`^\s*(?:[\w.]+\s*=\s*)?(?:np\.|numpy\.)?(?:array)?([\[(])`)
	// As in (1,5; 2,5), where the commas do not part values.
	semicolonInParentheses = regexp.MustCompile(`\([^()\[\]]*;`)
)

// literalRows rewrites an array as Python, NumPy or MATLAB would show it, such
// as [(0, 1), (2, 3)] or [0 1; 2 3], as rows of cells between spaces.
func literalRows(text string) (string, bool) {
	start := literalStart.FindStringSubmatchIndex(text[:min(len(text), 1024)])
	end := strings.TrimRight(text, " \t\n;,")
	if start == nil || !strings.HasSuffix(end, "]") && !strings.HasSuffix(end, ")") || strings.Contains(text, "{") ||
		strings.Contains(text, "(") && semicolonInParentheses.MatchString(text) {
		return "", false
	}
	rows := []byte(strings.Repeat("\n", lineAt(text, start[2])-1) + text[start[2]:])
	var depth int
	var quote byte
	for k, b := range rows {
		switch {
		case b == quote || b == '\n':
			quote = 0
		case quote != 0:
		case b == '"' || b == '\'':
			quote = b
		case b == '[' || b == '(':
			depth++
			rows[k] = ' '
		case b == ']' || b == ')':
			depth--
			rows[k] = rowBreak
		case b == ';':
			rows[k] = rowBreak
		case b == ',':
			rows[k] = ' '
		}
		if depth > MaxNesting {
			break
		}
	}
	return string(rows), depth == 0
}
