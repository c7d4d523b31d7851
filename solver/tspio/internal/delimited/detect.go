package delimited

import (
	"slices"
	"strings"

	"luciola/solver/tspio/internal/numeral"
)

// Detect returns the dialect under which the start of a text looks most
// like a table of numbers. The earlier of two equals wins.
func Detect(text, delimiter string) Dialect {
	dialects := []Dialect{{Delimiter: '\t'}, {Delimiter: ';'}, {Delimiter: '|'}, {Delimiter: ','},
		{Delimiter: ' ', Phrases: true}, {Delimiter: ' '}}
	if strings.Contains(text[:min(len(text), 4096)], `"`) {
		// Who quotes names has no need of phrases.
		slices.Reverse(dialects[len(dialects)-2:])
	}
	switch delimiter {
	case "":
	case " ":
		dialects = dialects[len(dialects)-2:]
	default:
		return Dialect{Delimiter: delimiter[0]}
	}
	var best Dialect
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
// whether the dialect parts a row at all, or into the three cells of an edge.
func (d Dialect) score(text string) [3]int {
	data, headers := map[int]int{}, map[int]int{}
	// As many rows may come before the numbers as a matrix has names.
	const mostTitles, headRows = 10_100, 100
	seen, end, lumps, parts := 0, mostTitles, 0, 0
	for r := range d.Rows(text) {
		numeric := numeral.Count(r.Cells)
		if IsRemark(r.Cells[0]) && numeric < 2 || len(r.Cells) == 1 && r.Cells[0] == "" {
			continue
		}
		// An edge has one number, but spaces would find more in labels such as "City 1".
		isEdge := d.Delimiter != ' ' && numeric == 1 && len(r.Cells) > 2 && !slices.Contains(r.Cells, "") &&
			!slices.ContainsFunc(r.Cells, isLump)
		if numeric >= 2 || isEdge {
			data[len(r.Cells)]++
		} else if numeric == 0 && len(data) == 0 {
			headers[len(r.Cells)] = 1
		}
		for _, cell := range r.Cells {
			if isLump(cell) {
				lumps++
			}
		}
		parts = max(parts, min(2, len(r.Cells)-1))
		seen++
		if len(data) > 0 {
			end = min(end, seen+headRows)
		}
		if seen == end {
			break
		}
	}
	agreeing := 0
	for width, rows := range data {
		if len(data) > 2*rows {
			// In a triangle, rows agree only by chance.
			rows = 1
		}
		agreeing = max(agreeing, rows+headers[width])
	}
	return [3]int{agreeing, -lumps, parts}
}

// isLump reports whether a cell has only the characters of numbers and delimiters,
// and is not plainly one number.
func isLump(cell string) bool {
	return strings.Trim(cell, "0123456789+-eE.,;| \t") == "" && strings.ContainsAny(cell, ",;| \t") &&
		(strings.Contains(cell, " ") || !numeral.IsNumber(cell))
}
