package tspio

import (
	"iter"
	"slices"
	"strings"
	"unicode"

	"luciola/internal/base/spell"
	"luciola/solver/tspio/internal/delimited"
	"luciola/solver/tspio/internal/numeral"
)

// An entry is a keyword of a TSPLIB file with its value, or a section with its lines.
type entry struct {
	line int
	text string
}

var keywords = []string{
	"NAME", "TYPE", "COMMENT", "DIMENSION", "CAPACITY", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT",
	"EDGE_DATA_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE",
	"NODE_COORD_SECTION", "DEPOT_SECTION", "DEMAND_SECTION", "EDGE_DATA_SECTION", "FIXED_EDGES_SECTION",
	"DISPLAY_DATA_SECTION", "TOUR_SECTION", "EDGE_WEIGHT_SECTION",
}

// keyword splits a line such as "Dimension : 4". The key is empty if the line
// does not begin with a word.
func keyword(line string) (key, value string) {
	line = strings.TrimSpace(line)
	if line == "" || line[0]|0x20 < 'a' || line[0]|0x20 > 'z' {
		return "", ""
	}
	line = numeral.Plain(line)
	end := strings.IndexFunc(line, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) })
	if end < 0 {
		end = len(line)
	}
	if numeral.IsInfinite(line[:end]) || strings.EqualFold(line[:end], "nan") {
		return "", ""
	}
	return strings.ToUpper(line[:end]), strings.Trim(line[end:], " \t:=,;")
}

// isTSPLIB looks for a section, or for a keyword with a colon, among the first
// lines. NAME and TYPE do not count, as a table's title may have them.
func isTSPLIB(text string) bool {
	for line := range strings.Lines(text[:min(len(text), 1<<16)]) {
		key, value := keyword(line)
		isDimension := key == "DIMENSION" && strings.Contains(line, ":") && numeral.IsNumber(value)
		if isDimension || slices.Contains(keywords, key) && strings.Contains(key, "_") {
			return true
		}
	}
	return false
}

// scanTSPLIB returns the entries of a file by keyword, whatever their order.
func (s *source) scanTSPLIB(text string) map[string]entry {
	entries := map[string]entry{}
	var section, last string
	number, offset, start := 0, 0, 0
	for line := range strings.Lines(text) {
		number++
		offset += len(line)
		key, value := keyword(line)
		trimmed := strings.TrimSpace(line)
		if key == "FIXED_EDGES" {
			key += "_SECTION"
		}
		_, repeated := entries[key]
		isSection := strings.HasSuffix(key, "_SECTION")
		switch known := slices.Contains(keywords, key); {
		case key == "EOF":
			if rest := strings.TrimSpace(text[offset:]); numeral.HasDigit(rest) {
				s.warnf(number, "what follows EOF is ignored: %s", quote(rest))
			}
			return entries
		case repeated && key != "COMMENT" && (isSection || entries[key].text != value):
			s.failf(number, "%s was already given on line %d", key, entries[key].line)
		case isSection:
			// Data may begin on the line of the keyword.
			section, start = key, offset
			if value == "" {
				entries[section] = entry{number + 1, ""}
				break
			}
			start -= len(line) - max(0, strings.Index(line, value))
			entries[section] = entry{number, text[start:offset]}
		case known:
			entries[key], section, last = entry{number, value}, "", key
		case section != "":
			entries[section] = entry{entries[section].line, text[start:offset]}
		case trimmed == "" || delimited.IsRemark(trimmed):
		case key == "" && numeral.IsNumber(strings.Fields(trimmed)[0]):
			s.failf(number, "numbers must follow a line such as NODE_COORD_SECTION or EDGE_WEIGHT_SECTION")
		case spell.Nearest(key, keywords) != "":
			s.warnf(number, "the unknown keyword %s is ignored; did you mean %s?",
				quote(key), spell.Nearest(key, keywords))
		case last != "COMMENT":
			s.warnf(number, "%s is no keyword of TSPLIB, and is ignored", quote(trimmed))
		}
	}
	return entries
}

// word returns the first word of a keyword's value, in upper case.
func (e entry) word() string {
	for word := range strings.FieldsSeq(e.text) {
		return strings.ToUpper(strings.Trim(word, `"'`))
	}
	return ""
}

// lines yields the lines of a section that have content, by number.
func (e entry) lines() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := e.line - 1
		for line := range strings.Lines(e.text) {
			number++
			if at := strings.IndexByte(line, '#'); at >= 0 {
				line = line[:at]
			}
			if line = strings.TrimSpace(line); line != "" && !delimited.IsRemark(line) && !yield(number, line) {
				return
			}
		}
	}
}

// values yields the words of a section, each with the number of its line.
func (e entry) values() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for number, line := range e.lines() {
			for word := range strings.FieldsSeq(line) {
				if word = strings.TrimRight(word, ",;"); word != "" && !yield(number, word) {
					return
				}
			}
		}
	}
}

func (s *source) sectionNumbers(section entry) *numbers {
	return s.numbersOf(func(yield func(string) bool) {
		for _, word := range section.values() {
			if !yield(word) {
				return
			}
		}
	})
}
